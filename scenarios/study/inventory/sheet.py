"""Finds the headings and the members of an inventory among the cells of its file."""

from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from climate_data.results import SourceFile
from climate_data.tables.files import Content, load_file
from climate_data.tables.grid import Cell, Grid, Rows, WorkbookGrids, has_content, text_grid
from climate_data.tables.text import encoding_warnings
from scenarios.errors import ScenarioError
from scenarios.study.inventory.headings import NAME, key_in
from scenarios.study.inventory.keys import kinds_of
from scenarios.study.inventory.other_rows import is_note, is_row_of_units
from simulate.facts.messages import Message
from simulate.inputs import suggestion

# Rows above the headings may hold a title.
_MOST_TITLE_ROWS = 30


@dataclass(frozen=True)
class Sheet:
    """The headings of an inventory, and a row for each member."""

    source: SourceFile
    heading_row: int
    headings: list[str]
    # All as wide as the headings
    rows: Rows
    # None for a workbook
    separator: str | None
    warnings: list[Message]
    # The row that gives the units of the columns, by its number, if there is one
    units: Rows


def read_sheet(path: Path, wanted_title: str | None) -> Sheet:
    """Return the inventory in a file. `wanted_title` chooses among the sheets of a workbook."""
    contents, sha256 = load_file(path)
    if len(contents) > 1:
        cause = Message(
            "inventory.several-files",
            "{name} holds several files; unpack it, and name the one with the members",
            name=path.name,
        )
        raise ScenarioError(cause)
    content = contents[0]
    if content.is_workbook:
        grid = _grid_of_members(content, wanted_title)
        warnings = []
    else:
        grid = text_grid(content, score=_most_known_headings)
        warnings = encoding_warnings(content.raw, content.name)

    heading_row = _heading_row(grid.rows, path.name)
    rows = _equally_wide({number: row for number, row in grid.rows.items() if number >= heading_row})
    headings = rows.pop(heading_row)
    # The headings may be repeated for each printed page.
    members = {number: row for number, row in rows.items() if row != headings and not _is_remark(row)}
    keys = [key_in(cell.text) for cell in headings]
    notes = {number: row for number, row in members.items() if is_note(row)}
    members = {number: row for number, row in members.items() if number not in notes}
    units = {number: row for number, row in islice(members.items(), 1) if is_row_of_units(row, keys, NAME)}
    members = {number: row for number, row in members.items() if row not in units.values()}
    if notes:
        warnings.append(_notes_left_out(path.name, notes))
    source = SourceFile(name=path.name, sha256=sha256, format=Message("inventory.format", "inventory"))
    return Sheet(source, heading_row, [cell.text for cell in headings], members, grid.separator, warnings, units)


def _notes_left_out(name: str, notes: Rows) -> Message:
    """Return the warning that lists the rows which were taken as notes."""
    listed = []
    for number, row in notes.items():
        text = next(cell.text for cell in row if cell.text)
        listed.append(Message("inventory.note", 'row {row} ("{text}")', row=number, text=text[:40]))
    return Message(
        "inventory.notes-left-out",
        "{name} has notes or headings that were not taken as members: {notes}.",
        name=name,
        notes=listed,
    )


def _known_headings(rows: Rows) -> dict[int, int]:
    """Return how many different keys each of the first rows names, by the row's number."""
    counts = {}
    for number, row in islice(rows.items(), _MOST_TITLE_ROWS):
        keys = {key_in(cell.text) for cell in row}
        known_keys = [key for key in keys if key == NAME or kinds_of(key)]
        counts[number] = len(known_keys)
    return counts


def _most_known_headings(rows: Rows) -> int:
    """Return how many keys the likeliest row of headings names."""
    return max(_known_headings(rows).values(), default=0)


def _heading_row(rows: Rows, name: str) -> int:
    """Return the number of the first row that names the most keys. A file where none names any is refused."""
    counts = _known_headings(rows)
    if not any(counts.values()):
        cause = Message(
            "inventory.no-headings",
            '{name} has no row of headings; head each column with "{heading}" or a key such as detail.curve, '
            "or start from the sheet that `thermofatigue sheet` writes",
            name=name,
            heading=NAME,
        )
        raise ScenarioError(cause)
    return max(counts, key=lambda number: counts[number])


def _grid_of_members(content: Content, wanted_title: str | None) -> Grid:
    """Return the wanted sheet of a workbook, or else the one visible sheet whose headings are keys."""
    workbook = WorkbookGrids(content)
    if wanted_title is not None:
        if wanted_title not in workbook.titles:
            cause = Message(
                "inventory.no-such-sheet",
                '{name} has no sheet "{title}"; {remedy}',
                name=content.name,
                title=wanted_title,
                remedy=suggestion(wanted_title, workbook.visible_titles),
            )
            raise ScenarioError(cause)
        return workbook.grid(wanted_title)

    grids = {title: workbook.grid(title) for title in workbook.visible_titles}
    likely_titles = [title for title, grid in grids.items() if _most_known_headings(grid.rows) >= 2]
    if len(likely_titles) > 1:
        cause = Message(
            "inventory.several-sheets",
            '{name} has members on the sheets {titles:and}; choose one with sheet = "{first}" under [sweep], '
            "or put them all on one",
            name=content.name,
            titles=likely_titles,
            first=likely_titles[0],
        )
        raise ScenarioError(cause)
    return max(grids.values(), key=lambda grid: _most_known_headings(grid.rows), default=Grid({}))


def _equally_wide(rows: Rows) -> Rows:
    """Return the rows, each cut or padded to end at the last column that has content in any of them."""
    width = max(column + 1 for row in rows.values() for column, cell in enumerate(row) if cell.text)
    padding = [Cell()] * width
    return {number: (row + padding)[:width] for number, row in rows.items()}


def _is_remark(row: list[Cell]) -> bool:
    """Return whether a row holds only a comment or a Markdown fence, in its first cell."""
    return row[0].text.startswith(("# ", "```")) and not has_content(row[1:])
