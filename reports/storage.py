"""Results as JSON, with their tables in NetCDF, and back again."""

import hashlib
import json
import os
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pandas as pd
import xarray as xr
from pydantic import BaseModel

from reports import netcdf
from reports.errors import ReportError
from reports.result import Result

FORMAT = 1
Model = TypeVar("Model", bound=BaseModel)
# Field names and list positions, from a model down to one of its tables
Place = tuple[str | int, ...]

_ROW = "row"
_EVERY_LIFE = "/monte_carlo/every_life"
# A group's attribute: [[place, length], ...] of the tables stacked in it
_PARTS = "thermofatigue_parts"
# What h5py, json and pydantic raise on a file that was cut short or edited
_DAMAGE = (OSError, ValueError, LookupError, TypeError, RuntimeError)


def result_files(result: Result) -> dict[str, bytes]:
    """results.json and results.nc."""
    fields = result.to_json_dict()
    groups = _table_groups(result)
    root = groups.pop(_EVERY_LIFE, xr.Dataset())
    groups["/"] = root.assign_attrs(format=FORMAT, results_sha256=_digest(fields))
    if result.study:
        groups["/sweep"] = result.study_dataset()
    text = json.dumps(fields, indent=2, ensure_ascii=False, allow_nan=False) + "\n"
    return {"results.json": text.encode(), "results.nc": netcdf.to_bytes(groups)}


def load(folder: str | os.PathLike[str]) -> Result:
    """The result that `write` stored in `folder`, with all its tables."""
    json_path, netcdf_path = Path(folder, "results.json"), Path(folder, "results.nc")
    try:
        text, data = json_path.read_bytes(), netcdf_path.read_bytes()
    except OSError as error:
        raise ReportError(
            f"Cannot read {error.filename} ({error.strerror}); give the folder that a run wrote"
        ) from error
    try:
        fields = json.loads(text)
        _refuse_newer(fields["format"], str(json_path))
        groups = netcdf.from_bytes(data)
        if groups["/"].attrs.pop("results_sha256") != _digest(fields):
            raise ReportError(
                f"{json_path} was edited, or comes from another run than results.nc; run the scenario again"
            )
        del groups["/"].attrs["format"]
        return _rebuild(Result, fields, groups)
    except ReportError:
        raise
    except _DAMAGE as error:
        raise ReportError(f"The results in {folder} are damaged; run the scenario again") from error


def dump_model(model: BaseModel) -> bytes:
    """Any result model, tables included, as one NetCDF file."""
    root = xr.Dataset(attrs={"format": FORMAT, "fields": model.model_dump_json()})
    return netcdf.to_bytes({"/": root, **_table_groups(model)})


def load_model(cls: type[Model], data: bytes) -> Model:
    """The inverse of `dump_model`. Raises ReportError when `data` is damaged or of a newer format."""
    try:
        groups = netcdf.from_bytes(data)
        _refuse_newer(groups["/"].attrs["format"], "The saved result")
        return _rebuild(cls, json.loads(groups["/"].attrs["fields"]), groups)
    except ReportError:
        raise
    except _DAMAGE as error:
        raise ReportError("The saved result is damaged; run the scenario again") from error


def _refuse_newer(version: int, what: str) -> None:
    if version > FORMAT:
        raise ReportError(f"{what} has format {version}, but this version reads {FORMAT}; upgrade thermofatigue")


def _digest(fields: Mapping[str, Any]) -> str:
    return hashlib.sha256(json.dumps(fields, sort_keys=True).encode()).hexdigest()


def _tables(value: object, place: Place = ()) -> Iterator[tuple[Place, xr.Dataset]]:
    if isinstance(value, xr.Dataset):
        yield place, value
    elif isinstance(value, pd.DataFrame):
        columns = {name: (_ROW, _column(value[name])) for name in value.columns}
        # Even without columns it needs the dimension that marks it as a DataFrame.
        yield place, xr.Dataset(columns or {_ROW: (_ROW, np.arange(0))})
    elif isinstance(value, BaseModel):
        for name in type(value).model_fields:
            yield from _tables(getattr(value, name), (*place, name))
    elif isinstance(value, list | tuple):
        for index, item in enumerate(value):
            yield from _tables(item, (*place, index))


def _column(column: "pd.Series[Any]") -> np.ndarray[Any, Any]:
    if column.dtype == object:
        kind = pd.api.types.infer_dtype(column)
        if kind in ("date", "datetime"):
            return pd.to_datetime(column).to_numpy()
        if kind not in ("string", "empty"):
            return pd.to_numeric(column).to_numpy()
    return column.to_numpy()


def _long_dimension(table: xr.Dataset) -> str:
    return _ROW if _ROW in table.dims else "life"


def _table_groups(model: BaseModel) -> dict[str, xr.Dataset]:
    """A group for each table. The like tables of a list, such as a study's points, are stacked in one."""
    alike = defaultdict(list)
    for place, table in _tables(model):
        path = "/" + "/".join(step for step in place if isinstance(step, str))
        layout = tuple((name, column.dims, column.dtype.kind) for name, column in table.variables.items())
        alike[path, layout].append((place, table))
    groups: dict[str, xr.Dataset] = {}
    for number, ((path, _), parts) in enumerate(alike.items()):
        stacked = parts[0][1]
        along = _long_dimension(stacked)
        lengths = [table.sizes.get(along, 0) for _, table in parts]
        if len(parts) > 1 and any(lengths):
            tables = [table for _, table in parts]
            stacked = xr.concat(tables, along, data_vars="minimal", coords="minimal", compat="equals")
        if parts[0][0][0] == "study":
            points = np.array([place[1] for place, _ in parts])
            stacked = stacked.assign(study_point=(along, np.repeat(points, lengths)))
        index = json.dumps([[place, length] for (place, _), length in zip(parts, lengths, strict=True)])
        groups[f"{path}_{number}" if path in groups else path] = stacked.assign_attrs({_PARTS: index})
    return groups


def _rebuild(cls: type[Model], fields: dict[str, Any], groups: Mapping[str, xr.Dataset]) -> Model:
    for stacked in groups.values():
        parts = json.loads(stacked.attrs.pop(_PARTS, "[]"))
        stacked = stacked.drop_vars("study_point", errors="ignore")
        along, start = _long_dimension(stacked), 0
        for (*steps, name), length in parts:
            table = stacked.isel({along: slice(start, start + length)}, missing_dims="ignore")
            start += length
            owner = fields
            for step in steps:
                owner = owner[step]
            is_frame = along == _ROW
            owner[name] = pd.DataFrame({key: table[key].to_numpy() for key in table}) if is_frame else table
    return cls.model_validate(fields)
