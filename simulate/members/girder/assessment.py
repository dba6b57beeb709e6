"""The girder's design figures, checks and notes."""

from dataclasses import replace

from simulate.assessment.assessment import CHECKS, Assessment, BondBrief, Stepping
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.sections import outlines
from simulate.assessment.states import State, add_thermal_stresses, states
from simulate.bond.mechanics.closed_form import EndLoading
from simulate.bond.mechanics.response import BondResponse
from simulate.members.girder.adhesive_stress import AdhesiveStress
from simulate.members.girder.design import Condition, Design, conditions
from simulate.members.girder.elastic import ElasticGirder, drawing
from simulate.members.girder.figures import moment_curvature_chart
from simulate.members.girder.flexure import Capacity, FibreSection, StrainPlane
from simulate.members.girder.inputs import NMM_PER_KNM, THICKEST_CFRP_MM, Girder, Sizing
from simulate.members.girder.live_load import checked_live_knm, end_loadings, traffic_moments_knm
from simulate.members.girder.notes import CHECKLIST, PEEL_REFERENCE, REFERENCE, add_limits
from simulate.members.girder.plate_end import live_loading
from simulate.members.girder.steps import KNM, explain_condition, explain_end_share, explain_section
from simulate.results.member import Check


def assess_girder(girder: Girder, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
    found = Assessment(cross_section=outlines(drawing(girder)))
    elastic, design = ElasticGirder.of(girder), Design.of(girder)
    explain_section(found.working, elastic)
    # Warmth stretches the plate towards rupture, and cold puts tension into the flange.
    met = states(girder.bonding_temperature_c, exposure if girder.is_repaired else None)
    capacities = {
        state: design.section(girder.cfrp.thickness_mm, state.change_c).capacity() if girder.cfrp else design.bare
        for state in met
    }
    capacity = capacities[met[0]]
    _add_section(found, elastic, design, capacity)
    allowable_knm = _add_allowable(found, design, capacities)
    traffic_knm = traffic_moments_knm(found, elastic, live)
    live_knm = checked_live_knm(found, girder, traffic_knm, allowable_knm)
    by_state = [[(each, state) for each in design.conditions(section)] for state, section in capacities.items()]
    for alike in zip(*by_state, strict=True):
        condition, state = min(alike, key=lambda pair: pair[0].capacity_knm)
        varies = any(other.capacity_knm != condition.capacity_knm for other, _ in alike)
        explain_condition(found.working, condition, live_knm, f", {state.temperature_name}" if varies else "")
        found.checks.append(_check(condition.wording, condition, live_knm))
    found.charts.append(moment_curvature_chart(design, capacity))
    if girder.is_repaired:
        _add_plate(found, elastic, design, capacity, met)
        given, traffic = end_loadings(found, girder, traffic_knm, allowable_knm)
        _add_bare_end(found, design, given + traffic)
        _add_bond(found, elastic, met, given, traffic)
    add_limits(found, elastic)
    return found


def _check(name: str, condition: Condition, live_knm: float) -> Check:
    # Judged by the live moment, so that rounding cannot fail the allowable moment itself.
    passes = bool(live_knm <= condition.allowable_live_knm)
    return Check(
        name=name, demand=condition.demand_knm(live_knm), capacity=condition.capacity_knm, unit=KNM, passes=passes
    )


def _moment_knm(state: StrainPlane | None) -> float | None:
    return None if state is None else state.moment_knm


def _add_section(found: Assessment, elastic: ElasticGirder, design: Design, capacity: Capacity) -> None:
    girder = design.girder
    sections = [("", "", elastic.strengthened, capacity)]
    if girder.is_repaired:
        sections = [
            ("bare_", ", bare", elastic.bare, design.bare),
            ("", ", strengthened", elastic.strengthened, capacity),
        ]
    for prefix, state, section, landmarks in sections:
        for key, label, value, unit in (
            ("rigidity_knm2", "Elastic rigidity", section.rigidity_nmm2 / 1e9, "kN m²"),
            ("neutral_axis_mm", "Neutral axis above the steel's underside", section.centroid_y_mm, "mm"),
            ("yield_moment_knm", "Yield moment", _moment_knm(landmarks.tension_yield), KNM),
            ("ultimate_moment_knm", "Ultimate moment", landmarks.ultimate.moment_knm, KNM),
            ("failure_mode", "Failure mode", landmarks.failure_mode, ""),
        ):
            found.add(prefix + key, label + state, value, unit)
        limit_knm, tension_knm = landmarks.elastic_limit_knm, _moment_knm(landmarks.tension_yield)
        if tension_knm is None or limit_knm < 0.999 * tension_knm:
            event = "the top flange yields" if landmarks.compression_yield else "it fails"
            found.add(prefix + "elastic_limit_moment_knm", f"Moment at which {event}{state}", limit_knm, KNM)
            found.warnings.append(
                f"In the{state[1:]} girder the tension flange is still elastic when {event}, at "
                f"{limit_knm:.0f} kN m. The service condition uses that as the yield moment."
            )
    label = "Flange stress from dead load" + " and prestress" * girder.is_repaired
    found.add("dead_stress_mpa", label, elastic.dead_stress_mpa(), "MPa")


def _add_plate(found: Assessment, elastic: ElasticGirder, design: Design, capacity: Capacity, met: list[State]) -> None:
    girder = design.girder
    found.checklist += CHECKLIST
    found.references += [REFERENCE, PEEL_REFERENCE]
    add_thermal_stresses(found, met, elastic.mismatch_stress_mpa(girder.expansion_difference_per_c))
    if girder.sizing is not None:
        _add_sizing(found, design, girder.sizing)
    gain_percent = design.stiffness_increase_percent(girder.plate.thickness_mm)
    found.add("stiffness_increase_percent", "Gain in rigidity", gain_percent, "%")
    found.add("design_rupture_strain", "Design rupture strain of the CFRP", girder.plate.design_strain)
    if capacity.ultimate.moment_knm < 0.999 * design.bare.ultimate.moment_knm:
        found.warnings.append(
            f"The strengthened section fails by {capacity.failure_mode} at "
            f"{capacity.ultimate.moment_knm:.0f} kN m, below the bare girder's ultimate moment of "
            f"{design.bare.ultimate.moment_knm:.0f} kN m. The factored condition uses the lower figure."
        )


def _add_allowable(found: Assessment, design: Design, capacities: dict[State, Capacity]) -> float:
    """Returns the allowable live moment in the worst state."""
    allowed_knm = {state: design.allowable_knm(section) for state, section in capacities.items()}
    bonded, *extremes = capacities
    for each in design.conditions(capacities[bonded]):
        label = f"Live moment that the {each.name} condition allows"
        found.add(f"{each.name}_live_moment_knm", label, each.allowable_live_knm, KNM)
    found.add(
        "allowable_live_moment_knm", "Allowable live moment" + ", as bonded" * bool(extremes), allowed_knm[bonded], KNM
    )
    found.add("governing_condition", "Condition that governs", design.governing(capacities[bonded]).name)
    for state in extremes:
        label = f"Allowable live moment at the {state.temperature} extreme"
        found.add(f"{state.temperature}_allowable_live_moment_knm", label, allowed_knm[state], KNM)
    worst = min(allowed_knm, key=allowed_knm.__getitem__)
    governing = design.governing(capacities[worst]).name
    found.headline = f"The allowable live moment is {allowed_knm[worst]:,.0f} kN m"
    if worst is not bonded:
        found.headline += f" at the {worst.temperature} extreme"
    if design.girder.is_repaired:
        bare_knm = design.allowable_knm(design.bare)
        gain_percent = 100 * (allowed_knm[bonded] / bare_knm - 1) if bare_knm else None
        found.add("bare_allowable_live_moment_knm", "Allowable live moment, bare, same factors", bare_knm, KNM)
        found.add("live_increase_percent", "Gain in allowable live moment, as bonded", gain_percent, "%")
        found.headline += f", against {bare_knm:,.0f} kN m for the bare girder"
    found.headline += f". The {governing} condition governs."
    if not allowed_knm[worst]:
        found.warnings.append(f"Dead load alone breaks the {governing} condition: no live load is allowed.")
    return allowed_knm[worst]


def _add_bare_end(found: Assessment, design: Design, static: list[EndLoading]) -> None:
    girder, working, bare = design.girder, found.working, design.bare
    if girder.steel_alone_moment_knm:
        bare = FibreSection(girder, dead_share=girder.end_moment_share).capacity()
    dead_knm = girder.dead_moment_knm * girder.end_moment_share
    live_knm = max(loading.moment_nmm for loading in static) / NMM_PER_KNM
    worst = max(
        conditions(girder, bare, None, dead_knm), key=lambda each: each.demand_knm(live_knm) / each.capacity_knm
    )
    working.heading = CHECKS
    explain_end_share(working, girder)
    working.step("M_D_end", "Dead moment at the plate's end", "k_end * M_D", dead_knm, KNM)
    formula = "k_end * M_L" if girder.live_pattern == "uniform" else "4 * M_L * a / L * (1.5 - 2 * a / L)"
    source = "The worst placing of the live load"
    working.step(
        "M_L_end", "Live moment at the plate's end", "" if girder.four_point else formula, live_knm, KNM, source
    )
    explain_condition(working, worst, live_knm, ", bare, at the plate's end", "_end")
    found.checks.append(_check("Bare section at the plate end, by its worse condition", worst, live_knm))


def _add_bond(
    found: Assessment, elastic: ElasticGirder, met: list[State], given: list[EndLoading], traffic: list[EndLoading]
) -> None:
    girder, cfrp = elastic.girder, elastic.girder.plate
    own = AdhesiveStress(elastic, cfrp.steps, met, given + traffic, traffic or given)
    own.describe(found)
    own.check(found)

    def check(into: Assessment, steps: int) -> BondResponse:
        other = replace(own, steps=steps)
        other.check(into)
        return other.response

    # The design load, as the stress at mid-span that gives its moment at the end, or at a support its shear
    unit = live_loading(girder, 1 / elastic.mpa_per_knm(elastic.bare))
    design_mpa = tuple(
        each.moment_nmm / unit.moment_nmm if each.moment_nmm else each.shear_n / unit.shear_n for each in given
    )
    stepping = Stepping(cfrp.steps, cfrp.step_mm, cfrp.most_steps(girder.plate_length_mm), check)
    found.bond = BondBrief(design_mpa, design_repeats=True, stepping=stepping)


def _add_sizing(found: Assessment, design: Design, sizing: Sizing) -> None:
    bare_knm = design.governing(design.bare).allowable_live_knm
    residual_knm = design.conditions(design.bare)[-1].allowable_live_knm
    wanted_knm, plate_mm = None, None
    if sizing.live_increase_percent is not None:
        wanted_knm = bare_knm * (1 + sizing.live_increase_percent / 100)
    if wanted_knm is not None and wanted_knm <= 0:
        found.warnings.append("The bare girder may carry no live load, so no percentage of it can be sized for.")
    elif wanted_knm is not None and wanted_knm > residual_knm:
        found.warnings.append(
            f"No amount of CFRP allows a live moment of {wanted_knm:.0f} kN m: the girder must survive the "
            f"loss of the plate, which limits it to {residual_knm:.0f} kN m."
        )
    else:
        plate_mm = design.least_plate_mm(wanted_knm, sizing.stiffness_increase_percent)
        if plate_mm is None:
            found.warnings.append(
                f"No plate of this width up to {THICKEST_CFRP_MM:g} mm thick gives the wanted increase."
            )
        else:
            found.assumptions.append(
                "The least CFRP is sized for bending at mid-span, as bonded. Enter it as member.cfrp.thickness_mm "
                "to check it hot and cold, and its bond."
            )
    area_mm2 = None if plate_mm is None else plate_mm * design.girder.plate.width_mm
    found.add("required_cfrp_thickness_mm", "Least CFRP thickness for the wanted increase", plate_mm, "mm")
    found.add("required_cfrp_area_mm2", "Least CFRP area for the wanted increase", area_mm2, "mm²")
