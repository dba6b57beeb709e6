"""From an analysis to what is stored of it: a whole result, or a point of a study."""

from pathlib import Path

import pandas as pd

from climate_data.results import SourceFile
from reports.result import Result
from reports.study_data import StudyPoint, StudySite
from scenarios.assessment.analysis import Analysis
from scenarios.assessment.assumptions import load_results
from scenarios.assessment.provenance import input_values, provenance
from scenarios.format.scenario import Scenario, resolved, with_full_paths
from scenarios.format.study_tables import studied_keys
from scenarios.study.fixed_input_warnings import varied_warnings
from simulate.results.member import MemberSheet


def result_of(scenario: Scenario, found: Analysis, sources: list[SourceFile]) -> Result:
    loaded, notes, sheet, simulated = found.loaded, found.notes, found.assessment, found.monte_carlo
    detail = None
    if scenario.detail.curve is not None and scenario.member.crack_path() is None:
        detail = scenario.detail.describe(
            simulated.with_thermal.damage_per_year * simulated.years if simulated else None
        )
        notes.references.append(f"{detail.source}.")
    warnings = notes.warnings + varied_warnings(scenario, studied_keys(scenario.sweep, scenario.solve))
    return Result(
        title=scenario.title or Path(scenario._source).stem,
        warnings=list(dict.fromkeys(warnings)),
        assumptions=list(dict.fromkeys(notes.assumptions)),
        climate=loaded.climate.summary if loaded.climate else None,
        member_temperature=found.site.description if found.site else None,
        verdict=found.verdict,
        steel=found.steel,
        bond=found.bond,
        history=found.history,
        inspection_plan=found.inspection_plan,
        worked=found.worked,
        member=found.member,
        member_sheet=MemberSheet(
            location=scenario.member.locations[loaded.location],
            location_key=loaded.location,
            headline=sheet.headline or "",
            findings=sheet.highlights,
            quantities=sheet.quantities,
            cross_section=sheet.cross_section,
            charts=sheet.charts,
            checklist=sheet.checklist,
        ),
        checks=sheet.checks,
        detail=detail,
        loads=load_results(loaded),
        superposition=found.superposition,
        monte_carlo=simulated,
        references=list(dict.fromkeys(notes.references)),
        inputs=input_values(scenario),
        scenario=with_full_paths(resolved(scenario), scenario._folder),
        provenance=provenance(sources),
    )


def _site(result: Result) -> StudySite:
    air, given = result.climate, result.scenario.get("climate", {})
    place = given.get("latitude_deg"), given.get("longitude_deg")
    if None in place and air is not None:
        place = air.latitude_deg, air.longitude_deg
    return StudySite(name=air and (air.display_name or air.name), latitude_deg=place[0], longitude_deg=place[1])


def point_of(result: Result) -> StudyPoint:
    """Without what only a run's own figures need."""
    bond, simulation = result.bond, result.monte_carlo
    unillustrated = {"spectrum": pd.DataFrame(), "stress_sample": pd.DataFrame()}
    return StudyPoint(
        values={},
        site=_site(result),
        verdict=result.verdict,
        steel=result.steel,
        bond=bond and bond.model_copy(update={"sheet": None}),
        member=result.member,
        checks=result.checks,
        warnings=result.warnings,
        superposition=result.superposition,
        monte_carlo=simulation and simulation.model_copy(update=unillustrated),
    )
