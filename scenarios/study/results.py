"""From an analysis to what is stored of it: a whole result, or a point of a study."""

from pathlib import Path

import pandas as pd

from climate_data.results import SourceFile
from reports.result import Result
from reports.study_data import StudyPoint, StudySite
from scenarios.assessment.analysis import Analysis
from scenarios.assessment.assumptions import load_results
from scenarios.assessment.provenance import input_values, provenance
from scenarios.format.scenario import Scenario, as_stored, with_full_paths
from scenarios.format.study_tables import studied_keys
from scenarios.study.fixed_input_warnings import varied_warnings
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.results.life import DetailResult
from simulate.results.member import Chart, MemberSheet
from simulate.traffic.loads import LoadFiles


def result_of(scenario: Scenario, analysis: Analysis, sources: list[SourceFile]) -> Result:
    """Return all that is stored of one run. `sources` are the files that it read."""
    loaded = analysis.loaded
    detail = _detail_result(scenario, analysis)
    findings = Findings()
    findings.extend(analysis.notes)
    findings.warn(*varied_warnings(scenario, studied_keys(scenario.sweep, scenario.solve)))
    if detail is not None:
        findings.cite(Message("study.curve-reference", "{source}.", source=detail.source))
    return Result(
        title=scenario.title or Path(scenario._source).stem,
        warnings=list(findings.warnings),
        assumptions=list(findings.assumptions),
        climate=loaded.climate.summary if loaded.climate else None,
        member_temperature=analysis.site.description if analysis.site else None,
        verdict=analysis.verdict,
        steel=analysis.steel,
        bond=analysis.bond,
        code=analysis.code,
        history=analysis.history,
        inspection_plan=analysis.inspection_plan,
        worked=analysis.worked,
        member=analysis.member,
        member_sheet=_member_sheet(scenario, analysis),
        checks=analysis.assessment.checks,
        detail=detail,
        loads=load_results(loaded),
        load_charts=_load_charts(loaded.files),
        superposition=analysis.superposition,
        monte_carlo=analysis.monte_carlo,
        references=list(findings.references),
        inputs=input_values(scenario),
        scenario=with_full_paths(as_stored(scenario), scenario._folder),
        provenance=provenance(sources),
    )


def _load_charts(files_by_load: tuple[LoadFiles, ...]) -> list[Chart]:
    """Return the chart of each load's file that has one, named by the key of its load."""
    charts = []
    for index, files in enumerate(files_by_load):
        if files.chart is not None:
            charts.append(files.chart.model_copy(update={"name": f"loads.{index}"}))
    return charts


def _detail_result(scenario: Scenario, analysis: Analysis) -> DetailResult | None:
    """Return the description of the S-N curve, or None where the life does not come from one."""
    if scenario.detail.curve is None or scenario.member.crack_path() is not None:
        return None
    simulation = analysis.monte_carlo
    if simulation is None:
        return scenario.detail.describe(None)
    simulated_damage = simulation.with_thermal.damage_per_year * simulation.years
    return scenario.detail.describe(simulated_damage)


def _member_sheet(scenario: Scenario, analysis: Analysis) -> MemberSheet:
    """Return the member's own figures, drawing and charts."""
    assessment = analysis.assessment
    return MemberSheet(
        location=scenario.member.locations[analysis.loaded.location],
        location_key=analysis.loaded.location,
        headline=assessment.headline or "",
        findings=dict(assessment.highlights.items()),
        quantities=assessment.quantities,
        cross_section=assessment.cross_section,
        charts=assessment.charts,
        checklist=list(assessment.checklist),
    )


def point_of(result: Result) -> StudyPoint:
    """Return a result as an unnamed point of a study, without what only the figures of a single run need."""
    bond = result.bond
    if bond is not None:
        bond = bond.model_copy(update={"sheet": None})
    simulation = result.monte_carlo
    if simulation is not None:
        simulation = simulation.model_copy(update={"spectrum": pd.DataFrame(), "stress_sample": pd.DataFrame()})
    return StudyPoint(
        values={},
        site=_site(result),
        verdict=result.verdict,
        steel=result.steel,
        bond=bond,
        member=result.member,
        checks=result.checks,
        warnings=result.warnings,
        superposition=result.superposition,
        monte_carlo=simulation,
        past_damage=result.history.damage if result.history else None,
    )


def _site(result: Result) -> StudySite:
    """Return the weather's name, with the place that the scenario gives or else that of the station."""
    climate_table = result.scenario.get("climate", {})
    latitude_deg = climate_table.get("latitude_deg")
    longitude_deg = climate_table.get("longitude_deg")
    weather = result.climate
    if weather is None:
        return StudySite(name=None, latitude_deg=latitude_deg, longitude_deg=longitude_deg)
    if latitude_deg is None or longitude_deg is None:
        latitude_deg = weather.latitude_deg
        longitude_deg = weather.longitude_deg
    return StudySite(name=weather.display_name or weather.name, latitude_deg=latitude_deg, longitude_deg=longitude_deg)
