"""A gauge record handed over from Python: a numpy array, or a pandas or xarray series."""

from typing import Any

import numpy as np

from simulate.facts.messages import Message
from simulate.inputs import FloatArray, InputError
from simulate.traffic.measured.units import MPA_PER, STRAIN_PER, stated_in, unit_of

# A step of more than this many usual steps is a gap.
LONGEST_STEP = 1.75


def with_plain_values(table: dict[str, Any]) -> dict[str, Any]:
    """Return a load's table with its series as numbers, and with the unit, duration and rate that the series states."""
    series = table["values"]
    values = _finite_numbers(series)
    seconds = _elapsed_seconds(series)
    from_series: dict[str, Any] = {"values": tuple(values.tolist())}

    given_unit = table.get("unit")
    # An unknown unit is left for the key's own check.
    if given_unit in (None, *MPA_PER, *STRAIN_PER):
        unit = unit_of(_heading(series), given_unit)
        if unit:
            from_series["unit"] = unit

    needs_duration = table.get("duration_hours") is None and table.get("per_day") is None
    needs_rate = table.get("remove_drift_minutes") is not None and table.get("sample_rate_hz") is None
    if (needs_duration or needs_rate) and seconds is not None:
        step_s = _required_step_s(seconds)
        if needs_duration:
            from_series["duration_hours"] = round(values.size * step_s / 3600, 12)
        if needs_rate:
            from_series["sample_rate_hz"] = 1 / step_s
    return table | from_series


def even_step_s(seconds: FloatArray) -> float | None:
    """Return the mean time between readings in seconds; None if they have gaps or are out of order."""
    steps_s = np.diff(seconds)
    is_even = steps_s.size > 0 and steps_s.min() > 0 and steps_s.max() <= LONGEST_STEP * np.median(steps_s)
    return float(steps_s.mean()) if is_even else None


def _required_step_s(seconds: FloatArray) -> float:
    """Return the mean time between readings in seconds, and refuse times with gaps."""
    step_s = even_step_s(seconds)
    if step_s is None:
        cause = Message(
            "history.times-have-gaps",
            "the times of values have gaps; resample it, or give duration_hours (and sample_rate_hz to remove drift)",
        )
        raise InputError(cause)
    return step_s


def _finite_numbers(series: Any) -> FloatArray:
    """Return a series as an array of floats. One that is not a single column of finite numbers is refused."""
    if np.ndim(series) != 1:
        shape = str(np.shape(series))
        cause = Message(
            "history.not-one-column", "values has the shape {shape}; give one column of readings", shape=shape
        )
        raise InputError(cause)
    values = _as_floats(series)
    if values is None:
        raise InputError(Message("history.not-numbers", "values holds {dtype}; give numbers", dtype=str(series.dtype)))
    is_finite = np.isfinite(values)
    if not is_finite.all():
        position = int(is_finite.argmin())
        cause = Message(
            "history.not-finite",
            "values has {value} at position {position}, counted from 0; fill it in or drop it",
            value=values[position],
            position=position,
        )
        raise InputError(cause)
    return values


def _as_floats(series: Any) -> FloatArray | None:
    """Return a series as floats, with NaN where it is masked; None if it does not hold numbers."""
    try:
        if series.dtype.kind not in "iufO":
            return None
        masked = np.ma.asarray(np.asanyarray(series), dtype=np.float64)
    except (TypeError, ValueError):
        return None
    return np.ma.filled(masked, np.nan)


def _heading(series: Any) -> str:
    """Return a series' name and units as a file would head its column: "G1 (um/m)". Unknown units are refused."""
    name = getattr(series, "name", None) or "values"
    attributes = getattr(series, "attrs", {})
    units = attributes.get("units") or attributes.get("unit")
    if not units:
        return str(name)
    is_dimensionless = str(units) in ("1", "-")
    if not stated_in(f"({units})").quantity and not is_dimensionless:
        cause = Message(
            "history.unknown-units",
            'values has the units "{units}", which are not known; convert it to MPa or microstrain',
            units=str(units),
        )
        raise InputError(cause)
    return f"{name} ({units})"


def _elapsed_seconds(series: Any) -> FloatArray | None:
    """Return the seconds from a series' first reading to each reading; None if it has no index of times."""
    is_xarray = hasattr(series, "indexes")
    index = next(iter(series.indexes.values()), None) if is_xarray else getattr(series, "index", None)
    if index is None or index.dtype.kind not in "Mm" or len(index) < 2:
        return None
    if not index.is_monotonic_increasing:
        raise InputError(Message("history.times-out-of-order", "the times of values are out of order; sort it by time"))
    return np.asarray((index - index[0]).total_seconds())
