"""Frequencies and variants spread over a Dask cluster. Inputs travel with the tasks."""

import asyncio
import logging
import math
import pickle
import threading
import time
from collections import Counter
from collections.abc import Collection, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

from bemfem.base.errors import BemfemError, InputError
from bemfem.base.fingerprint import code_fingerprint
from bemfem.base.threads import core_count, limit_linear_algebra, limited_threads
from bemfem.base.work import using
from bemfem.case.cache import Finished, KeepingRunner, Solve, finishing

_WAIT = 30.0  # seconds for a scheduler to answer, or for a worker to appear
_PAUSE = 0.01  # seconds between looks at the tasks
_LOOKS = 50  # at the tasks, for each at the cluster
_BATCHES = 3  # a worker's thread: more lose less to a failure, fewer repeat less setting up
_RESUME = "and run again: unless the cache is off, finished work is not repeated."


class Cluster:
    """A connection to a scheduler."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise BemfemError("A cluster needs Dask: pip install 'dask[distributed]'") from None
        try:
            self.client = Client(address, timeout=_WAIT, set_as_default=False)
        except (OSError, ValueError) as error:
            problem = f"no Dask scheduler answers at {address} ({error})"
            raise InputError(problem, "Give the address that `dask scheduler` prints") from None
        self.address = address
        self._lost = False
        logging.getLogger("distributed.client").addFilter(self._is_news)

    def _is_news(self, record: logging.LogRecord) -> bool:
        """Dask logs pages of tracebacks on a lost scheduler, of which we say one line."""
        return self.client.status == "running" and not self._lost

    def close(self) -> None:
        with suppress(OSError):
            self.client.close(timeout=_WAIT / 10 if self._lost else _WAIT)
        if not self._lost:  # else more is still to come
            logging.getLogger("distributed.client").removeFilter(self._is_news)

    def compute(
        self, solve: Solve, inputs: Any, items: list[Any]
    ) -> Iterator[tuple[int, Finished]]:
        """As `compute_here`. The scheduler reruns what a lost worker held."""
        import cloudpickle

        if not (tasks_at_once := self._tasks_at_once()):
            problem = "the Dask scheduler has no workers"
            raise InputError(problem, "Start some with `dask worker ADDRESS`")
        size = math.ceil(len(items) / (_BATCHES * sum(tasks_at_once.values())))
        job = cloudpickle.dumps((solve, inputs))
        starts = {}
        try:
            for start in range(0, len(items), size):
                batch = pickle.dumps(items[start : start + size])
                with self._talking():
                    arguments = code_fingerprint(), job, batch, dict(tasks_at_once)
                    starts[self.client.submit(_work, *arguments, pure=False)] = start
            while starts:
                future = self._next_done(starts)
                yield from enumerate(self._result(future), start=starts.pop(future))
        finally:
            for future in starts:
                future.release()  # which cancels it, without waiting for an answer

    def _next_done(self, futures: Collection[Any]) -> Any:
        while True:
            for _ in range(_LOOKS):
                if done := [future for future in futures if future.done()]:
                    return done[0]
                time.sleep(_PAUSE)
            self._require_workers()

    def _result(self, future: Any) -> list[Finished]:
        from distributed import KilledWorker

        patience = _WAIT
        while future.status != "error":
            with self._talking():
                try:
                    return future.result(timeout=patience)
                except Exception as error:
                    if future.status != "error" and not isinstance(error, TimeoutError):
                        raise
            self._require_workers()  # it went with its worker, or is slow to send
            patience *= 2
        if isinstance(failure := future.exception(), KilledWorker):
            raise BemfemError(
                "The same task killed several workers in turn. Give them more memory."
            )
        raise failure.with_traceback(future.traceback())

    def _require_workers(self) -> None:
        if not self._tasks_at_once():
            raise BemfemError(
                f"The last Dask worker was lost, and no other came within {_WAIT:g} s. "
                f"Start some with `dask worker {self.address}`, {_RESUME}"
            )

    def _tasks_at_once(self) -> Counter[str]:
        """On each host. If there is no worker, this waits a while for one."""
        from distributed.comm import get_address_host

        counts: Counter[str] = Counter()
        end = time.monotonic() + _WAIT
        while True:
            with self._talking():
                workers = self.client.nthreads(callback_timeout=_WAIT)
            for address, threads in workers.items():
                counts[get_address_host(address)] += threads
            if counts or time.monotonic() > end:
                return counts
            time.sleep(_LOOKS * _PAUSE)

    @contextmanager
    def _talking(self) -> Iterator[None]:
        """A lost scheduler shows as one of many errors, or as the cancelling of every task."""
        try:
            if not self._lost:
                yield
                return
        except (OSError, CancelledError, asyncio.CancelledError):
            pass
        except Exception:
            if self.client.status == "running":
                raise
        self._lost = True
        raise BemfemError(
            f"The Dask scheduler at {self.address} was lost, or dropped the work. "
            f"Start it again, or leave out --scheduler, {_RESUME}"
        ) from None


@cache
def _worker_runner(thread: int) -> KeepingRunner:
    return KeepingRunner()


def _work(code: str, job: bytes, items: bytes, tasks_at_once: dict[str, int]) -> list[Finished]:
    """One batch, on this task's share of the host's cores."""
    from distributed import get_worker
    from distributed.comm import get_address_host

    worker = get_worker()
    if code != code_fingerprint():
        raise BemfemError(
            f"The worker at {worker.address} has another version of bemfem. "
            "Install this one there, and restart it."
        )
    cores = core_count()
    share = max(1, cores // tasks_at_once.get(get_address_host(worker.address), cores))
    limit_linear_algebra(share)  # never lifted, since other tasks share the process
    solve, inputs = pickle.loads(job)
    with limited_threads(share), using(_worker_runner(threading.get_ident())):
        return list(finishing(solve, inputs, pickle.loads(items)))
