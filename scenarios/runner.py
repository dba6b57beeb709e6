"""Runs every analysis that a scenario has a table for."""

import os
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from climate_data.results import SourceFile
from reports.result import Result
from reports.study_data import InventorySheet, StudyPoint, SweepResult
from scenarios.assessment.analysis import analyse
from scenarios.assessment.assumptions import scenario_findings
from scenarios.assessment.read_inputs import Preparer
from scenarios.errors import ScenarioError, at_key, located
from scenarios.examples import texts_of_example
from scenarios.format.scenario import Scenario, single_run
from scenarios.format.study_tables import is_inventory, shown_figures, studied_keys
from scenarios.study.designing import as_designed, bond_as_designed, design_repair, design_seconds, with_some_repair
from scenarios.study.fixed_input_warnings import varied_warnings
from scenarios.study.inventory.members import run_members
from scenarios.study.inventory.rows import plan_inventory
from scenarios.study.key_names import key_name
from scenarios.study.planning import PointPlan, figures_named, plan_point, plan_sweep
from scenarios.study.results import result_of
from scenarios.study.saved_points import Points
from scenarios.study.solving import TYPICAL_TRIALS, search_range, solve_for
from scenarios.study.targets import Target
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.inputs import InputError
from simulate.monte_carlo.cluster import Cluster
from simulate.monte_carlo.run_time import estimate_seconds, on_cores
from simulate.monte_carlo.workers import Progress, Workers
from simulate.results.design import DesignResult

MAX_WORKERS = 1024
# Loading the libraries, and writing the report
_OVERHEAD_SECONDS = 6.0
_SECONDS_PER_POINT = 0.3


@dataclass(frozen=True, eq=False)
class _Plan:
    """All the runs of a scenario, checked. Any fault shows in making it, before the work starts."""

    # None for an inventory, whose scenario is only what its members share
    written: PointPlan | None
    points: list[PointPlan]
    sweep: SweepResult | None
    target: Target | None
    sources: list[SourceFile]
    sheet_warnings: list[Message]
    # The scenario, if a repair must first be designed for it
    to_design: Scenario | None

    @property
    def runs(self) -> list[PointPlan]:
        """The scenario as written, if it is run, and then the points."""
        return [self.written, *self.points] if self.written else list(self.points)


def _plan(scenario: Scenario, preparer: Preparer) -> _Plan:
    """Check every run that the scenario asks for, with its files, and return them."""
    to_design = None
    if scenario.design is not None:
        to_design = scenario
        # A design's own runs are planned once it is found. Until then, any repair stands for it.
        scenario = with_some_repair(scenario)
    written: PointPlan | None = None
    sheet: InventorySheet | None = None
    if is_inventory(scenario.sweep):
        sheet, sheet_file, points = plan_inventory(scenario, preparer)
        sources = [sheet_file.source]
        sheet_warnings = sheet_file.warnings
    else:
        written = PointPlan.of(None, {}, "", preparer.prepare(single_run(scenario)))
        sources = list(written.sources)
        sheet_warnings = []
        with at_key("sweep"):
            points = plan_sweep(scenario, preparer)
    for point in points:
        sources += point.sources
    sweep = _sweep_result(scenario, points, sheet, preparer)
    target = _checked_target(scenario, preparer)
    return _Plan(written, points, sweep, target, sources, sheet_warnings, to_design)


def _sweep_result(
    scenario: Scenario, points: list[PointPlan], sheet: InventorySheet | None, preparer: Preparer
) -> SweepResult | None:
    """Return what the points of the scenario's sweep have in common, or None if it has no sweep."""
    if not scenario.sweep:
        return None
    with at_key("sweep.show"):
        figures = figures_named(shown_figures(scenario.sweep), points, preparer)
    varied_keys = dict.fromkeys(key for point in points for key in point.values)
    key_names = {key: key_name(key, scenario) for key in varied_keys}
    return SweepResult(keys=key_names, show=[figure.column for figure in figures], sheet=sheet)


def _checked_target(scenario: Scenario, preparer: Preparer) -> Target | None:
    """Return the target of the scenario's search, once both ends of its range are checked, or None if it has none."""
    solve = scenario.solve
    if solve is None:
        return None
    with at_key("solve"):
        ends = search_range(scenario, solve)
        end_points = [plan_point(scenario, None, {solve.key: end}, preparer) for end in (ends.low, ends.high)]
        if solve.figure is None:
            return Target.of(scenario, None)
        (figure,) = figures_named([solve.figure], end_points, preparer)
        return Target.of(scenario, figure)


def _simulation_seconds(runs: list[PointPlan], preparer: Preparer) -> float:
    """Estimate one core's time to simulate `runs`. Of those that cost alike, the first and the last are timed."""
    alike: dict[str, list[PointPlan]] = defaultdict(list)
    for point in runs:
        settings = point.scenario.monte_carlo
        if settings is not None:
            # Only the event engine's time grows with the traffic.
            traffic = point.scenario.loads if settings.engine == "events" else None
            alike[repr((settings.model_dump(exclude={"seed"}), traffic))].append(point)
    seconds = 0.0
    for group in alike.values():
        timed = [group[0], group[-1]] if len(group) > 1 else group
        trials = [point.prepare(preparer) for point in timed]
        seconds += len(group) * fmean(estimate_seconds(trial.problem(trial.loaded)) for trial in trials)
    return seconds


