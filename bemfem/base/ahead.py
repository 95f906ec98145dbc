"""Work begun early in a copy of this process, on a core that would otherwise be idle."""

import os
import pickle
import signal
import sys
import tempfile
import threading
import warnings
from collections.abc import Callable, Mapping
from typing import Any

from bemfem.base.threads import thread_count


def can_work_ahead() -> bool:
    """A fork is safe on Linux, while no other thread of ours may hold a lock."""
    return sys.platform == "linux" and thread_count() > 1 and threading.active_count() == 1


class Ahead:
    """Does the jobs in order. A failure there costs only time: the caller then does the job."""

    def __init__(self, jobs: Mapping[str, Callable[[], Any]]) -> None:
        self._files = {key: tempfile.TemporaryFile() for key in jobs}  # noqa: SIM115
        self._order, self._finished = list(jobs), 0
        self._signals, finished = os.pipe()
        try:
            with warnings.catch_warnings():  # of BLAS's threads, which see to themselves
                warnings.simplefilter("ignore", DeprecationWarning)
                self._process = os.fork()
            if not self._process:
                self._serve(jobs, finished)
        finally:
            os.close(finished)

    def _serve(self, jobs: Mapping[str, Callable[[], Any]], finished: int) -> None:
        try:
            os.close(self._signals)  # so that an orphan stops at its next signal
            for key, job in jobs.items():
                pickle.dump(job(), self._files[key])
                self._files[key].flush()
                os.write(finished, b".")
        finally:
            os._exit(0)

    def __contains__(self, key: str | None) -> bool:
        return key in self._order

    def take(self, key: str) -> Any:
        """Wait for a job's value. None if it failed."""
        while self._finished <= self._order.index(key):
            if not os.read(self._signals, 1):
                return None
            self._finished += 1
        self._files[key].seek(0)
        return pickle.load(self._files[key])

    def close(self) -> None:
        os.kill(self._process, signal.SIGKILL)
        os.waitpid(self._process, 0)
        os.close(self._signals)
        for file in self._files.values():
            file.close()
