"""What the readers of load files share: finding a column, reading it whole, and saying what was done."""

import re
from collections.abc import Callable

import numpy as np

from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError
from scenarios.load_files.titles import refuse_other_unit_in_title, refuse_unit_elsewhere
from simulate.facts.messages import Message
from simulate.inputs import FloatArray, suggestion
from simulate.traffic.measured.units import Column, Unit, plain, stated_in, unit_of, words

# Two bare columns stand in the order of `points` and `ranges_mpa`. Unknown headings may speak of anything else.
NO_HEADINGS = ["1", "2"]
_BRACKETS = re.compile(r" ?[(\[].*")
_TIME = re.compile(
    r"^(t|x value)$|^t [a-z]+$|time|zeit|\btemps\b|時|秒|日付|"
    + words("date|datum|elapsed|secs?|seconds?|msec|minutes?|hours?").pattern
)
_ROW_NUMBER = re.compile(
    r"(no|nr|#|№|id|idx|index|row|record|rec|samples?|step|scan|point|node|番号|unnamed: 0)\.?( ?(no|nr|number|#)\.?)?"
)
_UNITS = re.compile(r"units?|einheit|単位")
_GAUGE_NAMES = re.compile(r"(gau?ge|sensor|channel|ch|location|測点|チャンネル)( ?(id|name|名))?")
_MOST_COLUMNS_LISTED = 40


def stem(heading: str) -> str:
    """Return a plain heading without what it has in brackets."""
    return _BRACKETS.sub("", plain(heading))


def is_time(heading: str) -> bool:
    """Return whether a heading is that of times, by its words or its unit, and does not speak of stress or strain."""
    speaks_of_time = _TIME.search(stem(heading)) or re.search(r"[(\[](m?s|sec)[)\]]", plain(heading))
    return bool(speaks_of_time) and not stated_in(heading).is_gauge


def names_row_numbers(heading: str) -> bool:
    """Return whether a heading is like "No." or "Index", with no unit of stress or strain."""
    return _ROW_NUMBER.fullmatch(stem(heading)) is not None and not stated_in(heading).unit


def named_column(table: NumericTable, name: str, wanted: Column) -> str:
    """Return the column of the file `name` that the user gave by its heading, with or without its unit, or number."""
    exact = str(wanted)
    # From the strictest comparison to the loosest
    matches = _columns_spelt(table, exact, str)
    if len(matches) != 1:
        matches = _columns_spelt(table, plain(exact), plain)
    if len(matches) != 1:
        matches = _columns_spelt(table, plain(exact), stem)
    if len(matches) == 1:
        return matches[0]
    if exact.isdecimal() and 1 <= int(exact) <= len(table.columns):
        return table.columns[int(exact) - 1]
    if matches:
        cause = Message(
            "load-file.column-ambiguous",
            '{name} has the columns {columns}, and does not say which is "{wanted}"; name it with its number',
            name=name,
            columns=listed_columns(table),
            wanted=exact,
        )
    else:
        cause = Message(
            "load-file.no-such-column",
            '{name} has no column "{wanted}"; {remedy}',
            name=name,
            wanted=exact,
            remedy=suggestion(exact, table.columns),
        )
    raise ScenarioError(cause)


def named_columns(table: NumericTable, name: str, *wanted: Column | None) -> list[str]:
    """Return the `named_column` for each of `wanted` that is not None."""
    return [named_column(table, name, column) for column in wanted if column is not None]


def _columns_spelt(table: NumericTable, text: str, spell: Callable[[str], str]) -> list[str]:
    """Return the columns whose heading, alone or with its unit, `spell` turns into `text`."""
    return [column for column in table.columns if text in (spell(column), spell(table.labels[column]))]


def unit_in(table: NumericTable, heading: str, given: Unit | None) -> Unit | None:
    """Return the unit that a heading or the user states, or None for neither.

    None is taken as MPa, so it is refused where the file's title or a column of units speaks of another unit.
    Otherwise the caller asks the question `UNIT`.
    """
    if unit := unit_of(heading, given):
        refuse_other_unit_in_title(table, heading, unit)
        return unit
    unit_columns = [column for column in table.columns if _UNITS.fullmatch(stem(column))]
    unit_cells = {cell for column in unit_columns for cell in table.texts(column)}
    refuse_unit_elsewhere(table, heading, sorted(unit_cells))
    return None


def refuse_mixed_gauges(table: NumericTable, name: str) -> None:
    """Refuse a table in which a column names several gauges, since their rows would be read as one series."""
    for column in table.columns:
        if not _GAUGE_NAMES.fullmatch(plain(column)):
            continue
        holds_names = table.kinds(column)["text"] > 1 and column not in table.numeric_columns
        if holds_names and len(set(table.texts(column)) - {""}) > 1:
            cause = Message(
                "load-file.several-gauges",
                '{name} has rows of several gauges, by its column "{column}"; keep the rows of one',
                name=name,
                column=column,
            )
            raise ScenarioError(cause)


def listed_columns(table: NumericTable) -> list[Message]:
    """Return the number and heading of each of the first columns, for an error that asks the user to choose."""
    listed = []
    for number, column in enumerate(table.columns[:_MOST_COLUMNS_LISTED], 1):
        heading = table.labels[column]
        if heading == str(number):
            listed.append(Message("load-file.column-without-heading", "{number} (no heading)", number=number))
        else:
            listed.append(Message("load-file.column", '{number} "{heading}"', number=number, heading=heading))
    return listed


def quoted(headings: list[str]) -> list[Message]:
    return [Message("load-file.quoted", '"{heading}"', heading=heading) for heading in headings]


def taken_on_trust(name: str, columns: list[str], keys: list[str]) -> Message:
    """Return the warning for the only column left, or for two without headings. `keys` would confirm the choice."""
    return Message(
        "load-file.taken-on-trust",
        "{name} does not say what is in {columns:and}, so the only reading that fits was taken; "
        "confirm it with {keys:and}.",
        name=name,
        columns=quoted(columns),
        keys=keys,
    )


def sentences(*remarks: Message) -> Message:
    """Return whole sentences as one finding, so that they stay together in the report."""
    return Message("load-file.sentences", "{remarks:sentences}", remarks=remarks)


def line_of(table: NumericTable, name: str, row: int) -> Message:
    """Return the file and the line of a table's row, as the place of an error."""
    return Message("load-file.line", "{name}, line {line}", name=name, line=table.line_numbers[row])


def complete(table: NumericTable, name: str, column: str) -> FloatArray:
    """Return a column's values, and refuse the first that is empty or NaN."""
    values = table.numbers(column)
    is_gap = np.isnan(values)
    if is_gap.any():
        raise ScenarioError(gap_cause(column), place=line_of(table, name, int(is_gap.argmax())))
    return values


def gap_cause(column: str) -> Message:
    return Message("load-file.gap", '"{column}" is empty or NaN; fill it in or remove the row', column=column)
