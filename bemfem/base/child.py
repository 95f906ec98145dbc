"""A call in a child process, for libraries that are slow to load or can abort."""

import gc
import importlib
import os
import pickle
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Self

from bemfem.base.errors import BemfemError


class ChildError(BemfemError):
    """The child raised something unforeseen, or died. The message ends with its last output."""


class Child:
    """Starts at once and imports `module`, so that it is ready by the time of its one call."""

    def __init__(self, module: str, function: str) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        paths = [str(Path(__file__).resolve().parents[2]), os.environ.get("PYTHONPATH", "")]
        start = f"from {__name__} import _serve; _serve({module!r}, {function!r})"
        settings = {"PYTHONPATH": os.pathsep.join(filter(None, paths)), "OPENBLAS_NUM_THREADS": "1"}
        self._home = None
        if os.path.expanduser("~") == "~":  # matplotlib and PyVista each want a home folder
            self._home = tempfile.TemporaryDirectory()
            settings["HOME"] = settings["USERPROFILE"] = self._home.name
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", start],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=os.environ | settings,
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._process.communicate()
        self._log.close()
        if self._home:
            self._home.cleanup()

    def begin(self, *arguments: Any) -> None:
        assert self._process.stdin
        try:
            pickle.dump(arguments, self._process.stdin)
            self._process.stdin.flush()
        except BrokenPipeError:
            pass  # `finish` says why

    def finish(self) -> Any:
        """Wait for the function's value, or raise what it raised."""
        assert self._process.stdout
        try:
            value = pickle.load(self._process.stdout)
        except (EOFError, pickle.UnpicklingError):
            code = self._process.wait()
            self._log.seek(0)
            last = self._log.read().decode(errors="replace").strip().splitlines()[-1:]
            raise ChildError("".join(last) or f"it stopped with status {code}") from None
        if isinstance(value, BemfemError):
            raise value
        return value


def _serve(module: str, function: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides
    gc.set_threshold(50_000)
    answer = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # libraries print
    call = getattr(importlib.import_module(module), function)
    try:
        value = call(*pickle.load(sys.stdin.buffer))
    except BemfemError as error:
        value = error
    pickle.dump(value, answer)
    answer.close()
