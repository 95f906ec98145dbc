"""How fit a mesh's panels are for the solver."""

from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.panels.mesh import Mesh

# Graded meshes have long, thin panels on purpose, and near panels are integrated exactly.
WORST_ASPECT_RATIO = 1000.0
WORST_WARP = 0.1


@dataclass(frozen=True, eq=False)
class MeshQuality:
    """Counts are for the whole body; arrays have one entry for each panel of the mesh given.

    A panel's size is its longest side, its aspect ratio that side over its mean width across it,
    and its warp the height of its corners off its mean plane over the root of its area.
    `reasons` has a mask for each kind of fault that occurs.
    """

    panels: int
    triangles: int
    symmetry: tuple[str, ...]
    sizes: Array
    aspect_ratios: Array
    warps: Array
    reasons: dict[str, Array]

    @property
    def faulty(self) -> Array:
        return np.any([np.zeros(len(self.sizes), bool), *self.reasons.values()], axis=0)

    def summary(self) -> dict[str, object]:
        copies = self.panels // len(self.sizes)
        return {
            "panels": self.panels,
            "triangles": self.triangles,
            "symmetry": list(self.symmetry),
            "smallest_size": float(self.sizes.min()),
            "median_size": float(np.median(self.sizes)),
            "largest_size": float(self.sizes.max()),
            "median_aspect_ratio": float(np.median(self.aspect_ratios)),
            "largest_aspect_ratio": float(self.aspect_ratios.max()),
            "largest_warp": float(self.warps.max()),
            "faulty": copies * int(self.faulty.sum()),
            "faults": {reason: copies * int(mask.sum()) for reason, mask in self.reasons.items()},
        }


def mesh_quality(mesh: Mesh) -> MeshQuality:
    """Measure each panel. Pass `mesh.whole` for masks that cover every mirror image."""
    points = mesh.vertices[mesh.faces]
    sides = np.roll(points, -1, axis=1) - points
    lengths = np.linalg.norm(sides, axis=2)
    sizes = lengths.max(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        aspect_ratios = np.where(mesh.areas > 0, sizes**2 / mesh.areas, np.inf)
        heights = np.linalg.norm(points - mesh.corners, axis=2).max(axis=1)
        warps = np.nan_to_num(heights / np.sqrt(mesh.areas))
        turns = np.einsum("pcx,px->pc", np.cross(np.roll(sides, 1, axis=1), sides), mesh.normals)
    top = points[..., 2]
    level = 1e-9 * np.ptp(mesh.vertices, axis=0).max()
    faults = {
        "sliver": aspect_ratios > WORST_ASPECT_RATIO,
        "warped": warps > WORST_WARP,
        "not convex": (turns < -0.05 * lengths * np.roll(lengths, 1, axis=1)).any(axis=1),
        "in or above the free surface": (top.max(axis=1) > level) | (top.min(axis=1) > -level),
    }
    copies = len(mesh.reflections)
    planes = {"x": mesh.mirror_x, "y": mesh.mirror_y}
    return MeshQuality(
        panels=copies * len(mesh),
        triangles=copies * int((lengths == 0).any(axis=1).sum()),
        symmetry=tuple(name for name, plane in planes.items() if plane is not None),
        sizes=sizes,
        aspect_ratios=aspect_ratios,
        warps=warps,
        reasons={reason: mask for reason, mask in faults.items() if mask.any()},
    )


def fit_to_solve(mesh: Mesh) -> bool:
    """Whether a surface of unknown purpose looks like a panel mesh, not a CAD or CFD one."""
    if not 1000 <= len(mesh) * len(mesh.reflections) <= 10_000:
        return False
    quality = mesh_quality(mesh)
    size = np.ptp(mesh.whole.vertices, axis=0).max()
    return bool(
        quality.triangles < quality.panels / 2
        and quality.sizes.max() < size / 10
        and np.quantile(quality.aspect_ratios, 0.9) < 20
        and quality.faulty.mean() < 0.01
    )
