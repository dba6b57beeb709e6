"""The end of the plate: the forces that reach it, and the response of its glue lines."""

from dataclasses import replace

from simulate.bond.mechanics.closed_form import EndLoading
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.stack import Action, Beam, Stack
from simulate.members.girder.elastic import ElasticGirder, steel_top_mm
from simulate.members.girder.inputs import NMM_PER_KNM, FourPoint, Girder


def uniform_loading(girder: Girder, moment_knm: float) -> EndLoading:
    """From a uniform load that gives this moment at mid-span."""
    span_mm, end_mm = girder.span_mm, girder.plate.end_distance_mm
    load = 8 * moment_knm * NMM_PER_KNM / span_mm**2
    return EndLoading(load * end_mm * (span_mm - end_mm) / 2, load * (span_mm / 2 - end_mm), load)


def vehicle_loading(girder: Girder, moment_knm: float) -> EndLoading:
    """The most that any train of axles can do whose largest moment at mid-span is this.

    The influence lines at the plate end lie under the sum of two copies of mid-span's, one
    centred on the plate end and one half a span further on. Two axles so placed reach the bound.
    """
    span_mm, end_mm = girder.span_mm, girder.plate.end_distance_mm
    shear_n = 4 * moment_knm * NMM_PER_KNM / span_mm * (1.5 - 2 * end_mm / span_mm)
    return EndLoading(shear_n * end_mm, shear_n)


def four_point_loading(girder: Girder, loads: FourPoint) -> EndLoading:
    """From two equal loads (Schnerch and others, Figure 2)."""
    force_n, end_mm = 1000 * loads.load_kn, girder.plate.end_distance_mm
    if loads.distance_mm < end_mm:
        return EndLoading(force_n * loads.distance_mm)
    places_mm = (loads.distance_mm - end_mm, girder.span_mm - loads.distance_mm - end_mm)
    return EndLoading(force_n * end_mm, force_n, point_loads=tuple((at, force_n) for at in places_mm))


def live_loading(girder: Girder, moment_knm: float) -> EndLoading:
    return (uniform_loading if girder.live_pattern == "uniform" else vehicle_loading)(girder, moment_knm)


def later_dead_loading(girder: Girder, factor: float = 1.0) -> EndLoading:
    """From the dead load that was added after bonding."""
    return uniform_loading(girder, factor * girder.dead_moment_knm - girder.bonding_moment_knm)


def end_action(girder: Girder, loading: EndLoading) -> Action:
    """The moment keeps its slope at the end, which overstates it at the steps."""
    moment_nmm = loading.moment_nmm + loading.shear_n * girder.plate_length_mm / 2
    return Action(moment_nmm=moment_nmm, shear_n=loading.shear_n, prestrain=loading.mismatch_strain)


def end_response(elastic: ElasticGirder, steps: int) -> BondResponse:
    """To the bare stress at mid-span."""
    girder, bare = elastic.girder, elastic.bare
    cfrp, modulus_mpa = girder.plate, girder.steel.modulus_mpa
    beam = Beam(
        modulus_mpa,
        bare.axial_n / modulus_mpa,
        bare.rigidity_nmm2 / modulus_mpa,
        bare.centroid_y_mm,
        steel_top_mm(girder) - bare.centroid_y_mm,
        girder.steel.expansion_per_c,
    )
    return BondResponse.of(
        Stack(beam, cfrp.layers(steps, cfrp.width_mm, girder.plate_length_mm, girder.adhesive)),
        girder.bonding_temperature_c,
        end_action(girder, live_loading(girder, 1 / elastic.mpa_per_knm(bare))),
        end_action(girder, replace(later_dead_loading(girder), mismatch_strain=cfrp.prestrain)),
    )
