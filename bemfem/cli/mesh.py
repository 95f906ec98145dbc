"""`bemfem mesh`."""

from __future__ import annotations

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from cyclopts import Parameter

from bemfem.base.errors import InputError, located
from bemfem.cli.terminal import show_title

if TYPE_CHECKING:
    from bemfem.base.result import Column, Table
    from bemfem.geometry.hull import Hull


def mesh(
    hull: Path,
    output: Annotated[Path | None, Parameter(name=["--output", "--out", "-o"])] = None,
    *,
    waterline: float = 0.0,
    scale: float = 1.0,
    bow: Annotated[Literal["+x", "-x"], Parameter(allow_leading_hyphen=True)] = "+x",
    panels: int | None = None,
    mirror: Literal["none", "y", "x", "xy"] | None = None,
    up: Literal["z", "y"] | None = None,
    depth: float = math.inf,
    force: bool = False,
) -> None:
    """Repair a hull file, report on it, and write its wetted panels.

    Parameters
    ----------
    hull
        Offsets, panels, a triangulated surface or CAD.
    output
        The file to write, with z = 0 on the free surface: .gdf, or a format of meshio's such as
        .stl .obj .ply .msh .vtk .vtu.
    waterline
        Height of the water in the hull's axes, in metres after scaling.
    scale
        Multiplies the file's coordinates. Use 0.001 for millimetres.
    bow
        Where the file's bow points. -x turns the hull about the z axis.
    panels
        Remesh the whole wetted body to about this many. A panel file is otherwise kept as it is.
    mirror
        What the file leaves out: y for a half, x for a fore or aft body, xy for a quarter, or
        none. Without it the faces decide.
    up
        The file's upward axis. Without it z is taken, with a warning if it looks to be y.
    depth
        Depth of the water, for a body that stands on the sea bed.
    force
        Replace the output file if it is there.
    """
    from bemfem.base.water import Water
    from bemfem.cli.tables import show_table
    from bemfem.formats.exports.meshes import require_format, write_mesh
    from bemfem.formats.hulls.reader import read_hull
    from bemfem.loading.hydrostatics import hydrostatics

    if output is not None:
        _require_free(output, hull, force)
        require_format(output)
    afloat = read_hull(
        hull,
        waterline=waterline,
        scale=scale,
        bow=bow,
        panels=panels,
        mirror=mirror,
        up=up,
        water=Water(depth=depth),
    )
    with located(hull):
        tables = [table for table in hydrostatics(afloat).tables() if table.headline]
        tables.append(_panels(afloat))
    if output is not None:
        write_mesh(afloat.mesh(), output, title=f"{hull.name}, waterline at z = {waterline:g}")
    show_title(hull.name)
    for table in tables:
        show_table(table)
    if output is not None:
        print(f"Wrote {output}, with z = 0 on the free surface.")


def _require_free(output: Path, hull: Path, force: bool) -> None:
    if not output.exists():
        return
    if hull.exists() and output.samefile(hull):
        raise InputError("This is the input file", "Give the output another name", output)
    if not force:
        raise InputError("The file is there already", "Give another name, or add --force", output)


def _panels(hull: Hull) -> Table:
    from bemfem.base.result import Column

    if not hull.floats:
        return panel_table(hull, [])
    whole = hull.mesh().whole
    volume = (whole.areas * whole.normals[:, 2]) @ whole.centres[:, 2]
    error = round(100 * float(volume / hull.hydrostatics.volume - 1), 2) + 0.0
    return panel_table(hull, [Column("volume error", "%", [error], "+.2f")])


def panel_table(hull: Hull, more: list[Column]) -> Table:
    """The size and quality of a hull's mesh, and any further columns."""
    from bemfem.base.result import Column, Table
    from bemfem.geometry.panels.quality import mesh_quality

    quality: dict[str, Any] = mesh_quality(hull.mesh()).summary()
    columns = [
        Column("panels", "", [quality["panels"]], ",d"),
        Column("symmetry", "", [" and ".join(quality["symmetry"]) or "none"]),
        Column("median size", "m", [quality["median_size"]], ".3g"),
        Column("largest size", "m", [quality["largest_size"]], ".3g"),
        Column("median aspect ratio", "", [quality["median_aspect_ratio"]], ".1f"),
        Column("faulty", "", [quality["faulty"]], "d"),
    ]
    faults = ", ".join(f"{count} {reason}" for reason, count in quality["faults"].items())
    caption = f"Faulty panels: {faults}. `bemfem view --mesh` shows them." if faults else ""
    title = "The file's own panels" if hull.ready else "Panels"
    return Table("mesh", title, [*columns, *more], caption=caption)
