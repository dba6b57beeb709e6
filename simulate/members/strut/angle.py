"""The strut's inputs, its columns with and without plates, and its response."""

from dataclasses import replace
from typing import Literal, Self

from pydantic import Field, model_validator

from simulate.assessment.assessment import SECTION
from simulate.assessment.response import Response
from simulate.assessment.sections import Part, transformed_section
from simulate.assessment.working import Working
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.stack import Action, Beam, Glue, Ply, Stack
from simulate.inputs.materials import CheckedAdhesive
from simulate.members.axial import THERMAL_FORMULA, thermal_stress_mpa_per_c
from simulate.members.base import BondedMember, explain_expansion, explain_response
from simulate.members.strut.curve import SHORT_TERM_FACTOR, Column, equivalent_yield_mpa, safety_factor
from simulate.members.strut.section import AngleCfrp, AngleSteel, Rigidity, ply_parts

NMM2_PER_KNM2 = 1e9
# Stands for no strength at all, where temperature alone yields the steel
LEAST_YIELD_MPA = 0.001


class Strut(BondedMember):
    """What the user says of a strut."""

    type: Literal["strut"] = Field(description="The member type")
    effective_length_mm: float = Field(ge=50, le=50_000, description="Buckling length about the weak axis")
    rigidity_knm2: Rigidity | None = Field(
        None, description="Strengthened weak-axis rigidity; left out, from the legs and plates"
    )
    load_kn: float | None = Field(
        None, gt=0, le=50_000, description="Unfactored compression to check, dead and live together"
    )
    dead_load_kn: float = Field(0, ge=0, le=50_000, description="Permanent compression, locked in before bonding")
    load_duration: Literal["long-term", "short-term"] = Field(
        "long-term", description="Short-term load, such as wind or earthquake, is allowed 1.5 times as much"
    )
    steel: AngleSteel = Field(description="The angle")
    cfrp: AngleCfrp = Field(description="The CFRP plates")
    adhesive: CheckedAdhesive = Field(CheckedAdhesive(), description="The glue lines")

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        steel, cfrp = self.steel, self.cfrp
        if cfrp.width_mm is None:
            if self.rigidity_knm2 is None:
                raise ValueError("give rigidity_knm2, or the sizes of the legs and plates in place of areas")
        elif steel.leg_mm is None:
            raise ValueError("the plates' sizes need steel.leg_mm and steel.thickness_mm; or give cfrp.area_mm2")
        elif cfrp.width_mm + (cfrp.heel_distance_mm or 0) > min(steel.legs_mm):
            keys = "cfrp.width_mm plus cfrp.heel_distance_mm" if cfrp.heel_distance_mm else "cfrp.width_mm"
            raise ValueError(f"{keys} must not exceed the leg, {min(steel.legs_mm):g} mm")
        if cfrp.plies is None and self.adhesive.design_strength_mpa is not None:
            raise ValueError("adhesive.design_strength_mpa cannot be checked from areas; give the plates' sizes")
        if 2 * cfrp.steps_mm >= self.effective_length_mm:
            raise ValueError(
                f"cfrp.step_mm takes {cfrp.steps_mm:g} mm at each end of a strut {self.effective_length_mm:g} mm long; "
                "shorten the steps"
            )
        bare_knm2 = self.bare.rigidity_nmm2 / NMM2_PER_KNM2
        if self.rigidity_knm2 is not None and self.rigidity_knm2 < bare_knm2:
            raise ValueError(
                f"rigidity_knm2 ({self.rigidity_knm2:g}) includes the steel, so it must be at least the "
                f"bare angle's {bare_knm2:.4g}"
            )
        if self.load_kn is not None and self.load_kn < self.dead_load_kn:
            raise ValueError("load_kn includes dead_load_kn, so it must be at least as large")
        return self

    @property
    def bare(self) -> Column:
        steel = self.steel
        area_mm2 = steel.area_mm2 or steel.part.section.axial_n / steel.modulus_mpa
        if steel.rigidity_knm2 is None:
            rigidity_nmm2 = steel.part.section.weak_rigidity_nmm2
        else:
            rigidity_nmm2 = steel.rigidity_knm2 * NMM2_PER_KNM2
        return Column(self.effective_length_mm, area_mm2, steel.modulus_mpa, rigidity_nmm2, steel.yield_mpa)

    @property
    def cfrp_area_mm2(self) -> float:
        cfrp = self.cfrp
        if cfrp.width_mm and cfrp.ply_thickness_mm and cfrp.plies:
            return 2 * cfrp.plies * cfrp.width_mm * cfrp.ply_thickness_mm
        assert cfrp.area_mm2 is not None
        return cfrp.area_mm2

    @property
    def stiffness_ratio(self) -> float:
        return self.cfrp.modulus_mpa * self.cfrp_area_mm2 / (self.steel.modulus_mpa * self.bare.area_mm2)

    def ply_parts(self, count: int) -> list[Part]:
        return ply_parts(self.steel, self.cfrp, self.adhesive.thickness_mm, count)

    def _rigidity_gain_nmm2(self, plies: int) -> float:
        angle = self.steel.part
        plated = transformed_section([angle, *self.ply_parts(plies)])
        return plated.weak_rigidity_nmm2 - angle.section.weak_rigidity_nmm2

    @property
    def dead_compression_mpa(self) -> float:
        return 1000 * self.dead_load_kn / self.bare.area_mm2

    def mpa_per_c(self, ratio: float) -> float:
        return thermal_stress_mpa_per_c(ratio, self.steel.modulus_mpa, self.expansion_difference_per_c)

    def strengthened(self, change_c: float = 0.0, plies: int | None = None) -> Column:
        """The strut after a change of temperature, or with another number of plies.

        A given rigidity scales the gain of other plies.
        """
        bare, ratio = self.bare, self.stiffness_ratio
        if self.rigidity_knm2 is not None:
            gain_nmm2 = self.rigidity_knm2 * NMM2_PER_KNM2 - bare.rigidity_nmm2
        else:
            assert self.cfrp.plies is not None
            gain_nmm2 = self._rigidity_gain_nmm2(self.cfrp.plies)
        if plies is not None:
            assert self.cfrp.plies is not None
            ratio *= plies / self.cfrp.plies
            gain_nmm2 *= self._rigidity_gain_nmm2(plies) / self._rigidity_gain_nmm2(self.cfrp.plies)
        # Thermal compression uses up part of the strain at which the steel yields.
        yield_mpa = equivalent_yield_mpa(bare.yield_mpa, ratio, self.dead_compression_mpa)
        yield_mpa = max(yield_mpa + (1 + ratio) * self.mpa_per_c(ratio) * change_c, LEAST_YIELD_MPA)
        return replace(bare, rigidity_nmm2=bare.rigidity_nmm2 + gain_nmm2, yield_mpa=yield_mpa)

    @property
    def duration_factor(self) -> float:
        return SHORT_TERM_FACTOR if self.load_duration == "short-term" else 1.0

    @property
    def allowable_stress_mpa(self) -> float:
        """Where nothing buckles."""
        return self.duration_factor * self.steel.yield_mpa / safety_factor(0.0)

    def safety_factor(self, column: Column) -> float:
        return safety_factor(column.relative_slenderness) / self.duration_factor

    def allowable_kn(self, column: Column) -> float:
        return column.capacity_kn / self.safety_factor(column)

    @property
    def expansion_difference_per_c(self) -> float:
        return self.steel.expansion_per_c - self.cfrp.expansion_per_c

    @property
    def locations(self) -> dict[str, str]:
        return {"steel": "the steel of the angle, away from its ends"}

    def response(self, location: str) -> Response:
        dead_mpa = -self.dead_compression_mpa
        return Response(
            live_stress_factor=1.0,
            thermal_stress_mpa_per_c=self.mpa_per_c(self.stiffness_ratio),
            bonding_temperature_c=self.bonding_temperature_c,
            dead_stress_mpa=dead_mpa,
            bare_dead_stress_mpa=dead_mpa,
        )

    def bond_response(self) -> BondResponse | str:
        """Of one leg, which the end connection keeps straight."""
        steel, cfrp, leg_mm2 = self.steel, self.cfrp, self.bare.area_mm2 / 2
        if not (cfrp.width_mm and cfrp.ply_thickness_mm and cfrp.plies):
            return "the plates' thickness is not given; give member.cfrp its sizes in place of area_mm2"
        leg = Beam.held_straight(cfrp.width_mm, leg_mm2 / cfrp.width_mm, steel.modulus_mpa, steel.expansion_per_c)
        sizes = cfrp.width_mm, cfrp.ply_thickness_mm, self.effective_length_mm
        ply = Ply(*sizes, cfrp.modulus_mpa, cfrp.expansion_per_c, Glue.of(self.adhesive, cfrp.width_mm))
        stack = Stack(leg, ply.stepped(cfrp.plies, cfrp.step_mm))
        return BondResponse.of(stack, self.bonding_temperature_c, Action(force_n=leg_mm2))

    def explain(self, location: str, working: Working) -> None:
        if "k_live" in working:
            return
        working.heading = SECTION
        working.given("E_s", "Modulus of the steel", self.steel.modulus_mpa, "MPa")
        source = "" if self.steel.area_mm2 else "The outline of the angle"
        working.given("A_s", "Area of the steel", self.bare.area_mm2, "mm²", source)
        working.given("E_f", "Modulus of the CFRP", self.cfrp.modulus_mpa, "MPa")
        working.given("A_f", "Area of the CFRP on both legs", self.cfrp_area_mm2, "mm²")
        explain_expansion(working, self.steel, self.cfrp)
        working.step("r", "Stiffness of the CFRP over the steel's", "E_f * A_f / (E_s * A_s)", self.stiffness_ratio)
        working.given("P_dead", "Permanent compression", self.dead_load_kn, "kN")
        source = "Tamai and others' tests; Suzuki and others, Eq. 14"
        explain_response(working, self.response(location), "", THERMAL_FORMULA, "-1000 * P_dead / A_s", source)
