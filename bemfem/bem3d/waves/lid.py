"""Points on the waterplane inside a body, which remove the irregular frequencies.

Green's identity implies a flow u inside the body, which should vanish. At an irregular frequency
u can slosh freely under the condition ∂u/∂z = K u. Sources on the waterplane, with strengths in
proportion to u, change that to ∂u/∂z = (1 + iβ) K u, which damps every such mode. The true
solution leaves the sources idle, so a few points serve where a fitted mesh would otherwise do.
"""

import math
from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.bem3d.images import Images
from bemfem.bem3d.rankine.dense import influence_block, panel_records, sweep_rows
from bemfem.bem3d.symmetry import mirror_images
from bemfem.geometry.panels.footing import floor
from bemfem.geometry.panels.mesh import Mesh

PANELS_A_POINT = 8  # the fewest hull panels to a point, so that the lid costs little
_RAMP = (0.5, 0.8)  # of the bound on the first irregular K, over which β rises from zero
_ABSORPTION = 0.5  # less leaves ripples, and more adds to the error of a coarse mesh
_OUT_OF_REACH = 20.0  # K times the depth of the highest centroid, where waves no longer matter


@dataclass(frozen=True, eq=False)
class Lid:
    """Points on the waterplane, less their mirror images, and the area that each stands for."""

    points: Array
    areas: Array

    def __len__(self) -> int:
        return len(self.points)


def irregular_bound(mesh: Mesh) -> float:
    """A lower bound on K = ω²/g at the first irregular frequency: that of the enclosing box.

    A mode inside the body, continued by zero, is a trial function for the box's Rayleigh quotient.
    In a body that stands on the sea bed, the flow inside has the bed for its floor.
    """
    corners = mesh.whole.vertices[mesh.whole.faces].reshape(-1, 3)
    across = math.pi * math.hypot(*(1 / np.ptp(corners[:, :2], axis=0)))
    tanh = math.tanh(-across * corners[:, 2].min())
    return across * tanh if len(floor(mesh)) else across / tanh


def absorption(mesh: Mesh, deep_wavenumber: float) -> float:
    """β, which rises from zero so smoothly that results show no step where the lid comes in."""
    if deep_wavenumber * -mesh.centres[:, 2].max() > _OUT_OF_REACH:
        return 0.0
    share = float(np.interp(deep_wavenumber / irregular_bound(mesh), _RAMP, [0, 1]))
    return _ABSORPTION * share**2 * (3 - 2 * share)


def _waterline_edges(mesh: Mesh) -> Array:
    """(edges, 2, 2): the ends, in plan, of the panel edges in or close to the free surface."""
    corners = mesh.vertices[mesh.faces]
    edges = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2)
    slack = 0.05 * -corners[..., 2].min(axis=1)
    level = (edges[..., 2] >= -slack[:, None, None]).all(axis=2)
    edges = edges[level][..., :2]
    return edges[(edges[:, 0] != edges[:, 1]).any(axis=1)]


def make_lid(mesh: Mesh) -> Lid:
    """Rows of points across every part of the waterplane: none in a moonpool or between hulls."""
    whole, edges = mesh.whole, _waterline_edges(mesh.whole)
    if not len(edges):
        return Lid(np.zeros((0, 3)), np.zeros(0))
    lengths = np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1)
    spacing = max(
        1.5 * (lengths @ lengths) / lengths.sum(),
        math.sqrt(PANELS_A_POINT * abs(whole.areas @ whole.normals[:, 2]) / len(whole)),
    )
    points, areas = _lattice(mesh, edges, spacing)
    # The panels' own error in u is greatest beside them, so points there are given less say than
    # their neighbours farther in, if they have any.
    groups = np.array_split(points, 1 + len(points) // 256)  # to bound the memory
    clearances = np.concatenate([_clearances(group[:, :2], edges) for group in groups])
    neighbours = (np.linalg.norm(g[:, None] - points, axis=2) < 1.6 * spacing for g in groups)
    deepest = np.concatenate(
        [(n * clearances).max(axis=1, initial=1e-3 * spacing) for n in neighbours]
    )
    areas *= np.minimum(clearances / np.minimum(deepest, 1.5 * spacing), 1) ** 2
    # The wetted surface subtends 2π at a point inside it, and nothing at one over a wet deck.
    solid_angles = np.empty(len(points))

    def store(rows: slice, _: Array, dipole: Array) -> None:
        solid_angles[rows] = -dipole[0].sum(axis=1)

    sweep_rows(points, panel_records(mesh), mirror_images(mesh, [0]), store)
    if len(bottom := floor(mesh)):
        solid_angles -= influence_block(points, panel_records(bottom), Images.identity())[1, 0].sum(
            1
        )
    kept = (areas > (1e-3 * spacing) ** 2) & (solid_angles > 1.5 * np.pi)
    return Lid(points[kept], areas[kept])


def _lattice(mesh: Mesh, edges: Array, spacing: float) -> tuple[Array, Array]:
    """Points within the waterline, on the positive side of each plane of symmetry, and areas."""
    rows = []
    for aft, fore in _stretches(edges[..., 0], mesh.mirror_x, 1e-3 * spacing):
        xs, length = _midpoints(aft, fore, spacing)
        for x in xs:
            for low, high in _chords(edges, x, mesh.mirror_y):
                ys, width = _midpoints(low, high, spacing)
                rows += [(x, y, 0.0, length * width) for y in ys]
    table = np.array(rows).reshape(-1, 4)
    return table[:, :3], table[:, 3]


def _clearances(points: Array, edges: Array) -> Array:
    """The distance from each point to the waterline."""
    along = edges[:, 1] - edges[:, 0]
    offsets = points[:, None] - edges[:, 0]
    shares = np.clip((offsets * along).sum(axis=2) / (along**2).sum(axis=1), 0, 1)
    return np.linalg.norm(offsets - shares[..., None] * along, axis=2).min(axis=1)


def _midpoints(start: float, stop: float, spacing: float) -> tuple[Array, float]:
    count = max(1, math.ceil((stop - start) / spacing - 1e-6))
    step = (stop - start) / count
    return start + step * (np.arange(count) + 0.5), step


def _beyond(spans: Array, plane: float | None) -> Array:
    if plane is not None:
        spans = np.maximum(spans, plane)
    return spans[spans[:, 1] > spans[:, 0]]


def _stretches(ends: Array, plane: float | None, slack: float) -> Array:
    """The separate ranges of x that the edges cover, forward of any plane of symmetry."""
    ends = np.sort(ends, axis=1)
    starts, stops = ends[np.argsort(ends[:, 0])].T
    stops = np.maximum.accumulate(stops)
    gaps = starts[1:] > stops[:-1] + slack
    spans = np.column_stack([starts[np.append(True, gaps)], stops[np.append(gaps, True)]])
    return _beyond(spans, plane)


def _chords(edges: Array, x: float, plane: float | None) -> Array:
    """The ranges of y inside the waterline at x, to port of any plane of symmetry.

    Edges run aft on a starboard side and forward on a port side, so a chord lies between one of
    each. A gap or a doubled edge in the waterline then does no harm beyond its own row.
    """
    (x0, y0), (x1, y1) = edges[(edges[:, 0, 0] < x) != (edges[:, 1, 0] < x)].transpose(1, 2, 0)
    ys = y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    order = np.argsort(ys)
    ys, starboard = ys[order], (x1 < x0)[order]
    return _beyond(np.column_stack([ys[:-1], ys[1:]])[starboard[:-1] & ~starboard[1:]], plane)
