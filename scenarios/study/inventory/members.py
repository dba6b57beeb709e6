"""Runs the members of an inventory, and gathers what its report needs of each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from climate_data.results import SourceFile
from reports.member_archive import MemberArchive
from reports.packing import load_model, without_tables
from reports.result import Result
from reports.study import worst_first
from reports.study_data import StudyPoint, SweepResult
from scenarios.assessment.provenance import provenance
from scenarios.format.scenario import FORMAT, Scenario, with_full_paths
from scenarios.study.fixed_input_warnings import varied_warnings
from scenarios.study.inventory.tables import shared_tables
from scenarios.study.planning import PointPlan
from scenarios.study.results import point_of
from scenarios.study.saved_points import Points

# Lists of a result, of which the inventory keeps what every member has
_SHARED = ("inputs", "assumptions", "warnings")


@dataclass
class _Gathered:
    """What the inventory's result keeps of the members that have been run so far."""

    study: list[StudyPoint] = field(default_factory=list)
    # For each name in `_SHARED`, the items that every member has
    shared: dict[str, list[Any]] = field(default_factory=dict)
    # Those of any member, each once
    references: list[str] = field(default_factory=list)

    def add(self, plan: PointPlan, member: Result) -> None:
        """Take in one member's result."""
        warnings = list(dict.fromkeys([*member.warnings, *_unscaled_warnings(plan)]))
        labels = {"name": plan.name, "values": plan.values, "digest": plan.digest, "warnings": warnings}
        self.study.append(without_tables(point_of(member)).model_copy(update=labels))
        for name in _SHARED:
            items = getattr(member, name)
            shared_so_far = self.shared.get(name, items)
            self.shared[name] = [item for item in shared_so_far if item in items]
        self.references = list(dict.fromkeys([*self.references, *member.references]))


def _unscaled_warnings(plan: PointPlan) -> Sequence[str]:
    """Return the warnings for a row that changes the member but no load, and so keeps the scenario's stresses."""
    has_own_loads = any(key.startswith(("loads", "superposition")) for key in plan.values)
    if has_own_loads:
        return []
    return varied_warnings(plan.scenario, set(plan.values) - {"member.type"})


def run_members(
    scenario: Scenario, plans: list[PointPlan], sweep: SweepResult, sources: list[SourceFile], points: Points
) -> Result:
    """Run every member, and return one result with an archive of theirs.

    Its top level is that of the worst member, but its verdict passes only if the checks of all members do.
    """
    gathered = _Gathered()

    def packed_members() -> Iterator[tuple[str, bytes]]:
        # One at a time, so that only the archive holds them all
        finished = points.each(partial(points.run_whole, among=len(plans)), plans)
        for (member, packed), plan in zip(finished, plans, strict=True):
            gathered.add(plan, member)
            yield plan.digest, packed

    archive = MemberArchive.of(packed_members())
    worst_point = worst_first(gathered.study)[0]
    worst = load_model(Result, archive.read(worst_point.digest))
    verdict = worst.verdict
    if verdict is not None:
        outcomes = [check.passes for point in gathered.study for check in point.checks]
        verdict = verdict.model_copy(update={"passes": all(outcomes) if outcomes else None})
    written = {"format": FORMAT} | shared_tables(scenario)
    return worst.model_copy(
        update={
            **gathered.shared,
            "title": scenario.title or Path(scenario._source).stem,
            "verdict": verdict,
            "references": gathered.references,
            "study": gathered.study,
            "sweep": sweep,
            "member_archive": archive,
            "scenario": with_full_paths(written, scenario._folder),
            "provenance": provenance(sources),
        }
    )
