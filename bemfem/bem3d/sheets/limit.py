"""The limit problem for a mesh with sheets."""

from collections.abc import Callable, Mapping

import numpy as np

from bemfem.base.arrays import Array
from bemfem.bem3d.images import Images
from bemfem.bem3d.sheets.coupling import Blocks, Coupling
from bemfem.geometry.sheets.panels import SheetedMesh


def solve_with_sheets(
    mesh: SheetedMesh,
    images: Images,
    velocities: Mapping[int, Array],
    solve_body: Callable[..., list[Array]],
) -> list[Array]:
    """The potential for each class of symmetry in `velocities`, which has its set of `images`."""
    coupling, count = Coupling(mesh), len(mesh.body)
    blocks = map(Blocks._make, zip(*coupling.rankine(images, mesh.body.centres), strict=True))
    sheets = [
        coupling.eliminated(k, own, coupling.driving(own.on_body, velocity))
        for (k, velocity), own in zip(velocities.items(), blocks, strict=True)
    ]
    on_body = [velocity[:count] for velocity in velocities.values()]
    if count:
        single = [[part.astype(np.float32) for part in each] for each in sheets]
        on_body = solve_body(mesh.body, images, on_body, single)
    return list(map(coupling.potential, sheets, on_body))
