"""Reading a mesh and its dry modes from any kind of file."""

import gzip
import os
import re
import struct
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base import limits
from bemfem.base.errors import InputError, located
from bemfem.base.messages import warn
from bemfem.formats.models.contents import Contents
from bemfem.formats.text import FilePath, read_bytes, suffix
from bemfem.structure.imported.frame import Bow, Mirror, Units, Up
from bemfem.structure.imported.model import UNCERTAINTY, FiniteElementModel
from bemfem.structure.imported.rigid import RigidBody
from bemfem.structure.imported.scaling import require_masses

# What each kind of file starts with. The first that fits is taken.
_SIGNATURES = {
    ".frd": rb"\A\s*1C",
    ".vtu": rb'<VTKFile[^>]*"UnstructuredGrid"',
    ".vtp": rb'<VTKFile[^>]*"PolyData"',
    ".vtk": rb"\A# vtk DataFile",
    ".op2": rb"\A(?:[\x04\x08]\0\0\0[\x02\x03]\0\0\0|\0\0\0[\x04\x08]\0{3,7}[\x02\x03])",
    ".pch": rb"(?m)^\$(?:EIGENVECTOR|EIGENVALUE *=|DISPLACEMENTS|SUBCASE ID *=|REAL OUTPUT)",
    ".unv": rb"(?m)^ {0,4}-1 *\r?\n +\d+",
    ".rst": rb"\A\x64\0\0\0.{4}\x0c\0\0\0",
}
_CHUNK = 1 << 24


def read_model(
    path: FilePath,
    *,
    deck: FilePath | None = None,
    units: str | None = None,
    bow: Bow = "+x",
    up: Up = "z",
    mirror: Mirror | None = None,
    modal_masses: ArrayLike | None = None,
    supported: bool = False,
    loading: RigidBody | None = None,
    uncertainty: float = UNCERTAINTY,
) -> FiniteElementModel:
    """Read a mesh and its dry modes: .frd, .op2, .pch, .rst, .unv or .vtu, gzipped or not.

    `deck` is the Nastran input that holds the mesh, if the results do not: by default the one of
    their name beside them. `units` and `modal_masses` outrank the file's own. The other arguments
    are those of `FiniteElementModel`.
    """
    with located(path):
        with _unpacked(path) as file:
            contents = _contents(file, Path(path), deck)
        contents.account()
        if modal_masses is None and contents.modal_masses and min(contents.modal_masses) > 0:
            modal_masses = contents.modal_masses
        if contents.peaks and np.allclose(contents.peaks, 1, atol=1e-4):
            require_masses(modal_masses)
        if units and contents.units and not np.allclose(Units.named(units), contents.units, 1e-3):
            warn(
                f"The file says that its units are {contents.units.length:g} m and "
                f'{contents.units.mass:g} kg, but "{units}" is used. Remove `units` if it is right.'
            )
        model = FiniteElementModel(
            contents.points,
            contents.cells,
            contents.modes,
            contents.frequency_hz,
            masses=contents.masses,
            modal_masses=modal_masses,
            units=units or contents.units,
            bow=bow,
            up=up,
            mirror=mirror,
            supported=supported,
            loading=loading,
            uncertainty=uncertainty,
            numbers=contents.numbers,
            frames=contents.frames,
            last_element=contents.last_element or sum(len(rows) for _, rows in contents.cells),
        )
    model.source = replace(model.source, mass_factor=contents.mass_factor)
    return model


def _contents(file: Path, named: Path, deck: FilePath | None) -> Contents:
    from bemfem.formats.models import calculix, grids, nastran, op2, universal

    with file.open("rb") as opened:
        head = opened.read(4000)
    kind = next((k for k, start in _SIGNATURES.items() if re.search(start, head, re.DOTALL)), None)
    if kind is None:
        raise InputError(
            "this is no file of modes that can be read" if head.strip() else "the file is empty",
            "Give results as .frd, .op2, .pch, .rst, .unv or .vtu. A Nastran deck goes in `deck`",
        )
    if deck is not None and kind not in (".op2", ".pch"):
        raise InputError(f"a {kind} file holds its own mesh", "Remove `deck`")
    try:
        if kind in (".op2", ".pch"):
            read = op2.read_op2 if kind == ".op2" else nastran.read_punch
            return read(file, nastran.Deck(named, deck))
        readers = {
            ".frd": calculix.read_frd,
            ".rst": grids.read_rst,
            ".unv": universal.read_universal,
        }
        return readers[kind](file) if kind in readers else grids.read_vtk(file, kind)
    except InputError:
        raise
    except (ValueError, LookupError, OSError, RuntimeError, TypeError, struct.error) as error:
        raise InputError(
            f"this {kind} file is damaged or cut short ({str(error)[:100]})", "Write it again"
        ) from None


@contextmanager
def _unpacked(path: FilePath) -> Iterator[Path]:
    """The file, or a copy if it is gzipped. Results are too large to hold in memory as text."""
    file = Path(path)
    if not (os.path.isfile(file) and os.access(file, os.R_OK)):
        read_bytes(path)  # which says what is wrong
    with file.open("rb") as opened:
        packed = opened.read(2) == b"\x1f\x8b"
    _require_size(file.stat().st_size)
    if not packed:
        yield file
        return
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        copy = Path(folder, f"model{suffix(path)}")
        try:
            with gzip.open(file) as source, copy.open("wb") as target:
                while chunk := source.read(_CHUNK):
                    _require_size(target.tell() + target.write(chunk))
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(
                f"the gzipped file cannot be unpacked ({error})", "Copy or pack it again"
            ) from None
        yield copy


def _require_size(size: int) -> None:
    limits.require_within(size, limits.MODEL_BYTES, "bytes", "Write fewer modes, or binary results")
