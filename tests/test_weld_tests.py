"""The design curves against real tests of welds. The expected figures are from a separate calculation."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

SCRIPT = Path(__file__).parents[1] / "benchmarks" / "weld_tests.py"


@pytest.mark.parametrize(
    ("standard", "median", "below", "below_with_suspect"),
    [("JSSC", 2.99, 47, 61), ("EN1993", 4.45, 19, 33), ("AASHTO", 3.02, 86, 100)],
)
def test_so_many_tests_fall_below_each_design_curve(data_dir, standard, median, below, below_with_suspect):
    script = SimpleNamespace(**runpy.run_path(str(SCRIPT)))
    tests = script.read_tests(data_dir)
    trusted = script.failures(tests, with_suspect=False)
    with_suspect = script.failures(tests, with_suspect=True)
    assert (len(tests), len(trusted), len(with_suspect)) == (1024, 840, 924)
    curves = script.specimen_curves(standard)
    ratios = script.life_ratios(trusted, curves)
    assert ratios.median() == pytest.approx(median, abs=0.005)
    assert (ratios < 1).sum() == below
    assert (script.life_ratios(with_suspect, curves) < 1).sum() == below_with_suspect
    assert 0.33 <= round(np.log10(ratios).std(), 2) <= 0.37
    assert script.deviation_within_series(trusted, ratios) == pytest.approx(0.22, abs=0.005)
