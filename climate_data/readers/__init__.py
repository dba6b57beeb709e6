"""Weather files or series in, one cleaned record out. `formats` has a module for each publisher."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from climate_data.readers.weather import read_steel_temperature, read_temperature

__all__ = ["read_steel_temperature", "read_temperature"]


def is_series(value: object) -> bool:
    """Return whether a value is a pandas or xarray series or table, without importing either."""
    libraries = {kind.__module__.partition(".")[0] for kind in type(value).__mro__}
    return not libraries.isdisjoint({"pandas", "xarray"}) and hasattr(value, "attrs")


def __getattr__(name: str) -> object:
    # On demand, so that reading a scenario's options or text does not import pandas.
    if name in __all__:
        return getattr(import_module(f"{__name__}.weather"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
