"""Where lives are simulated: threads on this machine, or a dask.distributed cluster."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent import futures
from importlib import metadata
from types import TracebackType
from typing import Any, Self, TypeVar

from simulate.inputs import InputError

Shared = TypeVar("Shared")
Item = TypeVar("Item")
Answer = TypeVar("Answer")
Checkpoint = Callable[[], None]
# Told how many lives are done, and how many are known to be needed so far
Progress = Callable[[int, int], None]

_LARGEST_BATCH = 32
_CONNECT_SECONDS = 20


def _carry_on() -> None:
    """The checkpoint on a cluster, where the scheduler does the cancelling."""


def _run_batch(
    function: Callable[[Shared, Item, Checkpoint], Answer],
    shared: Shared,
    items: Sequence[Item],
    checkpoint: Checkpoint,
) -> list[Answer]:
    return [function(shared, item, checkpoint) for item in items]


class Workers:
    """Threads. The kernels release the interpreter lock, so they use every core."""

    # How many points of a study are worth running at once
    parallel_points = 1

    def __init__(self, count: int | None = None, progress: Progress | None = None) -> None:
        usable = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else range(os.cpu_count() or 1)
        self.count = count or len(usable)
        self._progress = progress
        self._done = self._total = 0
        self._lock = threading.Lock()
        self._stopped = threading.Event()
        self._executor = self._start()

    def _start(self) -> futures.Executor:
        return futures.ThreadPoolExecutor(self.count)

    def _share(self, shared: Shared) -> tuple[Any, Checkpoint]:
        return shared, self._checkpoint

    def _checkpoint(self) -> None:
        if self._stopped.is_set():
            raise futures.CancelledError

    def _report(self, done: int, added: int) -> None:
        with self._lock:
            self._done += done
            self._total += added
            if self._progress is not None:
                self._progress(self._done, self._total)

    def map(
        self, function: Callable[[Shared, Item, Checkpoint], Answer], shared: Shared, items: Sequence[Item]
    ) -> list[Answer]:
        """The answers in the order of `items`."""
        size = min(max(len(items) // (16 * self.count), 1), _LARGEST_BATCH)
        handle, checkpoint = self._share(shared)
        self._report(0, len(items))
        batches = [
            self._executor.submit(_run_batch, function, handle, items[first : first + size], checkpoint)
            for first in range(0, len(items), size)
        ]
        pending = set(batches)
        while pending:
            # With a time-out, because Windows does not deliver Ctrl-C to an endless wait
            done, pending = futures.wait(pending, timeout=0.2, return_when=futures.FIRST_EXCEPTION)
            self._checkpoint()
            self._report(sum(len(batch.result()) for batch in done), 0)
        return [answer for batch in batches for answer in batch.result()]

    def close(self) -> None:
        self._stopped.set()
        self._executor.shutdown(wait=False, cancel_futures=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self.close()


def _installed_version() -> str:
    return metadata.version("thermofatigue")


def _unchanged(value: Shared) -> Shared:
    return value


class Cluster(Workers):
    """A dask.distributed cluster. Its workers are sent arrays and models, never paths."""

    def __init__(self, address: str, progress: Progress | None = None) -> None:
        self._address = address
        super().__init__(None, progress)

    def _start(self) -> futures.Executor:
        try:
            import distributed
        except ImportError:
            raise InputError('--scheduler needs the cluster extra; install it with pip install ".[cluster]"') from None
        try:
            self._client = distributed.Client(self._address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError):
            raise InputError(
                f"no scheduler answers at {self._address}; start one with `dask scheduler` and give its address"
            ) from None
        try:
            self._client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
            same = set(self._client.run(_installed_version).values()) == {_installed_version()}
        except (TimeoutError, ImportError):
            same = False
        if not same:
            self._client.close()
            raise InputError(
                f"the scheduler at {self._address} needs workers that all have thermofatigue {_installed_version()}; "
                "install it on each and start them with `dask worker`"
            )
        self.count = sum(self._client.nthreads().values())
        self.parallel_points = min(max(self.count // 4, 2), 8)
        return self._client.get_executor(pure=False)

    def _share(self, shared: Shared) -> tuple[Any, Checkpoint]:
        # As a task and not by scattering, so that the scheduler can restore it when a worker dies
        return self._client.submit(_unchanged, shared, pure=False), _carry_on

    def close(self) -> None:
        self._stopped.set()
        self._client.close()
