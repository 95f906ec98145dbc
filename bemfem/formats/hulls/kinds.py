"""Which reader a hull file needs: told by its content, and then by its extension."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from bemfem.base.errors import InputError
from bemfem.base.work import kept
from bemfem.formats.hulls.abaqus import read_abaqus
from bemfem.formats.hulls.aqwa import read_aqwa
from bemfem.formats.hulls.gdf import read_gdf
from bemfem.formats.hulls.nastran import read_nastran
from bemfem.formats.hulls.obj import read_obj
from bemfem.formats.hulls.panel_files import (
    Panels,
    read_hams,
    read_hydrostar,
    read_nemoh,
    read_salome,
)
from bemfem.formats.hulls.station_files import read_pdstrip, read_shipx
from bemfem.formats.hulls.stl import is_binary_stl, read_stl
from bemfem.formats.tables.offsets import Offsets, read_offsets
from bemfem.formats.tables.reader import has_header
from bemfem.formats.tables.sheets import split_sheets
from bemfem.formats.text import FilePath, decode, read_bytes, suffix
from bemfem.geometry.surfaces.surface import Surface

_TEXT_READERS: dict[str, Callable[[str], Surface | Panels | Offsets]] = {
    "WAMIT GDF": read_gdf,
    "Nemoh": read_nemoh,
    "HAMS": read_hams,
    "Hydrostar": read_hydrostar,
    "ShipX": read_shipx,
    "pdstrip": read_pdstrip,
    "Aqwa": read_aqwa,
    "Salome": read_salome,
    "OBJ": read_obj,
}
_DECK_READERS = {"Nastran": read_nastran, "Abaqus": read_abaqus}  # these may include other files
_PANEL_KINDS = ("WAMIT GDF", "Nemoh", "HAMS", "Hydrostar", "Aqwa")
_FOREIGN_SUFFIXES = {
    "IGES": ".iges",
    "STEP": ".step",
    "gmsh": ".msh",
    "Tecplot": ".tec",
    "VTK": ".vtk",
    "VTK XML polydata": ".vtp",
}
_NOT_READ = {
    ".3dm": "a Rhino model",
    ".aqdb": "an Aqwa database",
    ".hdf": "a Salome study",
    ".msd": "a Maxsurf design",
    ".unv": "a universal file, as Salome and I-DEAS write",
}

# What a file's first lines look like. The first that fits is taken.
_SIGNATURES = {
    "STEP": r"\A\s*ISO-10303-21",
    "IGES": r"\A.{72}S[ 0]{6}1$",
    "gmsh": r"^\$MeshFormat",
    "VTK": r"\A# vtk DataFile",
    "VTK XML polydata": r"<VTKFile[^>]*type=.PolyData",
    "STL": r"\A\s*solid.*\s+facet\s",
    "Hydrostar": r"^[ \t]*COORDINATES[ \t]*$",
    "HAMS": r"Number of Panels.*Symmetry",
    "WAMIT GDF": r"\bULEN\b.*\s+.*\bISX\b",
    "pdstrip": r"\A\s*\d+[ \t,]+\.?(t|f|true|false)\.?[ \t,]+[\d.]",
    "Nemoh": r"\A\s*2[ \t,]+[01][ \t]*\n\s*\d+([ \t,]+\S+){3}[ \t]*$",
    "Tecplot": r"^[ \t]*VARIABLES\s*=",
    "Aqwa": r"^[ \t]*JOB\b.*\b(LINE|AQWA)\b|^[ \t]*(\d+[ \t]+)?(COOR|ELM1)\b",
    "Abaqus": r"^\*(heading|node|part)[ \t]*(,|$)",
    "Nastran": r"^[ \t]*(BEGIN[ \t]+BULK|CEND[ \t]*$)|^GRID\*?[ \t,]+\d+[ \t,].*\d\.",
    "Salome": r"\A\s*\d+[ \t]+(?![01]\s)\d+[ \t]*\n[ \t]*\d+([ \t]+[-+.\de]+){3}[ \t]*$",
    "WAMIT stiffness": r"\A(.*\n)?\s*1[ \t]+1[ \t]+\S+\s*\n\s*1[ \t]+2[ \t]+\S+\s*\n\s*1[ \t]+3\s",
}
_EXTENSIONS = {
    "WAMIT GDF": ".gdf",
    "Nemoh": ".mar .nemoh .dat",
    "HAMS": ".pnl",
    "Hydrostar": ".hst",
    "ShipX": ".mgf",
    "pdstrip": ".out",
    "STL": ".stl",
    "OBJ": ".obj",
    "Nastran": ".bdf .nas .fem .blk .bulk",
    "Abaqus": ".inp",
    "VTK XML polydata": ".vtp",
    "IGES": ".igs .iges",
    "STEP": ".stp .step",
    "offsets": ".csv .tsv .tab .txt .prn .xlsx .xlsm .xls .ods",
}
_HEAD = 20_000  # bytes


@dataclass(frozen=True, eq=False)
class HullFile:
    kind: str
    form: Surface | Offsets
    waterline: float | None = None  # as the file states it
    dipoles: Surface | None = None

    @property
    def is_panel_file(self) -> bool:
        """Whether its faces were made to be a panel program's panels."""
        return self.kind in _PANEL_KINDS


