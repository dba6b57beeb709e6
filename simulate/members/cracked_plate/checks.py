"""The cracked plate's design figures and checks: as the paper has it, then at the site."""

from functools import partial

import numpy as np

from simulate.assessment.advice import Advice, counts_from
from simulate.assessment.assessment import Assessment, BondBrief
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.states import State, states
from simulate.bond.glue_lines import check_stress, require_method_holds
from simulate.bond.mechanics.peak_stresses import Peaks, peaks, profiles_in
from simulate.facts.messages import Message
from simulate.members.cracked_plate import assumptions, findings
from simulate.members.cracked_plate.explanation import (
    REQUIRED_LAYERS,
    SHEET_STIFFNESS,
    delta_k_label,
    explain_crack,
    explain_cycle,
    explain_fracture,
    explain_layers,
    explain_net_section,
    threshold_label,
)
from simulate.members.cracked_plate.figures import arrest_chart, cross_section, taper_chart
from simulate.members.cracked_plate.findings import INTENSITY_UNIT, PRACTICAL_LAYERS
from simulate.members.cracked_plate.inputs import FRACTURE, MOST_LAYERS, CrackedPlate
from simulate.members.cracked_plate.mechanics.cycles import LoadCase, SiteCases, WorstCycle, held_at, site_cases
from simulate.members.cracked_plate.mechanics.net_section import net_stress_mpa, yielding_size_mm
from simulate.members.cracked_plate.mechanics.plate import (
    crack_end,
    initial_intensity_per_mpa,
    sheet_stiffness_ratio,
    steel_response,
)
from simulate.members.cracked_plate.mechanics.taper import end_response, half_stack, with_square_end
from simulate.members.questions import YIELD
from simulate.members.shared_checks import NO_YIELD_CHECK, check_yield
from simulate.results.member import Check

# The design cycle is cheap to try, so its count goes on well past what could be built.
MOST_DESIGN_LAYERS = 2000

_DESIGN = Message("crack.design-case", "Design cycle")
_THERMAL = Message("crack.thermal-case", "Temperature alone")
_SHIFTED = Message("crack.shifted-case", "Live cycle at the worse extreme")


