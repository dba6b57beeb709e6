"""A dask.distributed cluster in place of this machine's cores."""

import logging
import pickle
import time
from collections.abc import Callable, Sequence
from concurrent import futures
from contextlib import ExitStack, suppress
from typing import Any

from simulate.compiled.sources import program_digest
from simulate.facts.messages import Message
from simulate.inputs import InputError
from simulate.monte_carlo.workers import Answer, Checkpoint, Item, Progress, Shared, Workers, run_batch

# How long the scheduler may be silent, or have no worker
PATIENCE_SECONDS = 20.0
_POLL_SECONDS = 1.0
_CLOSE_SECONDS = 2.0
# These report a lost connection with tracebacks, again and again.
_NOISY_LOGGERS = ("distributed", "distributed.client", "tornado.application")


def _carry_on() -> None:
    """The checkpoint on a cluster, where the scheduler does the cancelling."""


def _task(digest: str) -> Callable[..., Any]:
    """What a worker runs. Every task checks the code first, so a worker that joins late is checked too.

    It is a closure, which is sent whole, and its arguments are bytes: a worker with other code, or none, can load both.
    """

    def run(shared: bytes | None = None, batch: bytes = b"") -> Any:
        """Run a pickled batch on a worker, or only check the worker's code if `shared` is None.

        A worker with other code raises an ImportError that holds its address.
        """
        from distributed import get_worker

        try:
            from simulate.compiled.sources import program_digest as their_digest

            if their_digest() != digest:
                raise ImportError
            if shared is None:
                return None
            runner, function, items, checkpoint = pickle.loads(batch)
            return runner(function, pickle.loads(shared), items, checkpoint)
        except ImportError:
            raise ImportError(get_worker().address) from None

    return run


class Cluster(Workers):
    """Workers on a dask cluster. They are sent arrays and models, never paths."""

    def __init__(self, address: str, progress: Progress | None = None) -> None:
        self._address = address
        self._task = _task(program_digest())
        self._cleanup = ExitStack()
        self._polled = time.monotonic()
        # When the scheduler last had a worker
        self._manned = self._polled
        self._silent = False
        try:
            super().__init__(None, progress)
        except BaseException:
            self._cleanup.close()
            raise

    def _start(self) -> futures.Executor:
        """Connect to the scheduler, wait for a worker, check each worker's code, and return the executor."""
        try:
            import distributed
        except ImportError:
            raise InputError(
                Message(
                    "cluster.not-installed",
                    '--scheduler needs the cluster extra; install it with pip install ".[cluster]"',
                )
            ) from None
        for logger in map(logging.getLogger, _NOISY_LOGGERS):
            self._cleanup.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL)
        try:
            self._client = distributed.Client(self._address, timeout=PATIENCE_SECONDS, set_as_default=False)
        except (OSError, ValueError):
            raise InputError(
                Message(
                    "cluster.no-scheduler",
                    "no scheduler answers at {address}; start one with `dask scheduler` and give its address",
                    address=self._address,
                )
            ) from None
        self._cleanup.callback(self._disconnect)
        self._manned = time.monotonic()
        threads = self._threads()
        while not threads:
            time.sleep(_POLL_SECONDS / 5)
            threads = self._threads()
        self.count = sum(threads.values())
        executor = self._client.get_executor(pure=False)
        # So that other code is refused before the work starts
        checks = [
            self._client.get_executor(pure=False, workers=[worker], allow_other_workers=True).submit(self._task)
            for worker in threads
        ]
        self._explained(lambda: self._wait(checks, lambda _: None))
        return executor

    def _threads(self) -> dict[str, int]:
        """The number of threads of each worker. Raises InputError once the scheduler, or its last worker, is lost."""
        try:
            if self._silent or self._client.status != "running":
                raise OSError
            threads: dict[str, int] = self._client.sync(
                self._client.scheduler.ncores, callback_timeout=PATIENCE_SECONDS
            )
        except (OSError, RuntimeError, AttributeError, futures.CancelledError):
            self._silent = True
            raise InputError(
                Message(
                    "cluster.scheduler-lost",
                    "the scheduler at {address} stopped answering; "
                    "start it and run again (a study keeps its finished points)",
                    address=self._address,
                )
            ) from None
        now = time.monotonic()
        if threads:
            self._manned = now
        elif now - self._manned > PATIENCE_SECONDS:
            raise InputError(
                Message(
                    "cluster.no-worker",
                    "the scheduler at {address} has had no worker for {seconds:g} s; "
                    "start some with `dask worker` and run again (a study keeps its finished points)",
                    address=self._address,
                    seconds=PATIENCE_SECONDS,
                )
            )
        return threads

    def _checkpoint(self) -> None:
        """Raise if the work was stopped. About once a second, also check that the cluster still answers."""
        super()._checkpoint()
        if time.monotonic() - self._polled > _POLL_SECONDS:
            self._polled = time.monotonic()
            self._threads()

    def _explained(self, work: Callable[[], Answer]) -> Answer:
        """Return what `work` returns, and turn a failure of the cluster into an InputError with a remedy."""
        from distributed import KilledWorker

        try:
            return work()
        except ImportError as error:
            raise InputError(
                Message(
                    "cluster.other-code",
                    "the worker at {address} does not have the same thermofatigue code as this machine; "
                    "install the same there, restart the worker and run again (a study keeps its finished points)",
                    address=str(error),
                )
            ) from None
        except KilledWorker:
            raise InputError(
                Message(
                    "cluster.workers-dying",
                    "the workers at {address} keep dying, perhaps for want of memory; "
                    "mend that and run again (a study keeps its finished points)",
                    address=self._address,
                )
            ) from None
        except InputError:
            raise
        except Exception:
            # dask shows a lost scheduler by errors of many kinds.
            self._threads()
            raise

    def _submit(
        self, function: Callable[[Shared, Item, Checkpoint], Answer], shared: Shared, batches: list[Sequence[Item]]
    ) -> list[futures.Future[list[Answer]]]:
        """Send `shared` to the cluster once and each batch as a task, and return a future for each batch."""
        # As a task and not by scattering, so that the scheduler can restore it when a worker dies
        handle = self._client.submit(bytes, pickle.dumps(shared), pure=False)
        calls = (pickle.dumps((run_batch, function, items, _carry_on)) for items in batches)
        return [self._executor.submit(self._task, handle, call) for call in calls]

    def map(
        self,
        function: Callable[[Shared, Item, Checkpoint], Answer],
        shared: Shared,
        items: Sequence[Item],
        trials: Sequence[int] | None = None,
    ) -> list[Answer]:
        """Call `function` on every item on the cluster, and return the answers in the order of `items`."""
        return self._explained(lambda: Workers.map(self, function, shared, items, trials))

    def _disconnect(self) -> None:
        """Close the connection to the scheduler, even if it no longer answers."""
        with suppress(OSError, RuntimeError):
            self._client.close(timeout=_CLOSE_SECONDS)

    def close(self) -> None:
        """Stop the work, disconnect, and restore dask's logging."""
        self._stopped.set()
        self._cleanup.close()
