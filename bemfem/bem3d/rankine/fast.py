"""The influence matrices of the Rankine source on a large mesh, as hierarchical matrices."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.threads import in_parallel
from bemfem.bem3d.gmres import Operator
from bemfem.bem3d.hierarchy.matrix import Layout, Skeletons, point_sources, sphere
from bemfem.bem3d.hierarchy.tree import Cluster, cluster_tree, interactions
from bemfem.bem3d.images import Images
from bemfem.bem3d.rankine.dense import influence_block, panel_records
from bemfem.geometry.panels.mesh import Mesh

_SOURCE, _DIPOLE = 0, 1


class FastBody:
    """What depends on the panels alone. `images` have one set of weights."""

    def __init__(self, mesh: Mesh) -> None:
        self.centres, self.records = mesh.centres, panel_records(mesh)
        self.root = cluster_tree(mesh)
        pairs, alone = interactions(self.root), Images.identity()
        rows = Skeletons(
            self.root, lambda c, panels: point_sources(c, self.centres[panels]), np.ones(len(mesh))
        )

        def layout(kind: int) -> Layout:
            def of_panels(cluster: Cluster, panels: Array) -> Array:
                return influence_block(sphere(cluster), self.records[panels], alone)[kind, 0]

            return Layout.of(pairs, rows, Skeletons(self.root, of_panels, mesh.areas))

        self.sources, self.dipoles = layout(_SOURCE), layout(_DIPOLE)

    def _entries(self, kind: int, block: int, images: Images) -> Array:
        rows, columns = (self.sources, self.dipoles)[kind].panels(block)
        both = influence_block(self.centres[rows], self.records[columns], images)
        return both[kind, 0].astype(np.float32)

    def source_layer(self, images: Images, velocity: Array) -> Array:
        """The source matrix times real velocities. The matrix is not kept."""
        return self.sources.multiply(lambda k, v: self._entries(_SOURCE, k, images) @ v, velocity)

    def dipole_layer(self, images: Images) -> Operator:
        """The product with the dipole matrix, which is kept."""
        blocks = range(len(self.dipoles.blocks))
        stored = in_parallel(lambda k: self._entries(_DIPOLE, k, images), blocks)

        def product(block: int, values: Array) -> Array:
            return (stored[block] @ values.view(np.float32)).view(values.dtype)

        return lambda values: self.dipoles.multiply(product, values)
