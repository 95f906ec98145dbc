"""Variants of a case, complete with their files, so that any machine can run them."""

import copy
import tempfile
import threading
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from bemfem.base.errors import BemfemError, InputError
from bemfem.case.document import Document, texts_in
from bemfem.case.inputs import Inputs, Memo, is_file
from bemfem.case.run import solve_case
from bemfem.case.sweep import VariantResult
from bemfem.case.tables.tables import covers
from bemfem.formats.exports.plain import plain


@dataclass(frozen=True)
class Variant:
    """Known by its values and the content of its files, wherever they came from.

    `case_file` and `lines` serve messages. The first is text, since a path made on Windows cannot
    be unpickled on Linux, nor the reverse.
    """

    values: dict[str, Any]
    files: dict[str, bytes]
    case_file: str = field(compare=False)
    lines: dict[str, int] = field(compare=False)


@dataclass(frozen=True)
class Workshop:
    """Holds the steps that variants share. Sent to another process, it becomes that one's own."""

    memo: Memo = field(default_factory=Memo, compare=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return _local_workshop, ()


def _local_workshop() -> Workshop:
    return _thread_workshop(threading.get_ident())


@cache
def _thread_workshop(thread: int) -> Workshop:
    return Workshop()


def changed(document: Document, changes: Mapping[str, Any]) -> Document:
    """The case without its sweep, and with new values at dotted keys. Entries count from 1."""
    values = copy.deepcopy(
        {k: v for k, v in document.values.items() if k not in ("sweep", "title")}
    )
    lines = dict(document.lines)
    for key, value in changes.items():
        *parents, last = _parts(key, values)
        holder: Any = values
        for part in parents:
            slot = _slot(holder, part, key)
            holder = holder.setdefault(slot, {}) if isinstance(holder, dict) else holder[slot]
        holder[_slot(holder, last, key)] = value
        lines[key] = lines.get(f"sweep.vary.{key}") or lines.get("sweep.vary") or lines["sweep"]
    if isinstance(entries := values.get("tables"), dict):  # some may serve other variants only
        names = list(texts_in({k: v for k, v in values.items() if k != "tables"}))
        values["tables"] = {k: v for k, v in entries.items() if any(covers(k, n) for n in names)}
    return Document(document.file, values, lines)


def _parts(key: str, values: dict[str, Any]) -> list[str]:
    """The name of a file in [tables] has dots of its own."""
    table, _, rest = key.partition(".")
    names = [*values.get(table, ()), *texts_in(values)] if table == "tables" else []
    if name := max((name for name in names if rest.startswith(f"{name}.")), key=len, default=""):
        return [table, name, *rest[len(name) + 1 :].split(".")]
    return key.split(".")


def _slot(holder: Any, part: str, key: str) -> Any:
    if isinstance(holder, dict):
        return part
    if isinstance(holder, list) and part.isdigit() and 1 <= int(part) <= len(holder):
        return int(part) - 1
    raise InputError(
        f"the case has no `{part}` there",
        "Number the entries of a list from 1, as in girder.point_masses.1.mass",
        place=f"sweep.vary.{key}",
    )


def pack(inputs: Inputs, changes: Sequence[Mapping[str, Any]]) -> list[Variant]:
    """Any text in a variant that names a file brings that file along."""
    read = cache(lambda name: Path(inputs.path(name)).read_bytes())
    variants = []
    for change in changes:
        document = changed(inputs.document, change)
        names = sorted({inputs.file_name(text) for text in texts_in(document.values)})
        files = {name: read(name) for name in names if is_file(inputs.locate(name))}
        variants.append(Variant(document.values, files, str(document.file), document.lines))
    return variants


def solve_variants(workshop: Workshop, variants: Sequence[Variant]) -> Iterator[VariantResult]:
    """A variant that fails is recorded, and does not stop the rest."""
    for variant in variants:
        with tempfile.TemporaryDirectory() as folder:
            yield _solve(variant, workshop.memo, Path(folder))


def _solve(variant: Variant, memo: Memo, folder: Path) -> VariantResult:
    paths = {}
    for index, (name, content) in enumerate(variant.files.items()):
        paths[name] = folder / str(index) / Path(name.replace("\\", "/")).name
        paths[name].parent.mkdir()
        paths[name].write_bytes(content)

    def renamed(text: str) -> str:
        for name, path in paths.items():
            text = text.replace(str(path), name)
        return text

    document = Document(Path(variant.case_file), variant.values, variant.lines)
    try:
        outcome = solve_case(Inputs(document, memo, lambda name: paths.get(name, folder)))
    except Exception as error:
        text = str(error) if isinstance(error, BemfemError) else repr(error)
        return VariantResult({}, [], renamed(text), isinstance(error, InputError))
    summary = plain({key: result.summary() for key, result in outcome.results.items()})
    return VariantResult(summary, [renamed(text) for text in outcome.messages.warnings])
