"""Weather files in, one cleaned record out: a module for each format, and one step that detects it."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from climate_data.readers.weather import read_temperature

__all__ = ["read_temperature"]


def __getattr__(name: str) -> object:
    # On demand, so that reading a scenario's options or text does not import pandas.
    if name == "read_temperature":
        from climate_data.readers.weather import read_temperature

        return read_temperature
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
