"""Runs every analysis that a scenario has a table for."""

import os
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from climate_data.results import SourceFile
from reports.result import Result
from reports.study_data import InventorySheet, SolveResult, StudyPoint, SweepResult
from scenarios.assessment.analysis import analyse
from scenarios.assessment.assumptions import scenario_findings
from scenarios.assessment.read_inputs import Preparer
from scenarios.errors import ScenarioError, located
from scenarios.format.scenario import Scenario, single_run
from scenarios.format.study_tables import is_inventory, shown_figures, studied_keys
from scenarios.study.fixed_input_warnings import varied_warnings
from scenarios.study.inventory.members import run_members
from scenarios.study.inventory.rows import plan_inventory
from scenarios.study.key_names import key_name
from scenarios.study.planning import PointPlan, figures_named, plan_point, plan_sweep
from scenarios.study.results import result_of
from scenarios.study.saved_points import Points
from scenarios.study.solving import TYPICAL_TRIALS, search_range, solve_for
from scenarios.study.targets import Target
from simulate.inputs import InputError
from simulate.monte_carlo.cluster import Cluster
from simulate.monte_carlo.run_time import estimate_seconds
from simulate.monte_carlo.workers import Progress, Workers

MAX_WORKERS = 1024
# Loading the libraries, and writing the report
_OVERHEAD_SECONDS, _SECONDS_PER_POINT = 6.0, 0.3


@dataclass(frozen=True, eq=False)
class _Plan:
    """All the runs of a scenario, checked. Any fault shows in making it, before the work starts."""

    # None for an inventory, whose scenario is only what its members share
    written: PointPlan | None
    points: list[PointPlan]
    sweep: SweepResult | None
    target: Target | None
    sources: list[SourceFile]
    sheet_warnings: list[str]

    @property
    def runs(self) -> list[PointPlan]:
        """The scenario as written, if it is run, and then the points."""
        return [self.written, *self.points] if self.written else list(self.points)


def _plan(scenario: Scenario, preparer: Preparer) -> _Plan:
    written = sweep = target = None
    sheet: InventorySheet | None = None
    if is_inventory(scenario.sweep):
        sheet, read, points = plan_inventory(scenario, preparer)
        sources, warnings = [read.source], read.warnings
    else:
        written = PointPlan.of(None, {}, "", preparer.prepare(single_run(scenario)))
        sources, warnings = list(written.sources), []
        with located("sweep"):
            points = plan_sweep(scenario, preparer)
    if scenario.sweep:
        with located("sweep.show"):
            show = [figure.column for figure in figures_named(shown_figures(scenario.sweep), points, preparer)]
        keys = dict.fromkeys(key for point in points for key in point.values)
        sweep = SweepResult(keys={key: key_name(key, scenario) for key in keys}, show=show, sheet=sheet)
    if solve := scenario.solve:
        with located("solve"):
            ends = [plan_point(scenario, None, {solve.key: end}, preparer) for end in search_range(scenario, solve)[:2]]
            target = Target.of(scenario, figures_named([solve.figure], ends, preparer)[0] if solve.figure else None)
    return _Plan(
        written, points, sweep, target, sources + [each for point in points for each in point.sources], warnings
    )


def _simulation_seconds(runs: list[PointPlan], preparer: Preparer, cores: int) -> float:
    """Estimate the time to simulate all of `runs`. Of those that cost alike, the first and the last are timed."""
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
        seconds += len(group) * fmean(estimate_seconds(trial.problem(trial.loaded), cores) for trial in trials)
    return seconds


def _run_seconds(plan: _Plan, preparer: Preparer, cores: int) -> float:
    """Estimate the time of the whole run on this machine, with the trials of a search."""
    runs = plan.runs
    if plan.target is not None:
        runs += [runs[0]] * TYPICAL_TRIALS
    return _OVERHEAD_SECONDS + len(runs) * _SECONDS_PER_POINT + _simulation_seconds(runs, preparer, cores)


def check(scenario: Scenario) -> tuple[list[str], float]:
    """Check the scenario and its files without running it. Returns warnings, and the seconds a run will take."""
    preparer = Preparer()
    with located(scenario._source), Workers() as workers:
        plan = _plan(scenario, preparer)
        warnings = list(plan.sheet_warnings)
        for point in plan.runs:
            prepared = point.prepare(preparer)
            warnings += [*scenario_findings(prepared.loaded).warnings, *prepared.findings.warnings]
        warnings += varied_warnings(scenario, studied_keys(scenario.sweep, scenario.solve))
        return list(dict.fromkeys(warnings)), _run_seconds(plan, preparer, workers.count)


def _tell_estimate(estimate: Callable[[float], None], plan: _Plan, preparer: Preparer, workers: int | None) -> None:
    """Call `estimate` with the seconds that the run will take on this machine."""
    with Workers(workers) as pool:
        try:
            seconds = _run_seconds(plan, preparer, pool.count)
        except (InputError, ScenarioError):
            return  # The run meets the same fault, and can say which case has it.
    estimate(seconds)


def _run_as_written(scenario: Scenario, plan: _Plan, points: Points, pool: Workers) -> Result:
    """And then the points of its sweep."""
    written = plan.written
    assert written is not None
    found = analyse(written.prepare(points.preparer), pool, illustrate=True)
    result = result_of(scenario, found, plan.sources)
    if not plan.points:
        return result
    alone = result_of(written.scenario, found, written.sources)

    def run_point(point: PointPlan) -> StudyPoint:
        return points.run(point, among=len(plan.points), known=alone if point.digest == written.digest else None)

    with located("sweep"):
        return result.model_copy(update={"study": list(points.each(run_point, plan.points)), "sweep": plan.sweep})


def run(
    scenario: Scenario,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    points_folder: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
    study_progress: Progress | None = None,
    estimate: Callable[[float], None] | None = None,
) -> Result:
    """Run a scenario. The numbers do not depend on where or on how many threads it runs.

    `workers` is the number of threads, by default one for each core; `scheduler` is instead the address of
    a dask.distributed cluster. A study saves each finished point in `points_folder` and resumes from there.
    `progress` is told the lives done and the lives started so far, and `study_progress` the points of a sweep
    that are done and their number. `estimate` is told, before the work starts, about how many seconds all of it
    takes on this machine.
    """
    if not isinstance(scenario, Scenario):
        raise ScenarioError("run takes a scenario; read the file with scenarios.load(path) first")
    if workers is not None and (scheduler is not None or workers not in range(1, MAX_WORKERS + 1)):
        raise ScenarioError(f"give either 1 to {MAX_WORKERS} workers or a scheduler")
    preparer = Preparer()
    with located(scenario._source):
        plan = _plan(scenario, preparer)
        if estimate is not None:
            _tell_estimate(estimate, plan, preparer, workers)
        with Workers(workers, progress) if scheduler is None else Cluster(scheduler, progress) as pool:
            points = Points(preparer, pool, None if points_folder is None else Path(points_folder), study_progress)
            if plan.sweep and plan.sweep.sheet:
                ranked = run_members(scenario, plan.points, plan.sweep, plan.sources, points)
                return ranked.model_copy(update={"warnings": plan.sheet_warnings + ranked.warnings})
            solve: SolveResult | None = None
            if plan.target is not None:
                with located("solve"):
                    solve = solve_for(scenario, plan.target, points)
                scenario = scenario.with_values({solve.key: solve.value})
                plan = _plan(scenario, preparer)
            return _run_as_written(scenario, plan, points, pool).model_copy(update={"solve": solve})
