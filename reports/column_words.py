"""The workbook's words for its sheets and columns. In English they are the keys of the CSV files, as released."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from reports.key_words import name_in_table
from reports.language import is_english, say
from reports.measures import KNOWN
from reports.status import STATUS_WORDS
from simulate.facts.messages import Message
from simulate.results.base import CASE_LABELS

_SHEETS = (
    Message("sheet.members", "members"),
    Message("sheet.keys", "keys"),
    Message("sheet.choices", "choices"),
    Message("sheet.summary", "summary"),
    Message("sheet.worked", "worked"),
    Message("sheet.checks", "checks"),
    Message("sheet.study", "study"),
    Message("sheet.solve-trials", "solve_trials"),
    Message("sheet.inputs", "inputs"),
    Message("sheet.member", "member"),
    Message("sheet.member-charts", "member_charts"),
    Message("sheet.load-summary", "load_summary"),
    Message("sheet.thermal-cycles", "thermal_cycles"),
    Message("sheet.damage-spectrum", "damage_spectrum"),
    Message("sheet.by-year", "by_year"),
    Message("sheet.life-distribution", "life_distribution"),
    Message("sheet.sensitivity", "sensitivity"),
    Message("sheet.lives", "lives"),
)
_COLUMNS = (
    Message("column.item", "item"),
    Message("column.value", "value"),
    Message("column.achieved", "achieved"),
    Message("column.case", "case"),
    Message("column.key", "key"),
    Message("column.name", "name"),
    Message("column.label", "label"),
    Message("column.unit", "unit"),
    Message("column.description", "description"),
    Message("column.note", "note"),
    Message("column.demand", "demand"),
    Message("column.capacity", "capacity"),
    Message("column.passes", "passes"),
    Message("column.bounds-method", "bounds_method"),
    Message("column.is-default", "is_default"),
    Message("column.rank", "rank"),
    Message("column.sheet-row", "sheet_row"),
    Message("column.governed-by", "governed_by"),
    Message("column.status", "status"),
    Message("column.open-questions", "open_questions"),
    Message("column.obstacle", "obstacle"),
    Message("column.chart", "chart"),
    Message("column.series", "series"),
    Message("column.x", "x"),
    Message("column.y", "y"),
    Message("column.x-label", "x_label"),
    Message("column.y-label", "y_label"),
    Message("column.per-day", "per_day"),
    Message("column.cycles-per-day", "cycles_per_day"),
    Message("column.equivalent-range-mpa", "equivalent_range_mpa"),
    Message("column.damage-share", "damage_share"),
    Message("column.member-range-c", "member_range_c"),
    Message("column.thermal-stress-range-mpa", "thermal_stress_range_mpa"),
    Message("column.cycles-per-year", "cycles_per_year"),
    Message("column.damage-increase", "damage_increase"),
    Message("column.range-mpa", "range_mpa"),
    Message("column.damage-per-year", "damage_per_year"),
    Message("column.year", "year"),
    Message("column.damage-p05", "damage_p05"),
    Message("column.damage-p50", "damage_p50"),
    Message("column.damage-p95", "damage_p95"),
    Message("column.failure-probability", "failure_probability"),
    Message("column.failure-probability-low", "failure_probability_low"),
    Message("column.failure-probability-high", "failure_probability_high"),
    Message("column.annual-failure-probability", "annual_failure_probability"),
    Message("column.resolved", "resolved"),
    Message("column.reliability-index", "reliability_index"),
    Message("column.reliability-index-standard-error", "reliability_index_standard_error"),
    Message("column.life-years", "life_years"),
    Message("column.probability", "probability"),
    Message("column.life", "life"),
    Message("column.largest-range-mpa", "largest_range_mpa"),
    Message("column.extrapolated", "extrapolated"),
    Message("column.weight", "weight"),
    Message("column.first-order", "first_order"),
    Message("column.first-order-standard-error", "first_order_standard_error"),
    Message("column.total", "total"),
    Message("column.total-standard-error", "total_standard_error"),
)
_SHEET_WORDS = {str(name): name for name in _SHEETS}
_COLUMN_WORDS = {str(name): name for name in _COLUMNS}
# For the cells of columns that hold keys
_CELL_WORDS: dict[str, Mapping[Any, str]] = {"case": CASE_LABELS, "status": STATUS_WORDS}


def sheet_title(name: str) -> str:
    """The title of a sheet in the reader's language."""
    return say(_SHEET_WORDS.get(name, name))


def in_words(table: pd.DataFrame) -> pd.DataFrame:
    """A table whose keys are messages, for the workbook of another language than English."""
    if is_english():
        return table
    worded = table.copy()
    for column, words in _CELL_WORDS.items():
        if column in table:
            worded[column] = pd.Series([words.get(cell, cell) for cell in table[column]], table.index, dtype=object)
    if "item" in table:
        worded["item"] = pd.Series(list(map(_heading, table["item"])), table.index, dtype=object)
    worded.columns = pd.Index(list(map(_heading, table.columns)), dtype=object)
    return worded


def _heading(key: str) -> str:
    """The words for a column, a figure or a dotted input. A key without words, such as a member's own, stays."""
    if isinstance(key, Message):
        return key
    if key in _COLUMN_WORDS:
        return _COLUMN_WORDS[key]
    for known_key in (key, f"with_thermal_{key}"):
        if known_key in KNOWN:
            return KNOWN[known_key].label
    if "." in key:
        return Message("column.input", "{name} [{key}]", name=name_in_table(key), key=key)
    return key
