"""Weighed trucks from a table."""

import re

import numpy as np

from climate_data.errors import ClimateError
from climate_data.tables.cells import MISSING, evident_mark, fold, to_number
from climate_data.tables.layout import Layout, find_layout
from climate_data.tables.numeric import NumericTable
from climate_data.tables.separators import head_lines
from scenarios.errors import ScenarioError, located
from scenarios.load_files.account import account_for
from scenarios.load_files.headings import complete, line_of, named_column, sentences, stem
from scenarios.load_files.weighing_columns import AXLES, SPACINGS, columns_with_units, stated_unit
from simulate.facts.findings import Findings, about
from simulate.facts.messages import Message
from simulate.facts.questions import Question
from simulate.inputs import BoolArray, FloatArray
from simulate.traffic.measured.units import KN_PER, METRES_PER, plain, words
from simulate.traffic.road.fleet import Fleet, weighing_faults
from simulate.traffic.road.trucks import Trucks

# What a weighing station also records of each truck, and no load depends on
_DESCRIBES_A_TRUCK = re.compile(
    words(
        r"lane|direction|dir|speed|class|type|length|axles|naxles?|axle count|year|month|day|site|station|headway"
        r"|temp(erature)?|(vehicle|veh|truck) (id|no)"
    ).pattern
    + "|^vehicle$|車線|方向|速度|車速|車種|車長|全長|軸数|車両番号|^[年月日分]$"
)
_GROSS = re.compile(r"gross|gvw|total|総重量|合計")
_NUMBER_OF_TRUCKS = re.compile(
    r"((number|no\.?|count) of )?(vehicles|trucks|lorries)|((vehicle|truck) )?count|frequency|(通過)?台数|頻度|度数"
)
# The lines of BTLS's traffic files (CASTOR, BeDIT, DITIS and MON) hold only digits and spaces, and are this long.
_FIXED_WIDTH_LINE = re.compile(r"[\d ]{60,}")
_GROSS_TOLERANCE = 0.05
_MOST_LINES_LISTED = 10
# A number of trucks a day may be rounded down by this much.
_AGREEING_RATIO = 1.05


def weighings_layout(text: str, name: str) -> Layout:
    """Return the layout of a table of weighings. One whose fields run together is refused."""
    lines = [line for line in head_lines(text)[:-1] if line.strip()]
    is_only_digits = bool(lines) and all(map(_FIXED_WIDTH_LINE.fullmatch, lines))
    fields_run_together = any(re.search(r"\d{7}", line) for line in lines)
    if is_only_digits and fields_run_together:
        cause = Message(
            "weighings.fixed-width",
            "{name} has fields of fixed width with nothing between them, as the traffic files of BTLS do: "
            "split them into columns in a spreadsheet, and head those axle_1_kn, axle_2_kn, ... and spacing_1_m, ...",
            name=name,
        )
        raise ScenarioError(cause)
    return find_layout(text, name)