def read_hull_file(path: FilePath, waterline: float | None = None, scale: float = 1.0) -> HullFile:
    """A file's faces or offsets, in its own axes and not yet repaired."""
    content = read_bytes(path)
    if not content[:_HEAD].strip():
        raise InputError("The file is empty", "Export the hull again")
    kind = _kind(content, path)
    if kind in _TEXT_READERS:
        form = _TEXT_READERS[kind](decode(content, path))
        if isinstance(form, Panels):
            return HullFile(kind, form.surface, form.waterline, form.dipoles)
        return HullFile(kind, form)
    if kind in _DECK_READERS:
        return HullFile(kind, _DECK_READERS[kind](decode(content, path), Path(path)))
    if kind == "STL":
        return HullFile(kind, kept(read_stl, content, str(path)))
    if kind == "offsets":
        return HullFile(kind, read_offsets(split_sheets(content, path), path, waterline, scale))
    if kind == "WAMIT stiffness":
        raise InputError(
            "This is a WAMIT stiffness matrix, not a hull file that can be read",
            "Give the hull's panels, as GDF for instance",
        )
    from bemfem.formats.hulls.foreign import read_cad, read_meshio

    read = read_cad if kind in ("IGES", "STEP") else read_meshio
    return HullFile(kind, read(content, _FOREIGN_SUFFIXES.get(kind, suffix(path))))


def _kind(content: bytes, path: FilePath) -> str:
    if is_binary_stl(content):
        return "STL"
    extension = suffix(path)
    named = next((k for k, names in _EXTENSIONS.items() if extension in names.split()), "")
    try:
        head = decode(content[:_HEAD], path)
    except InputError:  # binary, though it may start with a line that names its format
        head = content[:200].decode("latin-1")
    for kind, signature in _SIGNATURES.items():
        if kind in ("Abaqus", "Nastran", "Salome") and named and extension != ".dat":
            continue  # a title could look like these, so they do not outrank an extension
        if re.search(signature, head, re.IGNORECASE | re.MULTILINE):
            return kind
    if extension in (".dat", ".out", "") and has_header(split_sheets(content, path), "xyz"):
        return "offsets"
    if extension == ".dat" and re.search(rb"(?m)^(CQUAD4|CTRIA3|BEGIN BULK)", content):
        return "Nastran"  # after a long preamble
    if named:
        return named
    if extension in _NOT_READ:
        raise InputError(
            f"This is {_NOT_READ[extension]}, which is not read",
            "Export the hull's surface from it, as STL, IGES or GDF for instance",
        )
    import meshio

    if extension in meshio.extension_to_filetypes:
        return meshio.extension_to_filetypes[extension][-1]
    raise InputError(
        f"Neither the extension '{extension}' nor the content is that of a known hull file",
        f"Give one of {' '.join(names.split()[0] for names in _EXTENSIONS.values())} .xlsx, "
        "or a surface that meshio reads, such as .ply .msh .vtk",
    )
