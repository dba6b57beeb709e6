"""A figure as shapes and labels, in points from its top left. It writes its own SVG, as matplotlib is slow.

A label is put into the reader's language when it is written, since its size decides the layout.
"""

import re
import textwrap
from dataclasses import dataclass, field
from html import escape
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reports import wording
from reports.language import say

# Okabe and Ito's palette, which is safe for colour-blind readers. Dashes keep lines apart in grey print.
BLUE = "#0072b2"
VERMILION = "#d55e00"
GREEN = "#009e73"
ORANGE = "#e69f00"
PURPLE = "#cc79a7"
SKY = "#56b4e9"
GREY = "#707070"
BLACK = "#000000"
COLOURS = (BLUE, VERMILION, GREEN, PURPLE, BLACK, ORANGE, SKY)
# 4.4 inches: 9 pt text stays legible on a phone, and two figures fit abreast on A4.
WIDTH = 316.8
TEXT_SIZE = 9.0
JAPANESE_FONTS = ("Yu Gothic", "Meiryo", "MS Gothic", "Hiragino Sans", "Noto Sans CJK JP", "IPAexGothic")
SVG_FONTS = ", ".join(f"'{name}'" for name in ("Arial", "Liberation Sans", *JAPANESE_FONTS)) + ", sans-serif"
_FIRST_WIDE_CHARACTER = "\u2e80"
# A Latin word or one Japanese character, with the brackets and stops that must stay on its line
_UNBREAKABLE = re.compile(
    r"\s*[\uff08「『]*(?:[^\s\u2e80-\U0010ffff]{1,12}|\S)[、。\uff0c\uff09」』ー・ぁぃぅぇぉっゃゅょァィゥェォッャュョ]*"
)
# Of a text's size: the mean width of a Latin character
_LATIN_EMS = 0.55

Anchor = Literal["start", "middle", "end"]


class Heading(NamedTuple):
    """What names a drawing."""

    # Goes into the name of its file
    name: str
    title: str
    caption: str


@dataclass(frozen=True)
class Pen:
    """How a line is drawn. The width and the lengths of dashes and gaps are in points."""

    colour: str
    width: float = 1.4
    dash: tuple[float, ...] = ()


THIN = Pen(BLACK, 0.7)
DOTTED = Pen(BLACK, 1, (1, 2))


@dataclass(frozen=True, eq=False)
class Shape:
    """Lines or polygons that look alike."""

    # Each an array of x and y; closed if the shape is filled
    parts: list[NDArray[np.float64]]
    pen: Pen | None
    fill: str | None
    opacity: float
    clipped: bool

    def svg(self, clip_id: str) -> str:
        """The <path> element. `clip_id` is the id of the drawing's frame."""
        end = "z" if self.fill else ""
        path = ""
        for part in self.parts:
            coordinates = " ".join(f"{value:g}" for value in part.round(1).flat)
            path += f"M{coordinates}{end}"
        look = f'fill="{self.fill or "none"}"'
        if self.opacity < 1:
            look += f' opacity="{self.opacity:.2g}"'
        if self.pen:
            look += f' stroke="{self.pen.colour}" stroke-width="{self.pen.width:g}"'
        if self.pen and self.pen.dash:
            look += f' stroke-dasharray="{" ".join(map(str, self.pen.dash))}"'
        if self.clipped:
            look += f' clip-path="url(#{clip_id})"'
        return f'<path d="{path}" {look}/>'


@dataclass(frozen=True)
class Label:
    """One line of text. An upright one reads from bottom to top."""

    # Of the baseline
    x: float
    y: float
    text: str
    anchor: Anchor
    upright: bool

    def svg(self) -> str:
        """The <text> element."""
        turn = f' transform="rotate(-90 {self.x:.1f} {self.y:.1f})"' if self.upright else ""
        text = escape(self.text, quote=False)
        return f'<text x="{self.x:.1f}" y="{self.y:.1f}" text-anchor="{self.anchor}"{turn}>{text}</text>'