def read_weighings(table: NumericTable, name: str, load: Trucks, findings: Findings) -> Fleet:
    """Return a fleet with one class for each row of the table of the file `name`, and record how it was read."""
    axle_units = columns_with_units(table, name, AXLES, load.axle_columns, load.axle_unit)
    spacing_units = columns_with_units(table, name, SPACINGS, load.spacing_columns, load.spacing_unit)
    if len(spacing_units) != len(axle_units) - 1 or axle_units.keys() & spacing_units.keys():
        cause = Message(
            "weighings.spacings-do-not-fit",
            "{name} has {axles} columns of axle loads and {spacings} of spacings, but each spacing needs a column of "
            "its own between two axles; name them with axle_columns and spacing_columns",
            name=name,
            axles=len(axle_units),
            spacings=len(spacing_units),
        )
        raise ScenarioError(cause)
    units = axle_units | spacing_units
    factors = KN_PER | METRES_PER
    values = np.column_stack([_numbers(table, column, load) * factors[unit] for column, unit in units.items()])
    values[np.isnan(values)] = 0.0
    loads_kn = values[:, : len(axle_units)]
    spacings_m = values[:, len(axle_units) :]
    count_column = _count_column(table, name, load, loads_kn)
    counts = np.ones(len(values)) if count_column is None else _counts(table, name, count_column)

    is_good = _good_rows(table, name, loads_kn, spacings_m, findings, may_skip=load.skip_bad_rows)
    is_used = is_good & (counts > 0)
    with located(name):
        fleet = Fleet.of_weighings(loads_kn[is_used], spacings_m[is_used], table.line_numbers[is_used], counts[is_used])
    findings.assume(about(name, _what_was_read(int(is_used.sum()), units, count_column)))

    others = [column for column in table.columns if column not in units and column != count_column]
    gross_columns = [column for column in others if _GROSS.search(plain(column)) and _may_be_gross(table, column)]
    for column in gross_columns:
        findings.warn(*_gross_warnings(table, name, column, np.where(is_used, loads_kn.sum(axis=1), np.inf)))
    descriptions = [column for column in others if _describes_trucks(table, column, loads_kn)]
    account_for(
        table,
        name,
        findings,
        used=[column for column in table.columns if column not in others],
        keys=["axle_columns", "spacing_columns", "count_column"],
        is_named=load.axle_columns is not None,
        harmless=gross_columns + descriptions,
    )
    weighed_per_day = float(counts.sum()) / load.period_days if load.period_days else 0.0
    if weighed_per_day > _AGREEING_RATIO * load.per_day:
        findings.ask(_number_question(weighed_per_day))
    return fleet


def _number_question(weighed_per_day: float) -> Question:
    """Return the question on a file that shows more trucks a day than its load has."""
    return Question(
        id="weighed-number",
        text=Message(
            "question.weighed-number",
            "Which is right: per_day, or the {per_day:,.0f} trucks a day that the file shows over period_days? "
            "Correct one of them, or remove period_days if the file is of another road.",
            per_day=weighed_per_day,
        ),
        assumed=None,
        keys=("per_day", "period_days"),
        cautious=({"per_day": weighed_per_day},),
    )


def _numbers(table: NumericTable, column: str, load: Trucks) -> FloatArray:
    """Return a column's values. Where bad rows are skipped, a word such as ERR gives a value that no truck has."""
    try:
        return table.numbers(column)
    except ClimateError as error:
        if not load.skip_bad_rows or error.message.id == "table.decimals-or-thousands":
            raise
    values = []
    for text in map(fold, table.texts(column)):
        number = np.nan if text in MISSING else to_number(text, evident_mark(text))
        values.append(-1.0 if number is None else number)
    return np.array(values)


def _holds_axle_counts(table: NumericTable, column: str, loads_kn: FloatArray) -> bool:
    """Return whether a column holds the number of axles of nearly every row."""
    axle_counts = [str(count) for count in (loads_kn != 0).sum(axis=1)]
    return bool(np.mean(np.array(table.texts(column)) == np.array(axle_counts)) > 0.9)


def _describes_trucks(table: NumericTable, column: str, loads_kn: FloatArray) -> bool:
    """Return whether a column says something of each truck that its load does not depend on, such as its lane."""
    return bool(_DESCRIBES_A_TRUCK.search(stem(column))) or _holds_axle_counts(table, column, loads_kn)


def _may_be_gross(table: NumericTable, column: str) -> bool:
    """Return whether a column holds numbers under a heading that speaks of weight, by its words or its unit."""
    speaks_of_weight = re.search("gross|gvw|weight|重量", plain(column)) or stated_unit(table.labels[column], KN_PER)
    return column in table.numeric_columns and bool(speaks_of_weight)


def _count_column(table: NumericTable, name: str, load: Trucks, loads_kn: FloatArray) -> str | None:
    """Return the column that says how many trucks each row stands for; None if each row is one truck."""
    if load.count_column is not None:
        return named_column(table, name, load.count_column)
    candidates = []
    for column in table.numeric_columns:
        if not _NUMBER_OF_TRUCKS.fullmatch(stem(column)) or _holds_axle_counts(table, column, loads_kn):
            continue
        steps = np.diff(table.numbers(column))
        counts_rows = steps.size > 1 and (steps == 1).all()
        if not counts_rows:
            candidates.append(column)
    return candidates[0] if len(candidates) == 1 else None


