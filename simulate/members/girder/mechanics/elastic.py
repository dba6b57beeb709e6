"""The girder's shape and elastic stiffness. Heights are from the steel's underside, after any loss."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from simulate.assessment.response import Response, Span
from simulate.assessment.sections import Section, combine
from simulate.members.girder.inputs import NMM_PER_KNM, Girder
from simulate.members.girder.places import MID_SPAN, as_at, live_share, stations


class Strip(NamedTuple):
    """A rectangle on the girder's centre line."""

    width_mm: float
    height_mm: float
    bottom_mm: float

    @property
    def top_mm(self) -> float:
        return self.bottom_mm + self.height_mm

    @property
    def middle_mm(self) -> float:
        return self.bottom_mm + self.height_mm / 2

    def section(self, modulus_mpa: float) -> Section:
        """Return the strip's stiffness, if it is of a material with this modulus."""
        axial_n = modulus_mpa * self.width_mm * self.height_mm
        rigidity_nmm2 = axial_n * self.height_mm**2 / 12
        lateral_rigidity_nmm2 = axial_n * self.width_mm**2 / 12
        return Section(axial_n, 0.0, self.middle_mm, rigidity_nmm2, lateral_rigidity_nmm2)


class SteelStrips(NamedTuple):
    """The three plates of an I-section."""

    bottom_flange: Strip
    web: Strip
    top_flange: Strip


def steel_strips(girder: Girder) -> SteelStrips:
    """Return the flanges and the web as they remain after any loss."""
    steel = girder.steel
    bottom_flange = Strip(steel.flange_width_mm, steel.flange_thickness_mm * (1 - steel.flange_loss), 0.0)
    web = Strip(steel.web_thickness_mm * (1 - steel.web_loss), steel.web_height_mm, bottom_flange.top_mm)
    top_flange = Strip(steel.top_width_mm, steel.top_thickness_mm, web.top_mm)
    return SteelStrips(bottom_flange, web, top_flange)


def steel_top_mm(girder: Girder) -> float:
    """Return the height of the steel's top above its underside, after any loss."""
    return girder.steel.depth_mm - girder.steel.flange_loss * girder.steel.flange_thickness_mm


def is_compact(girder: Girder) -> bool:
    """Return whether the top flange and the web can yield through before they buckle. A deck is taken to hold them.

    The limits are AISC's, recalled and not checked against the standard.
    """
    if girder.deck is not None:
        return True
    strips = steel_strips(girder)
    root = (girder.steel.modulus_mpa / girder.steel.yield_mpa) ** 0.5
    flange_slenderness = strips.top_flange.width_mm / strips.top_flange.height_mm / 2
    web_slenderness = strips.web.height_mm / strips.web.width_mm
    return flange_slenderness <= 0.38 * root and web_slenderness <= 3.76 * root


def deck_strip(girder: Girder) -> Strip:
    """Return the slab of a girder that has a deck."""
    assert girder.deck is not None
    return Strip(girder.deck.width_mm, girder.deck.thickness_mm, steel_top_mm(girder) + girder.deck.haunch_mm)


def plate_strip(girder: Girder, thickness_mm: float) -> Strip:
    """Return a plate of this thickness, on its glue line under the bottom flange."""
    return Strip(girder.plate.width_mm, thickness_mm, -girder.adhesive.thickness_mm - thickness_mm)


def steel_section(girder: Girder) -> Section:
    """Return the stiffness of the steel alone."""
    return _strips_section(steel_strips(girder), girder.steel.modulus_mpa)


@lru_cache(maxsize=16)
def _strips_section(strips: SteelStrips, modulus_mpa: float) -> Section:
    """Return the stiffness of an I-section. It is kept, because one verdict asks for it at every place."""
    return combine(strip.section(modulus_mpa) for strip in strips)


def elastic_section(girder: Girder, plate_mm: float) -> Section:
    """Return the stiffness in sagging with a plate `plate_mm` thick (0 for none), less any concrete in tension."""
    pieces = [steel_section(girder)]
    if plate_mm:
        pieces.append(plate_strip(girder, plate_mm).section(girder.plate.modulus_mpa))
    if girder.deck is None:
        return combine(pieces)
    slab = deck_strip(girder)
    for bars in girder.deck.bars:
        pieces.append(Section(bars.modulus_mpa * bars.area_mm2, 0.0, slab.top_mm - bars.depth_mm))
    without_concrete = combine(pieces)
    # The depth c of a neutral axis inside the slab solves Ec b c^2 / 2 = EA (d - c).
    concrete_mpa = girder.deck.elastic_modulus_mpa
    depth_mm = slab.top_mm - without_concrete.centroid_y_mm
    root = (1 + 2 * concrete_mpa * slab.width_mm * depth_mm / without_concrete.axial_n) ** 0.5
    axis_depth_mm = 2 * depth_mm / (1 + root)
    compressed_mm = min(axis_depth_mm, slab.height_mm)
    compressed = Strip(slab.width_mm, compressed_mm, slab.top_mm - compressed_mm)
    return combine([without_concrete, compressed.section(concrete_mpa)])