@dataclass(eq=False)
class Drawing:
    """One figure. Its sizes are in points."""

    name: str
    title: str
    caption: str
    height: float
    width: float = WIDTH
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    # Left, top, right and bottom of what a clipped shape may cover
    frame: tuple[float, float, float, float] = (0, 0, 0, 0)

    @property
    def is_wide(self) -> bool:
        """Whether it needs the whole width of a page, where others take half."""
        return self.width > WIDTH

    def add(
        self,
        *parts: ArrayLike,
        pen: Pen | None = None,
        fill: str | None = None,
        opacity: float = 1.0,
        clipped: bool = False,
    ) -> None:
        """Add lines through the points of each part, or polygons if there is a fill."""
        if parts:
            self.shapes.append(Shape([np.asarray(part, np.float64) for part in parts], pen, fill, opacity, clipped))

    def write(self, x: float, y: float, text: str, anchor: Anchor = "middle", *, upright: bool = False) -> None:
        """Add a text, which may have several lines. `y` is its middle, or `x` if it is upright."""
        lines = wording.printable(text).splitlines()
        for index, line in enumerate(lines):
            shift = TEXT_SIZE * (1.15 * (index - (len(lines) - 1) / 2) + 0.35)
            if upright:
                self.labels.append(Label(x + shift, y, line, anchor, upright))
            else:
                self.labels.append(Label(x, y + shift, line, anchor, upright))

    def inline_svg(self, id_prefix: str) -> str:
        """The <svg> element, with ids that clash with no other figure's."""
        left, top, right, bottom = self.frame
        clip_id = f"{id_prefix}frame"
        elements = []
        if any(shape.clipped for shape in self.shapes):
            frame = f'<rect x="{left:.1f}" y="{top:.1f}" width="{right - left:.1f}" height="{bottom - top:.1f}"/>'
            elements.append(f'<clipPath id="{clip_id}">{frame}</clipPath>')
        elements += [shape.svg(clip_id) for shape in self.shapes]
        elements += [label.svg() for label in self.labels]
        return (
            f'<svg viewBox="0 0 {self.width:g} {self.height:g}" width="{self.width:g}pt" height="{self.height:g}pt" '
            f'font-family="{SVG_FONTS}" font-size="{TEXT_SIZE:g}" stroke-linejoin="round">{"".join(elements)}</svg>'
        )

    def svg_file(self) -> bytes:
        """The drawing as a file of its own."""
        opening = '<svg xmlns="http://www.w3.org/2000/svg" style="background: white" '
        return self.inline_svg("").replace("<svg ", opening, 1).encode()


def box(left: float, right: float, top: float, bottom: float) -> list[tuple[float, float]]:
    """The four corners of a rectangle."""
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def _ems(letter: str) -> float:
    """The width of a letter, as a share of the text's size."""
    if letter >= _FIRST_WIDE_CHARACTER or letter in "MWmw%":
        return 1.0
    if letter in " ,.:;'()-fijlrt":
        return 0.33
    return 0.72 if letter.isupper() else 0.58


def text_width(text: str) -> float:
    """The width of a text's longest line in points, on the high side: the reader's fonts draw it."""
    return TEXT_SIZE * max(sum(map(_ems, line)) for line in say(text).split("\n"))


def wrapped(text: str, width: int, lines: int = 2) -> str:
    """A text in the reader's language, cut to `lines` lines of `width` Latin characters, or fewer Japanese ones."""
    text = wording.printable(text)
    if max(text, default="") >= _FIRST_WIDE_CHARACTER:
        return _wrapped_without_spaces(text, width * _LATIN_EMS * TEXT_SIZE, lines)
    parts = textwrap.wrap(text, width)
    if len(parts) > lines:
        parts[lines - 1 :] = [parts[lines - 1][: width - 3] + "..."]
    return "\n".join(parts)


def _wrapped_without_spaces(text: str, width: float, lines: int) -> str:
    """Japanese text, which may break between characters, cut to `lines` lines of `width` points."""
    parts = [""]
    for piece in _UNBREAKABLE.findall(text):
        if parts[-1] and text_width(parts[-1] + piece) > width:
            parts.append(piece.lstrip())
        else:
            parts[-1] += piece
    if len(parts) > lines:
        parts[lines - 1 :] = [parts[lines - 1][:-1] + "…"]
    return "\n".join(parts)


def add_legend(drawing: Drawing, keys: dict[str, Pen | tuple[str, float]]) -> float:
    """Add a legend across the top, and return its height. The key of each label is a pen, or a fill and its opacity."""
    x = 4.0
    y = 7.0
    for label, key in keys.items():
        text = wrapped(label, 50, 1)
        if x > 4 and x + 22 + text_width(text) > drawing.width:
            x = 4.0
            y += 11
        if isinstance(key, Pen):
            drawing.add([(x, y), (x + 17, y)], pen=key)
        else:
            fill, opacity = key
            drawing.add(box(x + 9, x + 17, y - 4, y + 4), fill=fill, opacity=opacity)
        drawing.write(x + 21, y, text, "start")
        x += 28 + text_width(text)
    return y + 6 if keys else 0.0
