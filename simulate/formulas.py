"""The main formulas of the five papers, for numbers or arrays alike.

Arrays broadcast as in numpy, and scalars give a float. Where there is no solution the result is NaN. Input that is
not a number, or has no meaning, raises `simulate.InputError`.
"""

from simulate.bond.mechanics import closed_form
from simulate.life import hand_method
from simulate.members.array_formula import NOT_NEGATIVE, POSITIVE, array_formula
from simulate.members.axial import live_stress_factor, required_stiffness_ratio, thermal_stress_mpa_per_c
from simulate.members.cracked_plate.mechanics.intensity import (
    cracked_stiffness_ratio,
    stress_intensity,
    threshold_delta_k,
)
from simulate.members.girder.inputs import design_rupture_strain
from simulate.members.girder.mechanics.design import allowable_live_moment_knm
from simulate.members.laminate.mechanics.sizing import compensating_aluminium_share, laminate_expansion_per_c
from simulate.members.strut.mechanics.curve import equivalent_yield_mpa, strut_strength_mpa

# The calculation calls these two with values that it has already checked.
principal_stress_mpa = array_formula()(closed_form.principal_stress_mpa)
life_reduction_years = array_formula(base_life_years=POSITIVE, damage_increase=NOT_NEGATIVE, damage_limit=POSITIVE)(
    hand_method.life_reduction_years
)

__all__ = [
    "allowable_live_moment_knm",
    "compensating_aluminium_share",
    "cracked_stiffness_ratio",
    "design_rupture_strain",
    "equivalent_yield_mpa",
    "laminate_expansion_per_c",
    "life_reduction_years",
    "live_stress_factor",
    "principal_stress_mpa",
    "required_stiffness_ratio",
    "stress_intensity",
    "strut_strength_mpa",
    "thermal_stress_mpa_per_c",
    "threshold_delta_k",
]


def __dir__() -> list[str]:
    return __all__
