import numpy as np
import pandas as pd
import pytest

from simulate import InputError, formulas
from tests.facts import refused


def test_suzuki_published():
    assert formulas.thermal_stress_mpa_per_c([0, 0.3]) * 60.35 == pytest.approx([0, -33.44], rel=1e-3)
    assert formulas.live_stress_factor(pd.Series([0, 0.3])) == pytest.approx([1, 1 / 1.3])
    lost_years = formulas.life_reduction_years(50, [0.00442, 0.06272, 0.05539])
    assert lost_years == pytest.approx([0.220, 2.951, 2.624], abs=5e-4)


def test_suzuki_independent_sizing_and_where_it_has_no_solution():
    required = formulas.required_stiffness_ratio(0.23, [[140], [50]], [30, 0])
    assert required == pytest.approx(np.array([[0.6150, 0.2987], [np.nan, 0.2987]]), abs=5e-5, nan_ok=True)
    assert np.isnan(formulas.live_stress_factor(required[1, 0]))


def test_ishikawa_published():
    share = formulas.compensating_aluminium_share(11.7e-6, [0.7e-6, 13e-6], 22.7e-6)
    assert share * 100 * 140 / 70 == pytest.approx([100, np.nan], nan_ok=True)
    expansions = formulas.laminate_expansion_per_c(50 * 140e3, [100 * 70e3, 0], 0.7e-6, 22.7e-6)
    assert expansions == pytest.approx([11.7e-6, 0.7e-6])


def test_schnerch_independent():
    allowed_knm = formulas.allowable_live_moment_knm([600, 2000], 3117, 3864, 3042)
    assert allowed_knm == pytest.approx([1227, np.nan], abs=0.5, nan_ok=True)
    assert formulas.design_rupture_strain(0.0033, [0.0001, 0.002]) == pytest.approx([0.00255, np.nan], nan_ok=True)
    assert formulas.principal_stress_mpa([4, 0], [6, 5]) == pytest.approx([8, 5])


def test_tamai_published():
    yield_mpa = formulas.equivalent_yield_mpa(318, 295_700 * 200 / (205_000 * 389.2))
    assert yield_mpa == pytest.approx(554, abs=0.5)
    radii_mm = np.sqrt(np.array([[18.2e9], [7.37e9]]) / (205_000 * 389.2))
    strengths_mpa = formulas.strut_strength_mpa([800, 1000, 1170, 1300, 1500, 1600] / radii_mm, [[yield_mpa], [318]])
    published = np.array([[452, 394, 335, 273, 205, 180], [235, 187, 137, 111, 83, 73]])
    assert strengths_mpa == pytest.approx(published, abs=0.6)


def test_thay_published():
    ratios = formulas.cracked_stiffness_ratio(2 * 100 * 0.434 * np.array([0, 51]), 220_000, 20, 150, 9)
    delta_k = formulas.stress_intensity(100 * formulas.live_stress_factor(ratios), 20, 150)
    assert delta_k == pytest.approx([26.19, 4.52], abs=0.005)
    assert formulas.threshold_delta_k([0.1, 0.8]) == pytest.approx([4.80, 2])
    assert np.isnan(formulas.stress_intensity(100, [75, 400], 150)).all()


def test_scalars_give_a_float():
    assert type(formulas.required_stiffness_ratio(0.23, 140)) is float


@pytest.mark.parametrize(
    ("arguments", "cause", "values"),
    [
        (("0.23", 140), "formula.not-a-number", {"name": "section_loss"}),
        ((None, 140), "formula.not-a-number", {"name": "section_loss"}),
        (([[0.1], [0.1, 0.2]], 140), "formula.not-a-number", {"name": "section_loss"}),
        ((0.23, np.inf), "formula.not-a-number", {"name": "original_stress_mpa"}),
        (([0.1, 23], 140), "formula.not-a-share", {"name": "section_loss", "value": 23}),
        ((0.23, 140, 30, 0, 200), "formula.not-a-modulus", {"name": "steel_modulus_mpa", "value": 200}),
        (
            ([0.1, 0.2], [1, 2, 3]),
            "formula.shapes-differ",
            {"shapes": ("section_loss (2,)", "original_stress_mpa (3,)")},
        ),
    ],
)
def test_meaningless_input_is_refused(arguments, cause, values):
    with refused(cause, InputError, **values):
        formulas.required_stiffness_ratio(*arguments)
