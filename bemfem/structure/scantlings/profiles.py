"""Rolled and built profiles, from their names in millimetres."""

import math
import re
from functools import cache
from typing import NamedTuple

from bemfem.base.errors import InputError

_KINDS = {
    "flat": "fb fl f flat flatbar bar",
    "angle": "l a ia angle",
    "tee": "t tee tbar w",
    "bulb": "hp bp bf b bulb bulbflat",
    "pipe": "o ø pipe chs tube",
}
_NAMED = {word: kind for kind, words in _KINDS.items() for word in words.split()}
_FORMS = "FB 200x12, L 200x90x9/12, T 400x12+150x20, HP 200x9 or, for a pillar, O 220x10"


class Profile(NamedTuple):
    """`centroid` is measured from the plating, and `inertia` is about that centroid."""

    area: float
    centroid: float
    inertia: float
    shear_area: float
    depth: float


def built(depth: float, web: float, breadth: float = 0.0, flange: float = 0.0) -> Profile:
    """A web of this depth and thickness, with any flange beyond it. In metres."""
    area = depth * web + breadth * flange
    centroid = (web * depth**2 / 2 + breadth * flange * (depth + flange / 2)) / area
    second = web * depth**3 / 3 + breadth * ((depth + flange) ** 3 - depth**3) / 3
    return Profile(area, centroid, second - area * centroid**2, depth * web, depth + flange)


@cache
def profile(name: str) -> Profile:
    """Sizes are a web + its flange, or else depth × breadth × thicknesses."""
    text = name.lower().replace(",", ".").removesuffix("mm").replace("-bar", "bar")
    words = "".join(re.findall(r"[a-wyzø]+", text))
    sizes = [float(size) / 1e3 for size in re.findall(r"\d+\.?\d*", text)]
    kind = _NAMED.get(words, "") if words else "flat" if len(sizes) == 2 else "tee"
    if len(sizes) == 4 and ("+" in text or sizes[1] < min(sizes[0], sizes[2]) / 2 > sizes[3]):
        kind = "built" if kind in ("angle", "tee") or words in ("wf", "wfl", "webfl") else ""
    if all(sizes) and sizes[1:] and sizes[0] > max(0.02, min(sizes[1:])):
        match kind, sizes:
            case "flat", [depth, web]:
                return built(depth, web)
            case "built", [depth, web, breadth, flange]:
                return built(depth, web, breadth, flange)
            case "angle" | "tee", [depth, breadth, web, *rest] if len(rest) < 2 and web < breadth:
                flange = rest[0] if rest else web
                return built(depth - flange, web, breadth, flange)
            case "bulb", [depth, web]:
                return _bulb(1e3 * depth, 1e3 * web)
            case "pipe", [outer, wall]:
                area = math.pi * (outer - wall) * wall
                return Profile(area, 0.0, area * (outer - wall) ** 2 / 8, area / 2, 0.0)
    raise InputError(f'"{name}" is no profile that is known', f"Write it in mm, as {_FORMS}")


def _bulb(depth: float, web: float) -> Profile:
    """The equivalent angle of the IACS Common Structural Rules (Pt 1, Ch 3, Sec 7), from mm."""
    flange = depth / 9.2 - 2
    breadth = (1.1 + (120 - depth) ** 2 / 3000 if depth <= 120 else 1) * (web + depth / 6.7 - 2)
    return built(*(size / 1e3 for size in (depth - flange, web, breadth, flange)))
