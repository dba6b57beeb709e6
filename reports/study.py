"""A sweep's points: their names in words, their order, and their table and labelled dataset."""

import math
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from reports import wording
from reports.errors import ReportError
from reports.measures import life_years, outcomes
from reports.run_data import RunData
from reports.study_data import InventorySheet, KeyName, StudyPoint
from simulate.results.base import finite

_SITE = "climate.site"
# A list longer than this may be cut short, so it starts with the worst.
SHORT_LIST = 12


def points_of(result: RunData) -> list[StudyPoint]:
    return result.study or []


def sheet_of(result: RunData) -> InventorySheet | None:
    return result.sweep.sheet if result.sweep else None


def is_inventory(result: RunData) -> bool:
    return sheet_of(result) is not None


def is_named(points: Sequence[StudyPoint]) -> bool:
    return any(point.name is not None for point in points)


def member_named(result: RunData, name: str) -> StudyPoint:
    if not is_inventory(result):
        raise ReportError("These results are not of an inventory, so they have no members; give [sweep] a file")
    members = {point.name or "": point for point in points_of(result)}
    if name not in members:
        nearest = get_close_matches(str(name), members, n=1)
        remedy = f'did you mean "{nearest[0]}"?' if nearest else "study.csv lists the names"
        raise ReportError(f'There is no member "{name}"; {remedy}')
    return members[name]


def swept_keys(points: Sequence[StudyPoint]) -> list[str]:
    return list(dict.fromkeys(key for point in points for key in point.values))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _key_name(result: RunData, key: str) -> KeyName:
    if result.sweep and key in result.sweep.keys:
        return result.sweep.keys[key]
    return KeyName(words=key, unit=next((item.unit for item in result.inputs if item.key == key), ""))


def axis_label(words: str, unit: str) -> str:
    words = words if "_" in words or "." in words.split()[0] else capitalised(words)
    return f"{words} ({unit})" if unit else words


def key_label(result: RunData, key: str) -> str:
    name = _key_name(result, key)
    return axis_label(name.words, name.unit)


def value_text(point: StudyPoint, key: str) -> str:
    """A built-in station goes by its proper name."""
    value = point.values.get(key)
    if key == _SITE and point.site and point.site.name and "." not in str(value):
        return point.site.name
    return wording.input_value(value)


def changes(result: RunData, point: StudyPoint) -> str:
    def change(key: str) -> str:
        name, text = _key_name(result, key), value_text(point, key)
        return text if key == _SITE else f"{name.words} {wording.with_unit(text, name.unit)}"

    return ", ".join(map(change, point.values))


def label(result: RunData, point: StudyPoint) -> str:
    return point.name or changes(result, point)


def life_measure(points: Sequence[StudyPoint]) -> str:
    """Results stored by version 0.1 have no design life."""
    if points[0].verdict:
        return "design life"
    return "median life" if points[0].monte_carlo else "life by hand"


def life_text(point: StudyPoint) -> str:
    years = life_years(point)
    if math.isnan(years):
        return point.verdict.governed_by.replace("-", " ") if point.verdict else wording.MISSING
    return wording.life(finite(years))


def bare_and_repaired(point: StudyPoint) -> list[tuple[float, str]]:
    """A member's two design lives, each as `life_years` has it and in words."""
    own = life_years(point), life_text(point)
    if point.bond is None:
        return [own, (math.nan, "no repair")]
    bare_years = outcomes(point).get("bare_design_life_years", math.nan)
    return [(bare_years, wording.MISSING if math.isnan(bare_years) else wording.life(finite(bare_years))), own]


def governing(point: StudyPoint) -> str:
    """What ends the life, or keeps one from being given."""
    governed_by = point.verdict.governed_by if point.verdict else ""
    return {"steel": "steel", "bond": "bond", "not-established": "bond"}.get(governed_by, wording.MISSING)


def failed_checks(point: StudyPoint) -> str:
    return "; ".join(check.name for check in point.checks if not check.passes)


def has_lives(points: Sequence[StudyPoint]) -> bool:
    return any(point.monte_carlo or point.superposition for point in points)


def has_bond(point: StudyPoint) -> bool:
    return point.bond is not None and point.bond.assessed


def _merit(point: StudyPoint) -> tuple[float, int, float]:
    years = life_years(point)
    # Lives that differ only in digits nobody sees count as equal.
    seen_years = -1.0 if math.isnan(years) else float(f"{years:.4g}")
    use = point.bond.fatigue_use if point.bond else None
    return seen_years, -sum(not check.passes for check in point.checks), -(use or 0.0)


def worst_first(points: Sequence[StudyPoint]) -> list[StudyPoint]:
    """Those with no life to give, and then by life, by failed checks, and by the bond's use."""
    return sorted(points, key=_merit)


def listed(points: Sequence[StudyPoint]) -> list[StudyPoint]:
    """A short list has the longest life first, or the order given where there are no lives."""
    if len(points) > SHORT_LIST:
        return worst_first(points)
    return sorted(points, key=_merit, reverse=True) if has_lives(points) else list(points)


def ranks(points: Sequence[StudyPoint]) -> list[int]:
    """Of each point, from 1 for the worst."""
    rank = {id(point): place for place, point in enumerate(worst_first(points), start=1)}
    return [rank[id(point)] for point in points]


def _key_values(result: RunData, key: str) -> list[Any]:
    """The value of `key` at each point: numbers if all are numbers, and otherwise text."""
    values: list[Any] = [point.values.get(key) for point in points_of(result)]
    numbers = [math.nan if value is None else value for value in values] if is_inventory(result) else values
    if all(isinstance(value, int | float) and not isinstance(value, bool) for value in numbers):
        return numbers
    return ["as written" if value is None else wording.input_value(value) for value in values]


def frame(result: RunData) -> pd.DataFrame:
    """A row for each point, in the order run: its name, the swept values, then `outcomes` and what governs."""
    points = points_of(result)
    labels: dict[str, list[Any]] = {"case": [label(result, point) for point in points]} if is_named(points) else {}
    if sheet := sheet_of(result):
        labels |= {"rank": ranks(points), "sheet_row": sheet.row_numbers}
    labels |= {key: _key_values(result, key) for key in swept_keys(points)}
    figures = pd.DataFrame([outcomes(point) for point in points])
    if points[0].verdict:
        figures["governed_by"] = [point.verdict.governed_by if point.verdict else "" for point in points]
    return pd.concat([pd.DataFrame(labels), figures.drop(columns=list(labels), errors="ignore")], axis=1)


def dataset(result: RunData) -> xr.Dataset:
    table, keys = frame(result), swept_keys(points_of(result))
    columns = {name: np.array(table[name].tolist()) for name in table.columns}
    if is_named(points_of(result)):
        return xr.Dataset({name: ("case", column) for name, column in columns.items()}).set_coords(keys)
    # The axes keep the order in which the scenario lists their values.
    positions, axes = zip(*(pd.factorize(columns.pop(key)) for key in keys), strict=True)
    shape = [len(axis) for axis in axes]
    grids = {name: np.full(shape, np.nan).astype(column.dtype) for name, column in columns.items()}
    for name, grid in grids.items():
        grid[positions] = columns[name]
    return xr.Dataset({name: (keys, grid) for name, grid in grids.items()}, coords=dict(zip(keys, axes, strict=True)))
