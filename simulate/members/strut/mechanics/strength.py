"""The strut as a column with and without its plates, its allowable loads, and its response."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from simulate.assessment.response import Response
from simulate.assessment.sections import Section, combine, transformed_section
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.stack import Action, Beam, Glue, Ply, Stack
from simulate.members.axial.mechanics import thermal_stress_mpa_per_c
from simulate.members.strut.inputs import AngleSteel, Strut
from simulate.members.strut.mechanics.curve import SHORT_TERM_FACTOR, Column, equivalent_yield_mpa, safety_factor
from simulate.members.strut.mechanics.section import angle_part, ply_parts

NMM2_PER_KNM2 = 1e9
# Stands for no strength at all, where temperature alone yields the steel
LEAST_YIELD_MPA = 0.001


@lru_cache(maxsize=8)
def _angle_section(steel: AngleSteel) -> Section:
    """Return the stiffness of the angle's outline. It is kept, as nearly every figure of the strut needs it."""
    return angle_part(steel).section


def bare_column(strut: Strut) -> Column:
    """Return the angle without plates. A given area or rigidity takes the place of that from the sizes."""
    steel = strut.steel
    area_mm2 = steel.area_mm2 or _angle_section(steel).axial_n / steel.modulus_mpa
    if steel.rigidity_knm2 is None:
        rigidity_nmm2 = _angle_section(steel).weak_rigidity_nmm2
    else:
        rigidity_nmm2 = steel.rigidity_knm2 * NMM2_PER_KNM2
    return Column(strut.effective_length_mm, area_mm2, steel.modulus_mpa, rigidity_nmm2, steel.yield_mpa)


def stiffness_ratio_of(strut: Strut) -> float:
    """Return the axial stiffness of the plates over the angle's."""
    steel_n = strut.steel.modulus_mpa * bare_column(strut).area_mm2
    return strut.cfrp.modulus_mpa * strut.cfrp.total_area_mm2 / steel_n


def _rigidity_gain_nmm2(strut: Strut, plies: int) -> float:
    """Return the weak-axis rigidity that this many plies on each leg add, from the outline of the section."""
    angle = _angle_section(strut.steel)
    plated = combine([angle, *(part.section for part in ply_parts(strut, plies))])
    return plated.weak_rigidity_nmm2 - angle.weak_rigidity_nmm2


def _dead_compression_mpa(strut: Strut) -> float:
    return 1000 * strut.dead_load_kn / bare_column(strut).area_mm2


def _mpa_per_c(strut: Strut, stiffness_ratio: float) -> float:
    return thermal_stress_mpa_per_c(stiffness_ratio, strut.steel.modulus_mpa, strut.expansion_difference_per_c)


def strengthened_column(strut: Strut, change_c: float = 0.0, plies: int | None = None) -> Column:
    """Return the plated strut after warming by `change_c`, with its own number of plies or with `plies`.

    Where the user gives the rigidity, the gain of other plies is scaled to meet it.
    """
    bare = bare_column(strut)
    ratio = stiffness_ratio_of(strut)
    if strut.rigidity_knm2 is not None:
        gain_nmm2 = strut.rigidity_knm2 * NMM2_PER_KNM2 - bare.rigidity_nmm2
    else:
        assert strut.cfrp.plies is not None
        gain_nmm2 = _rigidity_gain_nmm2(strut, strut.cfrp.plies)
    if plies is not None:
        assert strut.cfrp.plies is not None
        ratio *= plies / strut.cfrp.plies
        gain_nmm2 *= _rigidity_gain_nmm2(strut, plies) / _rigidity_gain_nmm2(strut, strut.cfrp.plies)
    as_bonded_mpa = equivalent_yield_mpa(bare.yield_mpa, ratio, _dead_compression_mpa(strut))
    # Thermal compression uses up part of the strain at which the steel yields.
    thermal_mpa = (1 + ratio) * _mpa_per_c(strut, ratio) * change_c
    yield_mpa = max(as_bonded_mpa + thermal_mpa, LEAST_YIELD_MPA)
    return replace(bare, rigidity_nmm2=bare.rigidity_nmm2 + gain_nmm2, yield_mpa=yield_mpa)


