"""States of the hull as VTK files."""

from pathlib import Path
from typing import Any

import numpy as np

from bemfem.base.result import HullField, ModelField


def write_field(field: HullField, path: Path) -> dict[str, Any]:
    """Write a .vtu file, and return what `read_field` needs beside it.

    The cells of a finite-element model follow the panels, and have the cell data `model` = 1.
    """
    import meshio

    faces = np.asarray(field.faces, dtype=np.int32)
    cell_data = {}
    if field.pressure is not None:
        cell_data["pressure"] = [np.real(field.pressure).astype(np.float32)]
        if np.iscomplexobj(field.pressure):
            cell_data["pressure_imaginary"] = [np.imag(field.pressure).astype(np.float32)]
    points, moved, cells = field.vertices, field.displacement, [("quad", faces)]
    if model := field.model:
        # The panels come first, so that the pressures of the model's cells can be blank.
        for kind, rows in (("quad", model.faces), ("line", model.beams)):
            if len(rows):
                cells.append((kind, (rows + len(points)).astype(np.int32)))
        for values in cell_data.values():
            values += [np.full(len(rows), np.nan, np.float32) for _, rows in cells[1:]]
        cell_data["model"] = [
            np.full(len(rows), n > 0, np.uint8) for n, (_, rows) in enumerate(cells)
        ]
        points, moved = np.vstack([points, model.vertices]), np.vstack([moved, model.displacement])
    meshio.Mesh(
        points.astype(np.float32),
        cells,
        point_data={"displacement": moved.astype(np.float32)},
        cell_data=cell_data,
    ).write(path, file_format="vtu", compression=None)
    return {key: getattr(field, key) for key in ("name", "group", "label", "nodes", "details")}


def read_field(path: Path, entry: dict[str, Any]) -> HullField:
    import meshio

    grid = meshio.vtu.read(path)
    pressure = grid.cell_data.get("pressure", [None])[0]
    if "pressure_imaginary" in grid.cell_data:
        pressure = pressure + 1j * grid.cell_data["pressure_imaginary"][0]
    points, moved, faces = grid.points, grid.point_data["displacement"], grid.cells[0].data
    model = None
    if "model" in grid.cell_data:
        panels = grid.cell_data["model"][0] == 0
        first, beams = faces[panels].max() + 1, grid.get_cells_type("line").reshape(-1, 2)
        model = ModelField(points[first:], faces[~panels] - first, beams - first, moved[first:])
        points, moved, faces = points[:first], moved[:first], faces[panels]
        pressure = None if pressure is None else pressure[panels]
    return HullField(
        entry["name"],
        entry["group"],
        entry["label"],
        points.astype(float),
        faces,
        moved.astype(float),
        pressure,
        entry["nodes"],
        entry["details"],
        model,
    )
