import numpy as np
import pytest
from pydantic import ValidationError

from reports.language import say
from simulate import Cycles
from simulate.fatigue.code_tables import CODE_CURVES
from simulate.fatigue.curves import damage_equivalent_range_mpa, equivalent_range_mpa
from simulate.fatigue.detail import Detail
from simulate.fatigue.miner import MinerLaw
from tests.facts import ids, marked_language, unmarked_english


def endurance(range_mpa, **detail):
    return Detail(**detail).design_curve().cycles_to_failure(range_mpa)


def damage(ranges, counts, means=None, **detail):
    ranges = np.array(ranges, float)
    cycles = Cycles(ranges, ranges / 2 if means is None else np.array(means, float), np.array(counts, float))
    return MinerLaw(Detail(**detail).design_curve()).damage(cycles)


def test_eurocode_category_71():
    assert damage([71], [2e6], curve="EN1993:71") == pytest.approx(1)
    assert endurance([100, 40, 25], curve="EN1993:71") == pytest.approx([715_822, 19_130_593, np.inf], abs=0.5)


@pytest.mark.parametrize(
    ("curve", "strength", "limit", "cut_off"),
    [
        ("JSSC:A", 190, 190, 88),
        ("JSSC:D", 100, 84, 39),
        ("JSSC:G", 50, 32, 15),
        ("JSSC:H'", 30, 16, 7),
        ("EN1993:160", 160, 117.9, 64.8),
        ("EN1993:71", 71, 52.3, 28.7),
        ("EN1993:36", 36, 26.5, 14.6),
        ("EN1993:100-shear", 100, 45.7, 45.7),
        ("AASHTO:A", 160.0, 165.5, 0),
        ("AASHTO:C", 89.7, 68.9, 0),
        ("AASHTO:E'", 40.0, 17.9, 0),
        ("IIW:100", 100, 58.5, 0),
        ("DNV:B1", 160.0, 106.97, 0),
        ("DNV:D", 90.0, 52.63, 0),
        ("DNV:W3", 36.0, 21.05, 0),
    ],
)
def test_tabulated_stresses(curve, strength, limit, cut_off):
    found = Detail(curve=curve).design_curve()
    assert (found.strength_mpa, found.whole_life_limit_mpa, found.cut_off_mpa) == pytest.approx(
        (strength, limit, cut_off), abs=0.07
    )


@pytest.mark.parametrize(("curve", "intercept"), [("B1", 17.146), ("C", 16.320), ("F3", 14.576), ("W2", 13.845)])
def test_dnv_second_slopes_meet_their_published_intercepts(curve, intercept):
    assert np.log10(endurance(10, curve=f"DNV:{curve}")[0]) == pytest.approx(intercept - 5, abs=0.002)


@pytest.mark.parametrize(
    ("rule", "at_20", "at_10"),
    [
        ("code", 2e6 * 2.5**3, np.inf),
        ("modified-miner", 2e6 * 2.5**3, 2e6 * 5**3),
        ("haibach", 2e6 * (50 / 32) ** 3 * 1.6**5, 2e6 * (50 / 32) ** 3 * 3.2**5),
        ("miner", np.inf, np.inf),
    ],
)
def test_rules_below_the_limit(rule, at_20, at_10):
    before = CODE_CURVES["JSSC:G"]
    assert endurance([100, 20, 10], curve="JSSC:G", rule=rule) == pytest.approx([250_000, at_20, at_10])
    assert CODE_CURVES["JSSC:G"] == before


@pytest.mark.parametrize("curve", ["JSSC:G", "EN1993:50", "AASHTO:E", "IIW:56", "DNV:F1"])
def test_ranges_under_the_limit_count_unless_the_life_is_unlimited(curve):
    law = MinerLaw(Detail(curve=curve).design_curve())
    assert (law.endures(0, 30), law.endures(-10, 30)) == (True, False)
    assert damage([30, 40], [1e7, 1], curve=curve) == pytest.approx(1e7 / endurance(30, curve=curve)[0], rel=1e-5)


def test_a_range_at_the_limit_does_not_exceed_it():
    assert MinerLaw(Detail(curve="JSSC:G").design_curve()).endures(0, 32 / 1.3 * 1.3 + 1e-14)


def test_partial_factor_and_thickness_lower_the_whole_curve():
    factor = (25 / 50) ** 0.2 / 1.35
    ranges = np.array([100, 40, 28.8, 28.6])
    lowered = endurance(factor * ranges, curve="EN1993:71", partial_factor=1.35, thickness_mm=50)
    assert lowered == pytest.approx(endurance(ranges, curve="EN1993:71"))
    assert endurance(100, curve="DNV:D", thickness_mm=12) == endurance(100, curve="DNV:D")


@pytest.mark.parametrize(
    ("correction", "lowest", "highest", "effective"),
    [
        ("JSSC", 0, 100, 100),
        ("JSSC", -40, 60, 100),
        ("JSSC", -75, 25, 100 / (1.3 * (1 + 3) / (1.6 + 3))),
        ("JSSC", -120, -20, 100 / 1.3),
        ("EN1993", -40, 60, 60 + 0.6 * 40),
        ("EN1993", -120, -20, 60),
        ("none", -120, -20, 100),
    ],
)
def test_mean_stress(correction, lowest, highest, effective):
    found = damage([highest - lowest], [1], [(highest + lowest) / 2], curve="JSSC:G", mean_stress=correction)
    assert found == pytest.approx((effective / 50) ** 3 / 2e6)


def test_own_curves():
    own = {"strength_mpa": 71, "knee_cycles": 5e6, "second_slope": 5, "cut_off_mpa": 28.73}
    assert endurance([100, 40, 25], curve=own) == pytest.approx(endurance([100, 40, 25], curve="EN1993:71"))
    assert endurance(40, curve={"strength_mpa": 80, "slope": 3.5}) == pytest.approx(2e6 * 2**3.5)
    assert endurance(16, curve={"name": "JSSC:G", "cut_off_mpa": 17}) == np.inf


@pytest.mark.parametrize(
    ("detail", "id"),
    [
        ({"curve": "EN1993:72"}, "remedy.did-you-mean"),
        ({"curve": "JSSC:I"}, "curve.unknown"),
        ({"curve": "weld"}, "curve.name-pattern"),
        ({"curve": {"slope": 3}}, "curve.needs-strength"),
        ({"curve": {"strength_mpa": 50, "second_slope": 5}}, "curve.second-slope-needs-knee"),
        ({"curve": {"strength_mpa": 50}, "rule": "haibach"}, "detail.rule-needs-limit"),
        ({"curve": "JSSC:G", "thickness_exponent": 0.2}, "detail.exponent-needs-thickness"),
    ],
)
def test_refusals(detail, id):
    with pytest.raises(ValidationError) as raised:
        Detail(**detail)
    message = raised.value.errors()[0]["ctx"]["error"].message
    assert id in ids(message)
    with marked_language():
        assert unmarked_english(say(message), ["weld", "haibach", "IIW"]) == []


def test_equivalent_ranges():
    assert equivalent_range_mpa(np.array([10.0, 20]), np.array([6.0, 1]), 3) == pytest.approx(2000 ** (1 / 3))
    assert damage_equivalent_range_mpa(Detail(curve="JSSC:G").design_curve(), 8) == pytest.approx(100)


def test_recalled_values_are_flagged():
    assumptions = Detail(curve="JSSC:G", mean_stress="JSSC").assumptions()
    assert ids(assumptions) == ["curve.jssc-recalled", "detail.no-size-effect", "detail.mean-stress-unchecked"]
    assert "not checked against the standard" in assumptions[0]
