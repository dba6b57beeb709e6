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
from scenarios.format.scenario import Scenario, resolved, single_run
from scenarios.format.study_tables import ALL_SITES, SITE, sweep_points
from simulate.compiled.sources import program_digest
from simulate.inputs import suggestion

Values = dict[str, Any]
_SERIES = "climate.series"


@cache
def _program() -> str:
    """The code, built-in data and libraries that compute a point, so that an upgrade never answers from old results."""
    return json.dumps([program_digest(), library_versions()])


def _digest(scenario: Scenario, sources: list[SourceFile]) -> str:
    tables = resolved(scenario)
    tables.pop("title", None)
    everything = [_program(), tables, [source.sha256 for source in sources]]
    return hashlib.sha256(json.dumps(everything).encode()).hexdigest()


@dataclass(frozen=True, eq=False)
class PointPlan:
    """A point that has been checked. It holds no weather or traffic, so that thousands fit in memory."""

    name: str | None
    values: Values
    # For messages
    place: str
    scenario: Scenario
    sources: list[SourceFile]

    @classmethod
    def of(cls, name: str | None, values: Values, place: str, prepared: Prepared) -> Self:
        return cls(name, values, place, prepared.scenario, prepared.sources)

    @cached_property
    def digest(self) -> str:
        return _digest(self.scenario, self.sources)

    def prepare(self, preparer: Preparer) -> Prepared:
        prepared = preparer.prepare(self.scenario)
        for source in set(prepared.sources) - set(self.sources):
            raise ScenarioError(f"{source.name} changed while the study ran; run it again")
        return prepared


def plan_point(
    scenario: Scenario, name: str | None, values: Values, preparer: Preparer, like: PointPlan | None = None
) -> PointPlan:
    """`like` is a point that differs only in its built-in station, whose check then holds for this one."""
    shown = values | {_SERIES: "a series from Python"} if _SERIES in values else values
    place = f'the case "{name}"' if name else "at " + ", ".join(f"{key} = {value}" for key, value in shown.items())
    if _is_of_all_sites(scenario) and SITE in values:
        # Each station stands under its own sun, so all of [climate] but its warming gives way.
        warming = scenario.climate and scenario.climate.warming
        values = {"climate": {"warming": warming.model_dump(exclude_unset=True)} if warming else {}} | values
    with located(place):
        own = single_run(scenario).with_values(values)
        return PointPlan(name, shown, place, own, like.sources if like else preparer.prepare(own).sources)


def _is_of_all_sites(scenario: Scenario) -> bool:
    return scenario.sweep is not None and scenario.sweep.get(SITE) == ALL_SITES


def plan_sweep(scenario: Scenario, preparer: Preparer) -> list[PointPlan]:
    plans: list[PointPlan] = []
    by_other_values: dict[str, PointPlan] = {}
    for name, values in sweep_points(scenario.sweep) if scenario.sweep else ():
        others = repr(values | {SITE: None})
        plans.append(plan_point(scenario, name, values, preparer, by_other_values.get(others)))
        if _is_of_all_sites(scenario):
            by_other_values.setdefault(others, plans[-1])
    return plans


def figures_named(names: Sequence[str], plans: Sequence[PointPlan], preparer: Preparer) -> list[Measure]:
    """Refuses a name that is no figure of these points."""
    known = dict(KNOWN)
    if not known.keys() >= set(names):
        for plan in {plan.scenario.member.type: plan for plan in plans}.values():
            for item in analyse(plan.prepare(preparer), None, illustrate=False).assessment.quantities:
                if not isinstance(item.value, str | list):
                    known.setdefault(item.key, Measure(item.key, item.label, item.unit))
    for name in names:
        if name not in known:
            raise ScenarioError(f'there is no figure "{name}"; {suggestion(name, known)}')
    return [known[name] for name in names]
