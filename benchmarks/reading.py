"""Time to load weather files and strain histories, against pandas.read_csv on the same made-up file.

The peer is told the layout and only parses it. The readers also detect it, check the values and build
the record. Run with `python benchmarks/reading.py`; the exit status is 1 if a target is missed.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from climate_data import ClimateError, read_temperature
from climate_data.tables.files import SIZE_LIMIT_BYTES
from climate_data.tables.numeric import read_numeric_table

LONGEST_LOAD_S = 2.0
# For ten times the size
MOST_GROWTH = 15
JMA_HEAD = (
    "ダウンロードした時刻：2024/01/05 10:00:00\n\n,秋田,秋田,秋田\n"
    "年月日時,気温(℃),気温(℃),気温(℃)\n,,品質情報,均質番号\n"
)


def hourly_weather(years: int) -> pd.Series:
    times = pd.date_range("1800-01-01 01:00", periods=8766 * years, freq="h", unit="s")
    wave = 15 + 4 * np.cos(2 * np.pi * (times.hour - 15) / 24)
    return pd.Series(wave + np.random.default_rng(1).normal(0, 1, len(times)), times).round(1)


def daily_csv(path: Path, years: int) -> Callable[[], object]:
    days = pd.date_range("1800-01-01", periods=round(365.25 * years), unit="s", name="date")
    low, spread = np.random.default_rng(1).uniform(2, 12, (2, len(days)))
    pd.DataFrame({"tmax_c": low + spread, "tmin_c": low}, days).round(1).to_csv(path)
    return partial(pd.read_csv, path, parse_dates=["date"])


def hourly_jma(path: Path, years: int) -> Callable[[], object]:
    rows = (f"{t.year}/{t.month}/{t.day} {t.hour}:00:00,{c},8,1\n" for t, c in hourly_weather(years).items())
    path.write_text(JMA_HEAD + "".join(rows), encoding="cp932", newline="\r\n")
    layout = {"skiprows": 5, "header": None, "parse_dates": [0], "date_format": "%Y/%m/%d %H:%M:%S"}
    return partial(pd.read_csv, path, encoding="cp932", **layout)


def hourly_epoch(path: Path, years: int) -> Callable[[], object]:
    weather = hourly_weather(years)
    pd.DataFrame({"epoch": weather.index.astype("int64"), "temp_c": weather}).to_csv(path, index=False)
    return partial(pd.read_csv, path)


def strain_csv(path: Path, rows: int) -> Callable[[], object]:
    strain = np.random.default_rng(1).normal(0, 50, rows).round(3)
    pd.DataFrame({"time_s": np.arange(rows) / 100, "strain": strain}).to_csv(path, index=False)
    return partial(pd.read_csv, path)


def read_strain(path: Path) -> object:
    return read_numeric_table(path).numbers("strain")


def best_time_s(job: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def refusal_time_s(path: Path) -> float:
    with path.open("wb") as file:
        file.truncate(SIZE_LIMIT_BYTES + 1)
    start = time.perf_counter()
    with suppress(ClimateError):
        read_temperature(path)
    return time.perf_counter() - start


def main() -> int:
    cases = (
        ("150 years, daily CSV", daily_csv, 150, read_temperature),
        ("25 years, hourly JMA", hourly_jma, 25, read_temperature),
        ("25 years, hourly Unix time", hourly_epoch, 25, read_temperature),
        ("500,000 strains", strain_csv, 500_000, read_strain),
    )
    met = True
    print(f"{'':28}{'seconds':>9}{'x pandas':>10}{'10 x size':>11}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "data.csv"
        for label, write, size, read in cases:
            peer_s = best_time_s(write(path, size))
            own_s = best_time_s(partial(read, path))
            write(path, 10 * size)
            growth = best_time_s(partial(read, path)) / own_s
            met &= own_s < LONGEST_LOAD_S and growth < MOST_GROWTH
            print(f"{label:28}{own_s:9.2f}{own_s / peer_s:10.1f}{growth:10.1f}x")
        refusal_s = refusal_time_s(path)
    print(f"A file over the size limit is refused in {1000 * refusal_s:.1f} ms.")
    return 0 if met and refusal_s < 0.1 else 1


if __name__ == "__main__":
    sys.exit(main())
