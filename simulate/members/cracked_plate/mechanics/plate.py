"""How the cracked plate shares load with its sheets, and the path of its crack."""

from typing import Any, Literal, NamedTuple

import numpy as np

from simulate.assessment.response import Response
from simulate.fatigue.crack_growth import CrackPath
from simulate.inputs import FloatArray, IntArray
from simulate.members.axial.mechanics import live_stress_factor, thermal_stress_mpa_per_c
from simulate.members.cracked_plate.inputs import CrackedPlate
from simulate.members.cracked_plate.mechanics.intensity import (
    cracked_stiffness_ratio,
    edge_stress_intensity,
    stress_intensity,
)

PATH_NODES = 48
# Eq. 5 sends the stress to zero as the steel runs out, so a longer crack would seem safer. Up to this share of the
# width its relief grows more slowly than Eq. 3 and 4 do at any length, so a longer crack never lives longer.
MOST_CREDITED_SHARE = 0.4


class CrackEnd(NamedTuple):
    """Where the geometry ends the crack's life: at the given critical length, the sheets' edge or the plate's."""

    size_mm: float
    limit: Literal["critical", "sheets", "width"]


class StressTerms(NamedTuple):
    """The terms of the steel's stress. Each is a float, or an array with the shape of the numbers of layers."""

    live_factor: Any
    mpa_per_c: Any
    dead_mpa: Any


def crack_end(plate: CrackedPlate) -> CrackEnd:
    """Return the first limit that the growing crack meets."""
    ends = [CrackEnd(plate.critical_mm or np.inf, "critical")]
    if plate.is_repaired:
        ends.append(CrackEnd(plate.sheet_edge_mm, "sheets"))
    ends.append(CrackEnd(plate.longest_crack_mm, "width"))
    return min(ends, key=lambda end: end.size_mm)


def credited_size_mm(plate: CrackedPlate) -> float:
    """Return the size at which the sheets' share of the load is taken: the crack's, up to a limit if it is central.

    The stress intensity of an edge crack rises faster than the sheets' relief at every length, so it needs no limit.
    """
    if plate.is_edge_crack:
        return plate.crack_mm
    return min(plate.crack_mm, MOST_CREDITED_SHARE * plate.steel.width_mm / 2)


def sheet_stiffness_ratio(plate: CrackedPlate, layers: IntArray | int, size_mm: float) -> Any:
    """Return the stiffness of this many layers on each face over that of the steel beside a crack of this size."""
    sheets = plate.sheets
    steel = plate.steel
    half_length_mm = plate.tips * size_mm / 2
    area_mm2 = 2 * layers * sheets.layer_thickness_mm * sheets.width_per_face_mm
    return cracked_stiffness_ratio(
        area_mm2, sheets.modulus_mpa, half_length_mm, steel.width_mm, steel.thickness_mm, steel.modulus_mpa
    )


def stress_terms(plate: CrackedPlate, layers: IntArray | int) -> StressTerms:
    """Return the live stress factor, the stress for each degree and the permanent stress, with this many layers."""
    if plate.cfrp is None:
        zeros = 0.0 * layers
        return StressTerms(zeros + 1, zeros, zeros + plate.dead_stress_mpa + plate.steady_stress_mpa)
    live_ratio = sheet_stiffness_ratio(plate, layers, credited_size_mm(plate))
    live_factor = live_stress_factor(live_ratio)
    thermal_ratio = sheet_stiffness_ratio(plate, layers, plate.crack_mm)
    expansion_difference_per_c = plate.steel.expansion_per_c - plate.cfrp.expansion_per_c
    mpa_per_c = thermal_stress_mpa_per_c(thermal_ratio, plate.steel.modulus_mpa, expansion_difference_per_c)
    dead_mpa = plate.dead_stress_mpa + live_factor * plate.steady_stress_mpa
    return StressTerms(live_factor, mpa_per_c, dead_mpa)


def steel_response(plate: CrackedPlate) -> Response:
    """Return the response of the steel's nominal stress, on its gross section."""
    terms = stress_terms(plate, plate.layers)
    return Response(
        live_stress_factor=terms.live_factor,
        thermal_stress_mpa_per_c=terms.mpa_per_c,
        bonding_temperature_c=plate.bonding_temperature_c,
        dead_stress_mpa=terms.dead_mpa,
        bare_dead_stress_mpa=plate.dead_stress_mpa + plate.steady_stress_mpa,
    )


def _intensity_per_mpa(plate: CrackedPlate, size_mm: FloatArray | float) -> Any:
    """Return the stress intensity of a crack of each size for 1 MPa in the steel, in m^0.5."""
    formula = edge_stress_intensity if plate.is_edge_crack else stress_intensity
    return formula(plate.geometry_factor, size_mm, plate.steel.width_mm)


def initial_intensity_per_mpa(plate: CrackedPlate) -> float:
    """Return the stress intensity of the initial crack for 1 MPa in the steel, in m^0.5."""
    return _intensity_per_mpa(plate, plate.crack_mm)


def growth_path(plate: CrackedPlate) -> CrackPath:
    """Return the crack from its initial to its final length. Load sharing keeps its initial value."""
    first_mm = plate.crack_mm
    last_mm = crack_end(plate).size_mm
    # A crack just over the threshold spends nearly all its life close to its initial length.
    progress = np.linspace(0, 1, PATH_NODES) ** 2
    half_lengths_mm = first_mm * (last_mm / first_mm) ** progress
    half_lengths_mm[-1] = last_mm
    return CrackPath(
        half_lengths_mm=half_lengths_mm,
        intensity_per_mpa=_intensity_per_mpa(plate, half_lengths_mm),
        coefficient=plate.growth.coefficient,
        exponent=plate.growth.exponent,
        base_threshold=plate.growth.base_threshold,
        toughness=plate.growth.toughness,
        held_open=plate.welded,
        from_edge=plate.is_edge_crack,
    )