def _run_seconds(plan: _Plan, preparer: Preparer, cores: int) -> float:
    """Estimate the time of the whole run on this machine, with the trials of a search."""
    runs = plan.runs
    if plan.target is not None:
        runs += [runs[0]] * TYPICAL_TRIALS
    one_core_seconds = len(runs) * _SECONDS_PER_POINT + _simulation_seconds(runs, preparer)
    search_seconds = 0.0 if plan.to_design is None else design_seconds(plan.to_design, cores)
    return _OVERHEAD_SECONDS + search_seconds + on_cores(one_core_seconds, cores)


def check(scenario: Scenario) -> tuple[list[str], float]:
    """Check the scenario and its files without running it. Returns warnings, and the seconds a run will take."""
    preparer = Preparer()
    with located(scenario._source), Workers() as workers:
        plan = _plan(scenario, preparer)
        findings = Findings()
        findings.warn(*scenario._file_warnings, *plan.sheet_warnings)
        for point in plan.runs:
            prepared = point.prepare(preparer)
            findings.extend(scenario_findings(prepared.loaded))
            findings.extend(prepared.findings)
        findings.warn(*varied_warnings(scenario, studied_keys(scenario.sweep, scenario.solve)))
        return list(findings.warnings), _run_seconds(plan, preparer, workers.count)


def _tell_estimate(estimate: Callable[[float], None], plan: _Plan, preparer: Preparer, workers: int | None) -> None:
    """Call `estimate` with the seconds that the run will take on this machine."""
    with Workers(workers) as pool:
        try:
            seconds = _run_seconds(plan, preparer, pool.count)
        except (InputError, ScenarioError):
            return  # The run meets the same fault, and can say which case has it.
    estimate(seconds)


def _run_with_sweep(scenario: Scenario, plan: _Plan, points: Points, pool: Workers) -> Result:
    """Run the scenario as written, and then the points of its sweep if it has one."""
    written = plan.written
    assert written is not None
    analysis = analyse(written.prepare(points.preparer), pool, illustrate=True)
    result = result_of(scenario, analysis, plan.sources)
    if not plan.points:
        return result
    # A point with the scenario's own values takes this, which lacks the warnings about the sweep.
    single_result = result_of(written.scenario, analysis, written.sources)

    def run_point(point_plan: PointPlan) -> StudyPoint:
        known = single_result if point_plan.digest == written.digest else None
        return points.run(point_plan, among=len(plan.points), known=known)

    study = []
    with at_key("sweep"):
        for point, point_plan in zip(points.each(run_point, plan.points), plan.points, strict=True):
            study.append(point.model_copy(update={"name": point_plan.name, "values": point_plan.values}))
    return result.model_copy(update={"study": study, "sweep": plan.sweep})


def _run_planned(scenario: Scenario, plan: _Plan, points: Points, pool: Workers, design: DesignResult | None) -> Result:
    """Run an inventory, or else the scenario and its sweep, with its design or with what its search finds."""
    if plan.sweep and plan.sweep.sheet:
        ranked = run_members(scenario, plan.points, plan.sweep, plan.sources, points)
        return ranked.model_copy(update={"warnings": [*plan.sheet_warnings, *ranked.warnings]})
    if design is not None:
        designed = as_designed(scenario, design)
        result = _run_with_sweep(designed, _plan(designed, points.preparer), points, pool)
        return result.model_copy(update={"design": design, "bond": bond_as_designed(result.bond, design)})
    if plan.target is None:
        return _run_with_sweep(scenario, plan, points, pool)
    with at_key("solve"):
        solution = solve_for(scenario, plan.target, points)
    solved_scenario = scenario.with_values({solution.key: solution.value})
    result = _run_with_sweep(solved_scenario, _plan(solved_scenario, points.preparer), points, pool)
    return result.model_copy(update={"solve": solution})


def run(
    scenario: Scenario,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    points_folder: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
    study_progress: Progress | None = None,
    estimate: Callable[[float], None] | None = None,
    design_progress: Progress | None = None,
) -> Result:
    """Run a scenario. The numbers do not depend on where or on how many cores it runs.

    `workers` is the number of cores to use, by default all; `scheduler` is instead the address of
    a dask.distributed cluster. A study saves each finished point in `points_folder` and resumes from there.
    `progress` is told the lives done and the lives started so far, and `study_progress` the points of a sweep
    that are done and their number. `estimate` is told, before the work starts, about how many seconds all of it
    takes on this machine. `design_progress` is told how many repairs a design has tried, and about how many it will.
    """
    if not isinstance(scenario, Scenario):
        raise ScenarioError(
            Message("run.not-a-scenario", "run takes a scenario; read the file with scenarios.load(path) first")
        )
    if workers is not None and (scheduler is not None or workers not in range(1, MAX_WORKERS + 1)):
        raise ScenarioError(
            Message("run.bad-workers", "give either 1 to {most} workers or a scheduler", most=MAX_WORKERS)
        )
    preparer = Preparer()
    with located(scenario._source):
        plan = _plan(scenario, preparer)
        if estimate is not None:
            _tell_estimate(estimate, plan, preparer, workers)
        design = None
        if scenario.design is not None:
            design = design_repair(scenario, preparer, workers, design_progress)
        pool = Workers(workers, progress) if scheduler is None else Cluster(scheduler, progress)
        folder = None if points_folder is None else Path(points_folder)
        with pool:
            result = _run_planned(scenario, plan, Points(preparer, pool, folder, study_progress), pool, design)
    warnings = [*scenario._file_warnings, *result.warnings]
    return result.model_copy(update={"warnings": warnings, "example_texts": texts_of_example(scenario.title)})
