"""Surfaces that other libraries read: meshio's formats, VTK's, and CAD through gmsh.

They read in a child process, because a damaged file can make any of them hang or abort.
"""

import contextlib
import io
import os
import re
import sys
import tempfile
import threading
import time
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.child import Child, ChildError
from bemfem.base.errors import BemfemError, InputError
from bemfem.base.work import kept, shared, track
from bemfem.formats.hulls.elements import account_for
from bemfem.formats.hulls.polydata import read_polydata
from bemfem.formats.text import decode
from bemfem.geometry.surfaces.polygons import faces_of
from bemfem.geometry.surfaces.surface import Surface

CAD_SECONDS = 600.0  # of processor time
_MESHIO_MODULES = {"dolfin-xml": "dolfin"}
_CORNERS = {"triangle": slice(3), "quad": slice(4), "pixel": [0, 1, 3, 2], "polygon": slice(None)}


def read_meshio(content: bytes, suffix: str) -> Surface:
    """Any of meshio's formats, and VTK's polydata, which it lacks."""
    is_polydata = suffix == ".vtp" or re.search(rb"(?i)DATASET\s+POLYDATA", content[:1000])
    if not re.match(rb"(?i)# vtk.*\n.*\n\s*BINARY", content):
        content = _as_plain_text(content)
    points, faces, others = _in_child("_read_cells", content, suffix, bool(is_polydata))
    account_for(others, len(faces))
    return Surface(points, faces)


def read_cad(content: bytes, suffix: str) -> Surface:
    """Triangles on the faces of an IGES or STEP file, in metres whatever unit it declares."""
    return Surface(*shared(kept, _triangulated, _as_plain_text(content), suffix))


def _triangulated(content: bytes, suffix: str) -> tuple[Array, Array]:
    (faces,) = [_in_child("_read_cad", content, suffix) for _ in track([0], "Meshing CAD")]
    return faces


def _as_plain_text(content: bytes) -> bytes:
    """Text in UTF-8 with Unix line ends; anything binary as it is."""
    try:
        text = decode(content, "")
    except InputError:
        return content
    return text.encode("ascii", "replace")  # a character for each, as IGES counts columns


def _in_child(function: str, content: bytes, suffix: str, *more: object) -> Any:
    with tempfile.TemporaryDirectory() as folder, Child(__name__, function) as child:
        path = Path(folder, f"hull{suffix}")
        path.write_bytes(content)
        child.begin(str(path), *more)
        try:
            return child.finish()
        except ChildError as error:
            raise _unreadable(suffix, str(error).replace(str(path), "the file")) from None


def _unreadable(suffix: str, reason: str) -> InputError:
    return InputError(
        f"This is not a readable {suffix} file ({reason.strip()[:200] or 'it is malformed'})",
        "Export it again, or as STL",
    )


def _give_up_after(seconds: float) -> None:
    def watch() -> None:
        while time.process_time() < seconds:
            time.sleep(0.2)
        print(f"\nreading it did not end in {seconds:.0f} s", file=sys.stderr, flush=True)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _read_cells(path: str, is_polydata: bool) -> tuple[Array, Array, Counter[str]]:
    suffix = Path(path).suffix
    _give_up_after(time.process_time() + 10 + 3e-6 * os.path.getsize(path))
    try:
        points, polygons, others = (read_polydata if is_polydata else _read_meshio)(path)
    except ImportError as error:
        raise InputError(
            f"Reading {suffix} files needs the package {error.name}", f"pip install {error.name}"
        ) from None
    except Exception as error:  # meshio lets its parsers' own errors through
        raise _unreadable(suffix, str(error).replace(path, "the file")) from None
    others["line"] += sum(len(polygon) < 3 for polygon in polygons)
    polygons = [polygon for polygon in polygons if len(polygon) > 2]
    if not polygons:
        return points, np.empty((0, 4)), others
    if points.shape[1:] != (3,):
        raise InputError("The points are not in three dimensions", "Export the hull's surface")
    if min(map(min, polygons)) < 0 or max(map(max, polygons)) >= len(points):
        raise InputError("A face uses a vertex that is not there", "Export the hull again")
    return points, faces_of(points, polygons), others


def _read_meshio(path: str) -> tuple[Array, list[list[int]], Counter[str]]:
    """Points, polygons, and counts of other cells. Curved cells keep only their corners."""
    import meshio

    suffix = Path(path).suffix
    formats = meshio.extension_to_filetypes[suffix]
    name = "gmsh" if suffix == ".msh" and b"$MeshFormat" in Path(path).read_bytes() else formats[0]
    with contextlib.redirect_stderr(io.StringIO()) as remarks:
        mesh = getattr(meshio, _MESHIO_MODULES.get(name, name)).read(path)
    if "cannot handle" in (said := " ".join(remarks.getvalue().split())):
        raise ValueError(said)  # it would go on without those cells
    polygons: list[list[int]] = []
    others: Counter[str] = Counter()
    for block in mesh.cells:
        shape = re.sub(r"\d+$", "", block.type)
        if shape in _CORNERS and len(block.data):
            polygons += block.data[:, _CORNERS[shape]].astype(np.int64).tolist()
        else:
            others[block.type] += len(block.data)
    return np.asarray(mesh.points, float), polygons, others


def _import_gmsh() -> Any:
    try:
        import gmsh
    except ImportError:
        raise BemfemError(
            "Reading IGES and STEP needs gmsh: pip install gmsh. Or export the hull as STL."
        ) from None
    except OSError as error:
        raise BemfemError(
            f"Reading IGES and STEP needs gmsh, which lacks a system library ({error}). On Debian "
            "or Ubuntu: apt install libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libgomp1. "
            "On Fedora: dnf install mesa-libGLU libXcursor libXft libXinerama libgomp. "
            "Or export the hull as STL."
        ) from None
    return gmsh


def _read_cad(path: str) -> tuple[Array, Array]:
    gmsh = _import_gmsh()
    _give_up_after(CAD_SECONDS)
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    try:
        gmsh.model.occ.importShapes(path, highestDimOnly=False)
        gmsh.model.occ.synchronize()
        if not gmsh.model.getEntities(2):
            raise InputError(
                "The file has no surfaces", "Export the hull's surfaces, not its curves"
            )
        _triangulate(gmsh)
    except InputError:
        raise
    except Exception as error:  # gmsh raises nothing more particular
        raise _unreadable(Path(path).suffix, str(error).replace(path, "the file")) from None
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    order = np.argsort(tags)
    triangles = order[np.searchsorted(tags[order], gmsh.model.mesh.getElementsByType(2)[1])]
    # OpenCASCADE converts from the file's unit to millimetres.
    return coordinates.reshape(-1, 3) / 1000, triangles.reshape(-1, 3)


def _triangulate(gmsh: Any) -> None:
    """Finely enough that the chords lose about 0.1% of a ship's volume."""
    boxes = np.array([gmsh.model.getBoundingBox(*face) for face in gmsh.model.getEntities(2)])
    size = np.ptp(boxes.reshape(-1, 3), axis=0).max()
    for option, value in {
        "Mesh.MeshSizeMax": size / 120,
        "Mesh.MeshSizeMin": size / 600,
        "Mesh.MeshSizeFromCurvature": 48,
        "Mesh.MeshSizeExtendFromBoundary": 0,
    }.items():
        gmsh.option.setNumber(option, value)
    gmsh.model.mesh.generate(2)
