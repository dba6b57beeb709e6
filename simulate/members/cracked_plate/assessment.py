"""Design figures and checks of a cracked plate: as the paper has it, then at the site."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from simulate.assessment.assessment import CHECKS, Assessment, BondBrief
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.sections import Part, outlines, rectangle
from simulate.assessment.states import NO_YIELD_CHECK, State, check_yield, states
from simulate.bond.glue_lines import chart_data
from simulate.members.cracked_plate.cycles import LoadCase, WorstCycle, held_at
from simulate.members.cracked_plate.inputs import MOST_LAYERS, Growth
from simulate.members.cracked_plate.notes import add_notes
from simulate.members.cracked_plate.plate import CrackedPlate
from simulate.members.cracked_plate.steps import INTENSITY_UNIT, explain_crack, explain_cycle
from simulate.members.cracked_plate.taper import add_taper
from simulate.results.member import Chart, Check, Outline

REFERENCE = (
    "Thay, V., Ozawa, T., Nakamura, H. and Matsui, T. Analytical study on permanent repair of fatigue "
    "cracks of welded gusset joints by externally bonded carbon fiber sheets."
)
PRACTICAL_LAYERS = 50  # Thay and others, section 2.3
# The design cycle is cheap to try, so its count goes on well past what could be built.
MOST_DESIGN_LAYERS = 2000
# Steels in air grow 30 to 200 nm a cycle at this range of K. A constant in N and mm gives about a thirtieth of that.
TYPICAL_DELTA_K, SLOWEST_GROWTH_NM = 20, 20


def _add_case(found: Assessment, prefix: str, name: str, case: LoadCase) -> WorstCycle:
    worst = case.worst(case.plate.cfrp.layers)
    explain_cycle(found.working, case, worst, name, prefix.removesuffix("_") or "design")
    found.add(f"{prefix}delta_k", f"{name}: ΔK", worst.delta_k, INTENSITY_UNIT)
    found.add(f"{prefix or 'repaired_'}stress_ratio", f"{name}: stress ratio", worst.stress_ratio)
    found.add(f"{prefix}threshold_delta_k", f"{name}: threshold", worst.threshold, INTENSITY_UNIT)
    name = f"{name}: ΔK against its threshold"
    found.checks.append(
        Check(name=name, demand=worst.delta_k, capacity=worst.threshold, unit=INTENSITY_UNIT, passes=not worst.grows)
    )
    return worst


def assess(member: CrackedPlate, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
    found = Assessment(references=[REFERENCE], cross_section=_cross_section(member))
    explain_crack(found.working, member)
    steady_mpa, (lowest_mpa, highest_mpa) = member.steady_stress_mpa, member.design_cycle_mpa
    design_live = LiveExtremes(lowest_mpa - steady_mpa, highest_mpa - steady_mpa)
    cases = {"Design cycle": held_at(member, [0.0], design_live, held_open=False)}
    _add_design(found, member, cases["Design cycle"])

    changes_c = [state.change_c for state in states(member.bonding_temperature_c, exposure)]
    in_service = held_at(member, changes_c, live or design_live, member.welded)
    if exposure is not None:
        cases |= _add_site(found, member, exposure, in_service)
    elif live is not None:
        cases["Live load"] = in_service
        _add_case(found, "live_", "The largest live cycle", in_service)
    elif member.welded:
        _add_held_open(found, in_service)
    found.charts.append(_layers_chart(member, cases))

    bounds = [design_live] if live is None else [design_live, live]
    widest = LiveExtremes(min(each.lowest_mpa for each in bounds), max(each.highest_mpa for each in bounds))
    met = states(member.bonding_temperature_c, exposure, widest)
    grows = exposure is not None and cases["Both together"].worst(member.cfrp.layers).grows
    _add_fracture(found, member, met)
    _add_net_section(found, member, met, grows=grows)
    if member.cfrp.layers:
        add_taper(found, member, met)
        found.bond = BondBrief((design_live.lowest_mpa, design_live.highest_mpa), design_repeats=True)
    _require_metres(found, member.growth)
    add_notes(found, member, exposure, live)
    return found


def _add_held_open(found: Assessment, case: LoadCase) -> None:
    """With neither site nor loads the checks are the paper's, so say what a weld would do to them."""
    required = case.least_layers(MOST_DESIGN_LAYERS)
    found.add("welded_required_layers", "Layers that arrest the crack if a weld holds it open", required)
    if case.worst(case.plate.cfrp.layers).grows:
        found.headline += " If a weld holds the crack open, it grows."
        found.warnings.append(
            "The design cycle is judged as in the paper, with no residual stress. Held open by a weld, the crack "
            "grows under it: add [[loads]] and a [climate] for its life. "
            "If there is no weld, set member.welded = false."
        )


