"""A film of the ship in time, as one of NumPy's archives."""

from pathlib import Path
from typing import Any

import numpy as np

from bemfem.base.errors import InputError
from bemfem.base.film import Film

FILM = "vtk/whipping_film.npz"  # among a case's results


def write_film(film: Film, path: Path) -> None:
    path.parent.mkdir(exist_ok=True)
    np.savez_compressed(path, **film._asdict())


def read_film(path: Path) -> Film:
    try:
        with np.load(path) as arrays:
            found: dict[str, Any] = {key: arrays[key] for key in Film._fields}
    except Exception:  # zipfile and NumPy raise many kinds
        raise InputError("this result is missing or damaged", "Run the case again", path) from None
    return Film(**{key: value if value.ndim else value.item() for key, value in found.items()})