@dataclass(frozen=True)
class ElasticGirder:
    """Steel stress at mid-span, tension positive, by default at the underside."""

    girder: Girder
    steel: Section
    bare: Section
    strengthened: Section  # the bare one, if there is no plate

    @classmethod
    def of(cls, girder: Girder) -> "ElasticGirder":
        """Return the girder with its three sections: the steel alone, with any deck, and with any plate."""
        bare = elastic_section(girder, 0.0)
        strengthened = bare if girder.cfrp is None else elastic_section(girder, girder.cfrp.thickness_mm)
        return cls(girder, steel_section(girder), bare, strengthened)

    def mpa_per_knm(self, section: Section, height_mm: float = 0.0) -> float:
        """Return the steel's stress at a height for each kN m of sagging moment on `section`."""
        lever_mm = section.centroid_y_mm - height_mm
        return self.girder.steel.modulus_mpa * NMM_PER_KNM * lever_mm / section.rigidity_nmm2

    def mismatch_stress_mpa(self, strain: float, height_mm: float = 0.0) -> float:
        """Return the steel's stress at a height from a plate that is stretched by `strain` beyond the girder.

        The force that would hold the plate so is released on the strengthened section.
        """
        cfrp = self.girder.plate
        plate = plate_strip(self.girder, cfrp.thickness_mm).section(cfrp.modulus_mpa)
        released_n = -plate.axial_n * strain
        steel_strain = self.strengthened.strain(released_n, (0.0, plate.centroid_y_mm), (0.0, height_mm))
        return self.girder.steel.modulus_mpa * steel_strain

    def bare_stress_mpa(self, moment_knm: float, height_mm: float = 0.0) -> float:
        """Return the steel's stress at a height with no plate.

        The steel alone carries the first part of the moment, until the deck sets.
        """
        alone_knm = self.girder.steel_alone_moment_knm
        alone_mpa = alone_knm * self.mpa_per_knm(self.steel, height_mm)
        return alone_mpa + (moment_knm - alone_knm) * self.mpa_per_knm(self.bare, height_mm)

    def dead_stress_mpa(self, height_mm: float = 0.0) -> float:
        """Return the steel's permanent stress at a height, from the dead load and any prestress."""
        girder = self.girder
        if girder.cfrp is None:
            return self.bare_stress_mpa(girder.dead_moment_knm, height_mm)
        locked_in_mpa = self.bare_stress_mpa(girder.bonding_moment_knm, height_mm)
        later_knm = girder.dead_moment_knm - girder.bonding_moment_knm
        later_mpa = later_knm * self.mpa_per_knm(self.strengthened, height_mm)
        prestress_mpa = self.mismatch_stress_mpa(girder.cfrp.prestrain, height_mm)
        return locked_in_mpa + later_mpa + prestress_mpa


def flange_response(girder: Girder, location: str) -> Response:
    """Return the response of the tension flange's underside at a location, in the first half of the span."""
    position_m = girder.span_m / 2
    share = 1.0
    if location != MID_SPAN:
        station = stations(girder)[location]
        position_m = station.from_support_mm / 1000
        share = live_share(girder, station.from_support_mm, girder.live_pattern)
        girder = as_at(girder, station)
    elastic = ElasticGirder.of(girder)
    bare_mpa_per_knm = elastic.mpa_per_knm(elastic.bare)
    bare_dead_mpa = elastic.bare_stress_mpa(girder.dead_moment_knm)
    span = Span(girder.span_m, position_m, bare_mpa_per_knm, share)
    if girder.cfrp is None:
        return Response.unstrengthened(bare_dead_mpa, span)
    return Response(
        live_stress_factor=elastic.mpa_per_knm(elastic.strengthened) / bare_mpa_per_knm,
        thermal_stress_mpa_per_c=elastic.mismatch_stress_mpa(girder.expansion_difference_per_c),
        bonding_temperature_c=girder.bonding_temperature_c,
        dead_stress_mpa=elastic.dead_stress_mpa(),
        bare_dead_stress_mpa=bare_dead_mpa,
        span=span,
    )
