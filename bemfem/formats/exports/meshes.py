"""Writing a panel mesh for other programs."""

import contextlib
import io
import os
import tempfile
from pathlib import Path

import numpy as np

from bemfem.base.errors import InputError
from bemfem.base.water import Water
from bemfem.formats.hulls.gdf import write_gdf
from bemfem.formats.text import FilePath
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.repair.faces import drop_degenerate, weld
from bemfem.geometry.surfaces.surface import Surface

# gmsh's format 2.2 takes mixed cells with no entities, and is the one that panel programs read.
_CHOSEN = {".msh": ("gmsh22", {"binary": False}), ".stl": ("stl", {"binary": False})}
_TRIANGLES_ONLY = (".stl", ".off", ".wkt", ".xml", ".dat", ".tec")


def write_mesh(mesh: Mesh, path: FilePath, *, title: str = "bemfem") -> None:
    """Write wetted panels, with z = 0 on the free surface, as GDF or in a format of meshio's.

    GDF keeps the planes of symmetry that it can; other formats hold the whole body. A file that
    is there is replaced only by a complete one.
    """
    path = Path(path)
    require_format(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".bemfem-") as folder:
            draft = Path(folder, path.name)
            if path.suffix.lower() == ".gdf":
                write_gdf(mesh, draft, title=title, gravity=Water.gravity)
            else:
                _write_meshio(mesh.whole, draft, path)
            files = list(Path(folder).iterdir())
            for file in files:  # some formats have a companion, such as the .h5 of an .xdmf
                if (other := path.parent / file.name).exists() and not path.exists():
                    problem = f"Writing {path.name} would overwrite this file too"
                    raise InputError(problem, "Give the output another name", other)
            for file in files:
                os.replace(file, path.parent / file.name)
    except OSError as error:
        raise InputError(
            f"The file cannot be written: {error.strerror}", "Choose another place", path
        ) from None


def require_format(path: Path) -> None:
    if path.suffix.lower() == ".gdf":
        return
    import meshio

    if path.suffix.lower() not in meshio.extension_to_filetypes:
        raise InputError(
            f"The extension '{path.suffix}' is not that of a format that can be written",
            "Use .gdf, or one of meshio's, such as .stl .obj .ply .msh .vtk .vtu",
            path,
        )


def _write_meshio(mesh: Mesh, draft: Path, path: Path) -> None:
    import meshio

    surface = drop_degenerate(weld(Surface(mesh.vertices, mesh.faces)))
    suffix = path.suffix.lower()
    cells = {
        "quad": surface.faces[~surface.is_triangle],
        "triangle": surface.faces[surface.is_triangle, :3],
    }
    if suffix in _TRIANGLES_ONLY:
        cells = {"triangle": surface.triangles}
    blocks = [(kind, nodes.astype(np.int32)) for kind, nodes in cells.items() if len(nodes)]
    points = surface.vertices.round(9 - int(np.log10(surface.size)))  # fits Nastran's fields
    name, options = _CHOSEN.get(suffix, (meshio.extension_to_filetypes[suffix][0], {}))
    try:
        with contextlib.redirect_stderr(io.StringIO()) as remarks:
            meshio.write(draft, meshio.Mesh(points, blocks), name, **options)
    except OSError:
        raise
    except ImportError as error:
        raise InputError(
            f"Writing {suffix} files needs the package {error.name}", f"pip install {error.name}"
        ) from None
    except Exception as error:  # meshio lets its writers' own errors through
        raise _unfit(path, str(error)) from None
    if "skip" in remarks.getvalue().lower():
        raise _unfit(path, "it would leave panels out")


def _unfit(path: Path, reason: str) -> InputError:
    return InputError(
        f"meshio cannot write this surface as {path.suffix} ({reason or 'it is not for surfaces'})",
        "Use another format, such as .gdf .stl .obj .vtu",
        path,
    )
