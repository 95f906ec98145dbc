"""Replacing the results in a folder as a whole, and nothing else in it.

New files are written to a hidden folder. The old ones then move to a second hidden folder,
summary.json first, and the new ones move in, summary.json last. So a folder with a summary.json
holds one run's results, and a change that was cut short can always be undone. Whoever reads or
changes the results holds the folder's lock.
"""

import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from bemfem.base.errors import InputError
from bemfem.case.lock import locked

SUMMARY = "summary.json"
_NEW = ".new-results-"
_EARLIER = ".earlier-results"
_ARRIVING = "arriving.json"
# What every summary has held since the first release.
_MARKS = {
    "format": int,
    "version": str,
    "warnings": list,
    "settings": dict,
    "inputs": dict,
    "fields": list,
    "files": list,
}
_CLOCK_SLACK = 2.0  # seconds: the coarsest step of a file system's times


def require_writable(folder: Path) -> None:
    """Find out before the solve, not after it."""
    existing = next(path for path in (folder, *folder.resolve().parents) if path.exists())
    try:
        tempfile.TemporaryFile(dir=existing).close()
    except OSError as error:
        problem = f"results cannot be written here ({error.strerror})"
        raise InputError(problem, "Choose another folder with --out", folder) from None


@contextmanager
def holding(folder: Path) -> Iterator[None]:
    """Keep other runs out of the folder, once it is cleared of what a killed one left."""
    with locked(folder):
        if os.access(folder, os.W_OK):
            recover(folder)
        yield


@contextmanager
def replacing(folder: Path, inputs: Collection[Path] = ()) -> Iterator[Path]:
    """Yield an empty folder. If the block ends well, what it holds replaces the results."""
    folder.mkdir(parents=True, exist_ok=True)
    with holding(folder):
        try:
            new = Path(tempfile.mkdtemp(prefix=_NEW, dir=folder))
            yield new
            _exchange(new, folder, inputs)
        finally:
            recover(folder)


def recover(folder: Path) -> None:
    """Finish a change that was complete, and undo one that was not. The lock must be held."""
    earlier = folder / _EARLIER
    if earlier.is_dir():
        if not (folder / SUMMARY).exists():
            arriving = _read(earlier / _ARRIVING)
            for name in _listed(arriving, folder):
                if "checksums" not in arriving or _matches(arriving, folder, name):
                    (folder / name).unlink()
            (earlier / _ARRIVING).unlink(missing_ok=True)
            # A file that was saved since the run was killed stays.
            _move([n for n in file_names(earlier) if not is_taken(folder, n)], earlier, folder)
        shutil.rmtree(earlier)
    for draft in folder.glob(f"{_NEW}*"):
        shutil.rmtree(draft, ignore_errors=True)


def file_names(folder: Path) -> list[str]:
    """Relative paths, with summary.json last."""
    names = (path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
    return sorted(names, key=lambda name: (name == SUMMARY, name))


def checksums(folder: Path) -> dict[str, str]:
    return {name: _checksum(folder / name) for name in file_names(folder)}


def is_summary(content: Any) -> bool:
    """Whether this is bemfem's own: other programs write a summary.json too."""
    return isinstance(content, dict) and all(
        isinstance(content.get(key), kind) for key, kind in _MARKS.items()
    )


def earlier_results(folder: Path, inputs: Collection[Path] = ()) -> dict[str, bool]:
    """The files that our summary lists, less any `inputs`, and whether each is as we wrote it."""
    summary = _read(folder / SUMMARY)
    if not is_summary(summary):
        return {}
    written = (folder / SUMMARY).stat().st_mtime + _CLOCK_SLACK

    def is_unchanged(name: str) -> bool:
        if "checksums" in summary:
            return _matches(summary, folder, name)
        return (folder / name).stat().st_mtime <= written  # version 0.1 kept no checksums

    names = [name for name in _listed(summary, folder) if not is_among(folder / name, inputs)]
    return {name: is_unchanged(name) for name in names if name != SUMMARY} | {SUMMARY: True}


def is_among(path: Path, files: Collection[Path]) -> bool:
    """By any spelling or link."""
    return path.exists() and any(file.exists() and path.samefile(file) for file in files)


def is_taken(folder: Path, name: str) -> bool:
    return os.path.lexists(folder / name)


def _exchange(new: Path, folder: Path, inputs: Collection[Path]) -> None:
    leaving = [name for name, unchanged in earlier_results(folder, inputs).items() if unchanged]
    arriving = checksums(new)
    for name in arriving:
        if is_taken(folder, name) and not is_among(folder / name, [folder / n for n in leaving]):
            raise InputError(
                "this file is not among bemfem's earlier results, and would be overwritten",
                "Move it, or choose another folder with --out",
                folder / name,
            )
    earlier = folder / _EARLIER
    earlier.mkdir()
    _move(sorted(leaving, key=lambda name: name != SUMMARY), folder, earlier)
    (new / _ARRIVING).write_text(json.dumps({"files": list(arriving), "checksums": arriving}))
    _move([_ARRIVING], new, earlier)
    _move(list(arriving), new, folder)
    for parent in {(folder / name).parent for name in leaving} - {folder}:
        with suppress(OSError):  # it is not empty
            parent.rmdir()


def _read(index: Path) -> Any:
    try:
        return json.loads(index.read_text(encoding="utf-8"))
    except (OSError, ValueError, RecursionError):
        return {}


def _listed(index: dict[str, Any], folder: Path) -> list[str]:
    """The files that an index lists, and that are there, inside the folder."""
    return [
        name
        for name in index.get("files", ())
        if isinstance(name, str)
        and not Path(name).is_absolute()
        and os.path.isfile(folder / name)
        and (folder / name).resolve().is_relative_to(folder.resolve())
    ]


def _matches(index: dict[str, Any], folder: Path, name: str) -> bool:
    return index["checksums"].get(name) == _checksum(folder / name)


def _checksum(path: Path) -> str:
    """Blind to line ends, which version control may change."""
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            digest.update(block.replace(b"\r", b""))
    return digest.hexdigest()[:16]


def _move(names: list[str], source: Path, target: Path) -> None:
    for name in names:
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).replace(target / name)
