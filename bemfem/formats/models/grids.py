"""VTK grids: files with the point data mode_1, mode_2, …, and Ansys results (.rst)."""

import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.formats.models.contents import Contents, library, unknown_elements
from bemfem.structure.imported.cells import node_count
from bemfem.structure.imported.frame import Units
from bemfem.structure.imported.nodal import complex_modes

_KINDS = {1: "vertex", 3: "line", 5: "triangle", 9: "quad", 10: "tetra", 12: "hexahedron"}
_KINDS |= {13: "wedge", 14: "pyramid", 21: "line3", 22: "triangle6", 23: "quad8", 24: "tetra10"}
_KINDS |= {25: "hexahedron20", 26: "wedge15", 27: "pyramid13", 28: "quad9", 29: "hexahedron27"}
_KINDS |= {32: "wedge18", 34: "triangle7", 8: "quad", 11: "hexahedron"}
_ORDERS = {8: [0, 1, 3, 2], 11: [0, 1, 3, 2, 4, 5, 7, 6]}  # pixels and voxels
_MODE = re.compile(r"mode[ _-]?0*(\d+)", re.IGNORECASE)
_ANSYS_UNITS = {"SI": "m kg", "MKS": "m kg", "CSG": "cm g", "MPA": "mm t"}
_ANSYS_UNITS |= {"U.S. Customary units (feet)": "ft lbf", "U.S. Customary units (inches)": "in lbf"}


def read_vtk(path: Path, suffix: str) -> Contents:
    import pyvista

    with pyvista.VtkErrorCatcher(send_to_logging=False) as caught, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        grid = pyvista.read(path, force_ext=suffix).cast_to_unstructured_grid()
    if caught.events or not grid.n_points:
        raise ValueError("VTK cannot read it")
    contents = Contents(np.arange(1, grid.n_points + 1), np.array(grid.points, float))
    if "node" in grid.point_data:
        contents.numbers = np.array(grid.point_data["node"])
    _add_cells(contents, grid)
    names = {int(found[1]): name for name in grid.point_data if (found := _MODE.fullmatch(name))}
    if not names or "frequency_hz" not in grid.field_data:
        raise InputError(
            "the file has no modes" if not names else "the file has no frequencies",
            "Give the point data mode_1, mode_2, … and the field data frequency_hz",
        )
    if sorted(names) != list(range(min(names), min(names) + len(names))):
        raise InputError("the numbers of the modes have a gap", "Number them mode_1, mode_2, …")
    contents.modes = [np.asarray(grid.point_data[names[number]]) for number in sorted(names)]
    contents.frequency_hz = np.ravel(grid.field_data["frequency_hz"]).tolist()
    contents.modal_masses = np.ravel(grid.field_data.get("modal_mass", [])).tolist()
    if "mass" in grid.point_data:
        contents.masses = np.asarray(grid.point_data["mass"])
    others = [name for name in grid.point_data if name not in {*names.values(), "mass", "node"}]
    if any(re.search(r"mode.*im", name, re.IGNORECASE) for name in others):
        raise complex_modes("the modes have imaginary parts")
    if others:
        note(f"The point data {', '.join(others[:8])}{', …' * (len(others) > 8)} are not used.")
    return contents


def _add_cells(contents: Contents, grid: Any) -> None:
    types, nodes = np.asarray(grid.celltypes), np.asarray(grid.cell_connectivity)
    offsets = np.asarray(grid.GetCells().GetOffsetsArray())
    for code in np.unique(types).tolist():
        starts = offsets[:-1][types == code]
        if code == 0:
            contents.others.add("masses, springs or the like")
        elif code not in _KINDS:
            unknown_elements(f"{len(starts):,} of VTK's type {code}")
        else:
            order = _ORDERS.get(code, range(node_count(_KINDS[code])))
            contents.cells.append((_KINDS[code], nodes[starts[:, None] + order]))


def read_rst(path: Path) -> Contents:
    reader = library("ansys.mapdl.reader", "ansys-mapdl-reader")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        result = reader.read_binary(str(path))
    header, grid = result._resultheader, result.quadgrid  # it has no public way to the analysis
    if header["kan"] != 2:
        raise InputError("the file has no modes", "Give the results of a modal analysis")
    if header["cpxrst"] or header["nSector"] > 1:
        raise complex_modes("the modes are complex, as of damping or cyclic symmetry")
    contents = Contents(np.array(grid.point_data["ansys_node_num"]), np.array(grid.points, float))
    _add_cells(contents, grid)
    if named := _ANSYS_UNITS.get(header["units"]):
        contents.units = Units.named(named)
    for index, hertz in enumerate(result.time_values):
        if (names := result.result_dof(index))[:3] != ["UX", "UY", "UZ"] or "PRES" in names:
            raise InputError(
                f"the results are {', '.join(names)}", "Give the modes of a dry model in 3D"
            )
        numbers, values = result.nodal_solution(index)  # turned to the global axes
        contents.add_mode(numbers, values[:, : 6 if "ROTZ" in names[:6] else 3], float(hertz))
    return contents
