"""Completing half and quarter hulls, and telling them from hulls with an open end."""

from typing import Literal

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.messages import note, warn
from bemfem.geometry.repair.cuts import Cut, find_cut, has_flat_side, joined_bodies, side_walls
from bemfem.geometry.repair.edges import GAP
from bemfem.geometry.repair.faces import WELD, drop_repeats, weld
from bemfem.geometry.surfaces.clipping import clip
from bemfem.geometry.surfaces.surface import Surface

Mirror = Literal["none", "y", "x", "xy"]

_OR_NONE = 'If it is whole, set mirror = "none".'


def complete(surface: Surface, waterline: float, mirror: Mirror | None = None) -> Surface:
    """Add the mirror images that `mirror` names, or without it those that the faces call for."""
    if mirror is None:
        whole = _both_sides(surface, waterline)
        return _both_ends(whole, waterline, is_half=whole is not surface)
    for axis in (1, 0):
        if "xy"[axis] in mirror:
            cut = find_cut(surface, waterline, axis)
            plane, count = cut.plane if cut else 0.0, len(surface)
            surface = _mirrored(surface, axis, plane, cut)
            if len(surface) > count:
                note(f"Added the hull's mirror image in {'xy'[axis]} = {plane:.5g}.")
    return surface


def _both_sides(surface: Surface, waterline: float) -> Surface:
    walls = side_walls(surface, waterline)
    if walls == "one":
        warn(
            "The hull ends in a flat wall at y = 0, so it is taken as a half: added its mirror "
            f"image. {_OR_NONE}"
        )
        return _mirrored(surface, 1, 0.0, None)
    cut = None if walls else find_cut(surface, waterline, 1)
    if cut is None:
        _check_centred(surface)
        return surface
    if cut.plane and has_flat_side(surface, waterline, cut.plane):
        return surface  # as likely a box with a side missing, which is refused as a hole
    text = f"The hull is a half, cut at y = {cut.plane:.5g}"
    if cut.is_wet and not cut.plane:
        note(f"{text}: added its mirror image.")
    else:
        above = "" if cut.is_wet else " above the water"
        warn(f'{text}{above}: added its mirror image. Set mirror = "y" to confirm. {_OR_NONE}')
    return _mirrored(surface, 1, cut.plane, cut)


def _check_centred(surface: Surface) -> None:
    """One of twin hulls is as closed as a whole ship."""
    y = surface.vertices[:, 1]
    gap = max(y.min(), -y.max())
    if -GAP * surface.size <= gap < surface.size and np.ptp(y) > 4 * GAP * surface.size:
        warn(
            f"The hull lies to one side of y = 0, from y = {y.min():.5g} to {y.max():.5g}, and is "
            f'taken as whole. If it is a half or one of twins, set mirror = "y". {_OR_NONE}'
        )


def _both_ends(surface: Surface, waterline: float, is_half: bool) -> Surface:
    cut = find_cut(surface, waterline, 0)
    if cut is None:
        return surface
    length, beam = np.ptp(surface.bounds, axis=0)[:2]
    is_middle, reason = _is_middle(surface, waterline, cut, is_half)
    if not reason:
        return surface
    mirrored, plain = ("xy", "y") if is_half else ("x", "none")
    text = f"The hull is open at x = {cut.plane:.5g}, and {reason}"
    if not is_middle:
        warn(
            f"{text}, so that is taken as a transom, and the hull as {length:.4g} m long. Set "
            f'mirror = "{plain}" to confirm, or "{mirrored}" if it is cut amidships.'
        )
        return surface
    text += f": added its mirror image, which doubles its length to {2 * length:.4g} m."
    if is_half and cut.is_wet and abs(2 * length - beam) < 0.01 * beam:
        note(text)  # a quarter of something round or square
    else:
        warn(f'{text} Set mirror = "{mirrored}" to confirm, or "{plain}" if that is its transom.')
    return _mirrored(surface, 0, 0.0, cut)


