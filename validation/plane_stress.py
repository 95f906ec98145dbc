"""A ship's side elevation in plane stress, on scikit-fem's biquadratic elements."""

from collections.abc import Sequence

import numpy as np
import skfem
from scipy.sparse.linalg import eigsh
from skfem.helpers import ddot, dot, sym_grad, trace

from bemfem import Tier

YOUNG, POISSON = 206e9, 0.3
LAYER = 0.02  # the depth of the layer that stands for a deck


def plane_stress(basis, thickness, density):
    @skfem.BilinearForm
    def stiffness(u, v, _):
        a, b = sym_grad(u), sym_grad(v)
        energy = (1 - POISSON) * ddot(a, b) + POISSON * trace(a) * trace(b)
        return YOUNG / (1 - POISSON**2) * thickness * energy

    mass = skfem.BilinearForm(lambda u, v, _: density * dot(u, v))
    return stiffness.assemble(basis), mass.assemble(basis)


def tower_hz(tiers: Sequence[Tier], refinement: int = 1) -> float:
    """The fore-and-aft frequency of like tiers without end walls, clamped at their foot."""
    tier = tiers[0]
    height, length = tier.height, tier.end - tier.start
    levels = [*np.linspace(0, height - LAYER, 2 * refinement + 1)[1:], height]
    zs = [0, *(n * height + z for n in range(len(tiers)) for z in levels)]
    mesh = skfem.MeshQuad.init_tensor(np.linspace(0, length, 8 * refinement + 1), np.array(zs))
    basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementQuad2()), intorder=4)
    z = np.asarray(basis.global_coordinates())[1]
    thickness = 2 * tier.side_thickness + (z % height > height - LAYER) * tier.deck_area / LAYER
    density = thickness * tier.mass / length / (tier.deck_area + tier.side_area)
    free = basis.complement_dofs(basis.get_dofs(lambda p: p[1] == 0))
    stiffness, inertia = (m[free][:, free] for m in plane_stress(basis, thickness, density))
    (square,), _ = eigsh(stiffness, 1, inertia, sigma=0, v0=np.ones(len(free)))
    return float(np.sqrt(square) / (2 * np.pi))
