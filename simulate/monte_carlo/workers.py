"""Where lives are simulated: on this machine's cores, unless `cluster` takes their place."""

import threading
from collections.abc import Callable, Sequence
from concurrent import futures
from types import TracebackType
from typing import Self, TypeVar

from simulate.monte_carlo.lanes import Lanes, usable_cores

Shared = TypeVar("Shared")
Item = TypeVar("Item")
Answer = TypeVar("Answer")
Checkpoint = Callable[[], None]
# Told how many lives are done, and how many are known to be needed so far
Progress = Callable[[int, int], None]

# In trials
_LARGEST_BATCH = 32


def run_batch(
    function: Callable[[Shared, Item, Checkpoint], Answer],
    shared: Shared,
    items: Sequence[Item],
    checkpoint: Checkpoint,
) -> list[Answer]:
    """Call `function` on each item in turn, and return the answers in that order."""
    return [function(shared, item, checkpoint) for item in items]


class Workers:
    """This machine's cores: threads for short work, and worker processes for long work."""

    def __init__(self, count: int | None = None, progress: Progress | None = None) -> None:
        self.count = count or usable_cores()
        self._progress = progress
        self._done = self._total = 0
        self._batches_to_do = 0
        self._calls_to_come = 0
        self._lanes = Lanes(self.count)
        self._lock = threading.Lock()
        self._stopped = threading.Event()
        self._executor = self._start()

    def _start(self) -> futures.Executor:
        """Start the threads, and return the executor that takes their tasks."""
        return futures.ThreadPoolExecutor(self.count)

    def _submit(
        self, function: Callable[[Shared, Item, Checkpoint], Answer], shared: Shared, batches: list[Sequence[Item]]
    ) -> list[futures.Future[list[Answer]]]:
        """Hand each batch of items to the executor, and return a future for each batch."""
        with self._lock:
            self._batches_to_do += len(batches)
        return [self._executor.submit(self._run_in_a_lane, function, shared, items) for items in batches]

    def _run_in_a_lane(
        self, function: Callable[[Shared, Item, Checkpoint], Answer], shared: Shared, items: Sequence[Item]
    ) -> list[Answer]:
        """Run one batch, and then start any processes that the remaining work is worth."""
        answers: list[Answer] = self._lanes.run(run_batch, function, shared, items, self._checkpoint)
        with self._lock:
            self._batches_to_do -= 1
            batches_to_do = max(self._batches_to_do, self._calls_to_come)
        self._lanes.provide_for(batches_to_do, function.__module__)
        return answers

    def expect(self, calls: int) -> None:
        """Say that about so many more tasks will come, as the points of a study do one by one."""
        self._calls_to_come = calls

    def _checkpoint(self) -> None:
        """Raise CancelledError if the work was stopped. Long tasks call this often."""
        if self._stopped.is_set():
            raise futures.CancelledError

    def _report(self, done: int, added: int) -> None:
        """Count `done` more trials as finished and `added` more as needed, and tell the progress display."""
        with self._lock:
            self._done += done
            self._total += added
            if self._progress is not None:
                self._progress(self._done, self._total)

    def map(
        self,
        function: Callable[[Shared, Item, Checkpoint], Answer],
        shared: Shared,
        items: Sequence[Item],
        trials: Sequence[int] | None = None,
    ) -> list[Answer]:
        """Call `function` on every item, in batches on the workers, and return the answers in the order of `items`.

        `trials` gives the number of trials in each item, for the progress display. By default each is one.
        """
        trials = trials or [1] * len(items)
        most_items = _LARGEST_BATCH // max([1, *trials])
        batch_size = max(min(len(items) // (16 * self.count), most_items), 1)
        batches = [slice(first, first + batch_size) for first in range(0, len(items), batch_size)]
        self._report(done=0, added=sum(trials))
        tasks = self._submit(function, shared, [items[batch] for batch in batches])
        trials_of_task = {task: sum(trials[batch]) for task, batch in zip(tasks, batches, strict=True)}
        self._wait(tasks, lambda done: self._report(done=sum(trials_of_task[task] for task in done), added=0))
        return [answer for task in tasks for answer in task.result()]

    def call(
        self, function: Callable[[Shared, Item, Checkpoint], Answer], shared: Shared, item: Item, lives: int
    ) -> Answer:
        """Run one task on a worker and return its answer. The progress display counts it as `lives` trials."""
        (answer,) = self.map(function, shared, [item], [lives])
        return answer

    def _wait(
        self, tasks: list[futures.Future[Answer]], on_done: Callable[[set[futures.Future[Answer]]], None]
    ) -> None:
        """Wait for all tasks, and pass them to `on_done` as they end. A task's error is raised here."""
        pending = set(tasks)
        while pending:
            # With a time-out, because Windows does not deliver Ctrl-C to an endless wait
            done, pending = futures.wait(pending, timeout=0.2, return_when=futures.FIRST_EXCEPTION)
            self._checkpoint()
            for task in done:
                task.result()
            on_done(done)

    def close(self) -> None:
        """Stop the work, cancel the waiting tasks and end any worker processes. It waits for no task."""
        self._stopped.set()
        self._executor.shutdown(wait=False, cancel_futures=True)
        self._lanes.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self.close()


class ThisThread(Workers):
    """For a task that is itself on a worker: its trials run where it does, and stop when its `checkpoint` raises."""

    def __init__(self, checkpoint: Checkpoint) -> None:
        super().__init__(1)
        self._outer_checkpoint = checkpoint

    def map(
        self,
        function: Callable[[Shared, Item, Checkpoint], Answer],
        shared: Shared,
        items: Sequence[Item],
        trials: Sequence[int] | None = None,
    ) -> list[Answer]:
        """Call `function` on every item in turn, and return the answers in that order."""
        return run_batch(function, shared, items, self._outer_checkpoint)
