"""Where lives are simulated: on threads of this machine, unless `cluster` takes their place."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent import futures
from types import TracebackType
from typing import Self, TypeVar

Shared = TypeVar("Shared")
Item = TypeVar("Item")
Answer = TypeVar("Answer")
Checkpoint = Callable[[], None]
# Told how many lives are done, and how many are known to be needed so far
Progress = Callable[[int, int], None]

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
    """Threads. The kernels release the interpreter lock, so they use every core."""

    def __init__(self, count: int | None = None, progress: Progress | None = None) -> None:
        usable = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else range(os.cpu_count() or 1)
        self.count = count or len(usable)
        self._progress = progress
        self._done = self._total = 0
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
        return [self._executor.submit(run_batch, function, shared, items, self._checkpoint) for items in batches]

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
        self, function: Callable[[Shared, Item, Checkpoint], Answer], shared: Shared, items: Sequence[Item]
    ) -> list[Answer]:
        """Call `function` on every item, in batches on the workers, and return the answers in the order of `items`."""
        batch_size = min(max(len(items) // (16 * self.count), 1), _LARGEST_BATCH)
        batches = [items[first : first + batch_size] for first in range(0, len(items), batch_size)]
        self._report(done=0, added=len(items))
        tasks = self._submit(function, shared, batches)
        self._wait(tasks, lambda finished: self._report(done=sum(map(len, finished)), added=0))
        return [answer for task in tasks for answer in task.result()]

    def call(
        self, function: Callable[[Shared, Item, Checkpoint], Answer], shared: Shared, item: Item, lives: int
    ) -> Answer:
        """Run one task on a worker and return its answer. The progress display counts it as `lives` trials."""
        self._report(done=0, added=lives - 1)
        (answer,) = self.map(function, shared, [item])
        self._report(done=lives - 1, added=0)
        return answer

    def _wait(self, tasks: list[futures.Future[Answer]], on_results: Callable[[list[Answer]], None]) -> None:
        """Wait for all tasks, and pass results to `on_results` as they come. A task's error is raised here."""
        pending = set(tasks)
        while pending:
            # With a time-out, because Windows does not deliver Ctrl-C to an endless wait
            done, pending = futures.wait(pending, timeout=0.2, return_when=futures.FIRST_EXCEPTION)
            self._checkpoint()
            on_results([task.result() for task in done])

    def close(self) -> None:
        """Stop the work and cancel the waiting tasks, without waiting for those that run."""
        self._stopped.set()
        self._executor.shutdown(wait=False, cancel_futures=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self.close()
