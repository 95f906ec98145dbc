"""WAMIT's low-order geometric data files."""

import contextlib
import re
from itertools import takewhile
from pathlib import Path

import numpy as np

from bemfem.base import limits
from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.formats.hulls.lines import Line, Reader, split_lines
from bemfem.formats.hulls.panel_files import Panels, with_symmetry
from bemfem.formats.numerals import is_number
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.sheets.panels import SheetedMesh, body_of
from bemfem.geometry.surfaces.surface import Surface


def read_gdf(text: str) -> Panels:
    """A title; ULEN and GRAV; ISX and ISY; the number of panels; twelve numbers a panel.

    A count of dipole panels may follow, and those panels. ULEN only makes WAMIT's results
    dimensionless: it does not scale the coordinates.
    """
    reader = Reader(split_lines(_written_out(text), titles=1))
    _record(reader, 2, "ULEN and GRAV")
    flags, counts = _record(reader, 2, "ISX and ISY"), reader.line("the number of panels")
    (count,) = counts.integers(1, "the number of panels")
    limits.require_within(count, limits.SURFACE_FACES, "panels", "Export a coarser surface")
    second = counts.words[1] if len(counts.words) > 1 else ""
    if second.lstrip("-").isdigit() and _is_higher_order(reader.rest(), count):
        raise counts.error(
            "This looks like a higher-order GDF file, of patches",
            "Export low-order panels, or IGES",
        )
    hull, rest, dipoles = Surface.from_corners(np.zeros((0, 4, 3))), reader.rest(), None
    if count or not _is_count(rest):  # a body may be all dipoles
        hull, rest = _panels(rest, count, counts)
    if _is_count(rest):
        (count,) = rest[0].integers(1, "the number of dipole panels")
        dipoles, rest = _panels(rest[1:], count, rest[0]) if count else (None, rest[1:])
    if unread := [line for line in rest if line.is_numeric]:
        warn(
            f"The file goes on after its {len(hull):,} declared panels. As WAMIT would, left out "
            f"the numbers on lines {unread[0].number} to {unread[-1].number}. "
            "If they are part of the hull, correct the count."
        )
    return Panels(with_symmetry(hull, flags), dipoles=dipoles and with_symmetry(dipoles, flags))


def _is_count(lines: list[Line]) -> bool:
    return bool(lines) and len(_numbers(lines[0])) == 1


def _written_out(text: str) -> str:
    """Fortran reads 3*0.5 as three numbers, and nothing of a line after a slash."""
    text = re.sub(r"/.*", "", text)
    if "*" not in text:
        return text
    return re.sub(r"(?<![^\s,])(\d\d?)\*([-+.\d][^\s,]*)", lambda m: f"{m[2]} " * int(m[1]), text)


def _numbers(line: Line) -> list[str]:
    return list(takewhile(is_number, line.words))


def _record(reader: Reader, count: int, what: str) -> Line:
    """What one Fortran READ takes: `count` numbers from as many lines as it needs."""
    record = reader.line(what)
    while len(record.words) < count:
        record = Line(record.number, record.words + reader.line(what).words)
    record.values(count, what)
    return record


def _is_higher_order(lines: list[Line], count: int) -> bool:
    """Such a file has the number of patches and IGDEF where this has the number of panels."""
    sizes = [len(_numbers(line)) for line in lines]
    return sum(sizes) < 12 * count or sizes[:1] in ([1], [2])


def _panels(lines: list[Line], count: int, declared: Line) -> tuple[Surface, list[Line]]:
    """The panels, and the lines after them.

    Fortran takes a panel's twelve numbers from as many lines as they fill, and skips the rest of
    the last. Files that it would misread are told by their layout: those with a label after every
    vertex, and those whose panels run on from one line to the next.
    """
    words = [word for line in lines for word in line.words]
    with contextlib.suppress(ValueError):  # the usual file, quickly
        if len(words) == 12 * count > 0 and np.isfinite(plain := np.array(words, float)).all():
            return Surface.from_corners(plain.reshape(-1, 4, 3)), []
    per_vertex = lines[: 4 * count]
    if len(words) == 12 * count:
        size = len(words)
    elif len(per_vertex) == 4 * count and all(map(_is_vertex, per_vertex)):
        size = 3
    else:
        size = 12
    values: list[float] = []
    used = 0
    for line in lines:
        if len(values) >= 12 * count:
            break
        values += [line.value(word) for word in line.words[: size - len(values) % size]]
        used += 1
    if count < 1 or len(values) < 12 * count:
        raise declared.error(
            f"The file declares {count:,} panels, and holds numbers for {len(values) / 12:,.6g}",
            "Correct the count, or export the file again",
        )
    return Surface.from_corners(np.reshape(values, (-1, 4, 3))), lines[used:]


def _is_vertex(line: Line) -> bool:
    """Three numbers, and after them at most a label that could not be another vertex."""
    return len(line.words) == 3 or 3 <= len(_numbers(line)) < 6


def write_gdf(mesh: Mesh, path: Path, *, title: str, gravity: float) -> None:
    """Write panels in water axes. Planes of symmetry through the origin are flagged.

    Thin plates follow the body, as dipole panels.
    """
    if not len(mesh):
        raise InputError("There are no panels to write", "Check the waterline", path)
    parts = [body_of(mesh), *([mesh.sheets.mesh] if isinstance(mesh, SheetedMesh) else [])]
    surfaces = [Surface(part.vertices, part.faces) for part in parts]
    whole, flags = Surface(mesh.vertices, mesh.faces), [0, 0]
    for axis, plane in enumerate((mesh.mirror_x, mesh.mirror_y)):
        if plane is not None and abs(plane) <= 1e-9 * whole.size:
            flags[axis] = 1
            if whole.bounds[:, axis].sum() < 0:  # WAMIT takes the positive side
                surfaces = [s.with_mirror_image(axis).select(slice(len(s), None)) for s in surfaces]
        elif plane is not None:
            surfaces = [surface.with_mirror_image(axis, plane) for surface in surfaces]
    name = " ".join(title.encode("ascii", "replace").decode().split())[:72]
    with path.open("w") as file:
        file.write(f"{name}\n1 {gravity:g}  ULEN GRAV\n{flags[0]} {flags[1]}  ISX ISY\n")
        for surface in surfaces:
            file.write(f"{len(surface)}\n")
            np.savetxt(file, surface.corners.reshape(-1, 3) + 0.0, "%17.9e")
