"""A tie with CFRP bonded symmetrically, after Suzuki, Namiki and Matsumoto."""

from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from simulate.assessment.assessment import BOND, CHECKS, SECTION, Assessment, BondBrief, Stepping
from simulate.assessment.response import Exposure, LiveExtremes, Response
from simulate.assessment.states import (
    NO_YIELD_CHECK,
    State,
    add_thermal_stresses,
    check_yield,
    states,
    warn_of_buckling,
)
from simulate.assessment.working import Working
from simulate.bond.glue_lines import check_stress, require_method_holds
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.stack import Action
from simulate.inputs import FloatArray
from simulate.inputs.materials import CheckedAdhesive, Stress
from simulate.members.array_formula import EXPANSION, MODULUS, NOT_NEGATIVE, POSITIVE, SHARE, array_formula
from simulate.members.axial_inputs import AxialCfrp, AxialSteel, Corrosion
from simulate.members.base import BondedMember, explain_expansion, explain_response
from simulate.results.base import finite

REFERENCE = (
    "Suzuki, H., Namiki, H. and Matsumoto, K. A consideration on thermal stress of steel members reinforced with CFRP."
)
_PAPER = "Suzuki and others"
# `thermal_stress_mpa_per_c` as a worked step
THERMAL_FORMULA = "-r / (1 + r) * E_s * (alpha_s - alpha_f)"


@array_formula(stiffness_ratio=NOT_NEGATIVE)
def live_stress_factor(stiffness_ratio: FloatArray) -> FloatArray:
    """Share of an axial load that stays in the steel, 1 / (1 + ratio) (Suzuki and others, Eq. 7).

    The stiffness ratio is the CFRP's modulus times area over the steel's.
    """
    return 1 / (1 + stiffness_ratio)


@array_formula(stiffness_ratio=NOT_NEGATIVE, steel_modulus_mpa=MODULUS, expansion_difference_per_c=EXPANSION)
def thermal_stress_mpa_per_c(
    stiffness_ratio: FloatArray,
    steel_modulus_mpa: FloatArray | float = 200_000,
    expansion_difference_per_c: FloatArray | float = 12e-6,
) -> FloatArray:
    """Steel stress for each degree of warming, tension positive (Suzuki and others, Eq. 14).

    The expansion difference is the steel's less the CFRP's, and the defaults are the paper's. Strain is linear;
    the paper's logarithmic strain gives 0.04 % more.
    """
    return -stiffness_ratio / (1 + stiffness_ratio) * steel_modulus_mpa * expansion_difference_per_c


@array_formula(
    section_loss=SHARE, original_stress_mpa=POSITIVE, steel_modulus_mpa=MODULUS, expansion_difference_per_c=EXPANSION
)
def required_stiffness_ratio(
    section_loss: FloatArray,
    original_stress_mpa: FloatArray,
    temperature_fall_c: FloatArray | float = 0,
    dead_stress_mpa: FloatArray | float = 0,
    steel_modulus_mpa: FloatArray | float = 200_000,
    expansion_difference_per_c: FloatArray | float = 12e-6,
) -> FloatArray:
    """Stiffness ratio that restores the stress before corrosion (Suzuki and others, Eq. 11 and 13).

    `section_loss` is the lost share of the original area, and `dead_stress_mpa` is in the corroded steel at
    bonding; the paper has none. A change of temperature that relieves the steel gets no credit.
    NaN where no amount of CFRP is enough.
    """
    restrained_mpa = np.maximum(steel_modulus_mpa * expansion_difference_per_c * temperature_fall_c, 0)
    spare_mpa = original_stress_mpa - dead_stress_mpa - restrained_mpa
    return np.where(spare_mpa > 0, section_loss / (1 - section_loss) * original_stress_mpa / spare_mpa, np.nan)


