"""Time and peak memory of a job in a process of its own."""

import compileall
import io
import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from validation.comparison import ROOT

RELEASED = "c5798d2"

_CALL = """
import importlib, json, sys
module, name, arguments, answer = sys.argv[1:]
value = getattr(importlib.import_module(module), name)(*json.loads(arguments))
with open(answer, "w") as file:
    json.dump(value, file, default=lambda array: array.tolist())
"""


@dataclass(frozen=True)
class Measurement:
    """A whole process's wall-clock seconds, peak resident megabytes and CPU seconds with its
    children's, and what it returned."""

    seconds: float
    megabytes: float
    cpu: float
    value: Any = None


def measure_command(command: Sequence[str | Path], repeats: int = 1, **env: str) -> Measurement:
    """The median run of a command, with `env` added to its environment."""
    runs = []
    for _ in range(repeats):
        with tempfile.TemporaryFile() as log:
            start = time.perf_counter()
            process = subprocess.Popen(
                command, cwd=ROOT, env=os.environ | env, stdout=log, stderr=log
            )
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode:
                log.seek(0)
                raise RuntimeError(log.read().decode(errors="replace")[-3000:])
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        runs.append(Measurement(seconds, megabytes, usage.ru_utime + usage.ru_stime))
    return median(runs)


def median(runs: Sequence[Measurement]) -> Measurement:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def released(folder: Path) -> Path:
    """Unpack the package as it was first released into a new folder in `folder`, and give that."""
    tree = Path(tempfile.mkdtemp(dir=folder))
    command = ["git", "archive", "--format=zip", RELEASED, "bemfem"]
    archive = subprocess.run(command, cwd=ROOT, check=True, capture_output=True).stdout
    zipfile.ZipFile(io.BytesIO(archive)).extractall(tree)
    return tree


def python_in(tree: Path) -> tuple[list[str], dict[str, str]]:
    """The command and the environment in which bemfem is that of `tree`, compiled as installed."""
    compileall.compile_dir(tree / "bemfem", quiet=1)
    return [sys.executable, "-P"], {"PYTHONPATH": os.pathsep.join(map(str, (tree, ROOT)))}


def measure(
    job: Callable[..., Any], *arguments: Any, repeats: int = 1, tree: Path = ROOT
) -> Measurement:
    """Call a module-level function in a fresh process. Arguments and value pass as JSON.

    The job imports what it needs itself, so that neither program pays for the other's imports.
    """
    spec = sys.modules[job.__module__].__spec__
    assert spec is not None, "run the benchmark with python -m"
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder, "answer.json")
        text = json.dumps(arguments, default=str)
        python, env = python_in(tree)
        command = [*python, "-c", _CALL, spec.name, job.__name__, text, str(answer)]
        run = measure_command(command, repeats, **env)
        return replace(run, value=json.loads(answer.read_text()))
