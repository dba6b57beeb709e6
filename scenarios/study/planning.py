"""The points of a study, checked before any is run."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Self

from climate_data.results import SourceFile
from reports.measures import KNOWN, Measure
from scenarios.assessment.analysis import analyse
from scenarios.assessment.provenance import library_versions
from scenarios.assessment.read_inputs import Prepared, Preparer
from scenarios.errors import ScenarioError, located
from scenarios.format.scenario import Scenario, as_stored, single_run
from scenarios.format.study_tables import ALL_SITES, SITE, sweep_points
from simulate.compiled.sources import program_digest
from simulate.facts.messages import Message
from simulate.inputs import suggestion

# By dotted key
Values = dict[str, Any]
_SERIES = "climate.series"
_A_SERIES = Message("study.a-series", "a series from Python")


@dataclass(frozen=True, eq=False)
class PointPlan:
    """A point that has been checked. It holds no weather or traffic, so that thousands fit in memory."""

    name: str | None
    values: Values
    # What an error at this point starts with
    place: str
    scenario: Scenario
    sources: list[SourceFile]

    @classmethod
    def of(cls, name: str | None, values: Values, place: str, prepared: Prepared) -> Self:
        """Return the plan of a point whose files have been read, without keeping what was read."""
        return cls(name, values, place, prepared.scenario, prepared.sources)

    @cached_property
    def digest(self) -> str:
        """A hash of all that the point's numbers depend on: the program, the inputs and the files' content."""
        tables = as_stored(self.scenario)
        tables.pop("title", None)
        file_hashes = [source.sha256 for source in self.sources]
        everything = json.dumps([_program(), tables, file_hashes])
        return hashlib.sha256(everything.encode()).hexdigest()

    def prepare(self, preparer: Preparer) -> Prepared:
        """Return the point with its weather and traffic. Raises ScenarioError if a file changed since the planning."""
        prepared = preparer.prepare(self.scenario)
        for source in prepared.sources:
            if source not in self.sources:
                raise ScenarioError(
                    Message("study.file-changed", "{file} changed while the study ran; run it again", file=source.name)
                )
        return prepared


@cache
def _program() -> str:
    """Identify the code, built-in data and libraries, so that an upgrade never answers from old results."""
    return json.dumps([program_digest(), library_versions()])


def place_of_point(name: str | None, values: Values) -> Message:
    """Return what an error at a point starts with: the name of its case, or else its values."""
    if name:
        return Message("study.case", 'the case "{name}"', name=name)
    settings = []
    for key, value in values.items():
        shown = value if isinstance(value, str) else str(value)
        settings.append(Message("study.setting", "{key} = {value}", key=key, value=shown))
    return Message("study.point", "at {settings}", settings=settings)


def plan_point(
    scenario: Scenario, name: str | None, values: Values, preparer: Preparer, like: PointPlan | None = None
) -> PointPlan:
    """Check the scenario with `values` set, and its files, and return the plan of that point.

    `like` is a point that differs only in its built-in station. Its files are the same, so they are not read again.
    """
    shown_values = dict(values)
    if _SERIES in values:
        shown_values[_SERIES] = _A_SERIES
    place = place_of_point(name, shown_values)
    if _is_of_all_sites(scenario) and SITE in values:
        # Each station stands under its own sun, so all of [climate] but its warming gives way.
        values = {"climate": _warming_alone(scenario)} | values
    with located(place):
        point_scenario = single_run(scenario).with_values(values)
        sources = like.sources if like else preparer.prepare(point_scenario).sources
    return PointPlan(name, shown_values, place, point_scenario, sources)


def _is_of_all_sites(scenario: Scenario) -> bool:
    return scenario.sweep is not None and scenario.sweep.get(SITE) == ALL_SITES


def _warming_alone(scenario: Scenario) -> Values:
    """Return a [climate] table that holds only the scenario's warming, if it has any."""
    if scenario.climate is None or scenario.climate.warming is None:
        return {}
    return {"warming": scenario.climate.warming.model_dump(exclude_unset=True)}


def plan_sweep(scenario: Scenario, preparer: Preparer) -> list[PointPlan]:
    """Check each point of the scenario's grid or named cases, and return their plans in order."""
    plans: list[PointPlan] = []
    # In a sweep of all sites: the first point with each set of values of the other keys
    first_with_values: dict[str, PointPlan] = {}
    for name, values in sweep_points(scenario.sweep):
        other_values = repr(values | {SITE: None})
        plan = plan_point(scenario, name, values, preparer, like=first_with_values.get(other_values))
        plans.append(plan)
        if _is_of_all_sites(scenario):
            first_with_values.setdefault(other_values, plan)
    return plans


def figures_named(names: Sequence[str], plans: Sequence[PointPlan], preparer: Preparer) -> list[Measure]:
    """Return the figure for each name of a column of study.csv. Refuses a name that is no figure of these points."""
    figures = dict(KNOWN)
    if any(name not in figures for name in names):
        for figure in _figures_of_members(plans, preparer):
            figures.setdefault(figure.column, figure)
    for name in names:
        if name not in figures:
            remedy = suggestion(name, figures)
            raise ScenarioError(
                Message("study.unknown-figure", 'there is no figure "{name}"; {remedy}', name=name, remedy=remedy)
            )
    return [figures[name] for name in names]


def _figures_of_members(plans: Sequence[PointPlan], preparer: Preparer) -> list[Measure]:
    """Return the numeric figures of the members' own sheets, by assessing one point of each type of member."""
    plan_by_type = {plan.scenario.member.type: plan for plan in plans}
    figures = []
    for plan in plan_by_type.values():
        analysis = analyse(plan.prepare(preparer), None, illustrate=False)
        for quantity in analysis.assessment.quantities:
            if not isinstance(quantity.value, str | list):
                figures.append(Measure(quantity.key, quantity.label, quantity.unit))
    return figures