def duration_factor(strut: Strut) -> float:
    """Return how many times the long-term allowable load the strut's load may be."""
    return SHORT_TERM_FACTOR if strut.load_duration == "short-term" else 1.0


def allowable_stress_mpa(strut: Strut) -> float:
    """Return the allowable stress of the steel where nothing buckles."""
    return duration_factor(strut) * strut.steel.yield_mpa / safety_factor(0.0)


def buckling_safety_factor(strut: Strut, column: Column) -> float:
    """Return the safety factor of a column, for the duration of the strut's load."""
    return safety_factor(column.relative_slenderness) / duration_factor(strut)


def buckling_allowable_kn(strut: Strut, column: Column) -> float:
    """Return a column's allowable load against buckling, for the duration of the strut's load."""
    return column.capacity_kn / buckling_safety_factor(strut, column)


def end_allowable_kn(strut: Strut) -> float:
    """Return the allowable load at the connections, where the plates stop and the bare angle carries it all."""
    return allowable_stress_mpa(strut) * bare_column(strut).area_mm2 / 1000


class Bowing(NamedTuple):
    """What temperature does to a strut with pinned ends."""

    edge_stress_mpa: float  # the largest of either sign
    bow_mm: float  # at mid-length


def thermal_bowing(strut: Strut, plies: int, change_c: float) -> Bowing:
    """Return how warming by `change_c` bends a pinned strut, whose plates lie off the angle's centroid."""
    angle = angle_part(strut.steel)
    plate_parts = ply_parts(strut, plies)
    plates = transformed_section(plate_parts)
    section = transformed_section([angle, *plate_parts])
    force_n = -plates.axial_n * strut.expansion_difference_per_c * change_c
    at_mm = (plates.centroid_x_mm, plates.centroid_y_mm)
    edge_strains = [section.strain(force_n, at_mm, point) for point in angle.points_mm]
    curvature_per_mm = math.hypot(*section.strain_gradient(force_n, at_mm))
    bow_mm = curvature_per_mm * strut.effective_length_mm**2 / 8
    return Bowing(strut.steel.modulus_mpa * max(edge_strains, key=abs), bow_mm)


def steel_response(strut: Strut) -> Response:
    """Return the response of the angle away from its ends. As in the tests, the plates take no live stress off it."""
    dead_mpa = -1000 * strut.permanent_load_kn / bare_column(strut).area_mm2
    return Response(
        live_stress_factor=1.0,
        thermal_stress_mpa_per_c=_mpa_per_c(strut, stiffness_ratio_of(strut)),
        bonding_temperature_c=strut.bonding_temperature_c,
        dead_stress_mpa=dead_mpa,
        bare_dead_stress_mpa=dead_mpa,
    )


def end_response(strut: Strut) -> BondResponse:
    """Return the response of the glue lines on one leg, which the end connection keeps straight."""
    steel = strut.steel
    cfrp = strut.cfrp
    assert cfrp.width_mm is not None
    assert cfrp.ply_thickness_mm is not None
    assert cfrp.plies is not None
    leg_mm2 = bare_column(strut).area_mm2 / 2
    leg = Beam.held_straight(cfrp.width_mm, leg_mm2 / cfrp.width_mm, steel.modulus_mpa, steel.expansion_per_c)
    glue = Glue.of(strut.adhesive, cfrp.width_mm)
    ply = Ply(
        cfrp.width_mm, cfrp.ply_thickness_mm, strut.effective_length_mm, cfrp.modulus_mpa, cfrp.expansion_per_c, glue
    )
    stack = Stack(leg, ply.stepped(cfrp.plies, cfrp.step_mm))
    steady = Action(force_n=-1000 * strut.added_dead_load_kn / 2)
    return BondResponse.of(stack, strut.bonding_temperature_c, Action(force_n=leg_mm2), steady)
