"""The states of the ship among a case's stored results."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from bemfem.base.errors import InputError
from bemfem.base.fields import HullField
from bemfem.case.summary import Entry
from bemfem.formats.exports.plain import plain
from bemfem.formats.exports.upperworks import read_upperworks, write_upperworks
from bemfem.formats.exports.vtk import read_field, write_field

_COVER_ALL = ("conditions", "resonance")  # their groups end with any later condition's name


def write_fields(
    key: str, fields: Sequence[HullField], unused: Callable[[str, str], Path]
) -> list[Entry]:
    """Returns the summary's entries. `unused` gives a free path in vtk/, from a name and suffix."""
    entries = []
    for field in fields:
        path = unused(field.name, ".vtu")
        entries.append(
            plain(write_field(field, path) | {"analysis": key, "file": f"vtk/{path.name}"})
        )
    if above := {index: field.upper for index, field in enumerate(fields) if field.upper}:
        path = unused(f"{key}_above_water", ".npz")
        for index, place in zip(above, write_upperworks(list(above.values()), path), strict=True):
            entries[index] |= {"above_water": f"vtk/{path.name}", "place": place}
    return entries


def with_files_renamed(entry: Entry, renamed: Mapping[str, str]) -> Entry:
    files = entry.keys() & {"file", "above_water"}
    return entry | {key: renamed.get(entry[key], entry[key]) for key in files}


def stored_fields(summary: Mapping[str, Any], folder: Path) -> list[HullField]:
    entries, fields = summary["fields"], []
    first = next(iter(summary.get("conditions", ())), "")
    for entry in entries:
        with _reading(folder / entry["file"]) as path:
            field = read_field(path, entry)
        later = field.group.partition(" ")[2] if entry.get("analysis") in _COVER_ALL else ""
        fields.append(replace(field, condition=later or first))
    for name in {entry["above_water"] for entry in entries if "above_water" in entry}:
        own = [index for index, entry in enumerate(entries) if entry.get("above_water") == name]
        with _reading(folder / name) as path:
            states = read_upperworks(path, [entries[index]["place"] for index in own])
        for index, upper in zip(own, states, strict=True):
            fields[index] = replace(fields[index], upper=upper)
    return fields


@contextmanager
def _reading(path: Path) -> Iterator[Path]:
    try:
        yield path
    except Exception:  # meshio raises many kinds
        raise InputError("this result is missing or damaged", "Run the case again", path) from None
