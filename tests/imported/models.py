"""Small models whose modes are known."""

from functools import cache

import numpy as np

import bemfem
from validation.shell_models import Shells

GIRDER = bemfem.Girder(
    [0, 60], mass=41e3, vertical_inertia=3.0, vertical_shear_area=0.1, neutral_axis=2.0
)
HULL = bemfem.box(60, 10, 4, panels=300)


def plating(*rectangles, quadratic=False):
    """Each is a corner, its two sides, and the number of elements along each."""
    shells = Shells(0.01, 206e9, 0.3, 7850.0, quadratic)
    for corner, one, other, rows, columns in rectangles:
        corner, one, other = np.array([corner, one, other], float)
        shells.add(lambda s, t, c=corner, a=one, b=other: tuple(c + s * a + t * b), rows, columns)
    return shells


def arrays(shells):
    kinds = {3: "triangle", 4: "quad", 6: "triangle6", 8: "quad8"}
    cells = {kind: [e for e in shells.elements if len(e) == n] for n, kind in kinds.items()}
    return np.array(list(shells.nodes)), {k: np.array(v) - 1 for k, v in cells.items() if v}


def barge_plates(deck=False, rows=30):
    """60 × 10 × 6 m, with an inner bottom at z = 2 and two bulkheads. Normals point any way."""
    along, across, up = (60, 0, 0), (0, 10, 0), (0, 0, 6)
    return [
        *(((0, -5, z), along, across, rows, 2) for z in (0, 2, 6)[: 2 + deck]),
        *(((0, y, 0), along, up, rows, 3) for y in (-5, 5)),
        *(((x, -5, 0), across, up, 2, 3) for x in (0, 20, 40, 60)),
    ]


@cache
def _girder_modes():
    return GIRDER.dry_modes("vertical", 6)


def barge(plates=None, rigid=True):
    """The arguments of a model with the mass and the vertical modes of GIRDER.

    The mass lies in the sides, at the neutral axis.
    """
    points, cells = arrays(plating(*(plates or barge_plates())))
    x, y, z = points.T
    masses = ((np.abs(y) == 5) & (z == 2)) * np.where((x == 0) | (x == 60), 0.5, 1.0)
    masses *= GIRDER.total_mass / masses.sum()
    dry = _girder_modes()
    shifts = np.broadcast_to(np.eye(3), (len(points), 3, 3))
    turns = np.cross(shifts, (points - [30, 0, 2])[..., None], axis=1)
    fields = np.dstack([shifts, turns, dry.displacement(points)[..., dry.rigid_count :]])
    products = np.einsum("p,pxi,pxj->ij", masses, fields, fields)
    modes = np.moveaxis(fields @ np.linalg.inv(np.linalg.cholesky(products)).T, 2, 0)
    hertz = np.r_[np.zeros(6), dry.frequency_hz[dry.rigid_count :]]
    if rigid:  # mixed, as a solver leaves them
        mixing = np.linalg.qr(np.random.default_rng(0).normal(size=(6, 6)))[0]
        modes[:6] = np.tensordot(mixing, modes[:6], 1)
    given = slice(0 if rigid else 6, None)
    keys = {"points": points, "cells": cells, "masses": masses}
    return keys | {"modes": modes[given], "frequency_hz": hertz[given]}


def model(keys=None, **changes):
    return bemfem.FiniteElementModel(**(keys or barge()) | changes)


def shape_only(points, cells):
    """A model with one arbitrary mode, for tests of its shape."""
    mode = 0.01 * np.sin(points[:, ::-1] + 0.3)
    return bemfem.FiniteElementModel(
        points, cells, [mode], [1.0], modal_masses=1, supported=True, units="m kg"
    )
