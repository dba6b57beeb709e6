"""What the readers of load files share: finding a column, reading it whole, and saying what was done."""

import re
from dataclasses import dataclass, field

import numpy as np

from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError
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


@dataclass
class Remarks:
    """Sentences for the report."""

    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def stem(heading: str) -> str:
    """A plain heading without what it has in brackets."""
    return _BRACKETS.sub("", plain(heading))


def is_time(heading: str) -> bool:
    is_timed = _TIME.search(stem(heading)) or re.search(r"[(\[](m?s|sec)[)\]]", plain(heading))
    return bool(is_timed) and not stated_in(heading).is_gauge


def names_row_numbers(heading: str) -> bool:
    return _ROW_NUMBER.fullmatch(stem(heading)) is not None and not stated_in(heading).unit


def named_column(table: NumericTable, name: str, wanted: Column) -> str:
    """The column that the user gave by its name, with or without its unit, or by its number."""
    for spell in (str, plain, stem):
        text = str(wanted) if spell is str else plain(str(wanted))
        found = [column for column in table.columns if text in (spell(column), spell(table.labels[column]))]
        if len(found) == 1:
            return found[0]
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(table.columns):
        return table.columns[int(wanted) - 1]
    if found:
        raise in_doubt(table, name, f'which is "{wanted}"', "its number")
    raise ScenarioError(f'{name} has no column "{wanted}"; {suggestion(str(wanted), table.columns)}')


def unit_in(table: NumericTable, heading: str, given: Unit | None) -> Unit | None:
    """As `unit_of`, but MPa is not assumed against a title or a column of units."""
    if unit := unit_of(heading, given):
        return unit
    cells = {cell for column in table.columns if _UNITS.fullmatch(stem(column)) for cell in table.texts(column)}
    for word in [*re.split(r"[\s,;:=]+", table.title), *sorted(cells)]:
        # In a title, the last two are more likely a place and a modulus.
        if stated_in(word).unit not in (None, "mpa", "pa", "gpa"):
            raise ScenarioError(f'"{heading}" has no unit, but the file speaks of "{word}"; give its unit with unit')
    return None


def refuse_mixed_gauges(table: NumericTable, name: str) -> None:
    for column in table.columns:
        is_of_names = _GAUGE_NAMES.fullmatch(plain(column)) and table.kinds(column)["text"] > 1
        if is_of_names and column not in table.numeric_columns and len(set(table.texts(column)) - {""}) > 1:
            raise ScenarioError(f'{name} has rows of several gauges, by its column "{column}"; keep the rows of one')


def in_doubt(table: NumericTable, name: str, question: str, keys: str) -> ScenarioError:
    listed = ", ".join(
        f'{number} "{table.labels[column]}"' if table.labels[column] != str(number) else f"{number} (no heading)"
        for number, column in enumerate(table.columns[:40], 1)
    )
    return ScenarioError(f"{name} has the columns {listed}, and does not say {question}; name it with {keys}")


def taken_on_trust(name: str, columns: list[str], keys: str) -> str:
    """The warning for the only column left, or for two without headings."""
    listed = " and ".join(f'"{column}"' for column in columns)
    return f"{name} does not say what is in {listed}, so the only reading that fits was taken; confirm it with {keys}."


def complete(table: NumericTable, name: str, column: str, remedy: str = "fill it in or remove the row") -> FloatArray:
    values = table.numbers(column)
    if np.isnan(values).any():
        raise ScenarioError(
            f'{name}, line {table.line_numbers[np.isnan(values).argmax()]}: "{column}" is empty or NaN; {remedy}'
        )
    return values