class AxialMember(BondedMember):
    """A tie with CFRP bonded symmetrically."""

    type: Literal["axial"] = Field(description="The member type")
    stiffness_ratio: float | None = Field(
        None, ge=0, le=20, description="Axial stiffness of the CFRP over the steel's; or give both areas"
    )
    dead_stress_mpa: Stress = Field(0, description="Stress from permanent load, locked in before bonding")
    steel: AxialSteel = Field(AxialSteel(), description="The steel")
    cfrp: AxialCfrp = Field(AxialCfrp(), description="The CFRP")
    adhesive: CheckedAdhesive = Field(CheckedAdhesive(), description="The glue lines")
    corrosion: Corrosion | None = Field(None, description="Sizing after corrosion")

    @model_validator(mode="after")
    def _one_source_of_stiffness(self) -> Self:
        if self.stiffness_ratio is not None and self.cfrp.area_mm2 is not None:
            raise ValueError("stiffness_ratio and cfrp.area_mm2 say the same thing twice; remove one")
        sizes = (self.steel.area_mm2, self.cfrp.area_mm2, self.cfrp.modulus_mpa)
        if self.stiffness_ratio is None and None in sizes:
            raise ValueError("give stiffness_ratio, or else steel.area_mm2, cfrp.area_mm2 and cfrp.modulus_mpa")
        if self.steel.area_beyond_plate_mm2 is not None and self.steel.area_mm2 is None:
            raise ValueError("steel.area_beyond_plate_mm2 needs steel.area_mm2, the area under the CFRP; give both")
        return self

    @model_validator(mode="after")
    def _plate_can_be_made(self) -> Self:
        self.cfrp.require_buildable()
        if self.cfrp.thickness_mm is None and self.adhesive.design_strength_mpa is not None:
            raise ValueError("adhesive.design_strength_mpa cannot be checked without cfrp.thickness_mm; add that")
        return self

    @property
    def locations(self) -> dict[str, str]:
        return {"steel": "the steel under the CFRP, away from its ends"}

    @property
    def _ratio(self) -> float:
        if self.stiffness_ratio is not None:
            return self.stiffness_ratio
        assert self.cfrp.area_mm2
        assert self._cfrp_mm2_per_ratio
        return self.cfrp.area_mm2 / self._cfrp_mm2_per_ratio

    @property
    def _cfrp_mm2_per_ratio(self) -> float | None:
        if self.steel.area_mm2 is None or self.cfrp.modulus_mpa is None:
            return None
        return self.steel.area_mm2 * self.steel.modulus_mpa / self.cfrp.modulus_mpa

    @property
    def _expansion_difference_per_c(self) -> float:
        return self.steel.expansion_per_c - self.cfrp.expansion_per_c

    def response(self, location: str) -> Response:
        return Response(
            live_stress_factor=live_stress_factor(self._ratio),
            thermal_stress_mpa_per_c=thermal_stress_mpa_per_c(
                self._ratio, self.steel.modulus_mpa, self._expansion_difference_per_c
            ),
            bonding_temperature_c=self.bonding_temperature_c,
            dead_stress_mpa=self.dead_stress_mpa,
            bare_dead_stress_mpa=self.dead_stress_mpa,
        )

    def _end_response(self, steps: int) -> BondResponse:
        stack = self.cfrp.end_stack(steps, self.steel, self._ratio, self.adhesive)
        per_mpa = Action(force_n=self.steel.end_share * stack.beam.area_mm2)
        return BondResponse.of(stack, self.bonding_temperature_c, per_mpa)

    def bond_response(self) -> BondResponse | str:
        if self.cfrp.thickness_mm is None:
            keys = "member.cfrp.thickness_mm" + " and modulus_mpa" * (self.cfrp.modulus_mpa is None)
            return f"the plate's thickness is not given; add {keys}"
        return self._end_response(self.cfrp.steps)

    def explain(self, location: str, working: Working) -> None:
        if "k_live" in working:
            return
        working.heading = SECTION
        working.given("E_s", "Modulus of the steel", self.steel.modulus_mpa, "MPa")
        explain_expansion(working, self.steel, self.cfrp)
        formula = ""
        if self.steel.area_mm2 and self.cfrp.area_mm2 and self.cfrp.modulus_mpa:
            working.given("A_s", "Area of the steel", self.steel.area_mm2, "mm²")
            working.given("E_f", "Modulus of the CFRP", self.cfrp.modulus_mpa, "MPa")
            working.given("A_f", "Area of the CFRP", self.cfrp.area_mm2, "mm²")
            formula = "E_f * A_f / (E_s * A_s)"
        working.step("r", "Stiffness of the CFRP over the steel's", formula, self._ratio)
        source = f"{_PAPER}, Eq. 7 and 14"
        explain_response(working, self.response(location), "1 / (1 + r)", THERMAL_FORMULA, "", source)

    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        found = Assessment(references=[REFERENCE])
        self.explain("steel", found.working)
        found.working.heading = CHECKS
        found.add("stiffness_ratio", "Stiffness of the CFRP over the steel's", self._ratio)
        found.assumptions.append("The CFRP is symmetric, and the steel's stress is that with the bond intact.")
        fall_c = self.corrosion.temperature_fall_c if self.corrosion else None
        met = states(self.bonding_temperature_c, exposure, live, -(fall_c or 0.0))
        self._add_peak_stress(found, met)
        self._add_bare_end(found, met)
        if self.corrosion is not None:
            self._add_sizing(found, self.corrosion, met, exposure)
        if self.cfrp.thickness_mm is not None:
            self._add_bond(found, met, -(fall_c or 0.0))
        return found

    def _add_bond(self, found: Assessment, met: list[State], change_c: float) -> None:
        cfrp, working = self.cfrp, found.working

        def check(into: Assessment, steps: int) -> BondResponse:
            response = self._end_response(steps)
            check_stress(into, response, self.adhesive, met)
            require_method_holds(into, response, cfrp.length_mm)
            return response

        check(found, cfrp.steps)
        if cfrp.length_mm is None:
            found.assumptions.append(
                "The plate is long enough to take up its force. Give member.cfrp.length_mm to have that checked."
            )
        formula = ""
        if cfrp.steps == 1 and cfrp.modulus_mpa and cfrp.thickness_mm:
            working.heading = BOND
            working.given("E_f", "Modulus of the CFRP", cfrp.modulus_mpa, "MPa")
            working.given("t_f", "Thickness of the plate on one face", cfrp.thickness_mm, "mm")
            share = "" if self.steel.end_share == 1 else " * A_s / A_end"
            strain = f"{{live}}{share} / E_s + (alpha_s - alpha_f) * {{change}}"
            formula = f"E_f * t_f * ({strain}) ** 2 / (2 * (1 + r{share}))"
        design_mpa = (self._shared_mpa(self.corrosion),) if self.corrosion else ()
        stepping = Stepping(cfrp.steps, cfrp.step_mm, cfrp.most_steps(cfrp.length_mm), check)
        found.bond = BondBrief(design_mpa, False, change_c, stepping, formula)

    def _add_peak_stress(self, found: Assessment, met: list[State]) -> None:
        response = self.response("steel")
        add_thermal_stresses(found, met, response.thermal_stress_mpa_per_c)
        stresses_mpa = [state.stress_mpa(response) for state in met]
        for key, word, pick in (("peak", "Highest", max), ("least", "Lowest", min)):
            label = f"{word} stress under the CFRP: dead, thermal and the year's {word.lower()} live"
            found.add(f"{key}_stress_mpa", label, pick(stresses_mpa), "MPa")
        # Thermal stress is balanced within the section, so it cannot buckle the member.
        warn_of_buckling(found, self.dead_stress_mpa + min(state.live_mpa for state in met))
        if self.steel.yield_mpa is None:
            found.assumptions.append(NO_YIELD_CHECK)
            return
        worst = max(met, key=lambda state: abs(state.stress_mpa(response)))
        peak_mpa, formula = abs(worst.stress_mpa(response)), f"abs({worst.stress_formula(found.working)})"
        found.working.step("sigma_peak", f"Largest stress under the CFRP: {worst.name}", formula, peak_mpa, "MPa")
        check_yield(found, "Peak stress against yield", peak_mpa, self.steel.yield_mpa)

    def _add_bare_end(self, found: Assessment, met: list[State]) -> None:
        steel, working = self.steel, found.working
        worst = max(met, key=lambda state: abs(self.dead_stress_mpa + state.live_mpa))
        end_mpa, scaling = abs(self.dead_stress_mpa + worst.live_mpa), ""
        if steel.area_mm2 and steel.area_beyond_plate_mm2:
            working.given("A_s", "Area of the steel", steel.area_mm2, "mm²")
            working.given("A_end", "Area of the steel beyond the CFRP", steel.area_beyond_plate_mm2, "mm²")
            end_mpa, scaling = end_mpa * self.steel.end_share, " * A_s / A_end"
        label = "Largest stress in the bare steel beyond the CFRP"
        found.add("beyond_plate_stress_mpa", label, end_mpa, "MPa")
        if steel.yield_mpa is None:
            return
        working.step("sigma_end", label, f"abs(sigma_dead + {worst.live_symbol(working)}){scaling}", end_mpa, "MPa")
        check_yield(found, "Stress beyond the CFRP against yield", end_mpa, steel.yield_mpa)
        if not scaling:
            found.assumptions.append(
                "The steel beyond the CFRP has the same section as under it. If it is sounder there, give "
                "member.steel.area_beyond_plate_mm2."
            )

    def _add_sizing(self, found: Assessment, corrosion: Corrosion, met: list[State], exposure: Exposure | None) -> None:
        per_c = self.steel.modulus_mpa * self._expansion_difference_per_c
        worst_fall_c = 0.0 - min(met, key=lambda state: per_c * state.change_c).change_c
        fall_c = worst_fall_c if corrosion.temperature_fall_c is None else corrosion.temperature_fall_c
        if corrosion.temperature_fall_c is None and exposure is None:
            found.warnings.append(
                "The CFRP is sized for no fall in temperature, which is unsafe outdoors. "
                "Add a [climate] with a file or site, or member.corrosion.temperature_fall_c."
            )
        target_mpa, dead_mpa = corrosion.original_stress_mpa, self.dead_stress_mpa
        found.assumptions.append(
            f"The sizing leaves member.dead_stress_mpa = {dead_mpa:g} in the corroded steel alone. "
            "The CFRP shares the rest of the original load."
        )
        materials = self.steel.modulus_mpa, self._expansion_difference_per_c
        required = finite(required_stiffness_ratio(corrosion.section_loss, target_mpa, fall_c, dead_mpa, *materials))
        limit_c = max(target_mpa - dead_mpa, 0.0) / per_c if per_c > 0 else None
        found.add("temperature_fall_c", "Fall that the sizing allows for", fall_c, "°C")
        found.add("limiting_fall_c", "Fall at which no CFRP is enough", limit_c, "°C")
        found.add("required_stiffness_ratio", "Stiffness ratio needed", required)
        if self._cfrp_mm2_per_ratio is not None:
            area_mm2 = None if required is None else required * self._cfrp_mm2_per_ratio
            found.add("required_cfrp_area_mm2", "CFRP area needed", area_mm2, "mm²")
        aim = f"{target_mpa:g} MPa at a fall of {fall_c:.1f} °C"
        if required is None:
            reason = f": the limiting fall is {limit_c:.1f} °C." if limit_c else "."
            remedy = f" Unload the member while it is bonded: {dead_mpa:g} MPa is locked in." if dead_mpa > 0 else ""
            found.warnings.append(f"No amount of CFRP can restore {aim}{reason}{remedy}")
        else:
            found.headline = (
                f"Restoring {aim} takes a stiffness ratio of {required:.3f}; the repair has {self._ratio:.3f}."
            )
        self._check_restored(found, corrosion, fall_c, "Stress against its level before corrosion", "sized")
        if per_c * worst_fall_c > max(per_c * fall_c, 0.0) + 1e-9:
            name = "Stress at the site's extreme against its level before corrosion"
            self._check_restored(found, corrosion, worst_fall_c, name, "site")

    def _shared_mpa(self, corrosion: Corrosion) -> float:
        """The part of the original load that comes after bonding, as stress in the corroded steel."""
        return max(corrosion.original_stress_mpa / (1 - corrosion.section_loss) - self.dead_stress_mpa, 0.0)

    def _check_restored(self, found: Assessment, corrosion: Corrosion, fall_c: float, name: str, tag: str) -> None:
        response, working, target_mpa = self.response("steel"), found.working, corrosion.original_stress_mpa
        thermal_mpa = max(-response.thermal_stress_mpa_per_c * fall_c, 0.0)
        stress_mpa = self.dead_stress_mpa + response.live_stress_factor * self._shared_mpa(corrosion) + thermal_mpa
        working.given("sigma_0", "Design stress before corrosion", target_mpa, "MPa")
        working.given("p", "Lost share of the area", corrosion.section_loss)
        working.given(f"Delta_T_{tag}", "Fall below the bonding temperature", fall_c, "°C")
        formula = f"sigma_dead + k_live * max(sigma_0 / (1 - p) - sigma_dead, 0) + max(-k_T * Delta_T_{tag}, 0)"
        working.step(f"sigma_{tag}", "Stress under the original load", formula, stress_mpa, "MPa", f"{_PAPER}, Eq. 8")
        found.check(name, stress_mpa, target_mpa, "MPa")
