"""The cross-section of an angle with plies on the outer face of each leg. The heel is at the origin."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from simulate.assessment.sections import Part, Point, rectangle
from simulate.inputs.materials import Cfrp, PlateModulus, Steel, YieldStress

MOST_PLIES = 20
_ARC_SEGMENTS = 24

Leg = Annotated[float, Field(ge=10, le=500)]
Area = Annotated[float, Field(ge=1, le=1e5)]
Rigidity = Annotated[float, Field(ge=0.001, le=1e6)]


class AngleSteel(Steel):
    """The angle, by its sizes or by its area and rigidity. Given values override those from the sizes."""

    yield_mpa: YieldStress = Field(description="Yield stress")
    leg_mm: Leg | None = Field(None, description="Outer length of a leg")
    other_leg_mm: Leg | None = Field(None, description="Outer length of the other leg, if it differs")
    thickness_mm: float | None = Field(None, ge=1, le=60, description="Thickness of the legs")
    root_radius_mm: float = Field(0, ge=0, le=60, description="Radius of the fillet between the legs")
    toe_radius_mm: float = Field(0, ge=0, le=60, description="Radius at the inner edge of each toe")
    area_mm2: Area | None = Field(None, description="Area; left out, from the sizes")
    rigidity_knm2: Rigidity | None = Field(None, description="Bare weak-axis rigidity; left out, from the sizes")

    @model_validator(mode="after")
    def _is_an_angle(self) -> Self:
        if self.leg_mm is None or self.thickness_mm is None:
            sizes = (self.leg_mm, self.other_leg_mm, self.thickness_mm, self.root_radius_mm, self.toe_radius_mm)
            if any(sizes) or self.area_mm2 is None or self.rigidity_knm2 is None:
                raise ValueError("give leg_mm and thickness_mm, or else only area_mm2 and rigidity_knm2")
            return self
        inner_mm = min(self.legs_mm) - self.thickness_mm
        if inner_mm <= 0:
            raise ValueError(f"thickness_mm ({self.thickness_mm:g}) must be less than each leg")
        if self.toe_radius_mm > self.thickness_mm:
            raise ValueError(f"toe_radius_mm ({self.toe_radius_mm:g}) must not exceed thickness_mm")
        if self.root_radius_mm + self.toe_radius_mm > inner_mm:
            raise ValueError(f"root_radius_mm and toe_radius_mm must fit in the {inner_mm:g} mm inside a leg")
        return self

    @property
    def legs_mm(self) -> tuple[float, float]:
        assert self.leg_mm is not None
        return self.leg_mm, self.other_leg_mm or self.leg_mm

    @property
    def part(self) -> Part:
        assert self.thickness_mm is not None
        (across, up), t = self.legs_mm, self.thickness_mm
        root, toe = self.root_radius_mm, self.toe_radius_mm
        inside = [
            *_arc((across - toe, t - toe), toe, 0, 90),
            *_arc((t + root, t + root), root, 270, 180),
            *_arc((t - toe, up - toe), toe, 0, 90),
        ]
        return Part("steel", [(0.0, 0.0), (across, 0.0), *inside, (0.0, up)], self.modulus_mpa)


class AngleCfrp(Cfrp):
    """The plates, by their sizes or by their area."""

    modulus_mpa: PlateModulus = Field(description="Young's modulus")
    width_mm: float | None = Field(None, ge=5, le=500, description="Width of the plates on each leg")
    ply_thickness_mm: float | None = Field(None, ge=0.05, le=20, description="Thickness of one ply")
    plies: int | None = Field(None, ge=1, le=MOST_PLIES, description="Plies on the outer face of each leg")
    step_mm: float = Field(0, ge=0, le=2000, description="How far each end of a ply stops short of the one under it")
    heel_distance_mm: float | None = Field(
        None, ge=0, le=500, description="From the heel to the plates' near edge; left out, they are centred"
    )
    area_mm2: Area | None = Field(None, description="Area of all plates together, in place of their sizes")

    @model_validator(mode="after")
    def _sizes_or_area(self) -> Self:
        sizes = (self.width_mm, self.ply_thickness_mm, self.plies)
        if self.area_mm2 is None and None in sizes:
            raise ValueError("give width_mm, ply_thickness_mm and plies, or else area_mm2")
        if self.area_mm2 is not None and (any(sizes) or self.step_mm or self.heel_distance_mm is not None):
            raise ValueError("area_mm2 stands in place of the plates' sizes and position; remove one or other")
        return self

    @property
    def steps_mm(self) -> float:
        """At each end, from the longest ply to the shortest."""
        return ((self.plies or 1) - 1) * self.step_mm


def _arc(centre: Point, radius_mm: float, start_deg: float, end_deg: float) -> list[Point]:
    if not radius_mm:
        return [centre]
    step_deg = (end_deg - start_deg) / _ARC_SEGMENTS
    angles = (math.radians(start_deg + index * step_deg) for index in range(_ARC_SEGMENTS + 1))
    return [(centre[0] + radius_mm * math.cos(at), centre[1] + radius_mm * math.sin(at)) for at in angles]


def ply_parts(steel: AngleSteel, cfrp: AngleCfrp, glue_mm: float, plies: int) -> list[Part]:
    """`plies` on each leg, each on its own glue line. The adhesive only spaces them."""
    assert cfrp.width_mm is not None
    assert cfrp.ply_thickness_mm is not None
    parts = []
    for upright, leg_mm in enumerate(steel.legs_mm):
        centre_mm = leg_mm / 2 if cfrp.heel_distance_mm is None else cfrp.heel_distance_mm + cfrp.width_mm / 2
        for ply in range(1, plies + 1):
            outer_mm = -ply * (glue_mm + cfrp.ply_thickness_mm)
            plate = rectangle(cfrp.width_mm, cfrp.ply_thickness_mm, outer_mm, centre_mm)
            glue = rectangle(cfrp.width_mm, glue_mm, outer_mm + cfrp.ply_thickness_mm, centre_mm)
            if upright:
                plate, glue = ([(y, x) for x, y in points] for points in (plate, glue))
            parts += [Part("adhesive", glue), Part("cfrp", plate, cfrp.modulus_mpa)]
    return parts
