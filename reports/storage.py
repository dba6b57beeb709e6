"""Results as JSON, with their tables in NetCDF, and back again."""

import hashlib
import json
import os
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from reports import member_archive, netcdf
from reports.errors import ReportError
from reports.packing import DAMAGE, FORMAT, ROW, FlatTable, PackedColumn, put_table, refuse_newer, tables_in
from reports.result import Result
from simulate.facts.messages import Message

_LIFE = "life"
_EVERY_LIFE = "/monte_carlo/every_life"
# A group's attribute: [[place, length], ...] of the tables stacked in it
_PARTS = "thermofatigue_parts"
_POINT = "study_point"


def result_files(result: Result) -> dict[str, bytes]:
    """The bytes of results.json and results.nc, by their names."""
    text = (result.model_dump_json(indent=2) + "\n").encode()
    groups = _table_groups(result)
    root = groups.pop(_EVERY_LIFE, xr.Dataset())
    groups["/"] = root.assign_attrs(format=FORMAT, results_sha256=_digest(json.loads(text)))
    if result.study:
        groups["/sweep"] = result.study_dataset()
    return {"results.json": text, "results.nc": netcdf.to_bytes(groups)}


def load(folder: str | os.PathLike[str]) -> Result:
    """The result that `write` stored in `folder`, with all its tables."""
    json_path = Path(folder, "results.json")
    netcdf_path = Path(folder, "results.nc")
    try:
        text = json_path.read_bytes()
        data = netcdf_path.read_bytes()
    except OSError as error:
        cause = Message(
            "results.cannot-read",
            "Cannot read {path} ({reason}); give the folder that a run wrote",
            path=error.filename,
            reason=error.strerror,
        )
        raise ReportError(cause) from error
    try:
        fields = json.loads(text)
        refuse_newer(fields["format"], str(json_path))
        groups = netcdf.from_bytes(data)
        if groups["/"].attrs["results_sha256"] != _digest(fields):
            raise ReportError(
                Message(
                    "results.edited",
                    "{path} was edited, or comes from another run than results.nc; run the scenario again",
                    path=json_path,
                )
            )
        for stacked in groups.values():
            _put_tables(fields, stacked)
        members = Path(folder, member_archive.FILE_NAME)
        sweep = fields.get("sweep") or {}
        if sweep.get("sheet") and members.is_file():
            with members.open("rb") as file:
                fields["member_archive"] = member_archive.MemberArchive.copied(file)
        return Result.model_validate(fields)
    except ReportError:
        raise
    except DAMAGE as error:
        cause = Message("results.damaged", "The results in {folder} are damaged; run the scenario again", folder=folder)
        raise ReportError(cause) from error


def _digest(fields: Mapping[str, Any]) -> str:
    return hashlib.sha256(json.dumps(fields, sort_keys=True).encode()).hexdigest()


def _table_groups(result: Result) -> dict[str, xr.Dataset]:
    """A group for each table. The like tables of a list, such as a study's points, are stacked in one."""
    alike = defaultdict(list)
    for table in tables_in(result):
        path = "/" + "/".join(step for step in table.place if isinstance(step, str))
        layout = tuple((name, dims, values.dtype.kind) for name, dims, values, _ in table.columns)
        alike[path, layout].append(table)
    groups: dict[str, xr.Dataset] = {}
    for number, ((path, _), tables) in enumerate(alike.items()):
        groups[f"{path}_{number}" if path in groups else path] = _stacked(tables)
    return groups


def _stacked(tables: list[FlatTable]) -> xr.Dataset:
    """Tables with the same columns, end to end. An attribute lists the place and the length of each."""
    first = tables[0]
    along = ROW if first.is_frame else _LIFE
    lengths = [0] * len(tables)
    # Even without columns a DataFrame needs the dimension that marks it as one.
    variables: dict[str, Any] = {ROW: (ROW, np.arange(0))} if first.is_frame and not first.columns else {}
    for parts in zip(*(table.columns for table in tables), strict=True):
        name, dims, values, attrs = parts[0]
        if along in dims:
            lengths = [part.values.shape[dims.index(along)] for part in parts]
            values = np.concatenate([part.values for part in parts], axis=dims.index(along))
        variables[name] = (dims, values, attrs)
    if first.place[0] == "study":
        variables[_POINT] = (along, np.repeat([table.place[1] for table in tables], lengths))
    index = [[table.place, length] for table, length in zip(tables, lengths, strict=True)]
    return xr.Dataset(variables, attrs={_PARTS: json.dumps(index)})


def _put_tables(fields: dict[str, Any], stacked: xr.Dataset) -> None:
    """Cut a group that `_stacked` made into its tables, and put each into its place among the JSON's fields."""
    (whole,) = tables_in(stacked.drop_vars([_POINT, ROW], errors="ignore"))
    along = ROW if ROW in stacked.dims else _LIFE
    start = 0
    for place, length in json.loads(stacked.attrs.get(_PARTS, "[]")):
        rows = range(start, start + length)
        start += length
        columns = [
            PackedColumn(name, dims, values.take(rows, dims.index(along)) if along in dims else values, attrs)
            for name, dims, values, attrs in whole.columns
        ]
        put_table(fields, FlatTable(place, along == ROW, columns))
