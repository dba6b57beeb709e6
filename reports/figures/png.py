"""A drawing as PNG. Nothing else needs matplotlib, which is slow to load."""

import io
from functools import cache
from typing import Any

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Bbox, TransformedBbox

from reports.figures.drawing import JAPANESE_FONTS, TEXT_SIZE, Drawing

_POINTS_PER_INCH = 72
_DPI = 300
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


@cache
def _style() -> Any:
    """The settings for drawing. They rest on matplotlib's defaults, so a notebook's style does not reach them."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    defaults = {key: matplotlib.rcParamsDefault[key] for key in matplotlib.rcParamsDefault if key != "backend"}
    return defaults | {
        "font.family": ["DejaVu Sans", *[name for name in JAPANESE_FONTS if name in installed][:1]],
        "font.size": 0.9 * TEXT_SIZE,  # A drawing leaves room for Arial, which is a tenth narrower.
        "text.parse_math": False,  # A user's dollar sign is a dollar sign.
    }


def png(drawing: Drawing) -> bytes:
    """The drawing as the bytes of a PNG file, at 300 dots an inch."""
    buffer = io.BytesIO()
    with matplotlib.rc_context(_style()):
        figure = Figure(figsize=(drawing.width / _POINTS_PER_INCH, drawing.height / _POINTS_PER_INCH))
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, drawing.width), ylim=(drawing.height, 0))
        axes.set_axis_off()
        for shape in drawing.shapes:
            parts = [np.vstack([part, part[:1]]) for part in shape.parts] if shape.fill else shape.parts
            patch = PathPatch(Path.make_compound_path(*map(Path, parts)), alpha=shape.opacity, linewidth=0)
            patch.set(facecolor=shape.fill or "none", joinstyle="round")
            if pen := shape.pen:
                dash = (0, [length / pen.width for length in pen.dash]) if pen.dash else "-"
                patch.set(edgecolor=pen.colour, linewidth=pen.width, linestyle=dash)
            axes.add_artist(patch)
            if shape.clipped:
                patch.set_clip_box(TransformedBbox(Bbox.from_extents(*drawing.frame), axes.transData))
        for label in drawing.labels:
            turn = 90 if label.upright else 0
            align = _ALIGNMENTS[label.anchor]
            axes.text(label.x, label.y, label.text, ha=align, rotation=turn, rotation_mode="anchor")
        figure.savefig(buffer, format="png", dpi=_DPI)
    return buffer.getvalue()
