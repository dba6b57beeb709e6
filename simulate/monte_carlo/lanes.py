"""Where each batch runs on this machine: on a thread at first, and in a worker process once one is worth its start.

Threads share the interpreter, so a second one gains only about a third. A process gains a whole core, but takes about
two seconds to start. Both give the same numbers, so a batch that fails in a process is simply run on a thread.
"""

import os
import queue
import statistics
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any

from simulate.monte_carlo.worker_process import BatchFailedError, WorkerProcess

# One process is started for each so many seconds of work that are still to do.
SECONDS_WORTH_A_PROCESS = 4.0
# More threads than this only wait for the interpreter.
MOST_THREADS = 4
# The first batches load the kernels, so the work is judged by the median of the latest few.
_TIMED_BATCHES = 3


def usable_cores() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Lanes:
    """Up to `count` lanes, which each run one batch at a time. One of them always stays in this process."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._most_processes = min(count, usable_cores()) - 1
        self._threads = min(count, MOST_THREADS)
        # None is a lane in this process.
        self._free: queue.SimpleQueue[WorkerProcess | None] = queue.SimpleQueue()
        for _ in range(self._threads):
            self._free.put(None)
        # Lanes of this process that are to be given up, as a process has taken their core
        self._surplus_threads = 0
        self._processes: list[WorkerProcess] = []
        self._batch_seconds: deque[float] = deque(maxlen=_TIMED_BATCHES)
        self._is_closed = False
        self._lock = threading.Lock()

    def run(
        self,
        runner: Callable[..., Any],
        function: Callable[..., Any],
        shared: object,
        items: object,
        checkpoint: Callable[[], None],
    ) -> Any:
        """Wait for a free lane, and return `runner(function, shared, items, checkpoint)` as it is worked out there."""
        lane = self._free_lane()
        try:
            checkpoint()
            if lane is not None:
                try:
                    return lane.run(runner, function, shared, items)
                except BatchFailedError:
                    pass
                except OSError:
                    lane.stop()
                    lane = None
                checkpoint()
            started = time.thread_time()
            answers = runner(function, shared, items, checkpoint)
            with self._lock:
                self._batch_seconds.append(time.thread_time() - started)
            return answers
        finally:
            self._free.put(lane)

    def _free_lane(self) -> WorkerProcess | None:
        """Wait for a lane that is free and is not to be given up."""
        while True:
            lane = self._free.get()
            with self._lock:
                if lane is not None or not self._surplus_threads:
                    return lane
                self._surplus_threads -= 1

    def provide_for(self, batches_to_do: int, module: str) -> None:
        """Start as many processes as so many further batches are worth. They will run functions of `module`."""
        with self._lock:
            if self._is_closed or len(self._batch_seconds) < _TIMED_BATCHES:
                return
            seconds_to_do = batches_to_do * statistics.median(self._batch_seconds)
            while len(self._processes) < min(int(seconds_to_do / SECONDS_WORTH_A_PROCESS), self._most_processes):
                try:
                    self._start_process(module)
                except OSError:
                    self._most_processes = 0

    def _start_process(self, module: str) -> None:
        """Start one more process, in place of a thread if all cores are taken. It becomes a lane when it is ready."""
        process = WorkerProcess(module)
        self._processes.append(process)
        if self._threads + len(self._processes) > self._count:
            self._threads -= 1
            self._surplus_threads += 1

        def offer() -> None:
            if process.becomes_ready():
                self._free.put(process)
            else:
                process.stop()
                self._free.put(None)

        threading.Thread(target=offer, daemon=True).start()

    def close(self) -> None:
        """End all worker processes."""
        with self._lock:
            self._is_closed = True
        for process in self._processes:
            process.stop()
