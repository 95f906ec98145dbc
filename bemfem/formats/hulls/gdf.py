"""WAMIT's low-order geometric data files."""

from pathlib import Path

import numpy as np

from bemfem.base import limits
from bemfem.base.errors import InputError
from bemfem.formats.hulls.lines import Line, Reader, all_values, split_lines
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.surfaces.surface import Surface


def read_gdf(text: str) -> Surface:
    """A title; ULEN and GRAV; ISX and ISY; the number of panels; twelve numbers a panel.

    ULEN only makes WAMIT's results dimensionless: it does not scale the coordinates.
    """
    reader = Reader(split_lines(text, titles=1))
    reader.line("ULEN and GRAV").values(2, "ULEN and GRAV")
    flags, counts = reader.line("ISX and ISY"), reader.line("the number of panels")
    (count,) = counts.integers(1, "the number of panels")
    limits.require_within(count, limits.SURFACE_FACES, "panels", "Export a coarser surface")
    values = all_values(reader.rest())
    if count < 1 or len(values) != 12 * count:
        if len(counts.words) > 1 and counts.words[1].lstrip("-").isdigit():
            raise counts.error(
                "This looks like a higher-order GDF file, of patches",
                "Export low-order panels, or IGES",
            )
        raise counts.error(
            f"The file declares {count:,} panels, and holds numbers for {len(values) / 12:,.6g}",
            "Correct the count, or export the file again",
        )
    return with_symmetry(Surface.from_corners(values.reshape(-1, 4, 3)), flags)


def with_symmetry(surface: Surface, line: Line, first: int = 0) -> Surface:
    """Apply a line's pair of flags: 1 mirrors in x = 0, and in y = 0."""
    for axis, flag in enumerate(line.integers(first + 2, "the symmetry flags")[first:]):
        if flag not in (0, 1):
            raise line.error(f"The symmetry flag {flag} is not supported", "Give 0 or 1")
        if flag:
            surface = surface.with_mirror_image(axis)
    return surface


def write_gdf(mesh: Mesh, path: Path, *, title: str, gravity: float) -> None:
    """Write panels in water axes. Planes of symmetry through the origin are flagged."""
    if not len(mesh):
        raise InputError("There are no panels to write", "Check the waterline", path)
    surface, flags = Surface(mesh.vertices, mesh.faces), [0, 0]
    for axis, plane in enumerate((mesh.mirror_x, mesh.mirror_y)):
        if plane is not None and abs(plane) <= 1e-9 * surface.size:
            flags[axis] = 1
            if surface.bounds[:, axis].sum() < 0:  # WAMIT takes the positive side
                both = surface.with_mirror_image(axis)
                surface = both.select(np.arange(len(surface), len(both)))
        elif plane is not None:
            surface = surface.with_mirror_image(axis, plane)
    name = " ".join(title.encode("ascii", "replace").decode().split())[:72]
    header = f"{name}\n1 {gravity:g}  ULEN GRAV\n{flags[0]} {flags[1]}  ISX ISY\n{len(surface)}"
    np.savetxt(path, surface.corners.reshape(-1, 3) + 0.0, "%17.9e", header=header, comments="")
