import numpy as np
import pandas as pd
import pytest

from climate_data import ClimateError, read_temperature
from tests.facts import values_of


@pytest.fixture
def save(tmp_path):
    """Write text, lines or bytes to a file and return its path."""

    def save(content, name="weather.csv", encoding="utf-8"):
        if isinstance(content, list):
            content = "\n".join(content) + "\n"
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.fixture
def days():
    """Made-up maxima and minima to a tenth of a degree, across a leap day."""
    rng = np.random.default_rng(1)
    low = rng.normal(1, 4, 60).round(1)
    high = (low + rng.uniform(3, 12, 60)).round(1)
    return pd.DataFrame({"high": high, "low": low}, index=pd.date_range("2020-01-20", periods=60))


@pytest.fixture
def hours():
    """Ten made-up days of hours 1 to 24, warmest at 15:00 local time."""
    index = pd.date_range("2021-06-01 01:00", periods=240, freq="h")
    wave = 20 + 5 * np.cos(2 * np.pi * (index.hour - 15) / 24)
    return pd.Series((wave + np.random.default_rng(2).normal(0, 0.4, 240)).round(1), index=index)


@pytest.fixture
def assert_days(days):
    def assert_days(record, tolerance=1e-9):
        assert list(record.daily.index) == list(days.index)
        np.testing.assert_allclose(record.daily[["tmax_c", "tmin_c"]], days, atol=tolerance, rtol=0)

    return assert_days


@pytest.fixture
def assert_hours(hours):
    def assert_hours(record, tolerance=1e-9):
        assert list(record.hourly.index) == list(hours.index)
        np.testing.assert_allclose(record.hourly["temperature_c"], hours, atol=tolerance, rtol=0)
        np.testing.assert_allclose(record.daily["tmax_c"], hours.to_numpy().reshape(-1, 24).max(axis=1), atol=tolerance)

    return assert_hours


@pytest.fixture
def refused():
    """Check that reading is refused in one line, with a message of this id, or with messages {id: values}."""

    def refused(expected, paths, **options):
        with pytest.raises(ClimateError) as caught:
            read_temperature(paths, **options)
        assert "\n" not in str(caught.value)
        for id, values in ({expected: {}} if isinstance(expected, str) else expected).items():
            given = values_of(caught.value.message, id)
            assert {name: given[name] for name in values} == values

    return refused
