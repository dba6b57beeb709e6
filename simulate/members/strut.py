"""An angle in compression with CFRP plates along both legs, after Tamai and others."""

import math
from dataclasses import replace
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from simulate.members.axial import thermal_stress_mpa_per_c
from simulate.members.base import Assessment, Exposure, LiveExtremes, Member, Response
from simulate.members.sections import Part, outlines, transformed_section
from simulate.members.strut_curve import SHORT_TERM_FACTOR, Column, safety_factor, strut_chart
from simulate.members.strut_section import MOST_PLIES, AngleCfrp, AngleSteel, Rigidity, ply_parts
from simulate.results import Check

REFERENCE = (
    "Tamai, H., Hattori, A., Ozawa, Y., Haitani, T. and Takamatsu, T. Design formula for rehabilitated "
    "angle steel member using carbon fiber reinforced plastic plates."
)
_NMM2_PER_KNM2 = 1e9


class StrutMember(Member):
    """A concentrically loaded angle with CFRP plates along both legs."""

    locations: ClassVar[dict[str, str]] = {"steel": "the steel of the angle, away from its ends"}

    type: Literal["strut"] = Field(description="The member type")
    effective_length_mm: float = Field(ge=50, le=50_000, description="Buckling length about the weak axis")
    rigidity_knm2: Rigidity | None = Field(
        None, description="Strengthened weak-axis rigidity; left out, from the legs and plates"
    )
    load_kn: float | None = Field(
        None, gt=0, le=50_000, description="Unfactored compression to check, dead and live together"
    )
    dead_load_kn: float = Field(0, ge=0, le=50_000, description="Permanent compression")
    load_duration: Literal["long-term", "short-term"] = Field(
        "long-term", description="Short-term load, such as wind or earthquake, is allowed 1.5 times as much"
    )
    steel: AngleSteel = Field(description="The angle")
    cfrp: AngleCfrp = Field(description="The CFRP plates")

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
        bare_knm2 = self._bare.rigidity_nmm2 / _NMM2_PER_KNM2
        if self.rigidity_knm2 is not None and self.rigidity_knm2 < bare_knm2:
            raise ValueError(
                f"rigidity_knm2 ({self.rigidity_knm2:g}) includes the steel, so it must be at least the "
                f"bare angle's {bare_knm2:.4g}"
            )
        if self.load_kn is not None and self.load_kn < self.dead_load_kn:
            raise ValueError("load_kn includes dead_load_kn, so it must be at least as large")
        return self

    @property
    def _bare(self) -> Column:
        steel = self.steel
        area_mm2 = steel.area_mm2 or steel.part.section.axial_n / steel.modulus_mpa
        if steel.rigidity_knm2 is None:
            rigidity_nmm2 = steel.part.section.weak_rigidity_nmm2
        else:
            rigidity_nmm2 = steel.rigidity_knm2 * _NMM2_PER_KNM2
        return Column(self.effective_length_mm, area_mm2, steel.modulus_mpa, rigidity_nmm2, steel.yield_mpa)

    @property
    def _cfrp_area_mm2(self) -> float:
        cfrp = self.cfrp
        if cfrp.width_mm and cfrp.ply_thickness_mm and cfrp.plies:
            return 2 * cfrp.plies * cfrp.width_mm * cfrp.ply_thickness_mm
        assert cfrp.area_mm2 is not None
        return cfrp.area_mm2

    def _stiffness_ratio(self, bare: Column) -> float:
        return self.cfrp.modulus_mpa * self._cfrp_area_mm2 / (bare.modulus_mpa * bare.area_mm2)

    def _plies(self, count: int) -> list[Part]:
        return ply_parts(self.steel, self.cfrp, self.adhesive.thickness_mm, count)

    def _rigidity_gain_nmm2(self, plies: int) -> float:
        angle = self.steel.part
        plated = transformed_section([angle, *self._plies(plies)])
        return plated.weak_rigidity_nmm2 - angle.section.weak_rigidity_nmm2

    def _strengthened(self, bare: Column, plies: int | None = None) -> Column:
        """The strut as given, or with another number of plies. A given rigidity scales their gain."""
        ratio = self._stiffness_ratio(bare)
        if self.rigidity_knm2 is not None:
            gain_nmm2 = self.rigidity_knm2 * _NMM2_PER_KNM2 - bare.rigidity_nmm2
        else:
            assert self.cfrp.plies is not None
            gain_nmm2 = self._rigidity_gain_nmm2(self.cfrp.plies)
        if plies is not None:
            assert self.cfrp.plies is not None
            ratio *= plies / self.cfrp.plies
            gain_nmm2 *= self._rigidity_gain_nmm2(plies) / self._rigidity_gain_nmm2(self.cfrp.plies)
        equivalent_yield_mpa = bare.yield_mpa * (1 + ratio)  # Eq. 2c
        return replace(bare, rigidity_nmm2=bare.rigidity_nmm2 + gain_nmm2, yield_mpa=equivalent_yield_mpa)

    def _safety_factor(self, column: Column) -> float:
        factor = safety_factor(column.relative_slenderness)
        return factor / SHORT_TERM_FACTOR if self.load_duration == "short-term" else factor

    def _allowable_kn(self, column: Column) -> float:
        return column.capacity_kn / self._safety_factor(column)

    @property
    def _expansion_difference_per_c(self) -> float:
        return self.steel.expansion_per_c - self.cfrp.expansion_per_c

    def response(self, location: str) -> Response:
        bare = self._bare
        dead_mpa = -1000 * self.dead_load_kn / bare.area_mm2
        return Response(
            live_stress_factor=1.0,
            thermal_stress_mpa_per_c=thermal_stress_mpa_per_c(
                self._stiffness_ratio(bare), bare.modulus_mpa, self._expansion_difference_per_c
            ),
            bonding_temperature_c=self.bonding_temperature_c,
            dead_stress_mpa=dead_mpa,
            bare_dead_stress_mpa=dead_mpa,
        )

    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        bare = self._bare
        column = self._strengthened(bare)
        found = Assessment(references=[REFERENCE], charts=[strut_chart(bare, column)])
        if self.cfrp.plies is not None:
            found.cross_section = outlines([self.steel.part, *self._plies(self.cfrp.plies)])
        self._add_strength(found, bare, column)
        load_kn = self._load_kn(found, bare, live)
        if load_kn:
            name = f"Compression against the AIJ {self.load_duration} allowable load"
            found.checks.append(Check.at_most(name, load_kn, self._allowable_kn(column), "kN"))
            self._add_sizing(found, bare, load_kn)
        if exposure is not None:
            self._add_thermal(found, column, exposure, load_kn)
            if self.cfrp.plies is not None:
                self._add_bowing(found, self._plies(self.cfrp.plies), exposure)
        self._add_limits(found, bare, column)
        return found

    def _add_strength(self, found: Assessment, bare: Column, column: Column) -> None:
        found.add("steel_area_mm2", "Area of the steel", bare.area_mm2, "mm²")
        found.add("cfrp_area_mm2", "Area of the CFRP", self._cfrp_area_mm2, "mm²")
        found.add("stiffness_ratio", "Stiffness of the CFRP over the steel's", self._stiffness_ratio(bare))
        found.add("equivalent_yield_mpa", "Equivalent yield stress", column.yield_mpa, "MPa")
        for prefix, state, each in (("bare_", "bare", bare), ("", "strengthened", column)):
            for key, label, value, unit in (
                ("rigidity_knm2", "Weak-axis rigidity", each.rigidity_nmm2 / _NMM2_PER_KNM2, "kN m²"),
                ("radius_of_gyration_mm", "Radius of gyration", each.radius_mm, "mm"),
                ("slenderness", "Slenderness", each.slenderness, ""),
                ("limit_slenderness", "Limit slenderness", each.limit_slenderness, ""),
                ("strength_mpa", "Strength over the steel's area", each.strength_mpa, "MPa"),
                ("capacity_kn", "Capacity with no safety factor", each.capacity_kn, "kN"),
                ("safety_factor", f"AIJ {self.load_duration} safety factor", self._safety_factor(each), ""),
                ("allowable_load_kn", "Allowable load", self._allowable_kn(each), "kN"),
            ):
                found.add(prefix + key, f"{label}, {state}", value, unit)
        found.add("capacity_ratio", "Capacity over the bare angle's", column.capacity_kn / bare.capacity_kn)
        found.headline = (
            f"The strut's capacity is {column.capacity_kn:,.1f} kN, against {bare.capacity_kn:,.1f} kN for the bare "
            f"angle. With the {self.load_duration} safety factor it may carry {self._allowable_kn(column):,.1f} kN."
        )

    def _load_kn(self, found: Assessment, bare: Column, live: LiveExtremes | None) -> float:
        live_kn = 0.0 if live is None else max(-live.lowest_mpa, 0.0) * bare.area_mm2 / 1000
        reached_kn = self.dead_load_kn + live_kn
        if self.load_kn is not None:
            if reached_kn > self.load_kn:
                found.warnings.append(
                    f"Dead load and the loads reach {reached_kn:.1f} kN of compression about once a year, "
                    f"more than the {self.load_kn:g} kN that is checked."
                )
            return self.load_kn
        if live is not None and not live_kn:
            found.warnings.append(
                "The loads never compress the strut (tension is positive), so the buckling check leaves "
                "them out. Give the design compression as member.load_kn."
            )
        if reached_kn:
            found.assumptions.append(
                f"No member.load_kn is given, so buckling is checked for {reached_kn:.1f} kN: the dead load "
                "and the largest compression that any loads reach about once a year."
            )
        return reached_kn

    def _add_sizing(self, found: Assessment, bare: Column, load_kn: float) -> None:
        if self.cfrp.plies is None:
            found.assumptions.append("The plies needed for the load are not found without the plates' sizes.")
            return
        columns = [self._strengthened(bare, plies) for plies in range(MOST_PLIES + 1)]
        allowed = next((n for n, each in enumerate(columns) if self._allowable_kn(each) >= load_kn), None)
        carried = next((n for n, each in enumerate(columns) if each.capacity_kn >= load_kn), None)
        found.add("required_plies", "Plies on each leg for the load, with the safety factor", allowed)
        found.add("required_plies_unfactored", "Plies on each leg, with no safety factor", carried)
        if allowed is None:
            found.warnings.append(
                f"Even {MOST_PLIES} plies on each leg do not allow {load_kn:.1f} kN. Brace the strut."
            )
        elif allowed > 2:
            found.warnings.append(f"The load needs {allowed} plies on each leg; the tests had two.")
        if self.rigidity_knm2 is not None:
            found.assumptions.append(
                "For other numbers of plies, the calculated gain in rigidity is scaled to meet the given one."
            )

    def _add_thermal(self, found: Assessment, column: Column, exposure: Exposure, load_kn: float) -> None:
        mpa_per_c = self.response("steel").thermal_stress_mpa_per_c
        cold_mpa, hot_mpa = (
            mpa_per_c * (extreme_c - self.bonding_temperature_c) for extreme_c in (exposure.cold_c, exposure.hot_c)
        )
        found.add("cold_thermal_stress_mpa", "Thermal stress at the cold extreme", cold_mpa, "MPa")
        found.add("hot_thermal_stress_mpa", "Thermal stress at the hot extreme", hot_mpa, "MPa")
        found.assumptions.append(
            "Thermal stress is that of a strut which its end connections keep straight but leave free to "
            "lengthen. The strength and its check follow the paper and leave it out."
        )
        # Thermal compression uses up part of the strain at which the steel yields.
        left = 1 + min(cold_mpa, hot_mpa, 0.0) / self.steel.yield_mpa
        allowable_kn = self._allowable_kn(replace(column, yield_mpa=column.yield_mpa * left)) if left > 0 else 0.0
        label = "Allowable load with the thermal compression"
        found.add("thermal_allowable_load_kn", label, allowable_kn, "kN")
        if allowable_kn < load_kn <= self._allowable_kn(column):
            found.warnings.append(
                f"Thermal compression makes the steel yield sooner, which lowers the allowable load to "
                f"{allowable_kn:.1f} kN, less than the {load_kn:.1f} kN checked."
            )

    def _add_bowing(self, found: Assessment, plies: list[Part], exposure: Exposure) -> None:
        """The plates are off the angle's centroid, so temperature bends a strut whose ends are pinned."""
        angle, plates = self.steel.part, transformed_section(plies)
        section = transformed_section([angle, *plies])
        change_c = max((at - self.bonding_temperature_c for at in (exposure.cold_c, exposure.hot_c)), key=abs)
        force_n = -plates.axial_n * self._expansion_difference_per_c * change_c
        at_mm = (plates.centroid_x_mm, plates.centroid_y_mm)
        strain = max((section.strain(force_n, at_mm, point) for point in angle.points_mm), key=abs)
        bow_mm = math.hypot(*section.strain_gradient(force_n, at_mm)) * self.effective_length_mm**2 / 8
        label = "Largest thermal stress at an edge, if the ends are pinned"
        found.add("pinned_thermal_stress_mpa", label, self.steel.modulus_mpa * strain, "MPa")
        found.add("thermal_bow_mm", "Thermal bow, if the ends are pinned", bow_mm, "mm")
        if bow_mm > self.effective_length_mm / 1000:
            found.warnings.append(
                f"With pinned ends, temperature would bow the strut by {bow_mm:.1f} mm, 1/"
                f"{self.effective_length_mm / bow_mm:.0f} of its length. That is more than the usual "
                "tolerance of 1/1000 and would lower its strength; the strut curve does not allow for it."
            )

    def _add_limits(self, found: Assessment, bare: Column, column: Column) -> None:
        found.assumptions += [
            "The plates must be bonded over the strut's whole length: the shortest one tested buckled "
            "locally at its end.",
            "Axial stiffness did not rise in the tests, so the CFRP takes no live stress off the steel.",
            "Tests gave 1.00 to 1.19 times the formula when strengthened, and 0.85 to 1.10 when bare.",
            "The load is concentric and the strut buckles about its weak axis. The tests were bonded under "
            "no load. Twisting, local buckling, the connections and debonding are not checked.",
        ]
        if self.load_duration == "short-term":
            found.assumptions.append(
                "The short-term factor of 1.5 is recalled, and was not checked against the AIJ standard."
            )
        if self.cfrp.width_mm is None:
            found.assumptions.append("The rigidities are as given. Without sizes, no cross-section is drawn.")
        elif self.cfrp.heel_distance_mm is None and self.cfrp.width_mm < max(self.steel.legs_mm):
            found.assumptions.append("The plates are centred on each leg.")
        ratio = self._stiffness_ratio(bare)
        outside = []
        if not 53 <= round(column.slenderness) <= 106:
            outside.append(f"its slenderness is {column.slenderness:.0f} (tested: 53 to 106)")
        if ratio > 0.75:
            outside.append(f"its CFRP has {ratio:.2f} of the steel's axial stiffness (tested: 0.74)")
        if (self.cfrp.plies or 0) > 2:
            outside.append(f"it has {self.cfrp.plies} plies on each leg (tested: 2)")
        if self.steel.thickness_mm is not None:
            shorter_mm, longer_mm = sorted(self.steel.legs_mm)
            if shorter_mm != longer_mm:
                outside.append("its legs are unequal")
            if (outstand := longer_mm / self.steel.thickness_mm) > 12.5:
                outside.append(f"its leg is {outstand:.1f} times its thickness (tested: 12.5)")
        if outside:
            found.warnings.append(f"The strut is outside the tested range: {'; '.join(outside)}.")
