"""Design figures and checks of a cracked plate: as the paper has it, then at the site."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from simulate.members.base import Assessment, Exposure, LiveExtremes
from simulate.members.cracked_plate.cycles import Cycles, held_at, thermal_cycles
from simulate.members.cracked_plate.inputs import MOST_LAYERS, Growth
from simulate.members.cracked_plate.intensity import Verdict
from simulate.members.cracked_plate.taper import add_taper
from simulate.members.glue_lines import chart_data
from simulate.members.sections import Part, outlines, rectangle
from simulate.results import Chart, Check, Outline

if TYPE_CHECKING:
    from simulate.members.cracked_plate.member import CrackedPlateMember

REFERENCE = (
    "Thay, V., Ozawa, T., Nakamura, H. and Matsui, T. Analytical study on permanent repair of fatigue "
    "cracks of welded gusset joints by externally bonded carbon fiber sheets."
)
PRACTICAL_LAYERS = 50  # Thay and others, section 2.3
# The design cycle is cheap to try, so its count goes on well past what could be built.
MOST_DESIGN_LAYERS = 2000
INTENSITY_UNIT = "MPa √m"


def _add_verdict(found: Assessment, prefix: str, case: str, verdict: Verdict) -> None:
    found.add(f"{prefix}delta_k", f"{case}: ΔK", verdict.delta_k, INTENSITY_UNIT)
    found.add(f"{prefix or 'repaired_'}stress_ratio", f"{case}: stress ratio", verdict.stress_ratio)
    found.add(f"{prefix}threshold_delta_k", f"{case}: threshold", verdict.threshold, INTENSITY_UNIT)
    found.checks.append(_threshold_check(case, verdict))


def _threshold_check(case: str, verdict: Verdict) -> Check:
    return Check(
        name=f"{case}: ΔK against its threshold",
        demand=verdict.delta_k,
        capacity=verdict.threshold,
        unit=INTENSITY_UNIT,
        passes=not verdict.grows,
    )


def assess(member: "CrackedPlateMember", exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
    found = Assessment(references=[REFERENCE], cross_section=_cross_section(member))
    steady_mpa = member.steady_stress_mpa
    design_live = LiveExtremes(*(stress_mpa - steady_mpa for stress_mpa in member.design_cycle_mpa))
    design = held_at([member.bonding_temperature_c], design_live)
    _add_design(found, member, design)
    _add_edge_effect(found, member, design)
    cases = {"Design cycle": design}

    temperatures_c = [member.bonding_temperature_c] if exposure is None else [exposure.cold_c, exposure.hot_c]
    if exposure is not None:
        cases |= _add_site(found, member, exposure, live or design_live)
    elif live is not None:
        cases["Live load"] = held_at(temperatures_c, live)
        _add_verdict(
            found, "live_", "The year's largest live cycle", cases["Live load"].verdict(member, member.cfrp.layers)
        )
    found.charts.append(_layers_chart(member, cases))

    bounds = [design_live] if live is None else [design_live, live]
    widest = LiveExtremes(min(each.lowest_mpa for each in bounds), max(each.highest_mpa for each in bounds))
    _add_fracture(found, member, held_at(temperatures_c, widest))
    if member.cfrp.layers:
        add_taper(
            found,
            member,
            [steady_mpa + widest.lowest_mpa, steady_mpa + widest.highest_mpa],
            [temperature_c - member.bonding_temperature_c for temperature_c in temperatures_c],
        )
    _add_notes(found, member, exposure, live)
    return found


def _add_design(found: Assessment, member: "CrackedPlateMember", design: Cycles) -> None:
    layers = member.cfrp.layers
    required = design.least_layers(member, MOST_DESIGN_LAYERS)
    found.add("stiffness_ratio", "Stiffness of the sheets over the net steel's", member.stiffness_ratio(layers))
    found.add("bare_delta_k", "Design cycle: ΔK with no repair", design.verdict(member, 0).delta_k, INTENSITY_UNIT)
    _add_verdict(found, "", "Design cycle", design.verdict(member, layers))
    found.add("required_layers", "Layers that arrest the crack under the design cycle", required)
    needed = "no number of layers arrests the crack" if required is None else f"arrest takes {required} layers a face"
    found.headline = f"At a steady temperature {needed}; the repair has {layers}."
    found.checks.append(
        Check(
            name="Layers needed against the practical limit",
            demand=required,
            capacity=PRACTICAL_LAYERS,
            unit="layers",
            passes=required is not None and required <= PRACTICAL_LAYERS,
        )
    )
    if layers > PRACTICAL_LAYERS:
        found.warnings.append(
            f"{layers} layers is over the practical limit of about {PRACTICAL_LAYERS} for vacuum infusion, "
            "beyond which a further layer gains little."
        )


def _add_edge_effect(found: Assessment, member: "CrackedPlateMember", design: Cycles) -> None:
    """Eq. 5 sends the stress to zero as the steel beside the crack runs out, so a longer crack can seem safer."""
    layers = member.cfrp.layers
    shorter = [
        member.model_copy(update={"crack_half_length_mm": share * member.crack_half_length_mm})
        for share in np.linspace(0.1, 1, 46).tolist()
    ]
    worst = max(shorter, key=lambda each: design.verdict(each, layers).delta_k)
    verdict = design.verdict(worst, layers)
    if verdict.delta_k <= 1.02 * design.verdict(member, layers).delta_k:
        return
    name = f"Design cycle on a shorter crack ({worst.crack_half_length_mm:.3g} mm)"
    found.checks.append(_threshold_check(name, verdict))
    found.warnings.append(
        "The crack is so long that the paper's load sharing gives it a lower ΔK than a shorter one would have. "
        "That comes from the formula, not from the plate: the layers needed and the life are on the unsafe side."
    )


def _add_site(
    found: Assessment, member: "CrackedPlateMember", exposure: Exposure, live: LiveExtremes
) -> dict[str, Cycles]:
    """Judge temperature alone, the live cycle at the extremes, and the two together; return those cases."""
    layers = member.cfrp.layers
    thermal, per_year = thermal_cycles(exposure)
    shifted = held_at([exposure.cold_c, exposure.hot_c], live)
    together = Cycles(np.r_[thermal.ranges_c, shifted.ranges_c], np.r_[thermal.means_c, shifted.means_c], live)
    per_c = abs(member.response_with(layers).thermal_stress_mpa_per_c) * member.initial_intensity_per_mpa
    alone, worst = thermal.verdict(member, layers), together.verdict(member, layers)
    required = together.least_layers(member, MOST_LAYERS)
    found.add("thermal_delta_k_per_c", "ΔK for each degree of swing", per_c, f"{INTENSITY_UNIT}/°C")
    found.add("daily_thermal_delta_k", "ΔK of the mean day", per_c * exposure.mean_daily_range_c, INTENSITY_UNIT)
    largest_k = per_c * float(thermal.ranges_c.max())
    found.add("largest_thermal_delta_k", "ΔK of the largest thermal cycle", largest_k, INTENSITY_UNIT)
    _add_verdict(found, "thermal_", "Temperature alone", alone)
    found.add(
        "thermal_growth_cycles_per_year", "Thermal cycles a year over the threshold", float(per_year @ alone.growing)
    )
    _add_verdict(found, "shifted_", "Live cycle at the worse extreme", shifted.verdict(member, layers))
    _add_verdict(found, "site_", "Temperature and live load together", worst)
    found.add("arrested_at_site", "The crack stays arrested at the site", not worst.grows)
    found.add(
        "shifted_required_layers",
        "Layers that keep the live cycle below the threshold at both extremes",
        shifted.least_layers(member, MOST_LAYERS),
    )
    found.add("site_required_layers", "Layers that arrest the crack at the site", required)
    found.headline += f" At this site the crack {'grows' if worst.grows else 'stays arrested'}."
    if required is None:
        found.warnings.append(
            f"No number of layers up to {MOST_LAYERS} arrests the crack at this site: more layers cut the "
            "live stress but raise the thermal stress. Judge the repair by its crack-growth life."
        )
    elif worst.grows:
        advice = " More layers raise the thermal stress." if required < layers else ""
        found.warnings.append(f"The crack grows at this site with {layers} layers, but not with {required}.{advice}")
    found.assumptions.append(
        "Each case at the site shows the cycle that is worst against its own threshold. Arrest means that "
        "none passes it, even if the largest live stress comes at the peak of the largest thermal cycle."
    )
    return {"Temperature alone": thermal, "Live cycle at the worse extreme": shifted, "Both together": together}


def _add_fracture(found: Assessment, member: "CrackedPlateMember", extremes: Cycles) -> None:
    peak_k = float(extremes.stresses_mpa(member, member.cfrp.layers)[1].max()) * member.initial_intensity_per_mpa
    final_mm, reason = member.final_half_length
    found.add("peak_k", "Highest stress intensity of the initial crack", peak_k, INTENSITY_UNIT)
    found.add("final_half_length_mm", "Half-length that ends the life", final_mm, "mm")
    ending = f"The life ends when the crack's tips reach {reason}, {final_mm:g} mm from the centre"
    toughness = member.growth.toughness
    if toughness is None:
        found.assumptions.append(f"{ending}. Fracture is not checked; give member.growth.toughness for that.")
    else:
        found.assumptions.append(
            f"{ending}, or sooner if the stress intensity reaches the toughness. Beyond the simulated years their peak "
            "stresses repeat, so simulate at least as many years as the life."
        )
        found.checks.append(Check.at_most("Peak stress intensity against toughness", peak_k, toughness, INTENSITY_UNIT))


def _add_notes(
    found: Assessment, member: "CrackedPlateMember", exposure: Exposure | None, live: LiveExtremes | None
) -> None:
    if exposure is None:
        found.warnings.append(
            "Temperature is left out, though a day's swing can stress the crack more than the repaired "
            "live load does. Add a [climate] with a file or site to see whether the crack stays arrested."
        )
    if live is not None:
        found.assumptions.append(
            "At the site and in the life, the loads take the place of member.nominal_stress_range_mpa. "
            f"They act on top of {member.steady_stress_mpa:.1f} MPa in the bare plate, "
            "the steady part of the design cycle."
        )
        if (range_mpa := live.highest_mpa - live.lowest_mpa) > 1.01 * member.nominal_stress_range_mpa:
            found.warnings.append(
                f"The loads reach a range of {range_mpa:.0f} MPa about once a year, more than the "
                f"{member.nominal_stress_range_mpa:g} MPa for which the required layers are counted."
            )
    found.assumptions += [
        "The sheets share the whole design cycle, its minimum included, as in a test that is loaded after "
        "the repair. Stress that was there before bonding stays in the steel alone: "
        f"member.dead_stress_mpa = {member.dead_stress_mpa:g}.",
        "Live and thermal stress follow from load sharing with the steel beside the initial crack. The "
        "sheets' bridging of the crack is left out, which errs on the safe side. Weld residual stress is "
        "left out too, which does not: add it to member.dead_stress_mpa.",
    ]
    if member.geometry_factor == 1:
        found.assumptions.append(
            "The plate is plain (member.geometry_factor = 1). With a welded gusset, the finite elements of "
            "Thay and others gave a 5 % higher ΔK after repair and needed up to three more layers."
        )
    if member.cfrp.gap_mm is None:
        found.assumptions.append(
            f"The sheets lie from {member.gap_mm / 2:g} to {member.sheet_edge_mm:g} mm on each side of the "
            "plate's centre. Give member.cfrp.gap_mm to move them."
        )
    growth, default = member.growth, Growth()
    recalled = [
        key for key in ("coefficient", "exponent", "base_threshold") if getattr(growth, key) == getattr(default, key)
    ]
    if recalled:
        found.assumptions.append(
            "Values from JSSC's safest growth curve were recalled and not checked against the standard: "
            + ", ".join(f"member.growth.{key} = {getattr(growth, key):g}" for key in recalled)
            + "."
        )


def _layers_chart(member: "CrackedPlateMember", cases: Mapping[str, Cycles]) -> Chart:
    most = max(PRACTICAL_LAYERS, member.cfrp.layers) + 10
    layers = np.arange(0, most + 1, 1 + most // 80)
    lines = {
        name: (layers.astype(float), np.array([cycles.verdict(member, int(n)).utilisation for n in layers]))
        for name, cycles in cases.items()
    }
    lines["Threshold"] = np.array([0.0, most]), np.ones(2)
    return Chart(
        name="crack_arrest",
        title="Arrest against the number of layers",
        caption="Each case's worst cycle, against the threshold at its own stress ratio. Above 1 it grows.",
        x_label="Layers on each face",
        y_label="ΔK over its threshold",
        data=chart_data(lines),
    )


def _cross_section(member: "CrackedPlateMember") -> list[Outline]:
    steel, sheets = member.steel, member.cfrp
    half_mm, glue_mm = steel.thickness_mm / 2, member.adhesive.thickness_mm
    parts = [
        Part("steel", rectangle(steel.width_mm, steel.thickness_mm, -half_mm)),
        Part("crack", rectangle(2 * member.crack_half_length_mm, steel.thickness_mm, -half_mm)),
    ]
    strip_mm, pack_mm = sheets.width_per_face_mm / 2, sheets.layers * sheets.layer_thickness_mm
    for side in (-1, 1) if sheets.layers else ():
        centre_mm = side * (member.sheet_edge_mm - strip_mm / 2)
        parts += [
            Part("adhesive", rectangle(strip_mm, glue_mm, half_mm, centre_mm)),
            Part("adhesive", rectangle(strip_mm, glue_mm, -half_mm - glue_mm, centre_mm)),
            Part("cfrp", rectangle(strip_mm, pack_mm, half_mm + glue_mm, centre_mm)),
            Part("cfrp", rectangle(strip_mm, pack_mm, -half_mm - glue_mm - pack_mm, centre_mm)),
        ]
    return outlines(parts)
