"""The end of the plate: the forces that reach it, and the response of its glue lines."""

from dataclasses import replace

from simulate.bond.mechanics.closed_form import EndLoading
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.stack import Action, Beam, Stack
from simulate.members.girder.inputs import NMM_PER_KNM, FourPoint, Girder
from simulate.members.girder.mechanics.elastic import ElasticGirder, steel_top_mm


def uniform_loading(girder: Girder, moment_knm: float) -> EndLoading:
    """Return the forces at the plate's end from a uniform load that gives this moment at mid-span."""
    span_mm = girder.span_mm
    end_mm = girder.plate.end_distance_mm
    load_n_per_mm = 8 * moment_knm * NMM_PER_KNM / span_mm**2
    moment_nmm = load_n_per_mm * end_mm * (span_mm - end_mm) / 2
    shear_n = load_n_per_mm * (span_mm / 2 - end_mm)
    return EndLoading(moment_nmm, shear_n, load_n_per_mm)


def vehicle_loading(girder: Girder, moment_knm: float) -> EndLoading:
    """Return the largest forces at the plate's end from any train of axles whose largest mid-span moment is this.

    The two axles that reach the bound of `axles_share` give the largest shear too.
    """
    end_mm = girder.plate.end_distance_mm
    axle_n = 4 * moment_knm * NMM_PER_KNM / girder.span_mm
    shear_n = axle_n * (1.5 - 2 * end_mm / girder.span_mm)
    return EndLoading(shear_n * end_mm, shear_n)


def four_point_loading(girder: Girder, loads: FourPoint) -> EndLoading:
    """Return the forces at the plate's end from two equal loads (Schnerch and others, Figure 2)."""
    force_n = 1000 * loads.load_kn
    end_mm = girder.plate.end_distance_mm
    if loads.distance_mm < end_mm:
        return EndLoading(force_n * loads.distance_mm)
    to_near_load_mm = loads.distance_mm - end_mm
    to_far_load_mm = girder.span_mm - loads.distance_mm - end_mm
    return EndLoading(force_n * end_mm, force_n, point_loads=((to_near_load_mm, force_n), (to_far_load_mm, force_n)))


def live_loading(girder: Girder, moment_knm: float, pattern: str) -> EndLoading:
    """Return the forces at the plate's end from a `live_pattern` that has this moment at mid-span."""
    if pattern == "uniform":
        return uniform_loading(girder, moment_knm)
    return vehicle_loading(girder, moment_knm)


def later_dead_loading(girder: Girder, factor: float = 1.0) -> EndLoading:
    """Return the forces at the plate's end from the dead load, times `factor`, less what was there at bonding."""
    return uniform_loading(girder, factor * girder.dead_moment_knm - girder.bonding_moment_knm)


def end_action(girder: Girder, loading: EndLoading) -> Action:
    """Return forces at the plate's end as an action on the bonded stack, which is stated at mid-length.

    The moment keeps its slope at the end, which overstates it at the steps.
    """
    moment_nmm = loading.moment_nmm + loading.shear_n * girder.plate_length_mm / 2
    return Action(moment_nmm=moment_nmm, shear_n=loading.shear_n, prestrain=loading.mismatch_strain)


def unit_live_loading(elastic: ElasticGirder) -> EndLoading:
    """Return the forces at the plate's end from traffic that gives 1 MPa in the bare flange at mid-span."""
    girder = elastic.girder
    return live_loading(girder, 1 / elastic.mpa_per_knm(elastic.bare), girder.traffic_pattern)


def equivalent_stress_mpa(elastic: ElasticGirder, loading: EndLoading) -> float:
    """Return the bare live stress at mid-span that gives the moment of `loading` at the plate's end.

    A plate that ends at the support has no moment, so its shear is matched.
    """
    per_mpa = unit_live_loading(elastic)
    if loading.moment_nmm:
        return loading.moment_nmm / per_mpa.moment_nmm
    return loading.shear_n / per_mpa.shear_n


def end_response(elastic: ElasticGirder, steps: int) -> BondResponse:
    """Return the response of the glue lines at an end with this many steps, to the bare live stress at mid-span."""
    girder = elastic.girder
    bare = elastic.bare
    steel_mpa = girder.steel.modulus_mpa
    area_mm2 = bare.axial_n / steel_mpa
    second_moment_mm4 = bare.rigidity_nmm2 / steel_mpa
    to_top_mm = steel_top_mm(girder) - bare.centroid_y_mm
    beam = Beam(steel_mpa, area_mm2, second_moment_mm4, bare.centroid_y_mm, to_top_mm, girder.steel.expansion_per_c)
    plies = girder.plate.layers(steps, girder.plate.width_mm, girder.plate_length_mm, girder.adhesive)
    per_live_mpa = end_action(girder, unit_live_loading(elastic))
    steady = end_action(girder, replace(later_dead_loading(girder), mismatch_strain=girder.plate.prestrain))
    return BondResponse.of(Stack(beam, plies), girder.bonding_temperature_c, per_live_mpa, steady)
