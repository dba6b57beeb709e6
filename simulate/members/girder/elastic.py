"""The girder's shape and elastic stiffness. Heights are from the steel's underside, after any loss."""

from dataclasses import dataclass
from typing import NamedTuple

from simulate.assessment.sections import Part, Section, combine, rectangle
from simulate.members.girder.inputs import NMM_PER_KNM, Girder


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
        axial_n = modulus_mpa * self.width_mm * self.height_mm
        return Section(axial_n, 0.0, self.middle_mm, axial_n * self.height_mm**2 / 12, axial_n * self.width_mm**2 / 12)


def steel_strips(girder: Girder) -> tuple[Strip, Strip, Strip]:
    """Bottom flange, web and top flange, as they remain."""
    steel = girder.steel
    bottom = Strip(steel.flange_width_mm, steel.flange_thickness_mm * (1 - steel.flange_loss), 0.0)
    web = Strip(steel.web_thickness_mm * (1 - steel.web_loss), steel.web_height_mm, bottom.top_mm)
    return bottom, web, Strip(steel.top_width_mm, steel.top_thickness_mm, web.top_mm)


def steel_top_mm(girder: Girder) -> float:
    return girder.steel.depth_mm - girder.steel.flange_loss * girder.steel.flange_thickness_mm


def deck_strip(girder: Girder) -> Strip:
    assert girder.deck is not None
    return Strip(girder.deck.width_mm, girder.deck.thickness_mm, steel_top_mm(girder) + girder.deck.haunch_mm)


def plate_strip(girder: Girder, thickness_mm: float) -> Strip:
    return Strip(girder.plate.width_mm, thickness_mm, -girder.adhesive.thickness_mm - thickness_mm)


def steel_section(girder: Girder) -> Section:
    return combine(strip.section(girder.steel.modulus_mpa) for strip in steel_strips(girder))


def elastic_section(girder: Girder, plate_mm: float) -> Section:
    """Transformed section in sagging with a plate `plate_mm` thick (0 for none), less concrete in tension."""
    pieces = [steel_section(girder)]
    if plate_mm:
        pieces.append(plate_strip(girder, plate_mm).section(girder.plate.modulus_mpa))
    if girder.deck is None:
        return combine(pieces)
    slab, modulus_mpa = deck_strip(girder), girder.deck.elastic_modulus_mpa
    pieces += [
        Section(layer.modulus_mpa * layer.area_mm2, 0.0, slab.top_mm - layer.depth_mm) for layer in girder.deck.bars
    ]
    rest = combine(pieces)
    # Depth c of a neutral axis inside the slab: Ec b c^2 / 2 = EA (d - c).
    depth_mm = slab.top_mm - rest.centroid_y_mm
    axis_mm = 2 * depth_mm / (1 + (1 + 2 * modulus_mpa * slab.width_mm * depth_mm / rest.axial_n) ** 0.5)
    compressed_mm = min(axis_mm, slab.height_mm)
    compressed = Strip(slab.width_mm, compressed_mm, slab.top_mm - compressed_mm)
    return combine([rest, compressed.section(modulus_mpa)])


@dataclass(frozen=True)
class ElasticGirder:
    """Steel stress at mid-span, tension positive, by default at the underside."""

    girder: Girder
    steel: Section
    bare: Section
    strengthened: Section  # the bare one, if there is no plate

    @classmethod
    def of(cls, girder: Girder) -> "ElasticGirder":
        bare = elastic_section(girder, 0.0)
        strengthened = bare if girder.cfrp is None else elastic_section(girder, girder.cfrp.thickness_mm)
        return cls(girder, steel_section(girder), bare, strengthened)

    def mpa_per_knm(self, section: Section, height_mm: float = 0.0) -> float:
        lever_mm = section.centroid_y_mm - height_mm
        return self.girder.steel.modulus_mpa * NMM_PER_KNM * lever_mm / section.rigidity_nmm2

    def mismatch_stress_mpa(self, strain: float, height_mm: float = 0.0) -> float:
        """From a plate stretched by `strain`: the force that would hold it so, released on the section."""
        cfrp = self.girder.plate
        plate = plate_strip(self.girder, cfrp.thickness_mm).section(cfrp.modulus_mpa)
        released = self.strengthened.strain(-plate.axial_n * strain, (0.0, plate.centroid_y_mm), (0.0, height_mm))
        return self.girder.steel.modulus_mpa * released

    def bare_stress_mpa(self, moment_knm: float, height_mm: float = 0.0) -> float:
        """With no plate, under a total moment of which the steel alone carries the first part."""
        alone_knm = self.girder.steel_alone_moment_knm
        alone_mpa = alone_knm * self.mpa_per_knm(self.steel, height_mm)
        return alone_mpa + (moment_knm - alone_knm) * self.mpa_per_knm(self.bare, height_mm)

    def dead_stress_mpa(self, height_mm: float = 0.0) -> float:
        """The part locked in at bonding, the rest of the dead load, and prestress."""
        girder = self.girder
        if girder.cfrp is None:
            return self.bare_stress_mpa(girder.dead_moment_knm, height_mm)
        return (
            self.bare_stress_mpa(girder.bonding_moment_knm, height_mm)
            + (girder.dead_moment_knm - girder.bonding_moment_knm) * self.mpa_per_knm(self.strengthened, height_mm)
            + self.mismatch_stress_mpa(girder.cfrp.prestrain, height_mm)
        )


def drawing(girder: Girder) -> list[Part]:
    """The cross-section. Each layer of bars is drawn as a strip of its area."""
    parts = []
    if girder.cfrp is not None:
        plate = plate_strip(girder, girder.cfrp.thickness_mm)
        parts.append(Part("cfrp", rectangle(*plate)))
        parts.append(Part("adhesive", rectangle(plate.width_mm, girder.adhesive.thickness_mm, plate.top_mm)))
    bottom, web, top = (rectangle(*strip) for strip in steel_strips(girder))
    parts.append(Part("steel", [*bottom[:3], web[1], web[2], *top[1:], top[0], web[3], web[0], bottom[3]]))
    if girder.deck is not None:
        slab = deck_strip(girder)
        parts.append(Part("concrete", rectangle(*slab)))
        if girder.deck.haunch_mm:
            haunch = rectangle(girder.steel.top_width_mm, girder.deck.haunch_mm, steel_top_mm(girder))
            parts.append(Part("concrete", haunch))
        for layer in girder.deck.bars:
            height_mm = layer.area_mm2 / slab.width_mm
            bottom_mm = slab.top_mm - layer.depth_mm - height_mm / 2
            parts.append(Part("steel", rectangle(slab.width_mm, height_mm, bottom_mm)))
    return parts