def _require_metres(found: Assessment, growth: Growth) -> None:
    rate_nm = 1e9 * growth.coefficient * TYPICAL_DELTA_K**growth.exponent
    converted = growth.coefficient * 1000 ** (growth.exponent / 2 - 1)
    advice = (
        f"member.growth.coefficient = {growth.coefficient:g} is too slow for steel, so the lives are too long. "
        f"It must be in metres and MPa √m. If yours is in N and mm, give {converted:.3g}."
    )
    name = f"crack growth at a ΔK of {TYPICAL_DELTA_K} {INTENSITY_UNIT}"
    found.require(name, rate_nm, SLOWEST_GROWTH_NM, "nm a cycle", advice, least=True)


def _add_design(found: Assessment, member: CrackedPlate, design: LoadCase) -> None:
    layers, required = member.cfrp.layers, design.least_layers(MOST_DESIGN_LAYERS)
    ratio = member.stiffness_ratio(layers, member.crack_half_length_mm)
    found.add("stiffness_ratio", "Stiffness of the sheets over the net steel's", ratio)
    found.add("bare_delta_k", "Design cycle: ΔK with no repair", design.worst(0).delta_k, INTENSITY_UNIT)
    _add_case(found, "", "Design cycle", design)
    label = "Layers that arrest the crack under the design cycle"
    found.add("required_layers", label, required)
    if required is not None:
        found.working.given("n_req", label, required, "", "The steps above, for each number of layers in turn")
    found.working.given("n_max", "Practical limit of layers", PRACTICAL_LAYERS, "", "Thay and others, section 2.3")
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


def _add_site(found: Assessment, member: CrackedPlate, exposure: Exposure, shifted: LoadCase) -> dict[str, LoadCase]:
    """Judge temperature alone, the live cycle at the extremes, and the two together; return those cases."""
    layers, bonding_c = member.cfrp.layers, member.bonding_temperature_c
    # The swing between the design extremes comes last. It is no yearly cycle, but arrest must outlast it.
    ranges_c = np.r_[exposure.cycle_ranges_c, exposure.hot_c - exposure.cold_c]
    means_c = np.r_[exposure.cycle_means_c, (exposure.hot_c + exposure.cold_c) / 2] - bonding_c
    counted = slice(exposure.cycle_ranges_c.size or None)
    thermal = LoadCase(member, ranges_c[counted], means_c[counted], LiveExtremes(0.0, 0.0), member.welded)
    together = replace(shifted, ranges_c=np.r_[ranges_c, shifted.ranges_c], means_c=np.r_[means_c, shifted.means_c])
    per_c = abs(member.response("crack").thermal_stress_mpa_per_c) * member.initial_intensity_per_mpa
    required = together.least_layers(MOST_LAYERS)
    found.add("thermal_delta_k_per_c", "ΔK for each degree of swing", per_c, f"{INTENSITY_UNIT}/°C")
    found.add("daily_thermal_delta_k", "ΔK of the mean day", per_c * exposure.mean_daily_range_c, INTENSITY_UNIT)
    largest_k = per_c * float(thermal.ranges_c.max())
    found.add("largest_thermal_delta_k", "ΔK of the largest thermal cycle", largest_k, INTENSITY_UNIT)
    _add_case(found, "thermal_", "Temperature alone", thermal)
    growing = thermal.uses(np.array([layers]))[0, : exposure.cycles_per_year.size] > 1
    label = "Thermal cycles a year over the threshold"
    found.add("thermal_growth_cycles_per_year", label, float(exposure.cycles_per_year @ growing))
    _add_case(found, "shifted_", "Live cycle at the worse extreme", shifted)
    worst = _add_case(found, "site_", "Temperature and live load together", together)
    found.add("arrested_at_site", "The crack stays arrested at the site", not worst.grows)
    found.add(
        "shifted_required_layers",
        "Layers that keep the live cycle below the threshold at both extremes",
        shifted.least_layers(MOST_LAYERS),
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
        "none passes it, even if the century's largest live stress comes at the site's design extremes."
    )
    return {"Temperature alone": thermal, "Live cycle at the worse extreme": shifted, "Both together": together}


