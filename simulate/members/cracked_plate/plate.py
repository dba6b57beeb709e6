"""The cracked plate: its geometry, its response and the path of its crack."""

from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from simulate.assessment.response import Response
from simulate.fatigue.crack_growth import CrackPath
from simulate.inputs import IntArray
from simulate.inputs.materials import CheckedAdhesive, Stress
from simulate.members.axial import live_stress_factor, thermal_stress_mpa_per_c
from simulate.members.base import BondedMember
from simulate.members.cracked_plate.inputs import CrackedSteel, Growth, Sheets, Taper
from simulate.members.cracked_plate.intensity import cracked_stiffness_ratio, stress_intensity

# Eq. 4 is infinite at the edge, and next to no life is left beyond this share of the width.
MOST_CRACKED_SHARE = 0.95
PATH_NODES = 48
# Eq. 5 sends the stress to zero as the steel runs out, so a longer crack would seem safer. Up to this share of the
# width its relief grows more slowly than Eq. 3 and 4 do at any length, so a longer crack never lives longer.
MOST_CREDITED_SHARE = 0.4


class CrackedPlate(BondedMember):
    """What the user says of a cracked plate."""

    type: Literal["cracked-plate"] = Field(description="The member type")
    crack_half_length_mm: float = Field(ge=0.1, le=5000, description="From the centre to a tip, at the repair")
    critical_half_length_mm: float | None = Field(
        None, ge=0.1, le=5000, description="Half-length that ends the life, if the sheets' edge is too late"
    )
    nominal_stress_range_mpa: float = Field(
        ge=0.1, le=1000, description="Range of the design cycle, on the gross section of the bare plate"
    )
    stress_ratio: float = Field(
        0.1, ge=-5, le=0.95, description="Minimum over maximum of that cycle; a tensile minimum acts always"
    )
    dead_stress_mpa: Stress = Field(
        0, description="Further stress from permanent load, locked in before bonding and so not shared"
    )
    welded: bool = Field(
        True, description="Whether a weld's residual stress holds the crack open, so that every cycle counts in full"
    )
    geometry_factor: float = Field(
        1, ge=0.3, le=5, description="Multiplies every stress intensity, as for a gusset beside the crack"
    )
    steel: CrackedSteel = Field(description="The steel")
    cfrp: Sheets = Field(description="The sheets")
    adhesive: CheckedAdhesive = Field(CheckedAdhesive(), description="The resin on the steel and in the sheets")
    taper: Taper = Field(Taper(), description="The ends of the sheets")
    growth: Growth = Field(Growth(), description="The growth law")

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        width_mm, half_mm, sheets = self.steel.width_mm, self.crack_half_length_mm, self.cfrp
        if half_mm >= self._longest_half_length_mm:
            raise ValueError(
                f"crack_half_length_mm makes a {2 * half_mm:g} mm crack in a plate {width_mm:g} mm wide; "
                f"give half the crack's length, below {self._longest_half_length_mm:g} mm"
            )
        if sheets.width_per_face_mm > width_mm:
            raise ValueError(f"cfrp.width_per_face_mm is wider than the plate; make it at most {width_mm:g} mm")
        if sheets.gap_mm is not None and sheets.gap_mm + sheets.width_per_face_mm > width_mm:
            raise ValueError(
                "cfrp.gap_mm pushes the sheets off the plate; "
                f"make it at most {width_mm - sheets.width_per_face_mm:g} mm"
            )
        if self.sheet_edge_mm <= half_mm * (1 + 1e-6):
            raise ValueError("the crack's tips lie beyond the sheets; raise cfrp.gap_mm or cfrp.width_per_face_mm")
        critical_mm = self.critical_half_length_mm
        if critical_mm is not None and not half_mm * (1 + 1e-6) < critical_mm <= width_mm / 2:
            raise ValueError(
                f"critical_half_length_mm must lie between the crack's {half_mm:g} mm "
                f"and the plate's edge at {width_mm / 2:g} mm"
            )
        if self.taper.steps is not None and self.taper.length_mm == 0:
            raise ValueError("taper.steps has no room in a taper.length_mm of 0; remove one")
        if self.taper.steps is not None and self.taper.steps > sheets.layers:
            raise ValueError("taper.steps is more than cfrp.layers; a step drops at least one layer")
        return self

    @property
    def _longest_half_length_mm(self) -> float:
        return MOST_CRACKED_SHARE * self.steel.width_mm / 2

    @property
    def gap_mm(self) -> float:
        """Clear gap between the strips. If not given, they centre on the tips as far as there is room."""
        if self.cfrp.gap_mm is not None:
            return self.cfrp.gap_mm
        width_mm = self.cfrp.width_per_face_mm
        return min(max(2 * self.crack_half_length_mm - width_mm / 2, 0.0), self.steel.width_mm - width_mm)

    @property
    def sheet_edge_mm(self) -> float:
        """From the centre of the plate to the outer edge of a strip."""
        return (self.gap_mm + self.cfrp.width_per_face_mm) / 2

    @property
    def final_half_length(self) -> tuple[float, str]:
        """The half-length in mm at which geometry ends the life, and the reason in words."""
        ends = [
            (self.critical_half_length_mm or np.inf, "the critical length"),
            (self.sheet_edge_mm, "the outer edge of the sheets"),
            (self._longest_half_length_mm, f"{MOST_CRACKED_SHARE:.0%} of the plate's width"),
        ]
        return min(ends, key=lambda end: end[0])

    @property
    def design_cycle_mpa(self) -> tuple[float, float]:
        """Minimum and maximum of the design cycle in the bare plate."""
        highest_mpa = self.nominal_stress_range_mpa / (1 - self.stress_ratio)
        return self.stress_ratio * highest_mpa, highest_mpa

    @property
    def steady_stress_mpa(self) -> float:
        """The part of the design cycle that never leaves the bare plate, on which the loads then act."""
        return max(self.design_cycle_mpa[0], 0.0)

    @property
    def locations(self) -> dict[str, str]:
        return {"crack": "the tips of the crack"}

    @property
    def credited_half_length_mm(self) -> float:
        """The half-length at which the sheets' share of the load is taken."""
        return min(self.crack_half_length_mm, MOST_CREDITED_SHARE * self.steel.width_mm / 2)

    def stiffness_ratio(self, layers: IntArray | int, half_length_mm: float) -> Any:
        sheets, steel = self.cfrp, self.steel
        area_mm2 = 2 * layers * sheets.layer_thickness_mm * sheets.width_per_face_mm
        plate = steel.width_mm, steel.thickness_mm, steel.modulus_mpa
        return cracked_stiffness_ratio(area_mm2, sheets.modulus_mpa, half_length_mm, *plate)

    def stress_terms(self, layers: IntArray | int) -> tuple[Any, Any, Any]:
        """Live stress factor, MPa for each degree and permanent stress, with any numbers of layers."""
        factor = live_stress_factor(self.stiffness_ratio(layers, self.credited_half_length_mm))
        per_c = thermal_stress_mpa_per_c(
            self.stiffness_ratio(layers, self.crack_half_length_mm),
            self.steel.modulus_mpa,
            self.steel.expansion_per_c - self.cfrp.expansion_per_c,
        )
        return factor, per_c, self.dead_stress_mpa + factor * self.steady_stress_mpa

    def response(self, location: str) -> Response:
        factor, per_c, dead_mpa = self.stress_terms(self.cfrp.layers)
        return Response(
            factor, per_c, self.bonding_temperature_c, dead_mpa, self.dead_stress_mpa + self.steady_stress_mpa
        )

    @property
    def initial_intensity_per_mpa(self) -> float:
        """Stress intensity of the initial crack for 1 MPa in the steel, in m^0.5."""
        return stress_intensity(self.geometry_factor, self.crack_half_length_mm, self.steel.width_mm)

    def crack_path(self) -> CrackPath:
        """The crack from its initial to its final length. Load sharing keeps its initial value."""
        first_mm, last_mm = self.crack_half_length_mm, self.final_half_length[0]
        # A crack just over the threshold spends nearly all its life close to its initial length.
        half_lengths_mm = first_mm * (last_mm / first_mm) ** np.linspace(0, 1, PATH_NODES) ** 2
        half_lengths_mm[-1] = last_mm
        return CrackPath(
            half_lengths_mm=half_lengths_mm,
            intensity_per_mpa=stress_intensity(self.geometry_factor, half_lengths_mm, self.steel.width_mm),
            coefficient=self.growth.coefficient,
            exponent=self.growth.exponent,
            base_threshold=self.growth.base_threshold,
            toughness=self.growth.toughness,
            held_open=self.welded,
        )
