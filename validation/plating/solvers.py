"""The dry modes of half a ship's plating, as membranes: by OpenSees, and faster by scipy.

Both give rising frequencies in Hz, and (modes, nodes, 3) of unit modal mass for the half.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from bemfem.base.arrays import Array
from validation.comparison import MissingDataError
from validation.plating.grid import POISSON, YOUNG, Plating

_CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
_TAUT = 1e-9  # a strain that makes a flat panel follow its edges, and is too slight to matter


def _held(plating: Plating, symmetric: bool, clamped: Array | None) -> Array:
    """(nodes, 6)."""
    held = np.outer(plating.points[:, 1] == 0, np.array([0, 1, 0, 1, 0, 1]) == symmetric)
    if clamped is not None:
        held[clamped, :3] = True
    return held


def _slopes(at: Array) -> Array:
    """(2, 4): of the bilinear shape functions."""
    return (_CORNERS * (1 + _CORNERS * at)[:, ::-1]).T / 4


def _membranes(corners: Array) -> Array:
    """(elements, 12, 12) for unit thickness, with Wilson's incompatible modes as Taylor corrected
    them. Each Gauss point has its own tangent plane, so a warped element turns without strain."""
    law = np.array([[1, POISSON, 0], [POISSON, 1, 0], [0, 0, (1 - POISSON) / 2]])
    law *= YOUNG / (1 - POISSON**2)
    first = _slopes(np.zeros(2))[0] @ corners

    def frame(at: Array) -> tuple[Array, Array, Array, Array]:
        tangents = _slopes(at) @ corners
        normal = np.cross(tangents[:, 0], tangents[:, 1])
        area = np.linalg.norm(normal, axis=1)
        second = np.cross(normal := normal / area[:, None], first)
        second /= np.linalg.norm(second, axis=1, keepdims=True)
        axes = np.stack([np.cross(second, normal), second], axis=1)
        return axes, normal, area, np.linalg.inv(tangents @ axes.swapaxes(1, 2))

    def strains(gradients: Array, axes: Array) -> Array:
        parts = np.einsum("ean,ebx->eabnx", gradients, axes).reshape(len(corners), 4, -1)
        return np.stack([parts[:, 0], parts[:, 3], parts[:, 1] + parts[:, 2]], axis=1)

    *_, central_area, central = frame(np.zeros(2))
    whole, flat = np.zeros((len(corners), 16, 16)), np.tile(np.eye(2), (len(corners), 1, 1))
    for at in _CORNERS / 3**0.5:
        axes, normal, area, inverse = frame(at)
        gradients, bubbles = (
            inverse @ _slopes(at),
            central * at * (central_area / area)[:, None, None],
        )
        strain = np.concatenate([strains(gradients, axes), strains(bubbles, flat)], axis=2)
        whole += area[:, None, None] * strain.swapaxes(1, 2) @ law @ strain
        tilt = np.einsum("ean,ex->eanx", gradients, normal).reshape(-1, 2, 12)
        whole[:, :12, :12] += _TAUT * YOUNG * area[:, None, None] * tilt.swapaxes(1, 2) @ tilt
    inner = np.linalg.solve(whole[:, 12:, 12:], whole[:, 12:, :12])
    return whole[:, :12, :12] - whole[:, :12, 12:] @ inner


def _assembled(nodes: Array, blocks: Array, size: int) -> sparse.csc_array:
    unknowns = (3 * nodes[..., None] + np.arange(3)).reshape(blocks.shape[:2])
    rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None])
    return sparse.csc_array((blocks.ravel(), (rows.ravel(), columns.ravel())), (size, size))


def by_scipy(
    plating: Plating, symmetric: bool, count: int, clamped: Array | None = None
) -> tuple[Array, Array]:
    points, quads, thickness, bars, areas, mass = plating
    span = points[bars[:, 1]] - points[bars[:, 0]]
    pull = np.hstack([-span, span])
    springs = YOUNG * areas / np.linalg.norm(span, axis=1) ** 3
    stiffness = _assembled(quads, thickness[:, None, None] * _membranes(points[quads]), points.size)
    stiffness += _assembled(bars, np.einsum("e,ei,ej->eij", springs, pull, pull), points.size)
    free = np.flatnonzero(~_held(plating, symmetric, clamped)[:, :3].ravel())
    lumps, shift = mass.ravel()[free], 1.0
    shifted = (stiffness[free][:, free] + sparse.diags_array(shift * lumps)).tocsc()
    factor = splu(shifted, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
    root = np.sqrt(lumps)
    flexibility = LinearOperator(
        shifted.shape, lambda v: root * factor.solve(root * v), dtype=float
    )
    start = np.random.default_rng(0).standard_normal(len(free))
    inverse, vectors = eigsh(flexibility, count, tol=1e-7, v0=start)
    modes = np.zeros((count, points.size))
    modes[:, free] = (factor.solve(root[:, None] * vectors) / inverse).T
    hertz = np.sqrt((1 / inverse - shift).clip(0)) / (2 * np.pi)
    return hertz[::-1], modes[::-1].reshape(count, -1, 3)


def by_opensees(
    plating: Plating,
    symmetric: bool,
    count: int,
    clamped: Array | None = None,
    bending: float = 0.01,
) -> tuple[Array, Array]:
    """On ASDShellQ4, with this share of the plates' own `bending` stiffness.

    All of it stiffens the folds of a coarse mesh, and none leaves warped elements too soft.
    """
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError) as error:
        raise MissingDataError("openseespy is not installed") from error
    points, quads, thickness, bars, areas, mass = plating
    held = _held(plating, symmetric, clamped)
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for node, (point, lump) in enumerate(zip(points.tolist(), mass.tolist(), strict=True), 1):
        ops.node(node, *point, "-mass", *lump, 0.0, 0.0, 0.0)
    for node in np.flatnonzero(held.any(axis=1)).tolist():
        ops.fix(node + 1, *held[node].astype(int).tolist())
    sizes, section = np.unique(thickness, return_inverse=True)
    for number, size in enumerate(sizes.tolist(), 1):
        ops.section("ElasticMembranePlateSection", number, YOUNG, POISSON, size, 0.0, bending)
    for number, (ring, own) in enumerate(zip((quads + 1).tolist(), section.tolist(), strict=True)):
        ops.element("ASDShellQ4", number + 1, *ring, own + 1)
    ops.uniaxialMaterial("Elastic", 1, YOUNG)
    for number, (pair, area) in enumerate(zip((bars + 1).tolist(), areas.tolist(), strict=True)):
        ops.element("Truss", len(quads) + number + 1, *pair, area, 1)
    # Its eigensolver has no shift, so the ship hangs on slight springs at its heaviest nodes.
    ops.uniaxialMaterial("Elastic", 2, 1e-5 * mass.sum() / 60)
    heavy = np.flatnonzero((mass.min(axis=1) > np.median(mass)) & (clamped is None))
    for number, node in enumerate(heavy[:: len(heavy) // 20 or 1].tolist(), len(points) + 1):
        ops.node(number, *points[node].tolist())
        ops.fix(number, *[1] * 6)
        tag = len(quads) + len(bars) + number
        ops.element("zeroLength", tag, number, node + 1, "-mat", 2, 2, 2, "-dir", 1, 2, 3)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandSPD")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    squares = np.array(ops.eigen(count))
    nodes = range(1, len(points) + 1)
    modes = np.array([[ops.nodeEigenvector(n, k + 1)[:3] for n in nodes] for k in range(count)])
    ops.wipe()
    modes /= np.sqrt(np.sum(mass * modes**2, axis=(1, 2)))[:, None, None]
    return np.sqrt(squares) / (2 * np.pi), modes
