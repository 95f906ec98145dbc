"""Whether stored results are those of a case as it now stands."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from bemfem.base.errors import InputError
from bemfem.case.inputs import file_hash, is_file


def case_reference(case_file: Path, folder: Path) -> str:
    """The path from the results to their case, which holds when both are moved or copied."""
    home, results = case_file.parent.resolve(), folder.resolve()
    try:
        return Path(os.path.relpath(home / case_file.name, results)).as_posix()
    except ValueError:  # on another drive
        return (home / case_file.name).as_posix()


def source_of(summary: Mapping[str, Any], folder: Path) -> Path | None:
    """The case file that these results came from, if it is still to be found."""
    if "case" in summary:
        file = Path(os.path.normpath(folder.resolve() / summary["case"]))
    elif folder.resolve().name == "results":  # version 0.1 did not record it
        file = folder.resolve().parent / next(iter(summary["inputs"]), "case.toml")
    else:
        return None
    return file if is_file(file) else None


def why_stale(summary: Mapping[str, Any], folder: Path, case_file: Path) -> str:
    """A sentence on how the results differ from the case, or nothing if they are its own."""
    # The case file is listed first, under the name that it had.
    (_, stored), *others = summary["inputs"].items()
    source = source_of(summary, folder)
    changes = _change(case_file.name, case_file, stored)
    for name, stored in others:
        path = case_file.parent / name.replace("\\", "/")
        if "#" in path.name and not is_file(path):
            path = path.with_name(path.name.rpartition("#")[0] or path.name)
        changes += _change(name, path, stored)
    if not changes:
        return ""
    if source and not source.samefile(case_file):
        return f"These are the results of another case, {source}, and not of {case_file}."
    return f"Since these results were written, {' and '.join(changes)}."


def _change(name: str, path: Path, stored: str) -> list[str]:
    if not is_file(path):
        return [f"{name} has gone"]
    try:
        return [f"{name} has changed"] * (file_hash(path) != stored)
    except InputError:
        return [f"{name} has become unreadable"]