def _is_middle(surface: Surface, waterline: float, cut: Cut, is_half: bool) -> tuple[bool, str]:
    """Whether an open section is a plane of symmetry, and why. A plain transom needs no reason."""
    (aft, port, _), (fore, starboard, top) = surface.bounds
    could_be = not (cut.plane or cut.is_overhung or cut.is_walled)
    if not cut.is_wet:  # a platform's deck, between columns that are closed
        is_platform = could_be and is_half and fore - aft < starboard - port
        return is_platform, "is too short for a ship" * bool(is_platform)

    wet = Surface(
        *clip(surface.vertices, surface.faces, 2, waterline, keep=-1, tolerance=WELD * surface.size)
    )
    near, far = sorted(wet.bounds[:, 0], key=lambda x: abs(x - cut.plane))
    rim = cut.rim
    is_deep = waterline - rim[:, 2].min() > 0.95 * (waterline - wet.bounds[0, 2])
    is_wide = np.ptp(rim[:, 1]) > 0.95 * np.ptp(wet.bounds[:, 1])
    if could_be and is_deep and rim[:, 2].max() < waterline - GAP * surface.size < top:
        return True, "only under the water, like a pontoon"
    if not (is_deep and is_wide):
        return False, "is short for a ship" * bool(could_be and fore - aft < starboard - port)
    if not could_be:
        if cut.plane:
            return False, "that is not the origin"
        return False, "reaches past it" if cut.is_overhung else "is partly closed there"

    # Twin hulls are as slender as each of them.
    under = rim[:, 2] < waterline + GAP * surface.size
    beams = [np.ptp(rim[under & (cut.opening == n), 1]) for n in np.unique(cut.opening[under])]
    slenderness = abs(far - near) / max(*beams, GAP * surface.size)
    has_topsides = top > waterline + 0.05 * (waterline - wet.bounds[0, 2])
    sizes = [
        _section_size(wet, waterline, near + share * (far - near))
        for share in (0.01, 0.1, 0.4, 0.97)
    ]
    close, midway, end = np.array(sizes[1:]) / max(sizes[0], 1e-300)
    if slenderness < (2.5 if has_topsides else 4):
        return True, "is too short for a ship"
    if end > 0.6:
        return True, "has no bow"
    if close > 0.97 and midway < 0.95 and not (has_topsides and slenderness > 6):
        return True, "curves away from there as from its middle"
    return False, "has a ship's proportions and a bow"


def _section_size(wet: Surface, waterline: float, x: float) -> float:
    """Σ breadth × depth over the faces at x. Of a floating section that is its area."""
    a, b = wet.corners, np.roll(wet.corners, -1, axis=1)
    crossing = (a[..., 0] < x) != (b[..., 0] < x)
    a, b = a[crossing], b[crossing]
    _, y, z = (a + (b - a) * (x - a[:, :1]) / (b - a)[:, :1]).reshape(-1, 2, 3).T
    return float(np.abs(y[1] - y[0]) @ (waterline - z.mean(axis=0)))


def _mirrored(surface: Surface, axis: int, plane: float, cut: Cut | None) -> Surface:
    """With the image of all that lacks one: not of a whole rudder, nor of a pair of them."""
    tolerance, corners = GAP * surface.size, surface.corners.copy()
    corners[..., axis] -= plane
    corners[..., axis] *= np.sign(corners[..., axis].mean(axis=1) @ surface.areas) or 1
    lacking: Array = corners[..., axis].min(axis=1) >= -tolerance
    if not lacking.all():
        body = joined_bodies(surface)
        boxes = np.full((body.max() + 1, 6), np.inf)  # the least coordinates, and less the greatest
        np.minimum.at(boxes, body, np.c_[corners.min(axis=1), -corners.max(axis=1)])
        whole: Array = boxes[:, axis] < -tolerance
        images = boxes[whole]
        images[:, [axis, axis + 3]] = images[:, [axis + 3, axis]]
        for image in images:
            whole |= (np.abs(boxes - image) <= tolerance).all(axis=1)
        if cut:  # the hull itself is a half, even with a whole rudder joined to it
            whole[np.bincount(body, surface.areas).argmax()] = False
        lacking &= ~whole[body]
    if not lacking.any():
        return surface
    both = surface.select(lacking).with_mirror_image(axis, plane)
    return drop_repeats(weld(both.joined(surface.select(~lacking))))
