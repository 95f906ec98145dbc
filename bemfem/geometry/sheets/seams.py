"""Finding the edges at which a plate meets the body or another plate, and keeping to them."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.remeshing.nearest import Target
from bemfem.geometry.remeshing.topology import norm, sum_at
from bemfem.geometry.sheets.triangles import Triangles

_SAG = 0.012  # of an edge's length


def following(sheet: Triangles, original: Triangles, roots: Array) -> Triangles:
    """With the edges along the original's `roots` halved, until they stay close to them."""
    if not roots.any():
        return sheet
    edges, rim = original.edges, original.edges.uses == 1
    segments = original.points[np.column_stack([edges.a, edges.b, edges.b])]
    outline, curve = Target(segments[rim]), Target(segments[roots])
    for _ in range(5):
        edges, long = sheet.edges, sheet.edges.uses == 1
        middles = (sheet.points[edges.a[long]] + sheet.points[edges.b[long]]) / 2
        sags, feet = norm(outline.project(middles)[0] - middles), curve.project(middles)[0]
        bowed = (sags > _SAG * sheet.lengths[long]) & (norm(feet - middles) < 1.001 * sags)
        long[long] = bowed
        sheet = Triangles(np.vstack([sheet.points, feet[bowed]]), sheet.split(long).faces)
    return sheet


def corners(sheet: Triangles, roots: Array, shortest: float) -> Array:
    """Where roots end, and where they turn between edges that are long, as on a body's facets."""
    edges, count = sheet.edges, len(sheet.points)
    here, there = np.r_[edges.a[roots], edges.b[roots]], np.r_[edges.b[roots], edges.a[roots]]
    lengths = np.tile(sheet.lengths[roots], 2) + 1e-300
    kinks = norm(sum_at(here, (sheet.points[there] - sheet.points[here]) / lengths[:, None], count))
    broad = np.bincount(here, lengths < shortest, count) == 0
    return sheet.points[(np.bincount(here, minlength=count) == 1) | (broad & (kinks > 1e-3))]


def lying_on(surface: Triangles, sheet: Triangles, among: Array, near: float) -> Array:
    """Which edges, `among` some of a sheet's, lie on a surface. It may curve under them."""
    start, end = sheet.points[sheet.edges.a[among]], sheet.points[sheet.edges.b[among]]
    lengths, lying = sheet.lengths[among], among.copy()
    first, last = surface.distances(start), surface.distances(end)
    lying[among] = (
        (np.maximum(first, last) < near)
        & (np.abs(first - last) < 0.5 * lengths)
        & (surface.distances((start + end) / 2) < near + 0.1 * lengths)
    )
    return lying


def are_joints(sheet: Triangles, among: Array, near: float) -> Array:
    """Which edges, `among` some, have their middles on another open edge that runs their way."""
    from scipy.spatial import KDTree

    edges = sheet.edges
    rim = np.flatnonzero(edges.uses == 1)
    start, lengths = sheet.points[edges.a[rim]], sheet.lengths[rim]
    along = (sheet.points[edges.b[rim]] - start) / lengths[:, None]
    middles = start + along * lengths[:, None] / 2
    one, two = KDTree(middles).query_pairs(lengths.max() / 2 + near, output_type="ndarray").T
    one, two = np.r_[one, two], np.r_[two, one]
    offsets = middles[one] - start[two]
    places = (offsets * along[two]).sum(axis=1)
    on = np.abs(places / lengths[two] - 0.5) < 0.5 + 1e-6
    on &= norm(offsets - places[:, None] * along[two]) < near
    on &= np.abs((along[one] * along[two]).sum(axis=1)) > 0.95
    return among & (np.bincount(rim[one[on]], minlength=len(edges)) > 0)
