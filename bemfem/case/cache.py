"""Finished work kept on disk under a hash of its inputs and of the code that did it."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from bemfem.base.ahead import Ahead, can_work_ahead
from bemfem.base.fingerprint import code_fingerprint, fingerprint
from bemfem.base.messages import Messages, collect
from bemfem.base.work import Runner, kept, using
from bemfem.case.entries import read_entry, write_entry

_DISK_BYTES = 2_000_000_000
# Values of `kept` are large and soon made again. They have room of their own, and another suffix.
_KEPT_BYTES = 500_000_000
_BULKY = 20_000_000  # bytes of an entry, after which room is made at once
_IN_MEMORY = 32  # values of `shared`

Solve = Callable[[Any, Sequence[Any]], Iterable[Any]]


@dataclass(frozen=True)
class Finished:
    """A value, and what was said while it was worked out."""

    value: Any
    messages: Messages


def finishing(solve: Solve, inputs: Any, items: Sequence[Any]) -> Iterator[Finished]:
    with collect() as early:
        values = iter(solve(inputs, items))
    for _ in items:
        with collect() as messages:
            early.repeat()
            value = next(values)
        yield Finished(value, messages)


def compute_here(solve: Solve, inputs: Any, items: list[Any]) -> Iterator[tuple[int, Finished]]:
    """(position in `items`, outcome). A cluster's counterpart gives them in any order."""
    return enumerate(finishing(solve, inputs, items))


def default_folder() -> Path | None:
    """The user's own folder, never the case's: entries are pickles, which can run code."""
    if chosen := os.environ.get("BEMFEM_CACHE"):
        return Path(chosen)
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    try:
        return Path(base or Path.home() / ".cache", "bemfem")
    except RuntimeError:  # a user with no home, as in many containers
        return None


class KeepingRunner(Runner):
    """Does only the work that it does not already hold. With no folder it keeps none on disk."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder
        self.compute = compute_here
        self.reused = 0
        self.may_fork = False
        self._recent: dict[str, Finished] = {}
        self._ahead: Ahead | None = None

    def each(self, solve: Solve, inputs: Any, items: Sequence[Any], description: str) -> list[Any]:
        common = _key(solve, inputs) if self.folder else None
        paths = [self._path(common and _key(common, item), "bemfem") for item in items]
        done = {index: held for index, path in enumerate(paths) if (held := self._load(path))}
        self.reused += len(done)
        missing = [index for index in range(len(items)) if index not in done]
        if missing:
            arrivals = self.compute(solve, inputs, [items[index] for index in missing])
            for position, finished in self.track(arrivals, len(missing), description):
                done[missing[position]] = finished
                if not getattr(finished.value, "failed", False):
                    self._save(paths[missing[position]], finished)
        for index in range(len(items)):
            done[index].messages.repeat()
        return [done[index].value for index in range(len(items))]

    def shared(self, function: Callable[..., Any], *arguments: Any) -> Any:
        key = _key(function, arguments)
        if key is None:
            return function(*arguments)
        finished = self._recent.pop(key, None) or _finish(function, arguments)
        self._recent[key] = finished
        if len(self._recent) > _IN_MEMORY:
            del self._recent[next(iter(self._recent))]
        finished.messages.repeat()
        return finished.value

    def kept(self, function: Callable[..., Any], *arguments: Any) -> Any:
        if not (self.folder or self._ahead):
            return function(*arguments)
        call = _key(function, arguments)
        path = self._path(call, "kept")
        if not (finished := self._load(path)):
            if call and self._ahead and call in self._ahead:
                (finished,) = (self._ahead.take(call) for _ in self.track([call], 1, "Meshing"))
            finished = finished or _finish(function, arguments)
            self._save(path, finished)
        finished.messages.repeat()
        return finished.value

    def ahead(self, function: Callable[..., Any], calls: Sequence[tuple[Any, ...]]) -> None:
        if not (self.may_fork and can_work_ahead()):
            return
        jobs = {}
        for arguments in calls:
            call = _key(function, arguments)
            path = self._path(call, "kept")
            held = _key(kept, (function, *arguments)) in self._recent
            if call and not held and not (path and os.path.exists(path)):
                jobs[call] = partial(_finish_in_silence, function, arguments)
        if jobs and not (self._ahead and all(call in self._ahead for call in jobs)):
            self._stop_ahead()
            with suppress(OSError):  # no room for another process
                self._ahead = Ahead(jobs)

    def close(self) -> None:
        self._stop_ahead()
        self.prune()

    def prune(self) -> None:
        """Drop the entries that have been unused longest, down to the limits of size."""
        for pattern, room in (("*.bemfem", _DISK_BYTES), ("*.kept", _KEPT_BYTES)):
            with suppress(OSError):
                paths = self.folder.glob(pattern) if self.folder else ()
                for stat, path in sorted(
                    ((p.stat(), p) for p in paths), key=lambda e: -e[0].st_mtime
                ):
                    if (room := room - stat.st_size) < 0:
                        path.unlink()

    def _stop_ahead(self) -> None:
        if self._ahead:
            self._ahead.close()
        self._ahead = None

    def _path(self, key: str | None, suffix: str) -> Path | None:
        if not (self.folder and key):
            return None
        return self.folder / f"{fingerprint((code_fingerprint(), key))}.{suffix}"

    def _load(self, path: Path | None) -> Finished | None:
        return read_entry(path) if path else None

    def _save(self, path: Path | None, finished: Finished) -> None:
        try:
            if path and write_entry(path, finished) > _BULKY:
                self.prune()
        except OSError as error:
            self.announce(
                f"Finished work cannot be kept in {self.folder} ({error.strerror}). "
                "Set BEMFEM_CACHE to another folder."
            )


def _finish(function: Callable[..., Any], arguments: Sequence[Any]) -> Finished:
    with collect() as messages:
        return Finished(function(*arguments), messages)


def _finish_in_silence(function: Callable[..., Any], arguments: Sequence[Any]) -> Finished:
    with using(Runner()):
        return _finish(function, arguments)


def _key(*parts: Any) -> str | None:
    try:
        return fingerprint(parts)
    except TypeError:  # work that cannot be told apart is never reused
        return None
