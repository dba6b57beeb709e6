"""The tables inside a result model as plain arrays, and a whole model as one small file."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray
from pydantic import BaseModel

from reports.errors import ReportError
from simulate.facts.messages import Message
from simulate.facts.stored import KeepsFacts, facts_of, restoring

FORMAT = 1
# The dimension of a DataFrame
ROW = "row"
# What h5py, numpy, json and pydantic raise on a file that was cut short or edited
DAMAGE = (OSError, ValueError, LookupError, TypeError, RuntimeError, EOFError, zipfile.BadZipFile, zlib.error)

Model = TypeVar("Model", bound=BaseModel)
# Field names and list positions, from a model down to one of its tables
Place = tuple[str | int, ...]


class PackedColumn(NamedTuple):
    name: str
    dims: tuple[str, ...]
    values: NDArray[Any]
    attrs: dict[Any, Any]


class FlatTable(NamedTuple):
    place: Place
    is_frame: bool
    columns: list[PackedColumn]


def tables_in(value: object, place: Place = ()) -> Iterator[FlatTable]:
    """Each table in a result, at any depth. `place` leads from the whole result to `value`."""
    if isinstance(value, xr.Dataset):
        columns = [
            PackedColumn(str(name), tuple(map(str, variable.dims)), _plain(variable.values), variable.attrs)
            for name, variable in value.variables.items()
        ]
        yield FlatTable(place, False, columns)
    elif isinstance(value, pd.DataFrame):
        columns = [PackedColumn(str(name), (ROW,), _plain(column.to_numpy()), {}) for name, column in value.items()]
        yield FlatTable(place, True, columns)
    elif isinstance(value, BaseModel):
        for name in type(value).model_fields:
            yield from tables_in(getattr(value, name), (*place, name))
    elif isinstance(value, list | tuple):
        for index, item in enumerate(value):
            yield from tables_in(item, (*place, index))


def _plain(values: NDArray[Any]) -> NDArray[Any]:
    """The values as dates, text or numbers, and not as Python objects."""
    if values.dtype != object:
        return values
    kind = pd.api.types.infer_dtype(values)
    if kind in ("date", "datetime"):
        return pd.to_datetime(values).to_numpy()
    return values.astype(str) if kind in ("string", "empty") else np.asarray(pd.to_numeric(values))


def put_table(fields: dict[str, Any], table: FlatTable) -> None:
    """Put a table into its place among the fields that JSON gave."""
    owner: Any = fields
    for step in table.place[:-1]:
        owner = owner[step]
    if table.is_frame:
        owner[table.place[-1]] = pd.DataFrame({column.name: column.values for column in table.columns})
    else:
        owner[table.place[-1]] = xr.Dataset({column.name: column[1:] for column in table.columns})


def refuse_newer(version: int, what: str) -> None:
    """Raise ReportError if the stored result named by `what` has a format that this release cannot read."""
    if version > FORMAT:
        raise ReportError(
            Message(
                "results.newer-format",
                "{what} has format {version}, but this version reads {known}; upgrade thermofatigue",
                what=what,
                version=version,
                known=FORMAT,
            )
        )


def dump_model(model: BaseModel) -> bytes:
    """A model as the bytes of an npz file: a JSON index, the model's JSON, and an array for each type of value."""
    by_type: dict[str, list[NDArray[Any]]] = {}
    index = []
    for place, is_frame, columns in tables_in(model):
        layout = [[name, dims, values.shape, values.dtype.str, attrs] for name, dims, values, attrs in columns]
        index.append([place, is_frame, layout])
        for column in columns:
            by_type.setdefault(column.values.dtype.str, []).append(column.values.ravel())
    facts = {} if isinstance(model, KeepsFacts) else facts_of(model)
    texts = json.dumps({"format": FORMAT, "tables": index, "facts": facts}), model.model_dump_json()
    buffer = io.BytesIO()
    arrays = map(np.concatenate, by_type.values())
    np.savez_compressed(buffer, *(np.frombuffer(text.encode(), np.uint8) for text in texts), *arrays)
    return buffer.getvalue()


def load_model(cls: type[Model], data: bytes) -> Model:
    """The inverse of `dump_model`. Raises ReportError when `data` is damaged or of a newer format."""
    try:
        with np.load(io.BytesIO(data), allow_pickle=False) as file:
            index, text, *arrays = file.values()
        index = json.loads(index.tobytes())
        fields = json.loads(text.tobytes())
        refuse_newer(index["format"], Message("results.saved-result", "The saved result"))
        unread = {array.dtype.str: array for array in arrays}
        for place, is_frame, layout in index["tables"]:
            columns = []
            for name, dims, shape, kind, attrs in layout:
                values, unread[kind] = np.split(unread[kind], [np.prod(shape, dtype=int)])
                columns.append(PackedColumn(name, tuple(dims), values.reshape(shape), attrs))
            put_table(fields, FlatTable(place, is_frame, columns))
        with restoring(index.get("facts", {})):
            return cls.model_validate(fields)
    except ReportError:
        raise
    except DAMAGE as error:
        cause = Message("results.saved-result-damaged", "The saved result is damaged; run the scenario again")
        raise ReportError(cause) from error


def without_tables(model: Model) -> Model:
    """A copy whose tables, and those of the models in its fields, are empty."""
    emptied: dict[str, Any] = {}
    for name, value in model:
        if isinstance(value, pd.DataFrame | xr.Dataset):
            emptied[name] = type(value)()
        elif isinstance(value, BaseModel):
            emptied[name] = without_tables(value)
    return model.model_copy(update=emptied)
