"""Datasets to and from the bytes of a NetCDF-4 file with groups, in the conventions that xarray reads.

xarray's own writer reopens the file for every group and looks for a Dask scheduler, which costs more than
all the rest of saving a study point.
"""

import io
from collections.abc import Iterator, Mapping
from typing import Any

import h5netcdf  # type: ignore[import-untyped]
import h5py  # type: ignore[import-untyped]
import numpy as np
import xarray as xr

from climate_data.hdf5 import refers_to_other_files
from reports.errors import ReportError
from simulate.facts.messages import Message

_TIME_UNITS = "seconds since 1970-01-01"
_COMPRESS_FROM = 1000  # values; below this a chunk index costs more than it saves


def to_bytes(groups: Mapping[str, xr.Dataset]) -> bytes:
    """`groups` maps a path, "/" for the root, to its dataset."""
    buffer = io.BytesIO()
    with h5netcdf.File(buffer, "w") as file:
        for path, dataset in sorted(groups.items()):
            group = file if path == "/" else file.create_group(path)
            group.attrs.update(dataset.attrs)
            group.dimensions = dict(dataset.sizes)
            for name, variable in dataset.variables.items():
                _write_variable(group, str(name), variable)
            if labels := [str(name) for name in dataset.coords if name not in dataset.dims]:
                group.attrs["coordinates"] = " ".join(labels)
    return buffer.getvalue()


def from_bytes(data: bytes) -> dict[str, xr.Dataset]:
    """Return the dataset of each group of a results.nc, by its path. A file that names other files is refused."""
    if refers_to_other_files(data):
        raise ReportError(
            Message(
                "stored.refers-to-other-files",
                "results.nc takes data from other files (external or virtual data), so no run wrote it; "
                "run the scenario again",
            )
        )
    with h5netcdf.File(io.BytesIO(data), "r") as file:
        return dict(_read_groups(file))


def _write_variable(group: Any, name: str, variable: xr.Variable) -> None:
    """Write one variable to a group. NetCDF has no booleans or times, so those are stored as integers."""
    values = variable.values
    attrs = dict(variable.attrs)
    options: dict[str, Any] = {}
    if values.dtype.kind == "b":
        values = values.astype("int8")
        attrs["dtype"] = "bool"
    elif values.dtype.kind == "M":
        values = values.astype("datetime64[s]").astype("int64")
        attrs |= {"units": _TIME_UNITS, "calendar": "proleptic_gregorian"}
    if values.dtype.kind in "OU":
        # HDF5 strings end at a NUL.
        texts = [str(text).replace("\0", "") for text in values.flat]
        values = np.array(texts, dtype=object).reshape(values.shape)
        options["dtype"] = h5py.string_dtype()
    elif values.size >= _COMPRESS_FROM:
        options |= {"compression": "gzip", "compression_opts": 1, "shuffle": True}
    group.create_variable(name, variable.dims, data=values, **options).attrs.update(attrs)


def _read_groups(group: Any) -> Iterator[tuple[str, xr.Dataset]]:
    """Yield the path and the dataset of a group, and then those of every group below it."""
    attrs = dict(group.attrs)
    labels = attrs.pop("coordinates", "").split()
    variables = {name: _read_variable(variable) for name, variable in group.variables.items()}
    yield group.name, xr.Dataset(variables, attrs=attrs).set_coords(labels)
    for child in group.groups.values():
        yield from _read_groups(child)


def _read_variable(variable: Any) -> xr.Variable:
    """Return a variable as it was before `_write_variable` stored it, with its booleans, times or texts."""
    values = np.asarray(variable[...])
    attrs = dict(variable.attrs)
    if attrs.pop("dtype", None) == "bool":
        values = values.astype(bool)
    elif attrs.get("units") == _TIME_UNITS:
        values = values.astype("datetime64[s]")
        attrs = {}
    elif values.dtype.kind in "OS":
        values = np.array([text.decode() for text in values.flat], dtype=str).reshape(values.shape)
    return xr.Variable(variable.dimensions, values, attrs)
