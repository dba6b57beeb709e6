"""Runs the points of a study, and saves each as it ends so that a study that was stopped can resume."""

import threading
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from reports.errors import ReportError
from reports.files import write_atomically
from reports.packing import Model, dump_model, load_model
from reports.result import Result
from reports.study_data import StudyPoint
from scenarios.assessment.analysis import analyse
from scenarios.assessment.read_inputs import Prepared, Preparer
from scenarios.errors import ScenarioError, located
from scenarios.study.planning import PointPlan
from scenarios.study.results import point_of, result_of
from simulate.facts.messages import Message
from simulate.monte_carlo.cluster import Cluster
from simulate.monte_carlo.lanes import MOST_THREADS
from simulate.monte_carlo.workers import Checkpoint, Progress, ThisThread, Workers

Outcome = TypeVar("Outcome")
# With more trials than this, the trials of each point are shared out among the workers.
_FEW_TRIALS = 256
# Points that run at once, so that one's trials fill the gaps of another's
_MOST_UNDER_WAY = 64
_POINTS_AHEAD_PER_THREAD = 4


@dataclass(frozen=True, eq=False)
class _Reader:
    """Holds what a study has read. A worker process gets an empty one, and reads each file once for all its points."""

    preparer: Preparer = field(default_factory=Preparer)

    def __reduce__(self) -> tuple[type["_Reader"], tuple[()]]:
        return _Reader, ()


class Points:
    """Runs points of one scenario. All share its seed, so that their differences are not sampling noise."""

    def __init__(self, preparer: Preparer, workers: Workers, folder: Path | None, progress: Progress | None) -> None:
        self.preparer = preparer
        self._reader = _Reader(preparer)
        self._workers = workers
        # Points that are assessed in this process each take much memory.
        most_here = _MOST_UNDER_WAY if isinstance(workers, Cluster) else min(workers.count, MOST_THREADS)
        self._turn_here = threading.Semaphore(most_here)
        self._folder = folder
        self._progress = progress

    def run(self, plan: PointPlan, *, simulate: bool = True, among: int = 1, known: Result | None = None) -> StudyPoint:
        """Return a point, saved or worked out now, without its name and values.

        `among` is the number of points that are run together, and `known` is this one's result if it is at hand.
        """

        def work() -> bytes:
            if known is not None:
                return dump_model(point_of(known))
            return self._work_out(plan, whole=False, simulate=simulate, among=among)

        saved_name = plan.digest if simulate else f"{plan.digest}-design"
        with located(plan.place):
            point, _ = self._saved_or_worked_out(StudyPoint, saved_name, work)
        return point

    def run_whole(self, plan: PointPlan, among: int) -> tuple[Result, bytes]:
        """Return the whole result that a note of the point needs, and the same packed. `among` is as for `run`."""

        def work() -> bytes:
            return self._work_out(plan, whole=True, simulate=True, among=among)

        with located(plan.place):
            return self._saved_or_worked_out(Result, f"{plan.digest}-whole", work)

    def each(self, work: Callable[[PointPlan], Outcome], plans: Sequence[PointPlan]) -> Iterator[Outcome]:
        """Yield `work(plan)` for each plan in order, working on several threads.

        Plans with the same digest share the outcome of the first: two threads would race on one saved point, which
        Windows does not allow. The work is never far ahead of the reader, so that outcomes do not pile up.
        """
        threads = self._thread_count()
        pool = ThreadPoolExecutor(threads)
        not_started = deque(plans)
        tasks_by_digest: dict[str, Future[Outcome]] = {}
        uses_left = Counter(plan.digest for plan in plans)
        try:
            for done, plan in enumerate(plans):
                self._report(done, len(plans))
                least_not_started = max(len(plans) - done - _POINTS_AHEAD_PER_THREAD * threads, 0)
                while len(not_started) > least_not_started:
                    next_plan = not_started.popleft()
                    if next_plan.digest not in tasks_by_digest:
                        tasks_by_digest[next_plan.digest] = pool.submit(work, next_plan)
                task = tasks_by_digest[plan.digest]
                uses_left[plan.digest] -= 1
                if uses_left[plan.digest] == 0:
                    del tasks_by_digest[plan.digest]
                yield _awaited(task)
            self._report(len(plans), len(plans))
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def _thread_count(self) -> int:
        """Return how many points are under way at once. With spare ones, no worker waits while a point is saved."""
        if self._is_one_core:
            return 1
        return min(2 * self._workers.count, _MOST_UNDER_WAY)

    @property
    def _is_one_core(self) -> bool:
        return self._workers.count == 1 and not isinstance(self._workers, Cluster)

    def _report(self, done: int, total: int) -> None:
        """Tell the workers and the progress display how many of the points are done."""
        self._workers.expect(total - done)
        if self._progress:
            self._progress(done, total)

    def _goes_whole(self, trials: int, among: int) -> bool:
        """Return whether a point with so many trials goes whole to one worker, because that leaves no more idle."""
        if self._is_one_core or among == 1 or trials > _FEW_TRIALS:
            return False
        return among >= self._workers.count or trials <= self._workers.count

    def _work_out(self, plan: PointPlan, *, whole: bool, simulate: bool, among: int) -> bytes:
        """Return the packed result or point. Either it goes whole to one worker, or its trials are shared out."""
        workers = self._workers
        trials = plan.scenario.monte_carlo.lives if plan.scenario.monte_carlo else 0
        if not (simulate and self._goes_whole(trials, among)):
            with self._turn_here:
                return _packed(plan.prepare(self.preparer), workers if simulate else None, whole)
        if isinstance(workers, Cluster):
            return workers.call(_packed_on_a_cluster, whole, plan.prepare(self.preparer), trials)
        return workers.call(_packed_on_this_machine, self._reader, (plan, whole), trials)

    def _saved_or_worked_out(self, kind: type[Model], name: str, work: Callable[[], bytes]) -> tuple[Model, bytes]:
        """Return the model that is saved under `name`, and its bytes. If there is none, call `work` and save that."""
        if self._folder is None:
            packed = work()
            return load_model(kind, packed), packed
        path = self._folder / f"{name}.point"
        # A file that is missing or damaged is simply worked out again.
        with suppress(OSError, ReportError):
            packed = path.read_bytes()
            return load_model(kind, packed), packed
        packed = work()
        _save(path, packed)
        return load_model(kind, packed), packed


