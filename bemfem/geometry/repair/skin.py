"""Telling the skin from decks, inner structure and sheets, by which side the sea can reach.

Rays leave both sides of every patch, scatter off faces and reflect off the free surface. From the
outside of the skin most get away to the deep; from inside the hull none do.
"""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.geometry.repair.edges import Patches, wet_edges
from bemfem.geometry.repair.faces import WELD, counted
from bemfem.geometry.repair.rays import RayTarget
from bemfem.geometry.repair.waterline import Immersion
from bemfem.geometry.surfaces.surface import Surface

SHELTERED = 0.05  # of the rays: a side from which fewer get away is inside
_STEPS = 6
_KEPT_AT_A_BOUNCE = 0.6


def find_skin(surface: Surface, patches: Patches, waterline: float) -> tuple[Array, Array, Array]:
    """Which faces are the skin, which are wetted sheets, and which must be turned to the sea."""
    immersion = Immersion.of(surface, waterline)
    weights = np.where(patches.wet, immersion.areas, surface.areas)
    front, back = _exposure(surface.flipped(patches.turn), patches, weights, waterline)
    inner = np.maximum(front, back) < SHELTERED
    sheet = ~inner & (np.minimum(front, back) > 0.6 * np.maximum(front, back))
    sheet |= (np.minimum(front, back) > 3 * SHELTERED) & _are_fins(surface, patches, waterline)
    skin, inward = ~inner & ~sheet, back > front

    # A closed body of its own may show too little of itself for the rays. Uniting will tell.
    edges = surface.edges.select(wet_edges(surface, waterline) & (surface.edges.uses != 2))
    is_open = np.bincount(patches.label[edges.face], minlength=len(skin)) > 0
    body = patches.bodies
    is_alone = np.bincount(body, (~inner)[patches.label] & patches.wet)[body] == 0
    hidden = ~is_open & (np.bincount(patches.label, is_alone & patches.wet) > 0)
    volumes = np.bincount(patches.label, np.where(patches.turn, -1, 1) * immersion.volumes)
    skin[hidden], inward[hidden] = True, volumes[hidden] < 0

    # Topsides and decks follow the wetted skin that they are joined to.
    one, other = np.concatenate([patches.links[:, :2], patches.links[:, 1::-1]]).T
    upward = patches.wet[one] & skin[patches.label[one]] & ~patches.wet[other]
    below, above = patches.label[one[upward]], patches.label[other[upward]]
    skin[above], inward[above] = True, inward[below]

    skin, inward, sheet = (flag[patches.label] for flag in (skin, inward, sheet))
    fins = sheet & patches.wet
    if not ((skin | sheet) & patches.wet).any():
        raise InputError("No face is open to the sea", "Export the hull's outer skin alone")
    if dropped := (~skin & ~fins).sum():
        note(f"Dropped {counted(dropped, 'face')} of decks and inner structure.")
    return skin, fins, patches.turn ^ inward


def _are_fins(surface: Surface, patches: Patches, waterline: float) -> Array:
    """Which patches are flat or small, and much of their rim is free. One side may be in a lee."""
    edges, count = surface.edges, patches.label.max() + 1
    lengths = np.linalg.norm(surface.vertices[edges.b] - surface.vertices[edges.a], axis=1)
    lengths *= wet_edges(surface, waterline)
    free, joined = (
        np.bincount(patches.label[edges.face], (lengths * which)[edges.of_side], count)
        for which in (edges.uses == 1, edges.uses > 2)
    )
    vectors = np.zeros((count, 3))
    np.add.at(vectors, patches.label, surface.flipped(patches.turn).area_vectors)
    areas = np.bincount(patches.label, surface.areas)
    is_plain = (np.linalg.norm(vectors, axis=1) > 0.95 * areas) | (areas < 0.1 * areas.sum())
    return is_plain & (free > joined / 3)


def _exposure(surface: Surface, patches: Patches, weights: Array, waterline: float) -> Array:
    """(2, patches): the share of rays that get away from the front, and from the back."""
    random = np.random.default_rng(0)
    count = patches.label.max() + 1
    rays = int(np.clip(100_000 // count, 12, 200))
    faces = _spread(patches.label, weights, rays)
    points = _points_on(surface, faces, waterline, random)
    normals = surface.area_vectors[faces] / surface.areas[faces, None]
    target, lift = RayTarget.of(surface), 10 * WELD * surface.size
    shares = [_escapes(target, points, side * normals, waterline, lift, random) for side in (1, -1)]
    return np.reshape(shares, (2, count, rays)).mean(axis=2)


def _spread(label: Array, weights: Array, each: int) -> Array:
    """Faces of every patch in turn, drawn evenly by weight."""
    order = np.argsort(label, kind="stable")
    running = np.cumsum((weights / np.bincount(label, weights)[label])[order])
    return order[np.searchsorted(running, (np.arange((label.max() + 1) * each) + 0.5) / each)]


def _points_on(
    surface: Surface, faces: Array, waterline: float, random: np.random.Generator
) -> Array:
    """A point on each face, under the water if any of the face is."""
    corners = surface.corners[faces]
    second = ~surface.is_triangle[faces] & (random.random(len(faces)) < 0.5)
    corners = np.where(second[:, None, None], corners[:, [0, 2, 3]], corners[:, :3])
    points = np.einsum("pc,pcx->px", random.dirichlet([2, 2, 2], len(faces)), corners)
    lowest = corners[np.arange(len(faces)), corners[..., 2].argmin(axis=1)]
    lower = (lowest[:, 2] < waterline) & (points[:, 2] > waterline)
    span = (points - lowest)[lower]
    points[lower] = lowest[lower] + 0.7 * span * (waterline - lowest[lower, 2:]) / span[:, 2:]
    return points


def _escapes(
    target: RayTarget,
    points: Array,
    normals: Array,
    waterline: float,
    lift: float,
    random: np.random.Generator,
) -> Array:
    """How much of each ray gets away. One that starts in the air may not climb."""
    origins, directions = points + lift * normals, _scattered(normals, random)
    ceiling = np.maximum(waterline, origins[:, 2])
    escaped, strength = np.zeros(len(points)), np.ones(len(points))
    live = np.arange(len(points))
    for _ in range(_STEPS):
        distance, normals, *_ = target.cast(origins, directions)
        rising = directions[:, 2] > 0
        headroom = np.full(len(live), np.inf)
        headroom[rising] = (ceiling[live] - origins[:, 2])[rising] / directions[rising, 2]
        free = np.isinf(distance) & ~rising
        escaped[live[free]] = strength[live[free]]
        bounces = distance < headroom
        strength[live[bounces]] *= _KEPT_AT_A_BOUNCE
        step = np.where(free, 0, np.minimum(distance, headroom))
        origins = origins + step[:, None] * directions + lift * bounces[:, None] * normals
        directions = np.where(
            bounces[:, None], _scattered(normals, random), directions * [1, 1, -1]
        )
        live, origins, directions = live[~free], origins[~free], directions[~free]
    return escaped


def _scattered(normals: Array, random: np.random.Generator) -> Array:
    """Directions about each normal, by Lambert's cosine law. They are not of unit length."""
    spread = random.normal(size=normals.shape)
    return normals + spread / np.linalg.norm(spread, axis=1, keepdims=True)
