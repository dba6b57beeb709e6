"""A sweep's figures as a table and as a labelled dataset. Both are in English, since programs read them."""

import math
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from reports import study, wording
from reports.measures import outcomes
from reports.run_data import RunData
from simulate.facts.messages import Message

# In the column of a key that a case does not set
AS_WRITTEN = Message("words.as-written", "as written")


def _key_values(result: RunData, key: str) -> list[Any]:
    """The value of `key` at each point: numbers if all are numbers, and otherwise text."""
    values: list[Any] = [point.values.get(key) for point in study.points_of(result)]
    numbers = values
    if study.is_inventory(result):
        numbers = [math.nan if value is None else value for value in values]
    if all(isinstance(value, int | float) and not isinstance(value, bool) for value in numbers):
        return numbers
    return [AS_WRITTEN if value is None else wording.input_value(value) for value in values]


def frame(result: RunData) -> pd.DataFrame:
    """A row for each point, in the order run: its name, the swept values, then `outcomes` and what governs."""
    points = study.points_of(result)
    labels: dict[str, list[Any]] = {}
    if study.is_named(points):
        labels["case"] = [study.label(result, point) for point in points]
    if sheet := study.sheet_of(result):
        labels["rank"] = study.ranks(points)
        labels["sheet_row"] = sheet.row_numbers
    for key in study.swept_keys(points):
        labels[key] = _key_values(result, key)
    figures = pd.DataFrame([outcomes(point) for point in points])
    if points[0].verdict:
        figures["governed_by"] = [point.verdict.governed_by if point.verdict else "" for point in points]
    if points[0].verdict and points[0].verdict.status:
        figures["status"] = [study.status_of(point) for point in points]
        figures["open_questions"] = [
            " ".join(point.verdict.open_questions if point.verdict else []) for point in points
        ]
    figures = figures.drop(columns=list(labels), errors="ignore")
    return pd.concat([pd.DataFrame(labels), figures], axis=1)


def dataset(result: RunData) -> xr.Dataset:
    """The columns of `frame`: over the dimension `case` for named cases, and over the swept keys for a grid."""
    points = study.points_of(result)
    keys = study.swept_keys(points)
    table = frame(result)
    columns = {name: np.array(table[name].tolist()) for name in table.columns}
    if study.is_named(points):
        return xr.Dataset({name: ("case", column) for name, column in columns.items()}).set_coords(keys)
    positions = []
    axes = {}
    for key in keys:
        # The axis keeps the order in which the scenario lists its values.
        position_of_each_point, axes[key] = pd.factorize(columns.pop(key))
        positions.append(position_of_each_point)
    shape = [len(axis) for axis in axes.values()]
    variables = {}
    for name, column in columns.items():
        grid = np.full(shape, np.nan).astype(column.dtype)
        grid[tuple(positions)] = column
        variables[name] = (keys, grid)
    return xr.Dataset(variables, coords=axes)
