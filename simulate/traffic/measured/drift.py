"""Takes slow drift, as from temperature, out of a gauge record that arrives in pieces."""

from collections.abc import Iterable, Iterator
from typing import Annotated

import numpy as np
from pydantic import Field

from simulate.facts.messages import Message
from simulate.inputs import FloatArray, InputError

DriftMinutes = Annotated[
    float | None,
    Field(ge=1, le=1440, description="Removes drift slower than this, such as 10; several times the longest passage"),
]
SampleRate = Annotated[
    float | None,
    Field(gt=0, le=1e6, description="Readings a second, for removing drift; left out, from the record's times"),
]
# With fewer, the median follows the loads themselves.
_FEWEST_READINGS = 10


def without_drift(pieces: Iterable[FloatArray], minutes: float, rate_hz: float) -> Iterator[FloatArray]:
    """Yield the readings less a baseline that runs straight through the median of each window of `minutes`.

    A median, unlike a mean, is not lifted by passing vehicles. Any split into pieces gives the same result.
    """
    window = round(60 * minutes * rate_hz)
    if window < _FEWEST_READINGS:
        raise InputError(_window_too_short(minutes, window))
    before_middle = window // 2
    after_middle = window - before_middle
    # The readings that are not yet yielded. They start at the middle of the last window that was measured, where the
    # baseline has `level`. Until two windows have come they start at the record's start, and there is no level.
    held = np.empty(0)
    level = None
    slope = 0.0
    for piece in pieces:
        held = np.concatenate([held, piece])
        if level is None:
            if held.size < 2 * window:
                continue
            # Before the first middle, the line through the first two medians is extended backwards.
            level, second_level = np.median(held[: 2 * window].reshape(2, window), axis=1)
            first_slope = (second_level - level) / window
            yield held[:before_middle] - (level + first_slope * np.arange(-before_middle, 0))
            held = held[before_middle:]
        window_count = (held.size - after_middle) // window
        if not window_count:
            continue
        windows = held[after_middle : after_middle + window_count * window].reshape(window_count, window)
        levels = np.append(level, np.median(windows, axis=1))
        slopes = np.diff(levels) / window
        baseline = levels[:-1, None] + slopes[:, None] * np.arange(window)
        yield held[: baseline.size] - baseline.ravel()
        held = held[baseline.size :]
        level = levels[-1]
        slope = slopes[-1]
    if level is None:
        raise InputError(_record_too_short(held.size / rate_hz / 60))
    yield held - (level + slope * np.arange(held.size))


def _window_too_short(minutes: float, readings: int) -> Message:
    return Message(
        "drift.window-too-short",
        "{minutes:g} minutes hold only {readings} readings; raise {drift_key}",
        minutes=minutes,
        readings=readings,
        drift_key="remove_drift_minutes",
    )


def _record_too_short(minutes: float) -> Message:
    return Message(
        "drift.record-too-short",
        "the record lasts {minutes:.3g} minutes; lower {drift_key} to half of that, or leave it out",
        minutes=minutes,
        drift_key="remove_drift_minutes",
    )


def drift_assumption(minutes: float, rate_hz: float) -> Message:
    """Return the assumption that tells the reader how drift was removed."""
    return Message(
        "drift.removed",
        "Drift was removed by subtracting the median of each {minutes:g} minutes, at {rate_hz:.4g} readings a "
        "second. A load that stays for half as long is removed with it.",
        minutes=minutes,
        rate_hz=rate_hz,
    )
