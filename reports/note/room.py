"""How much of a printed page a block takes, and cutting blocks to the room that they have.

Heights are in lines of the short form's text on A4 (see short_form.css). They err on the high side, since the reader's
fonts do the printing.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from reports.columns import columns_of
from reports.language import say
from reports.note.blocks import Block, Cell, Described, Facts, Figures, Grid, Items

# In a line across the page. A Japanese character takes two columns, and a Latin one a little less than one.
LINE_COLUMNS = 108
_LATIN_COLUMNS = 0.9
HEADING_LINES = 2.0
_POINTS_PER_LINE = 12.0
# Of a figure as it is printed
_FIGURE_SCALE = 0.8
# The padding and the rule of a row
_ROW_GAP_LINES = 0.35

Entry = TypeVar("Entry")


def text_lines(text: str, share_of_width: float = 1.0) -> float:
    """Return the height in lines of a text that is wrapped to a share of the page's width, with the gap below it."""
    return math.ceil(_width(text) / (share_of_width * LINE_COLUMNS)) + _ROW_GAP_LINES


def block_lines(block: Block) -> float:
    """Return the height of a paragraph, a list, a table or a row of figures, in lines of text."""
    if isinstance(block, str):
        return text_lines(block)
    if isinstance(block, Figures):
        heights = [
            _FIGURE_SCALE * plot.height / _POINTS_PER_LINE + text_lines(plot.caption, 0.5) + 2 for plot in block.plots
        ]
        return sum(max(heights[first : first + 2]) for first in range(0, len(heights), 2))
    heading_lines = HEADING_LINES if block.heading else 0.5
    if isinstance(block, Items):
        return heading_lines + sum(map(text_lines, block.texts))
    if isinstance(block, Facts):
        pair_lines = [_pair_lines(name, value) for name, value in block.pairs if value is not None]
        # In two columns, of which one may be longer by an entry
        return heading_lines + (sum(pair_lines) + max(pair_lines, default=0)) / 2
    assert isinstance(block, Grid)
    return heading_lines + sum(map(_row_lines, [block.header, *block.rows])) + text_lines(block.note) + 1


def first_that_fit(entries: Sequence[Entry], lines_of: Callable[[Entry], float], room_lines: float) -> list[Entry]:
    """Return as many of the first entries as fit into the room."""
    fitting = []
    for entry in entries:
        room_lines -= lines_of(entry)
        if room_lines < 0:
            break
        fitting.append(entry)
    return fitting


def cut_to(blocks: Sequence[Block], room_lines: float) -> list[Block]:
    """The first blocks that fit into the room, and as much of the next list or table as does."""
    fitting = first_that_fit(blocks, block_lines, room_lines)
    if len(fitting) == len(blocks):
        return fitting
    room_lines -= sum(map(block_lines, fitting))
    part = None
    for count in range(1, math.ceil(2 * room_lines)):
        longer = _start_of(blocks[len(fitting)], count)
        if longer is None or block_lines(longer) > room_lines:
            break
        part = longer
    return fitting if part is None else [*fitting, part]


def shares_of(room_lines: float, needs: Sequence[float]) -> list[float]:
    """Return the lines for each part: all that a small one needs, and equal shares of the rest for the large ones."""
    shares = [0.0] * len(needs)
    smallest_first = sorted(range(len(needs)), key=lambda part: needs[part])
    for served, part in enumerate(smallest_first):
        shares[part] = min(needs[part], room_lines / (len(needs) - served))
        room_lines -= shares[part]
    return shares


def _width(text: str) -> float:
    """The printed width of a text in the reader's language, in the columns of `LINE_COLUMNS`."""
    characters = len(say(text))
    wide_characters = columns_of(text) - characters
    return 2 * wide_characters + _LATIN_COLUMNS * (characters - wide_characters)


def _start_of(block: Block, count: int) -> Block | None:
    """A list or a table with only its first `count` entries, or None for a block that cannot be cut."""
    if isinstance(block, Items):
        return replace(block, texts=block.texts[:count])
    if isinstance(block, Facts):
        return replace(block, pairs=block.pairs[:count])
    if isinstance(block, Grid):
        return replace(block, rows=block.rows[:count])
    return None


def _pair_lines(name: str, value: str) -> float:
    """Return the height in lines of a name beside its value, in half the page's width."""
    return math.ceil((_width(name) + _width(value) + 2) / (LINE_COLUMNS / 2)) + _ROW_GAP_LINES


def _row_lines(row: Sequence[Cell]) -> float:
    """Return the height of a table's row, in lines of text.

    A browser gives a column of long texts more than an equal share of the width.
    """
    share_of_width = min(1.4 / len(row), 1)
    heights = []
    for cell in row:
        texts = [cell] if isinstance(cell, str) else [cell.text]
        if isinstance(cell, Described):
            texts.append(cell.description)
        heights.append(sum(text_lines(text, share_of_width) for text in texts))
    return max(heights)
