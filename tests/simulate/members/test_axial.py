import pytest
from pydantic import ValidationError

from simulate.assessment.response import Exposure, LiveExtremes
from simulate.members.axial import AxialMember
from tests.facts import values_of
from tests.simulate.members.refusals import causes


def member(**keys):
    return AxialMember(**{"type": "axial", "stiffness_ratio": 0.3} | keys)


def values(assessment):
    return {quantity.key: quantity.value for quantity in assessment.quantities}


def test_published_thermal_stress():
    response = member().response("steel")
    assert response.live_stress_factor == pytest.approx(1 / 1.3)
    assert response.thermal_stress_mpa_per_c * 60.35 == pytest.approx(-33.44, rel=1e-3)


def test_areas_and_moduli_give_the_ratio():
    sized = member(stiffness_ratio=None, steel={"area_mm2": 6000}, cfrp={"area_mm2": 1200, "modulus_mpa": 300_000})
    assert sized.response("steel") == member().response("steel")


@pytest.mark.parametrize(("fall_c", "independent"), [(30, 0.6150), (0, 0.2987)])
def test_required_cfrp(fall_c, independent):
    corrosion = {"section_loss": 0.23, "original_stress_mpa": 140, "temperature_fall_c": fall_c}
    keys = {"corrosion": corrosion, "steel": {"area_mm2": 1000}, "cfrp": {"modulus_mpa": 400_000}}
    found = values(member(**keys).assess(None, None))
    assert found["required_stiffness_ratio"] == pytest.approx(independent, abs=5e-5)
    assert found["required_cfrp_area_mm2"] == pytest.approx(500 * independent, abs=0.03)
    (check,) = member(**keys, stiffness_ratio=found["required_stiffness_ratio"]).assess(None, None).checks
    assert check.demand == pytest.approx(140)


def test_no_amount_of_cfrp_can():
    found = member(corrosion={"section_loss": 0.23, "original_stress_mpa": 50}).assess(Exposure(-1, 50, 10), None)
    assert values(found)["required_stiffness_ratio"] is None
    assert values(found)["limiting_fall_c"] == pytest.approx(20.8, abs=0.05)
    assert values_of(found.warnings, "tie.beyond-limiting-fall")["target_mpa"] == 50
    assert not found.checks[0].passes


def test_peak_stress_comes_in_the_cold():
    found = member(dead_stress_mpa=100, steel={"yield_mpa": 200}).assess(Exposure(-19, 59, 10), LiveExtremes(-13, 130))
    assert values(found)["peak_stress_mpa"] == pytest.approx(100 + 21.6 + 100)
    assert values(found)["least_stress_mpa"] == pytest.approx(100 - 21.6 - 10)
    assert not found.checks[0].passes


@pytest.mark.parametrize(
    ("keys", "cause"),
    [({"stiffness_ratio": None}, "tie.no-stiffness"), ({"cfrp": {"area_mm2": 100}}, "tie.stiffness-twice")],
)
def test_stiffness_is_given_exactly_once(keys, cause):
    with pytest.raises(ValidationError) as caught:
        member(**keys)
    assert causes(caught.value) == [cause]
