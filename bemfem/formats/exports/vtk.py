"""States of the hull as VTK files."""

from pathlib import Path
from typing import Any

import numpy as np

from bemfem.base.result import HullField


def write_field(field: HullField, path: Path) -> dict[str, Any]:
    """Write a .vtu file, and return what `read_field` needs beside it."""
    import meshio

    faces = np.asarray(field.faces, dtype=np.int32)
    cell_data = {}
    if field.pressure is not None:
        cell_data["pressure"] = [np.real(field.pressure).astype(np.float32)]
        if np.iscomplexobj(field.pressure):
            cell_data["pressure_imaginary"] = [np.imag(field.pressure).astype(np.float32)]
    meshio.Mesh(
        field.vertices.astype(np.float32),
        [("quad", faces)],
        point_data={"displacement": field.displacement.astype(np.float32)},
        cell_data=cell_data,
    ).write(path, file_format="vtu", compression=None)
    return {key: getattr(field, key) for key in ("name", "group", "label", "nodes", "details")}


def read_field(path: Path, entry: dict[str, Any]) -> HullField:
    import meshio

    grid = meshio.vtu.read(path)
    pressure = grid.cell_data.get("pressure", [None])[0]
    if "pressure_imaginary" in grid.cell_data:
        pressure = pressure + 1j * grid.cell_data["pressure_imaginary"][0]
    return HullField(
        entry["name"],
        entry["group"],
        entry["label"],
        grid.points.astype(float),
        grid.cells[0].data,
        grid.point_data["displacement"].astype(float),
        pressure,
        entry["nodes"],
        entry["details"],
    )
