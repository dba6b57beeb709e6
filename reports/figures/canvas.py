"""The look that all figures share, and their export."""

import io
import re
import textwrap
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import matplotlib
import numpy as np
from matplotlib import font_manager, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from reports import wording
from simulate.results import Case

# Okabe and Ito's palette, which is safe for colour-blind readers. Dashes keep lines apart in grey print.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9"
GREY, BLACK = "#707070", "#000000"
COLOURS = (BLUE, VERMILION, GREEN, PURPLE, BLACK, ORANGE, SKY)
DASHES = ("-", "--", "-.", ":")
MARKERS = ("o", "s", "D", "v", "P", "X")
CASE_STYLES: dict[Case, dict[str, Any]] = {
    "bare": {"color": GREY, "linestyle": "-."},
    "with_thermal": {"color": VERMILION, "linestyle": "-", "linewidth": 2},
    # Last and dashed, because it often lies on top of the case with temperature.
    "without_thermal": {"color": BLUE, "linestyle": (0, (3, 3))},
}

_WIDTH_INCHES = 4.4  # 9 pt text stays legible on a phone, and two abreast on A4
_PNG_DPI = 300
_JAPANESE_FONTS = ("Yu Gothic", "Meiryo", "MS Gothic", "Hiragino Sans", "Noto Sans CJK JP", "IPAexGothic")
_SVG_FONTS = ", ".join(f"'{name}'" for name in ("Arial", "Liberation Sans", *_JAPANESE_FONTS)) + ", sans-serif"
_STYLE = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e4e4e4",
    "lines.linewidth": 1.4,
    "lines.markersize": 4.5,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "legend.columnspacing": 1.2,
    "legend.labelspacing": 0.25,
    "legend.borderaxespad": 0.1,
    "path.simplify_threshold": 0.3,
    "svg.fonttype": "none",
    "svg.hashsalt": "thermofatigue",  # the same ids on every run
    "text.parse_math": False,  # a user's dollar sign is a dollar sign
}


@dataclass(frozen=True)
class Plot:
    name: str
    title: str
    caption: str
    draw: Callable[[Axes], None]
    height_inches: float = 3.1
    width_inches: float = _WIDTH_INCHES

    def image(self, file_format: str) -> bytes:
        """A file of its own, "svg" or "png"."""
        buffer = io.BytesIO()
        with matplotlib.rc_context(_style()), warnings.catch_warnings():
            if file_format == "svg":  # The reader's fonts draw the text, not this machine's.
                warnings.filterwarnings("ignore", "Glyph .* missing")
            figure = Figure(figsize=(self.width_inches, self.height_inches))
            self.draw(figure.add_subplot())
            _fit_margins(figure)
            unstamped = dict.fromkeys(("Date", "Creator", "Format", "Type")) if file_format == "svg" else None
            figure.savefig(buffer, format=file_format, dpi=_PNG_DPI, metadata=unstamped)
        if file_format != "svg":
            return buffer.getvalue()
        fonts = ", ".join(repr(name) for name in _fonts())
        svg = buffer.getvalue().decode().replace(f"; font-family: {fonts}", "")
        return wording.printable(svg).replace("<svg ", f'<svg font-family="{_SVG_FONTS}" ', 1).encode()

    def inline_svg(self, id_prefix: str) -> str:
        """The <svg> element, compacted, with ids that clash with no other figure's."""
        svg = self.image("svg").decode()
        svg = svg[svg.index("<svg ") :]
        used = set(re.findall(r'(?:href="|url\()#([\w-]+)', svg))

        def rewrite(tag: re.Match[str]) -> str:
            text = re.sub(r' id="([^"]*)"', lambda id_: id_[0] if id_[1] in used else "", tag[1])
            text = re.sub(r'( id="|href="#|url\(#)', rf"\g<1>{id_prefix}", text)
            text = re.sub(r' xmlns(:xlink)?="[^"]*"', "", text)
            if not text.startswith(("<g", "<text")):  # Their transforms need every digit.
                text = re.sub(r"(\.\d\d)\d+", r"\1", text)
            return " ".join(text.split())

        # Only tags are rewritten: what lies between them is the user's text.
        return re.sub(r"(<[^>]*>)(?:\s+(?=<))?", rewrite, svg)