def _packed(prepared: Prepared, workers: Workers | None, whole: bool) -> bytes:
    """Analyse a point and return its whole result, or only its point, packed. Without workers nothing is simulated."""
    analysis = analyse(prepared, workers, illustrate=whole)
    result = result_of(prepared.scenario, analysis, prepared.sources)
    return dump_model(result if whole else point_of(result))


def _packed_on_a_cluster(whole: bool, prepared: Prepared, checkpoint: Checkpoint) -> bytes:
    """Do the work of `_packed` on one thread of a cluster's worker, which cannot read this machine's files."""
    return _packed(prepared, ThisThread(checkpoint), whole)


def _packed_on_this_machine(reader: _Reader, task: tuple[PointPlan, bool], checkpoint: Checkpoint) -> bytes:
    """Do the work of `_packed` for a plan, and whether its whole result is wanted, on a thread or in a process."""
    plan, whole = task
    return _packed(plan.prepare(reader.preparer), ThisThread(checkpoint), whole)


def _awaited(task: Future[Outcome]) -> Outcome:
    """Return a task's outcome. It waits in short spells, because Windows does not deliver Ctrl-C to an endless wait."""
    while not wait([task], timeout=0.2).done:
        pass
    return task.result()


def _save(path: Path, packed: bytes) -> None:
    """Write a point whole or not at all. Raises ScenarioError, which names the folder."""
    try:
        write_atomically(path, packed)
    except OSError as error:
        raise ScenarioError(
            Message(
                "study.cannot-save",
                "cannot save a case in {folder} ({reason}); choose another folder",
                folder=path.parent,
                reason=error.strerror,
            )
        ) from None
