"""A case's inputs and results, each made once and shared by the variants that agree on it."""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bemfem.base import limits
from bemfem.base.errors import InputError
from bemfem.base.messages import Messages, collect
from bemfem.case.document import Document
from bemfem.case.schema import parse_table, parse_tables
from bemfem.formats.tables.source import TableFile

if TYPE_CHECKING:
    from bemfem.base.result import Result
    from bemfem.base.water import Water
    from bemfem.geometry.hull import Hull
    from bemfem.structure.girder.girder import Girder
    from bemfem.structure.seam import Structure

# Something that a step can read: ("table", name), ("file", name) or ("condition", "").
Source = tuple[str, str]

_RECENT = 16  # values kept of a step, beyond one for each loading condition


@dataclass(frozen=True, eq=False)
class _Made:
    value: Any
    messages: Messages
    read: dict[Source, str]


class Memo:
    """Recent values of each step, with the state of everything that the step read."""

    def __init__(self) -> None:
        self.steps: dict[str, list[_Made]] = defaultdict(list)

    def keep(self, step: str, made: _Made, room: int) -> None:
        """Hold `made` as the latest, and let go of those unused for longest."""
        others = [other for other in self.steps[step] if other is not made]
        self.steps[step] = [*others, made][-room:]


class CaseFile(TableFile):
    """A file as a case names it. It serves wherever a path does."""

    def __init__(self, inputs: Inputs, name: str, file: str) -> None:
        settings = inputs.table("tables")
        super().__init__(inputs.locate(file), **(settings.options(name) if settings else {}))
        self.sheet = name[len(file) + 1 :]
        self._inputs, self._name = inputs, name

    def hull_extent(self) -> tuple[float, float, float, float] | None:
        if self._inputs.table("hull") is None:
            return None
        hull = self._inputs.built("hull")
        return hull.aft, hull.fore, hull.waterline - hull.draught, hull.waterline

    def advice(self, setting: str) -> str:
        name = self._name.replace("\\", "/")
        return f'set {setting} in [tables."{name}"]'


class Inputs:
    """What an analysis table draws on.

    Where the case has loading conditions, `hull` and `girder` are those of `condition`, by
    default the first. `locate` finds a file by the name that the case gives it.
    """

    def __init__(
        self,
        document: Document,
        memo: Memo | None = None,
        locate: Callable[[str], Path] | None = None,
    ) -> None:
        self.document = document
        self.memo = memo or Memo()
        self.locate = locate or (lambda name: document.file.parent / name.replace("\\", "/"))
        self.tables = parse_tables(document)
        self.condition: str | None = None
        self.hashes: dict[str, str] = {}
        self._table_states = {name: repr(values) for name, values in document.values.items()}
        self._readers: list[dict[Source, str]] = []

    @property
    def water(self) -> Water:
        return self.built("water")

    @property
    def has_hull(self) -> bool:
        return self.table("hull") is not None or self.table("structure") is not None

    @property
    def has_structure(self) -> bool:
        return self.table("structure") is not None or self.table("girder") is not None

    @property
    def hull(self) -> Hull:
        """That of [hull], or else the outer skin of the model in [structure]."""
        if (model := self.table("structure")) is None:
            hull = self._afloat("hull")
        else:
            hull = self._step("wetted model", "structure", lambda: model.hull(self))
        with self.document.blaming("water.depth"):
            hull.require_depth(self.water)
        return hull

    @property
    def girder(self) -> Girder:
        return self._afloat("girder")

    @property
    def structure(self) -> Structure:
        """The finite-element model of [structure], or else the girder."""
        if self.table("structure") is not None:
            return self.built("structure")
        if self.table("girder") is None:
            raise self._absent("girder")
        return self.girder

    def in_condition(self, name: str) -> Inputs:
        """The same case in one of its loading conditions."""
        other = object.__new__(Inputs)
        other.__dict__ = self.__dict__ | {"condition": name}
        return other

    def table(self, name: str) -> Any:
        """The table as parsed, or None if the case has none."""
        self._read(("table", name))
        return self.tables.get(name)

    def settings(self, name: str) -> Any:
        """The table as parsed, or its defaults if the case has none."""
        if (table := self.table(name)) is not None:
            return table
        try:
            return parse_table(self.document, name, {})
        except InputError:
            raise self._absent(name) from None

    def built(self, name: str) -> Any:
        """The object that an input table describes."""
        if name in ("hull", "girder") and self.table(name) is None:
            raise self._absent(name)
        return self._step(f"build {name}", name, lambda: self.settings(name).build(self))

    def result(self, name: str) -> Any:
        """The result of an analysis, with default settings if the case has no such table."""
        return self._step(f"run {name}", name, lambda: self.settings(name).run(self))

    def hydrostatics(self) -> Result:
        from bemfem.loading.hydrostatics import hydrostatics

        return self._step("hydrostatics", "hull", lambda: hydrostatics(self.hull, water=self.water))

    def path(self, name: str, place: str | None = None) -> CaseFile:
        """The file that the case calls `name`, with its sheet and what [tables] says of it.

        Every file that a table reads comes from here.
        """
        file = self.file_name(name)
        if not self._read(("file", file)):
            remedy = "Give its path from the case's directory"
            if not name.isprintable():
                remedy = "Write paths with /, or put them in single quotes"
            shown = name if name.isprintable() else repr(name)
            raise InputError(f"there is no file {shown}", remedy, place=place)
        return CaseFile(self, name, file)

    def file_name(self, name: str) -> str:
        """The name without any #Sheet. A file's own name may hold a # too."""
        parts = [name, *(name[:index] for index, mark in enumerate(name) if mark == "#")]
        return next((part for part in parts if is_file(self.locate(part))), name)

    def _absent(self, name: str) -> InputError:
        remedy = "Add one; `bemfem new` writes a commented example"
        return InputError(f"the case needs a [{name}] table", remedy, self.document.file)

    def _afloat(self, part: str) -> Any:
        if self.table("conditions") is None:
            return self.built(part)
        conditions = self.built("conditions")
        name = self._read(("condition", "")) or next(iter(conditions))
        return getattr(conditions[name], part)

    def _step(self, step: str, key: str, make: Callable[[], Any]) -> Any:
        for made in self.memo.steps[step]:
            if all(self._state(source) == state for source, state in made.read.items()):
                break
        else:
            self._readers.append({})
            try:
                with collect() as messages, self.document.blaming(key):
                    value = make()
            finally:
                read = self._readers.pop()
            made = _Made(value, messages, read)
        self.memo.keep(step, made, _RECENT + len(self.document.values.get("conditions", ())))
        for source in made.read:
            self._read(source)
        made.messages.repeat()
        return made.value

    def _read(self, source: Source) -> str:
        state = self._state(source)
        if self._readers:
            self._readers[-1][source] = state
        return state

    def _state(self, source: Source) -> str:
        kind, name = source
        if kind == "condition":
            return self.condition or ""
        if kind == "table":
            return self._table_states.get(name, "")
        if name not in self.hashes:
            if not is_file(path := self.locate(name)):
                return ""
            self.hashes[name] = file_hash(path)
        return self.hashes[name]


def is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # a name too long to be a file's
        return False


def file_hash(path: Path) -> str:
    """SHA-256."""
    try:
        size = path.stat().st_size
        limits.require_within(size, limits.MODEL_BYTES, f"bytes in {path}", "Use a smaller file")
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(
            f"it cannot be read ({error.strerror})", "Check its permissions", path
        ) from None
