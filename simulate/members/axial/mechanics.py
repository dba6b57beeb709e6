"""How a tie shares load and thermal strain with its CFRP (Suzuki and others)."""

import numpy as np

from simulate.assessment.response import Response
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.stack import Action, Beam, Stack
from simulate.inputs import FloatArray
from simulate.members.array_formula import EXPANSION, MODULUS, NOT_NEGATIVE, POSITIVE, SHARE, array_formula
from simulate.members.axial.inputs import Corrosion, Tie

# The end is solved on a strip of a long plate, whose sizes do not matter. A short plate's end has less stress.
_STRIP_WIDTH_MM = 100.0
_STRIP_LENGTH_MM = 200_000.0


@array_formula(stiffness_ratio=NOT_NEGATIVE)
def live_stress_factor(stiffness_ratio: FloatArray) -> FloatArray:
    """Share of an axial load that stays in the steel, 1 / (1 + ratio) (Suzuki and others, Eq. 7).

    The stiffness ratio is the CFRP's modulus times area over the steel's.
    """
    return 1 / (1 + stiffness_ratio)


@array_formula(stiffness_ratio=NOT_NEGATIVE, steel_modulus_mpa=MODULUS, expansion_difference_per_c=EXPANSION)
def thermal_stress_mpa_per_c(
    stiffness_ratio: FloatArray,
    steel_modulus_mpa: FloatArray | float = 200_000,
    expansion_difference_per_c: FloatArray | float = 12e-6,
) -> FloatArray:
    """Steel stress for each degree of warming, tension positive (Suzuki and others, Eq. 14).

    The expansion difference is the steel's less the CFRP's, and the defaults are the paper's. Strain is linear;
    the paper's logarithmic strain gives 0.04 % more.
    """
    return -stiffness_ratio / (1 + stiffness_ratio) * steel_modulus_mpa * expansion_difference_per_c


@array_formula(
    section_loss=SHARE, original_stress_mpa=POSITIVE, steel_modulus_mpa=MODULUS, expansion_difference_per_c=EXPANSION
)
def required_stiffness_ratio(
    section_loss: FloatArray,
    original_stress_mpa: FloatArray,
    temperature_fall_c: FloatArray | float = 0,
    dead_stress_mpa: FloatArray | float = 0,
    steel_modulus_mpa: FloatArray | float = 200_000,
    expansion_difference_per_c: FloatArray | float = 12e-6,
) -> FloatArray:
    """Stiffness ratio that restores the stress before corrosion (Suzuki and others, Eq. 11 and 13).

    `section_loss` is the lost share of the original area, and `dead_stress_mpa` is in the corroded steel at
    bonding; the paper has none. A change of temperature that relieves the steel gets no credit.
    NaN where no amount of CFRP is enough.
    """
    restrained_mpa = np.maximum(steel_modulus_mpa * expansion_difference_per_c * temperature_fall_c, 0)
    spare_mpa = original_stress_mpa - dead_stress_mpa - restrained_mpa
    return np.where(spare_mpa > 0, section_loss / (1 - section_loss) * original_stress_mpa / spare_mpa, np.nan)


def equally_stiff_cfrp_mm2(tie: Tie) -> float | None:
    """Return the area of CFRP that is as stiff as the steel, or None if the scenario does not give enough."""
    if tie.steel.area_mm2 is None or tie.cfrp.modulus_mpa is None:
        return None
    return tie.steel.area_mm2 * tie.steel.modulus_mpa / tie.cfrp.modulus_mpa


def stiffness_ratio_of(tie: Tie) -> float:
    """Return the CFRP's axial stiffness over the steel's, as it is given or from the two areas."""
    if tie.stiffness_ratio is not None:
        return tie.stiffness_ratio
    equally_stiff_mm2 = equally_stiff_cfrp_mm2(tie)
    assert tie.cfrp.area_mm2 is not None
    assert equally_stiff_mm2 is not None
    return tie.cfrp.area_mm2 / equally_stiff_mm2


def steel_response(tie: Tie) -> Response:
    """Return the response of the steel under the CFRP, away from its ends."""
    ratio = stiffness_ratio_of(tie)
    return Response(
        live_stress_factor=live_stress_factor(ratio),
        thermal_stress_mpa_per_c=thermal_stress_mpa_per_c(ratio, tie.steel.modulus_mpa, tie.expansion_difference_per_c),
        bonding_temperature_c=tie.bonding_temperature_c,
        dead_stress_mpa=tie.dead_stress_mpa + live_stress_factor(ratio) * tie.added_dead_stress_mpa,
        bare_dead_stress_mpa=tie.bare_dead_stress_mpa,
    )


def end_response(tie: Tie) -> BondResponse:
    """Return the response of the glue lines at a plate's end.

    The model is a strip of one face's plate, on its share of the steel.
    """
    steel = tie.steel
    steps = tie.cfrp.steps
    plies = tie.cfrp.layers(steps, _STRIP_WIDTH_MM, _STRIP_LENGTH_MM, tie.adhesive)
    ratio_at_end = max(stiffness_ratio_of(tie), 1e-12) * steel.end_share
    steel_mm2 = steps * plies[0].stiffness_n / (ratio_at_end * steel.modulus_mpa)
    beam = Beam.held_straight(_STRIP_WIDTH_MM, steel_mm2 / _STRIP_WIDTH_MM, steel.modulus_mpa, steel.expansion_per_c)
    per_live_mpa = Action(force_n=steel.end_share * beam.area_mm2)
    steady = Action(force_n=tie.added_dead_stress_mpa * per_live_mpa.force_n)
    return BondResponse.of(Stack(beam, plies), tie.bonding_temperature_c, per_live_mpa, steady)


def shared_stress_mpa(tie: Tie, corrosion: Corrosion) -> float:
    """Return the part of the original load that comes after bonding, as stress in the bare corroded steel.

    It includes the permanent load that is added after bonding.
    """
    corroded_mpa = corrosion.original_stress_mpa / (1 - corrosion.section_loss)
    return max(corroded_mpa - tie.dead_stress_mpa, tie.added_dead_stress_mpa, 0.0)


def restored_stress_mpa(tie: Tie, corrosion: Corrosion, fall_c: float) -> float:
    """Return the stress in the repaired steel under the original load, `fall_c` below the bonding temperature.

    A change of temperature that relieves the steel gets no credit (Suzuki and others, Eq. 8).
    """
    response = steel_response(tie)
    live_mpa = response.live_stress_factor * shared_stress_mpa(tie, corrosion)
    thermal_mpa = max(-response.thermal_stress_mpa_per_c * fall_c, 0.0)
    return tie.dead_stress_mpa + live_mpa + thermal_mpa


def limiting_fall_c(tie: Tie, corrosion: Corrosion) -> float | None:
    """Return the fall in temperature at which no CFRP restores the stress, or None if a fall adds no tension."""
    restrained_mpa_per_c = tie.steel.modulus_mpa * tie.expansion_difference_per_c
    if restrained_mpa_per_c <= 0:
        return None
    spare_mpa = max(corrosion.original_stress_mpa - tie.dead_stress_mpa, 0.0)
    return spare_mpa / restrained_mpa_per_c