def _add_fracture(found: Assessment, member: CrackedPlate, met: list[State]) -> None:
    response, working = member.response("crack"), found.working
    worst = max(met, key=lambda state: state.stress_mpa(response))
    peak_k = worst.stress_mpa(response) * member.initial_intensity_per_mpa
    final_mm, reason = member.final_half_length
    found.add("peak_k", "Highest stress intensity of the initial crack", peak_k, INTENSITY_UNIT)
    found.add("final_half_length_mm", "Half-length that ends the life", final_mm, "mm")
    ending = f"The life ends when the crack's tips reach {reason}, {final_mm:g} mm from the centre"
    toughness = member.growth.toughness
    if toughness is None:
        found.assumptions.append(f"{ending}. Fracture is not checked; give member.growth.toughness for that.")
    else:
        found.assumptions.append(
            f"{ending}, or sooner if the stress intensity reaches the toughness. Residual stress from welding is not "
            "added to that intensity."
        )
        working.heading = CHECKS
        formula = f"Y_0 * ({worst.stress_formula(working)})"
        working.step("K_max", f"Highest stress intensity: {worst.name}", formula, peak_k, INTENSITY_UNIT)
        working.given("K_c", "Fracture toughness", toughness, INTENSITY_UNIT)
        found.check("Peak stress intensity against toughness", peak_k, toughness, INTENSITY_UNIT)


def _add_net_section(found: Assessment, member: CrackedPlate, met: list[State], *, grows: bool) -> None:
    if member.steel.yield_mpa is None:
        found.assumptions.append(NO_YIELD_CHECK)
        return
    response, working = member.response("crack"), found.working
    worst = max(met, key=lambda state: abs(state.stress_mpa(response)))
    net_mpa = abs(worst.stress_mpa(response)) / (1 - 2 * member.crack_half_length_mm / member.steel.width_mm)
    working.heading = CHECKS
    formula = f"abs({worst.stress_formula(working)}) / (1 - xi)"
    working.step("sigma_net", f"Stress beside the initial crack: {worst.name}", formula, net_mpa, "MPa")
    check_yield(found, "Stress on the net section against yield", net_mpa, member.steel.yield_mpa)
    longest_mm = member.steel.width_mm / 2 * (1 - abs(worst.stress_mpa(response)) / member.steel.yield_mpa)
    if grows and longest_mm > member.crack_half_length_mm:
        advice = (
            "The net section yields before the crack reaches the length that ends its life, so that life is too "
            f"long. Set member.critical_half_length_mm to {np.floor(100 * longest_mm) / 100:g}."
        )
        found.require("half-length that ends the life", member.final_half_length[0], longest_mm, "mm", advice)


def _layers_chart(member: CrackedPlate, cases: Mapping[str, LoadCase]) -> Chart:
    most = max(PRACTICAL_LAYERS, member.cfrp.layers) + 10
    layers = np.arange(0, most + 1, 1 + most // 80)
    lines = {name: (layers.astype(float), case.worst_uses(layers)) for name, case in cases.items()}
    lines["Threshold"] = np.array([0.0, most]), np.ones(2)
    return Chart(
        name="crack_arrest",
        title="Arrest against the number of layers",
        caption="Each case's worst cycle, against the threshold at its own stress ratio. Above 1 it grows.",
        x_label="Layers on each face",
        y_label="ΔK over its threshold",
        data=chart_data(lines),
    )


def _cross_section(member: CrackedPlate) -> list[Outline]:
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