def _fit_margins(figure: Figure) -> None:
    """Make room for labels and legend in one pass: matplotlib's layout engines take three."""
    axes, pad = figure.axes[0], 0.07 * figure.dpi
    inner, page = axes.get_position(original=True).transformed(figure.transFigure), figure.bbox
    outer = Bbox.union([part.get_tightbbox(bbox_extra_artists=[]) or inner for part in figure.axes])
    legend_height = sum(legend.get_window_extent().height for legend in figure.legends)
    figure.subplots_adjust(
        left=min((inner.x0 - outer.x0 + pad) / page.width, 0.55),
        bottom=min((inner.y0 - outer.y0 + pad) / page.height, 0.55),
        right=1 - max(outer.x1 - page.width * figure.subplotpars.right + pad, 2.5 * pad) / page.width,
        top=max(1 - (max(outer.y1 - inner.y1, 0) + legend_height + pad) / page.height, 0.6),
    )


@cache
def _fonts() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ["DejaVu Sans", *[name for name in _JAPANESE_FONTS if name in installed][:1]]


def _style() -> Any:
    """Over matplotlib's defaults, so that a notebook's own style does not reach the report."""
    defaults = {key: matplotlib.rcParamsDefault[key] for key in matplotlib.rcParamsDefault if key != "backend"}
    return defaults | _STYLE | {"font.family": _fonts()}


def wrapped(text: str, width: int, lines: int = 2) -> str:
    """Text that fits `width` Latin characters; a Japanese character takes two."""
    if any(ord(character) > 0x2E7F for character in text):
        width = width * 3 // 5
    parts = textwrap.wrap(wording.printable(text), width)
    if len(parts) > lines:
        parts[lines - 1 :] = [parts[lines - 1][: width - 3] + "..."]
    return "\n".join(parts)


def label_axes(axes: Axes, x: str, y: str) -> None:
    axes.set_xlabel(wrapped(x, 56))
    axes.set_ylabel(wrapped(y, 36))


def legend(axes: Axes, title: str | None = None) -> None:
    """Above the axes, where it hides no data."""
    handles, labels = axes.get_legend_handles_labels()
    if not labels:
        return
    labels = [wrapped(label.strip(), 52) for label in labels]
    columns = max(1, min(len(labels), 66 // (max(map(len, labels)) + 7)))
    axes.figure.legend(handles, labels, loc="upper center", ncols=columns, title=title)


def bars(axes: Axes, left: ArrayLike, right: ArrayLike, heights: ArrayLike, colour: str, label: str) -> None:
    """Upright bars as one shape, which draws faster and stores smaller than a patch for each."""
    x = np.column_stack([left, left, right, right])
    y = np.multiply.outer(np.asarray(heights), [0, 1, 1, 0])
    (shape,) = axes.fill(x.ravel(), y.ravel(), color=colour, linewidth=0, label=label)
    shape.sticky_edges.y.append(0)


def series_label(text: str) -> str:
    """The space keeps matplotlib from hiding a label that starts with an underscore."""
    return f" {text}"


def log_scale(axes: Axes, which: str, low: float, high: float) -> None:
    """A logarithmic "x" or "y" axis from `low` to `high`, labelled with plain numbers."""
    axis: Axis = getattr(axes, f"{which}axis")
    axes.set(**{f"{which}scale": "log", f"{which}lim": (low, high)})
    decades = np.log10(high / low)
    if decades < 0.7:
        axis.set_major_locator(ticker.MaxNLocator(5, steps=[1, 2, 5, 10]))
    else:
        axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if decades < 2.6 else (1,), numticks=8))
    axis.set_minor_locator(ticker.NullLocator())
    plain_numbers = low > 1e-4 and high < 1e5
    axis.set_major_formatter(
        lambda value, _: wording.plain(value) if plain_numbers else re.sub(r"e\+?(-?)0?", r"e\1", f"{value:.0e}")
    )
