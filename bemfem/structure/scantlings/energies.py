"""Dividing the energy of a section that gives way among the kinds that a designer knows."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.structure.scantlings.shapes import Shapes
from bemfem.structure.scantlings.slices import Slice

_BOTTOM = 0.3  # of the depth


def _form(matrix: Array, left: Array, right: Array | None = None) -> Array:
    return np.sum(left * (matrix @ (left if right is None else right)), axis=1)


def strain_energies(part: Slice, shapes: Shapes, values: Array, slopes: Array) -> dict[str, Array]:
    """(points, vectors) a metre over E, from (points, fields, vectors) and their slopes.

    Lengthwise stress is bending, axial and warping. Torsion is the shear in St Venant's pattern.
    Shear has what the plating's slope along the ship changes.
    The frames have the rest, with what they keep of Poisson's contraction.
    """
    section, columns, (k11, k01, k00, frame) = part.section, part.analysis.columns, shapes.stiffness
    (stretch, lean, slide), sloped = shapes.strains, shapes.tapering
    lengthwise = _form(stretch.T @ (section.fibres.area[:, None] * stretch), slopes) / 2
    modulus = 1 / (2 + 2 * shapes.poisson)
    plating = modulus * section.plating[:, None]
    shear = _form(k00, values) / 2 + _form(slide.T @ (plating * slide) + sloped[0], slopes) / 2
    shear += _form(lean.T @ (plating * slide) + sloped[1], values, slopes)
    plane = "vertical" if shapes.symmetric else "horizontal"
    found = {"bending": columns[f"{plane}_inertia"] * slopes[:, 1] ** 2 / 2, "shear": shear}
    if shapes.symmetric:
        strain = slopes[:, 2] - columns["neutral_axis"] * slopes[:, 1]
        found["axial"] = columns["area"] * strain**2 / 2
    else:
        pattern = part.analysis.torsional_strain
        flow = plating[:, 0] * pattern
        closed = (flow @ lean @ values + flow @ slide @ slopes) ** 2 / 2
        closed /= flow @ pattern + 1e-6 * modulus * section.open_torsion
        found["shear"] = shear - closed
        found["torsion"] = closed + modulus * section.open_torsion * slopes[:, 2] ** 2 / 2
    found["warping"] = (lengthwise - found["bending"] - found.get("axial", 0)).clip(0)
    whole = _form(k11, slopes) / 2 + _form(k01, values, slopes) + _form(k00 + frame, values) / 2
    return found | {"frames": (whole - sum(found.values())).clip(0)}


def local_energies(shapes: Shapes, mass: Array, values: Array) -> dict[str, Array]:
    """(vectors): twice the kinetic energy of the distortions, given to the part that moves most."""
    own, nodes = shapes.distortion, shapes.framing.section.nodes
    values = values[:, own]
    energy = _form(mass[:, own, own], values).sum(axis=0)
    low = nodes[:, 1] < nodes[:, 1].min() + _BOTTOM * np.ptp(nodes[:, 1])
    parts = (
        shapes.nodal[low, 2, own],
        shapes.nodal[low, 1, own],
        *shapes.nodal[~low, 1:, own].swapaxes(0, 1),
    )
    bottom, *rest = (_form(part.T @ part, values).sum(axis=0) for part in parts)
    share = bottom / (bottom + sum(rest) / 2 + 1e-300)
    if shapes.symmetric:
        return {"hold bottom": share * energy, "deck and side": (1 - share) * energy}
    return {"hold bottom, antisymmetric": share * energy, "racking": (1 - share) * energy}
