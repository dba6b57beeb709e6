"""Made-up gauge records, and their assessment as plain steel."""

import numpy as np

import scenarios

STEEL = {"modulus_mpa": 200_000}


def assess(folder, tables=None, **keys):
    load = {"type": "history", "stress_in": "bare"} | {key: value for key, value in keys.items() if value is not None}
    plain = {"member": {"type": "plain"}, "detail": {"curve": "JSSC:F"}, "required_life_years": 0.01, "loads": [load]}
    return scenarios.run(scenarios.Scenario.from_tables(plain | (tables or {}), "survey", folder))


def life_years(result):
    return result.verdict.design_life_years


def traffic_mpa(size, seed=1, width=30, noise_mpa=0.2):
    """Smooth vehicles of `width` readings and of many sizes, with noise."""
    rng = np.random.default_rng(seed)
    peaks = np.where(rng.random(size) < 0.2 / width, rng.uniform(15, 60, size), 0)
    vehicles = np.convolve(peaks, np.hanning(width), "same")
    return (vehicles + rng.normal(0, noise_mpa, size)).round(2)