def _counts(table: NumericTable, name: str, column: str) -> FloatArray:
    """Return how many trucks each row stands for, and refuse a negative number."""
    counts = complete(table, name, column)
    if (counts < 0).any():
        cause = Message("weighings.negative-count", "the number of trucks is negative; correct it")
        raise ScenarioError(cause, place=line_of(table, name, int((counts < 0).argmax())))
    return counts


def _good_rows(
    table: NumericTable, name: str, loads_kn: FloatArray, spacings_m: FloatArray, findings: Findings, *, may_skip: bool
) -> BoolArray:
    """Return whether each row is a truck that can exist. Others are refused, or with `may_skip` counted and named."""
    faults = [(fault, np.asarray(cells.any(axis=1))) for fault, cells in weighing_faults(loads_kn, spacings_m)]
    is_bad: BoolArray = np.logical_or.reduce([rows for _, rows in faults])
    if not is_bad.any():
        return ~is_bad
    first_row = int(is_bad.argmax())
    first_fault = next(fault for fault, rows in faults if rows[first_row])
    bad_count = int(is_bad.sum())
    # So many faults come from a wrong unit or column, and the rest would be no fair sample.
    if 2 * bad_count > is_bad.size:
        cause = Message(
            "weighings.mostly-bad",
            "{fault}. {bad:,} of the {rows:,} rows are bad, so check the units and the columns too",
            fault=first_fault,
            bad=bad_count,
            rows=is_bad.size,
        )
        raise ScenarioError(cause, place=line_of(table, name, first_row))
    if not may_skip:
        cause = Message(
            "weighings.bad-rows",
            "{fault}, or set skip_bad_rows = true to leave out all bad rows ({bad:,} of {rows:,})",
            fault=first_fault,
            bad=bad_count,
            rows=is_bad.size,
        )
        raise ScenarioError(cause, place=line_of(table, name, first_row))
    warning = Message(
        "weighings.rows-skipped",
        "Bad rows were left out: {bad:,} of {rows:,}, starting with these lines: {lines}. "
        "Check that they are failed weighings, and not the heaviest trucks.",
        bad=bad_count,
        rows=is_bad.size,
        lines=[str(line) for line in table.line_numbers[is_bad][:_MOST_LINES_LISTED]],
    )
    findings.warn(about(name, warning))
    return ~is_bad


def _gross_warnings(table: NumericTable, name: str, column: str, axle_sums_kn: FloatArray) -> list[Message]:
    """Return a warning if a column of gross weights shows that trucks have more axles than were read."""
    unit = stated_unit(table.labels[column], KN_PER)
    if unit is None:
        return []
    gross = [to_number(text, evident_mark(text)) or 0.0 for text in map(fold, table.texts(column))]
    is_heavier = np.array(gross) * KN_PER[unit] > (1 + _GROSS_TOLERANCE) * axle_sums_kn
    if not is_heavier.any():
        return []
    warning = Message(
        "weighings.gross-above-axles",
        '"{heading}" is more than the sum of the axles in {rows:,} of the rows, first in line {line}. '
        "Check that no column of axles is missing.",
        heading=table.labels[column],
        rows=int(is_heavier.sum()),
        line=table.line_numbers[is_heavier.argmax()],
    )
    return [about(name, warning)]


def _what_was_read(row_count: int, units: dict[str, str], count_column: str | None) -> Message:
    """Return the assumption that names the columns used, which are given with their `units`."""
    if count_column is None:
        source = Message(
            "weighings.columns",
            "Each of the {rows:,} rows is one truck, from the columns {columns}.",
            rows=row_count,
            columns=list(units),
        )
    else:
        source = Message(
            "weighings.columns-with-counts",
            "Each of the {rows:,} rows is one kind of truck, from the columns {columns}. "
            'The column "{counts}" gives its share of per_day.',
            rows=row_count,
            columns=list(units),
            counts=count_column,
        )
    remarks = [source]
    for unit in sorted(set(units.values()) - {"kn", "m"}):
        if unit in KN_PER:
            remarks.append(Message("weighings.unit-in-kn", "1 {unit} is {kn:g} kN.", unit=unit, kn=KN_PER[unit]))
        else:
            remarks.append(Message("weighings.unit-in-m", "1 {unit} is {m:g} m.", unit=unit, m=METRES_PER[unit]))
    return sentences(*remarks)
