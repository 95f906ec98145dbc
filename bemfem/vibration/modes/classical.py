"""Added mass by the classical methods, which correct sections for flow along the hull."""

from __future__ import annotations

from collections.abc import Callable

from bemfem.base.arrays import Array
from bemfem.base.messages import warn
from bemfem.classical import kumai
from bemfem.classical.j_methods import J_METHODS, Proportions, applies
from bemfem.structure.girder.dry import GirderModes
from bemfem.vibration.modes.strip import WetSections

METHODS = ("lewis", *(f"strip_{name}" for name in J_METHODS), "kumai")
RIGID_NODES = {"heave": 0, "pitch": 1}
_SHALLOW = 5.0  # depths of fewer draughts or half beams than this raise the added mass by over 2%


def covers(method: str, dry: GirderModes) -> bool:
    """The corrections are for vertical bending; Lewis forms also serve horizontal bending alone."""
    model = dry.model
    return model.plane == "vertical" or (method == "lewis" and not model.girder.has_torsion)


def added_mass_by_nodes(
    method: str, strips: WetSections, dry: GirderModes
) -> Callable[[int], Array | None]:
    """From a mode's nodes to the added mass in the basis; None where the method has no answer."""
    hull = strips.hull
    if strips.water.depth < (least := _SHALLOW * max(hull.draught, hull.beam / 2)):
        warn(
            f"Lewis forms and the classical corrections are for deep water, but the depth is "
            f"{strips.water.depth:.4g} m, less than {least:.4g} m. Use the method bem."
        )
    if method.startswith("strip_"):
        name, matrix = method.removeprefix("strip_"), strips.project(dry, strips.added_mass)
        proportions = Proportions(hull.length, hull.beam, hull.draught)
        return lambda n: J_METHODS[name](proportions, n) * matrix if applies(name, n) else None
    matrix = strips.project(dry, strips.lewis_added_mass)
    if method == "lewis":
        return lambda _: matrix
    matrix += strips.kumai_rotary_inertia(dry)
    form, motion = kumai_factors(strips)
    return lambda n: form * (motion if n >= 2 else 1) * matrix


def kumai_factors(strips: WetSections) -> tuple[float, float]:
    """Θ₁ and Θ₂."""
    hull = strips.hull
    fullness = hull.hydrostatics.waterplane_area / (hull.length * hull.beam)
    return (
        kumai.form_factor(hull.length, hull.beam, strips.parallel_length),
        kumai.motion_factor(hull.length, hull.beam, fullness),
    )
