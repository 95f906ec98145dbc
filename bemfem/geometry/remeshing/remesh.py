"""A graded mesh of quadrilaterals and triangles from any wetted surface."""

import math
from functools import lru_cache

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.messages import note
from bemfem.base.work import track
from bemfem.geometry.hydrostatics import enclosed_volume
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.panels.mirrors import middle_plane, with_mirror
from bemfem.geometry.panels.swelling import swell
from bemfem.geometry.remeshing.draft import Draft
from bemfem.geometry.remeshing.nearest import Target
from bemfem.geometry.remeshing.original import Original
from bemfem.geometry.remeshing.pairing import diagonals, paired
from bemfem.geometry.remeshing.topology import area_vectors, dot, norm
from bemfem.geometry.surfaces.clipping import clip, drop_unused

_PASSES = 8
_THINNED = 7000


def remesh(wetted: Mesh, panels: int) -> Mesh:
    """About `panels` panels over the whole body, with its sharp edges, waterline and volume."""
    volume, part, draft = _prepared(wetted)
    wanted = round(panels / len(part.reflections))
    triangles = 1.72 * wanted
    draft = (_thinned(draft) if triangles < 0.7 * _THINNED else draft).copy()
    for step in track(range(_PASSES), "Meshing the hull"):
        if step == 0:
            _approach(draft, triangles)
        elif step == 3:  # by now it is clear how many triangles will pair
            triangles = wanted / (1 - len(diagonals(draft)) / len(draft.triangles))
        if 2 <= step < _PASSES - 1:
            draft.scale *= min(max(len(draft.triangles) / triangles, 0.8), 1.25) ** 0.7
        _improve(draft)

    sides = np.bincount(diagonals(draft), minlength=len(draft.edges)) == 0
    for _ in range(2):  # as a mesh of quadrilaterals, which squares them
        draft.smooth(sides)
    removed = diagonals(draft)
    removed = removed[: max(len(draft.triangles) - wanted, int(0.97 * len(removed)))]
    return _panels(draft, removed, part, volume)


def even_triangles(sheet: Mesh, triangles: float, pinned: Array) -> tuple[Array, Array]:
    """The points and faces of about so many triangles on an open surface, with `pinned` points."""
    original = Original(sheet)
    for point in (pinned - original.origin) / original.unit_length:
        original.corner[norm(original.points - point).argmin()] = True
    draft = Draft(original)
    draft.merging = 0.0  # or a root could leave its body, and become a free edge
    _approach(draft, triangles)
    for step in range(_PASSES - 2):
        if step < _PASSES - 3:
            draft.scale *= min(max(len(draft.triangles) / triangles, 0.8), 1.25) ** 0.5
        _improve(draft)
    return drop_unused(draft.points * original.unit_length + original.origin, draft.triangles)


@lru_cache(maxsize=1)
def _prepared(wetted: Mesh) -> tuple[float, Mesh, Draft]:
    """What all meshes of one surface share."""
    volume = enclosed_volume(wetted)
    part = _halve_shape(wetted, volume)
    return volume, part, Draft(Original(part))


@lru_cache(maxsize=1)
def _thinned(draft: Draft) -> Draft:
    """A fine surface with most of its triangles gone: where all of its coarser meshes start."""
    if len(draft.triangles) > 1.5 * _THINNED:
        draft = draft.copy()
        _approach(draft, _THINNED)
    return draft


def _approach(draft: Draft, triangles: float) -> None:
    """Bring the triangles to about the right size, from however far away."""
    for _ in range(30):
        draft.scale *= math.sqrt(draft.ideal_count() / triangles)
        for _ in range(50):
            if draft.collapse() < 0.02 * len(draft.points):
                break
        draft.flip()
        added = draft.split()
        draft.flip()
        draft.survey()
        if added < 0.1 * len(draft.points):
            break


def _improve(draft: Draft) -> None:
    draft.split()
    draft.collapse()
    draft.collapse()
    draft.flip()
    draft.smooth()
    draft.flip()
    draft.survey()


def _panels(draft: Draft, removed: Array, part: Mesh, volume: float) -> Mesh:
    original = draft.original
    faces, face_of = paired(draft, removed)
    mesh = Mesh(
        *drop_unused(draft.points * original.unit_length + original.origin, faces),
        part.mirror_x,
        part.mirror_y,
    )
    # Over a triangle, a curved surface stands on average at 3/4 of its height at the centre.
    corners = draft.at(draft.triangles)
    means = (corners.mean(axis=1) + 3 * draft.survey()) / 4 * original.unit_length + original.origin
    heights = dot(means - mesh.centres[face_of], mesh.normals[face_of])
    areas = norm(area_vectors(corners))
    return swell(mesh, np.bincount(face_of, areas * heights) / np.bincount(face_of, areas), volume)


def _halve_shape(mesh: Mesh, volume: float) -> Mesh:
    """Cut on each plane about which the shape is symmetric, though its faces are not."""
    thickness = volume / (mesh.areas.sum() * len(mesh.reflections))
    for axis, known in ((1, mesh.mirror_y), (0, mesh.mirror_x)):
        if known is not None:
            continue
        plane, breadth = middle_plane(mesh, axis, 5e-3), np.ptp(mesh.vertices[:, axis])
        if abs(mesh.areas @ (mesh.centres[:, axis] - plane)) > 2e-3 * breadth * mesh.areas.sum():
            continue
        gaps = _mirror_gaps(mesh, axis, plane)
        if (
            gaps.max() < 0.1 * thickness
            and gaps @ mesh.areas < 0.004 * thickness * mesh.areas.sum()
        ):
            if gaps.max() > 0.01 * thickness:
                note(
                    f"The hull was taken as symmetric about {'xy'[axis]} = {plane:.6g}; its two "
                    f"halves differ by at most {gaps.max():.2g} m."
                )
            half = clip(mesh.vertices, mesh.faces, axis, plane, keep=1, tolerance=1e-5 * breadth)
            mesh = with_mirror(mesh, axis, plane, *half)
    return mesh


def _mirror_gaps(mesh: Mesh, axis: int, plane: float) -> Array:
    """How far the mirror image of each face's centre is from the surface."""
    quads = mesh.faces[mesh.faces[:, 2] != mesh.faces[:, 3]]
    target = Target(mesh.vertices.take(np.vstack([mesh.faces[:, :3], quads[:, [0, 2, 3]]]), axis=0))
    images = mesh.vertices.take(mesh.faces.T, axis=0).mean(axis=0)
    images[:, axis] = 2 * plane - images[:, axis]
    return norm(target.project(images)[0] - images)