def assess_cracked_plate(plate: CrackedPlate, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
    """Return whether the crack is arrested, and the checks of fracture, the net section and the glue lines."""
    assessment = Assessment(references=[findings.REFERENCE], cross_section=cross_section(plate))
    explain_crack(assessment.working, plate)
    lowest_mpa, highest_mpa = plate.design_cycle_mpa
    design_live = LiveExtremes(lowest_mpa - plate.steady_design_mpa, highest_mpa - plate.steady_design_mpa)
    design = held_at(plate, [0.0], design_live, held_open=False)
    if plate.cfrp is None:
        _add_bare_design(assessment, design)
    else:
        _add_design(assessment, plate, design)

    charted = {_DESIGN: design}
    grows_in_service = False
    changes_c = [state.change_c for state in states(plate.bonding_temperature_c, exposure)]
    in_service = held_at(plate, changes_c, live or design_live, plate.welded)
    if exposure is not None and plate.takes_climate:
        site = site_cases(plate, exposure, in_service)
        _add_temperature_alone(assessment, plate, exposure, site.thermal)
        grows_in_service = _add_site_arrest(assessment, plate, site).grows
        charted[_THERMAL] = site.thermal
        charted[_SHIFTED] = site.shifted
        charted[Message("crack.together-line", "Both together")] = site.together
    elif live is not None:
        worst = _check_case(assessment, "live", Message("crack.live-case", "The largest live cycle"), in_service)
        grows_in_service = worst.grows
        charted[Message("crack.live-line", "Live load")] = in_service
    elif plate.welded:
        _add_held_open(assessment, in_service)
    if plate.cfrp is not None:
        assessment.draw(partial(arrest_chart, plate, charted))

    all_states = states(plate.bonding_temperature_c, exposure, _envelope(design_live, live))
    _check_fracture(assessment, plate, all_states)
    if plate.growth.toughness is None:
        assessment.ask(FRACTURE)
    _check_net_section(assessment, plate, all_states, grows=grows_in_service)
    if plate.layers:
        _check_sheet_ends(assessment, plate, all_states)
        assessment.bond = BondBrief((design_live.lowest_mpa, design_live.highest_mpa), design_repeats=True)
    findings.require_metres(assessment, plate.growth)
    assumptions.note_loads(assessment, plate, exposure, live)
    assumptions.note_assumptions(assessment, plate)
    return assessment


def _envelope(design: LiveExtremes, loads: LiveExtremes | None) -> LiveExtremes:
    """Return the lowest and the highest live stress of the design cycle and any loads."""
    if loads is None:
        return design
    return LiveExtremes(min(design.lowest_mpa, loads.lowest_mpa), max(design.highest_mpa, loads.highest_mpa))


def _check_case(assessment: Assessment, tag: str, name: Message, case: LoadCase) -> WorstCycle:
    """Record a case's worst cycle, check it against its threshold, and return it.

    `tag` tells the keys and symbols of the case from those of the others.
    """
    worst = case.worst(case.plate.layers)
    explain_cycle(assessment.working, case, worst, name, tag)
    # The design case has the plain keys, but for "stress_ratio", which is an input.
    prefix = "" if tag == "design" else f"{tag}_"
    ratio_key = "repaired_stress_ratio" if tag == "design" else f"{tag}_stress_ratio"
    assessment.add(f"{prefix}delta_k", delta_k_label(name), worst.delta_k, INTENSITY_UNIT)
    assessment.add(ratio_key, Message("crack.stress-ratio", "{case}: stress ratio", case=name), worst.stress_ratio)
    assessment.add(f"{prefix}threshold_delta_k", threshold_label(name), worst.threshold, INTENSITY_UNIT)
    check = Check(
        key=f"crack.{tag}-arrest",
        name=Message("crack.arrest", "{case}: ΔK against its threshold", case=name),
        demand=worst.delta_k,
        capacity=worst.threshold,
        unit=INTENSITY_UNIT,
        passes=not worst.grows,
    )
    assessment.checks.append(check)
    assessment.in_place_of_life.add(check.key)
    return worst


def _add_bare_design(assessment: Assessment, design: LoadCase) -> None:
    """Check whether the design cycle grows the crack in a plate that has no sheets."""
    worst = _check_case(assessment, "design", _DESIGN, design)
    assessment.headline = findings.bare_headline(grows=worst.grows)


def _add_design(assessment: Assessment, plate: CrackedPlate, design: LoadCase) -> None:
    """Check the design cycle as the paper does, and check the layers that it needs against their practical limit."""
    layers = plate.layers
    assessment.add("stiffness_ratio", SHEET_STIFFNESS, sheet_stiffness_ratio(plate, layers, plate.crack_mm))
    label = Message("crack.bare-delta-k", "Design cycle: ΔK with no repair")
    assessment.add("bare_delta_k", label, design.worst(0).delta_k, INTENSITY_UNIT)
    _check_case(assessment, "design", _DESIGN, design)

    required_layers = design.least_layers(MOST_DESIGN_LAYERS)
    assessment.add("required_layers", REQUIRED_LAYERS, required_layers)
    explain_layers(assessment.working, required_layers)
    assessment.headline = findings.design_headline(layers, required_layers)
    name = Message("crack.layers-needed", "Layers needed against the practical limit")
    passes = required_layers is not None and required_layers <= PRACTICAL_LAYERS
    assessment.checks.append(
        Check(name=name, demand=required_layers, capacity=PRACTICAL_LAYERS, unit="layers", passes=passes)
    )
    assessment.in_place_of_life.add(name.id)
    if layers and required_layers:
        subject = Message("crack.governing-layers", "least sufficient number of layers that arrests the design cycle")
        candidates = counts_from(required_layers, MOST_LAYERS)
        assessment.advice.append(Advice("governing_layers", subject, "", "member.cfrp.layers", candidates))
    if layers > PRACTICAL_LAYERS:
        assessment.warn(
            Message(
                "crack.over-practical-limit",
                "{layers} layers is over the practical limit of about {most} for vacuum infusion, beyond which a "
                "further layer gains little.",
                layers=layers,
                most=PRACTICAL_LAYERS,
            )
        )


def _add_held_open(assessment: Assessment, case: LoadCase) -> None:
    """Record what a weld would do to the design cycle. With neither site nor loads, the checks leave it out."""
    if case.plate.cfrp is not None:
        label = Message("crack.welded-required-layers", "Layers that arrest the crack if a weld holds it open")
        assessment.add("welded_required_layers", label, case.least_layers(MOST_DESIGN_LAYERS))
    if case.worst(case.plate.layers).grows:
        findings.warn_of_weld(assessment, case.plate)


def _add_temperature_alone(assessment: Assessment, plate: CrackedPlate, exposure: Exposure, thermal: LoadCase) -> None:
    """Record the ranges of K from the site's cycles of temperature, check the worst, and count those that grow it."""
    delta_k_per_c = abs(steel_response(plate).thermal_stress_mpa_per_c) * initial_intensity_per_mpa(plate)
    label = Message("crack.delta-k-per-degree", "ΔK for each degree of swing")
    assessment.add("thermal_delta_k_per_c", label, delta_k_per_c, f"{INTENSITY_UNIT}/°C")
    label = Message("crack.daily-delta-k", "ΔK of the mean day")
    assessment.add("daily_thermal_delta_k", label, delta_k_per_c * exposure.mean_daily_range_c, INTENSITY_UNIT)
    label = Message("crack.largest-thermal-delta-k", "ΔK of the largest thermal cycle")
    assessment.add("largest_thermal_delta_k", label, delta_k_per_c * float(thermal.ranges_c.max()), INTENSITY_UNIT)
    _check_case(assessment, "thermal", _THERMAL, thermal)

    utilisations = thermal.utilisations(np.array([plate.layers]))[0]
    grows = utilisations[: exposure.cycles_per_year.size] > 1
    growing_per_year = exposure.cycles_per_year @ grows.astype(float)
    label = Message("crack.growing-cycles", "Thermal cycles a year over the threshold")
    assessment.add("thermal_growth_cycles_per_year", label, float(growing_per_year))


def _add_site_arrest(assessment: Assessment, plate: CrackedPlate, site: SiteCases) -> WorstCycle:
    """Check the live cycle at the extremes and with the cycles of temperature, and return the worst of the latter."""
    _check_case(assessment, "shifted", _SHIFTED, site.shifted)
    name = Message("crack.together-case", "Temperature and live load together")
    worst = _check_case(assessment, "site", name, site.together)
    label = Message("crack.arrested-at-site", "The crack stays arrested at the site")
    assessment.add("arrested_at_site", label, not worst.grows)
    label = Message(
        "crack.shifted-required-layers", "Layers that keep the live cycle below the threshold at both extremes"
    )
    assessment.add("shifted_required_layers", label, site.shifted.least_layers(MOST_LAYERS))
    required_layers = site.together.least_layers(MOST_LAYERS)
    label = Message("crack.site-required-layers", "Layers that arrest the crack at the site")
    assessment.add("site_required_layers", label, required_layers)
    findings.note_site(assessment, plate.layers, required_layers, grows=worst.grows)
    return worst


def _check_fracture(assessment: Assessment, plate: CrackedPlate, all_states: list[State]) -> None:
    """Record the initial crack's highest stress intensity and what ends the life, and check any given toughness."""
    response = steel_response(plate)
    worst = max(all_states, key=lambda state: state.stress_mpa(response))
    peak_k = worst.stress_mpa(response) * initial_intensity_per_mpa(plate)
    label = Message("crack.peak-intensity", "Highest stress intensity of the initial crack")
    assessment.add("peak_k", label, peak_k, INTENSITY_UNIT)
    if plate.is_edge_crack:
        label = Message("crack.edge-final-quantity", "Length that ends the life")
        assessment.add("final_length_mm", label, crack_end(plate).size_mm, "mm")
    else:
        label = Message("crack.final-quantity", "Half-length that ends the life")
        assessment.add("final_half_length_mm", label, crack_end(plate).size_mm, "mm")
    assessment.assume(findings.end_of_life(plate))
    toughness = plate.growth.toughness
    if toughness is not None:
        explain_fracture(assessment.working, plate, worst, peak_k, toughness)
        name = Message("crack.fracture", "Peak stress intensity against toughness")
        assessment.check(name, peak_k, toughness, INTENSITY_UNIT)


def _check_net_section(assessment: Assessment, plate: CrackedPlate, all_states: list[State], *, grows: bool) -> None:
    """Check the steel beside the initial crack against yield. If the crack grows, its life must end before yield."""
    yield_mpa = plate.steel.yield_mpa
    if yield_mpa is None:
        assessment.assume(NO_YIELD_CHECK)
        assessment.ask(YIELD)
        return
    response = steel_response(plate)
    worst = max(all_states, key=lambda state: abs(state.stress_mpa(response)))
    gross_mpa = abs(worst.stress_mpa(response))
    net_mpa = net_stress_mpa(plate, gross_mpa)
    explain_net_section(assessment.working, plate, worst, net_mpa)
    check_yield(assessment, Message("crack.net-yield", "Stress on the net section against yield"), net_mpa, yield_mpa)
    yielding_mm = yielding_size_mm(plate, gross_mpa, yield_mpa)
    if grows and yielding_mm > plate.crack_mm:
        findings.require_end_before_yield(assessment, plate, yielding_mm)


def _check_sheet_ends(assessment: Assessment, plate: CrackedPlate, all_states: list[State]) -> None:
    """Record and check the shear lag and the glue lines' stresses in every state, beside those of a square end."""
    stack = half_stack(plate)
    response = end_response(plate, stack)
    steel_n = stack.beam.modulus_mpa * stack.beam.area_mm2
    sheets_n = sum(ply.stiffness_n for ply in stack.front)
    steel_share = steel_n / (steel_n + sheets_n)  # Thay and others, Eq. 1
    under_unit_stress = response.profiles[1]
    share_with_lag = float(under_unit_stress.parts.centre_mpa[0, 0])
    label = Message("crack.steel-share", "Share of the load left in the uncracked steel")
    assessment.add("reduction_factor", label, steel_share)
    label = Message("crack.steel-share-with-lag", "The same with shear lag, at the crack's section")
    assessment.add("taper_reduction_factor", label, share_with_lag)

    tapered = profiles_in(response, all_states)
    square = profiles_in(end_response(plate, with_square_end(stack)), all_states)
    _add_glue_peaks(assessment, peaks(tapered), peaks(square))
    check_stress(assessment, response, plate.adhesive, all_states)
    require_method_holds(assessment, response)
    findings.require_small_lag(assessment, share_with_lag / steel_share - 1)
    assessment.assume(findings.shape_of_ends(plate, stack.front[0].length_mm))
    by_state_mpa = [peaks([profile]).principal_mpa.max() for profile in tapered]
    worst = int(np.argmax(by_state_mpa))
    assessment.draw(partial(taper_chart, plate, all_states[worst], tapered[worst], square[worst]))


def _add_glue_peaks(assessment: Assessment, tapered: Peaks, square: Peaks) -> None:
    """Record the largest stresses in any glue line, with the ends as designed and square."""
    label = Message("crack.peak-shear", "Peak shear in the glue lines, at the largest load")
    assessment.add("taper_peak_shear_mpa", label, float(tapered.shear_mpa.max()), "MPa")
    label = Message("crack.peak-peel", "Peak tensile peel in the glue lines, at the largest load")
    assessment.add("taper_peak_peel_mpa", label, float(tapered.peel_mpa.max()), "MPa")
    label = Message("crack.peak-principal", "Peak principal stress in the glue lines, at the largest load")
    assessment.add("taper_peak_principal_mpa", label, float(tapered.principal_mpa.max()), "MPa")
    label = Message("crack.square-end-principal", "The same with a square end")
    assessment.add("square_end_principal_mpa", label, float(square.principal_mpa.max()), "MPa")
