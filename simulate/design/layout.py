"""A stack of whole plies with stepped ends, and the keys of a member that describe it."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from simulate.design.inputs import Ply, RepairDesign
from simulate.members.axial import AxialMember
from simulate.members.girder import GirderMember

# Widths, lengths and steps are whole multiples of this.
GRID_MM = 10
# The bounds of the keys of `member.cfrp`
MOST_PLIES = 30
THICKEST_MM = 50
LONGEST_STEP_MM = 2000
_NOT_MATERIAL = {"name", "thickness_mm"}
_GIRDER_ONLY = {"rupture_strain", "rupture_strain_sd", "environmental_factor"}


class Layout(NamedTuple):
    """One face's stack. Each step has the same number of plies, and the longest plies lie on the steel."""

    plies: int
    steps: int
    width_mm: int
    # Of the top step's plies
    top_length_mm: int
    # It plays no part in a square end, which has one step.
    step_mm: int

    @property
    def length_mm(self) -> int:
        """The length of the longest plies."""
        return self.top_length_mm + 2 * (self.steps - 1) * self.step_mm

    @property
    def ply_area_mm2(self) -> int:
        """The area of all the plies that must be cut. Times one ply's thickness, it is the volume of CFRP."""
        mean_length_mm = self.top_length_mm + (self.steps - 1) * self.step_mm
        return self.plies * self.width_mm * mean_length_mm


@dataclass(frozen=True)
class Room:
    """The bounds of a layout, on the grid."""

    width_mm: int
    length_mm: int
    least_top_length_mm: int
    most_plies: int


def _down_to_grid(length_mm: float) -> int:
    return GRID_MM * math.floor(length_mm / GRID_MM + 1e-9)


def room_for(member: AxialMember | GirderMember, design: RepairDesign, ply: Ply) -> Room:
    """The room that the user gives, as far as the member has it."""
    width_mm = design.width_mm
    length_mm = design.length_mm
    if isinstance(member, GirderMember):
        width_mm = min(width_mm, member.steel.flange_width_mm)
        length_mm = min(length_mm, member.span_mm)
    covered_mm = GRID_MM * math.ceil((design.covered_mm or 0) / GRID_MM - 1e-9)
    most_plies = min(MOST_PLIES, math.floor(THICKEST_MM / ply.thickness_mm))
    return Room(_down_to_grid(width_mm), _down_to_grid(length_mm), max(covered_mm, GRID_MM), most_plies)


def member_values(member: AxialMember | GirderMember, ply: Ply, layout: Layout) -> dict[str, Any]:
    """The dotted keys and values that give a member this repair."""
    thickness_mm = round(layout.plies * ply.thickness_mm, 6)
    cfrp: dict[str, Any] = {"thickness_mm": thickness_mm, "steps": layout.steps}
    if layout.steps > 1:
        cfrp["step_mm"] = layout.step_mm
    if isinstance(member, GirderMember):
        cfrp["width_mm"] = layout.width_mm
        cfrp["end_distance_mm"] = round((member.span_mm - layout.length_mm) / 2, 6)
        cfrp |= ply.model_dump(exclude=_NOT_MATERIAL, exclude_none=True)
    else:
        cfrp["area_mm2"] = round(layout.width_mm * thickness_mm, 6)
        cfrp["length_mm"] = layout.length_mm
        cfrp |= ply.model_dump(exclude=_NOT_MATERIAL | _GIRDER_ONLY, exclude_none=True)
    return {f"member.cfrp.{key}": value for key, value in cfrp.items()}
