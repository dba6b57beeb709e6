"""What a design asks of the verdict, and where that is worked out: on this machine's cores, one repair at a time."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent import futures
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from scenarios.assessment.cautious import CautiousAnswers
from scenarios.assessment.judgement import Judgement, judge, judge_with
from scenarios.assessment.other_places import lives_by_place, worst_at
from scenarios.assessment.read_inputs import Prepared
from scenarios.errors import ScenarioError
from simulate.design.search import Outcome
from simulate.facts.findings import Findings
from simulate.inputs import InputError
from simulate.life.verdict import REQUIRED_LIFE
from simulate.members.girder.places import PLATE_END
from simulate.monte_carlo.workers import Checkpoint, Progress, Workers
from simulate.results.life import Verdict
from simulate.results.member import Check

Answer = TypeVar("Answer")

# The starts of the keys of checks that depend on how the plies are stacked, and not only on their cross-section
_NOT_OF_THE_STEEL = ("bond.", "adhesive.", "girder.adhesive", "range.", REQUIRED_LIFE.id)
_BARE_END_CHECK = "girder.plate-end-moment"


@dataclass(frozen=True)
class Tried:
    """What is kept of one repair's verdicts, as written and under the cautious answers."""

    outcome: Outcome
    as_written: Verdict
    worst_check: Check | None
    # How far it is from passing; it only orders those that fail.
    shortfall: float


def _utilisation(check: Check) -> float:
    """Demand over capacity, kept on the side of 1 that the check's outcome is on."""
    if check.demand is None or (check.capacity is not None and check.capacity <= 0):
        return 0.0 if check.passes else math.inf
    ratio = 0.0 if check.capacity is None else check.demand / check.capacity
    return min(ratio, 1.0) if check.passes else max(ratio, 1.0 + 1e-9)


def _steel_utilisations(judgement: Judgement) -> list[float]:
    """The utilisations that a larger cross-section of CFRP would lower: the steel's checks, and its life."""
    checks = [check for check in judgement.checks if not check.key.startswith(_NOT_OF_THE_STEEL)]
    utilisations = [_utilisation(check) for check in checks]
    required_years = judgement.prepared.scenario.required_life_years
    years = [life.design_years for life in judgement.lives if life.design_years is not None]
    if required_years and years:
        utilisations.append(required_years / min(years) if min(years) else math.inf)
    return utilisations


def tried_in_full(as_written: Judgement, *, wants_shortfall: bool = True) -> Tried:
    """Judge a repair under the cautious answers too, unless it already fails as written.

    With `wants_shortfall`, only a failure of the steel spares them, so that repairs that fail can be compared.
    """
    judgements = [as_written]
    fails = as_written.fails
    steel_passes_as_written = max(_steel_utilisations(as_written), default=0.0) <= 1
    if not fails or (wants_shortfall and steel_passes_as_written):
        cautious = CautiousAnswers(as_written)
        judgements = cautious.judgements
        fails = cautious.fails
    steel_utilisation = max((each for judgement in judgements for each in _steel_utilisations(judgement)), default=0.0)
    checks = []
    for judgement in judgements:
        # A life that is not established only follows from another check, which says more.
        is_established = judgement.verdict.governed_by != "not-established"
        checks += [check for check in judgement.checks if is_established or check.key != REQUIRED_LIFE.id]
    # The hot extreme is the same whatever is bonded, and its ratio to a temperature means nothing.
    telling = [check for check in checks if check.unit != "°C" or not check.passes]
    worst = max(telling, key=_utilisation, default=None)
    shortfall = max(steel_utilisation, _utilisation(worst) if worst else 0.0)
    return Tried(Outcome(not fails, steel_utilisation <= 1), as_written.verdict, worst, shortfall)


class _Request(NamedTuple):
    values: dict[str, Any]
    wants_shortfall: bool


def _is_short_lived(prepared: Prepared) -> bool:
    """Whether the steel falls short of the required life at some place. It takes a part of a verdict's time."""
    required_years = prepared.scenario.required_life_years
    if required_years is None:
        return False
    site = prepared.make_site() if prepared.make_site else None
    lives = lives_by_place(prepared.loaded, site, Findings())
    return any(life.design_years is not None and life.design_years < required_years for life in lives)


def _try_repair(prepared: Prepared, request: _Request, checkpoint: Checkpoint) -> Tried | None:
    """The verdicts on a repair. None if it is refused, or if its steel's life fails and no shortfall is wanted."""
    try:
        changed = prepared.with_values(request.values)
        if not request.wants_shortfall and _is_short_lived(changed):
            return None
        judgement = judge(changed)
    except (ScenarioError, InputError):
        return None
    return tried_in_full(judgement, wants_shortfall=request.wants_shortfall)


def _fails_at_bare_end(judgement: Judgement) -> bool:
    """Whether a girder's bare section at the plate's end is too weak, or does not last for the required life."""
    if any(check.key == _BARE_END_CHECK and not check.passes for check in judgement.checks):
        return True
    scenario = judgement.prepared.scenario
    has_bare_end = any(place.location == PLATE_END for place in scenario.member.places)
    if not has_bare_end or scenario.required_life_years is None or judgement.lives[0].design_years is None:
        return False
    years = worst_at(judgement.lives[0], PLATE_END).design_years
    return years is not None and years < scenario.required_life_years


def _try_bare_end(prepared: Prepared, values: dict[str, Any], checkpoint: Checkpoint) -> bool:
    """Whether the girder fails at the end of this plate, as written or under the cautious answers."""
    judgement = judge_with(prepared, values)
    if judgement is None:
        return False
    return _fails_at_bare_end(judgement) or any(map(_fails_at_bare_end, CautiousAnswers(judgement).judgements[1:]))


class Verdicts:
    """Judges repairs for searches that run side by side, and counts them for the progress display."""

    def __init__(self, prepared: Prepared, workers: Workers, expected: int, progress: Progress | None) -> None:
        """`prepared` is the scenario with some repair. About `expected` repairs will be tried."""
        self._prepared = prepared
        self._workers = workers
        self._expected = expected
        self._progress = progress
        self._done = 0
        self._lock = threading.Lock()

    def _call(self, function: Callable[[Prepared, Any, Checkpoint], Answer], request: object) -> Answer:
        """Run one task on a worker, and count it."""
        self._workers.expect(self._expected - self._done)
        answer = self._workers.call(function, self._prepared, request, lives=1)
        with self._lock:
            self._done += 1
            if self._progress is not None:
                self._progress(self._done, max(self._expected, self._done))
        return answer

    def tried(self, values: dict[str, Any], *, wants_shortfall: bool) -> Tried | None:
        """The verdicts with these dotted keys changed. None stands for a failure of which no more is known."""
        return self._call(_try_repair, _Request(values, wants_shortfall))

    def is_too_short(self, values: dict[str, Any]) -> bool:
        """Whether the girder fails at the end of the plate that these dotted keys give."""
        return self._call(_try_bare_end, values)

    def side_by_side(self, tasks: Sequence[Callable[[], Answer]]) -> list[Answer]:
        """Run tasks that ask for verdicts and share nothing else, and return their answers in order.

        After an error or Ctrl-C, the other tasks end when the workers are closed.
        """
        executor = futures.ThreadPoolExecutor(max(len(tasks), 1))
        try:
            started = [executor.submit(task) for task in tasks]
            waiting = set(started)
            while waiting:
                # With a time-out, because Windows does not deliver Ctrl-C to an endless wait
                ended, waiting = futures.wait(waiting, timeout=0.2, return_when=futures.FIRST_EXCEPTION)
                for task in ended:
                    task.result()
            return [task.result() for task in started]
        finally:
            executor.shutdown(wait=False)
