"""Strip theory against the 3D solver on one hull at rest."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base import work
from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.water import Water
from bemfem.bem3d.limit.solve import solve_limit
from bemfem.geometry.hull import Hull
from bemfem.geometry.panels.mesh import Mesh
from bemfem.loading.rigid import Loading, loading_for
from bemfem.seas.comparison.pairs import Axis, Pair
from bemfem.seas.comparison.result import ComparisonResult
from bemfem.seas.seakeeping.answers import LOAD_UNITS, UNITS
from bemfem.seas.seakeeping.result import SeakeepingResult
from bemfem.seas.seakeeping.solve import DEFAULT_METHOD, frequencies_of, seakeeping
from bemfem.strip.sections import added_mass_curve
from bemfem.strip.strips import MOTIONS

if TYPE_CHECKING:
    from bemfem.structure.girder.girder import Girder

SEGMENTS = 20
FREQUENCIES = 16

_NEGLIGIBLE = 1e-4  # of the ship's own scale: what symmetry or roundness makes zero


def compare(
    hull: Hull,
    omega: ArrayLike | None = None,
    *,
    water: Water = Water(),
    loading: Loading | None = None,
    girder: Girder | None = None,
    headings: ArrayLike = (180.0, 120.0),
    nodes: Sequence[int] = (2, 3, 4, 5),
    roll_damping_ratio: float = 0.05,
    tolerance: float = 0.05,
) -> ComparisonResult:
    """Coefficients, forces and motions against frequency; added mass along the hull; J by mode.

    With a `girder`, J is that of each wet mode, and the wet frequencies and wave loads are
    compared too. Both methods get the same extra roll damping, without which roll would hang on a
    narrow peak.
    """
    if not 0 < tolerance < 1:
        raise InputError(f"the tolerance is {tolerance}", "Give a fraction, such as 0.05 for 5%")
    waves = seakeeping(
        hull,
        default_frequencies(hull, water) if omega is None else np.unique(omega),
        water=water,
        loading=loading or loading_for(hull, water=water, girder=girder),
        headings=np.unique(headings)[::-1],
        methods=(DEFAULT_METHOD, "bem"),
        roll_damping_ratio=roll_damping_ratio,
        girder=girder,
    )
    pairs = [*_in_waves(waves), *_loads(waves), *_along(hull, water)]
    pairs += _by_mode(hull, water, girder, nodes)
    return ComparisonResult(pairs, tolerance)


def default_frequencies(hull: Hull, water: Water) -> Array:
    """Waves from 5 L down to two beams, but to no less than L/5 and no more than L/2."""
    shortest = np.clip(2 * hull.beam, hull.length / 5, hull.length / 2)
    longest = 5 * max(hull.length, hull.beam)
    lowest, highest = frequencies_of([longest, shortest], water)
    return np.linspace(lowest, highest, FREQUENCIES)


def _in_waves(result: SeakeepingResult) -> Iterator[Pair]:
    conditions, loading = result.conditions, result.loading
    axis = Axis("Omega", "rad/s", conditions.omega)
    both = [result.motions[name] for name in (DEFAULT_METHOD, "bem")]
    arms = dict(zip(MOTIONS, (1.0, 1.0, *loading.gyradii), strict=True))
    rate = math.sqrt(conditions.water.gravity / conditions.length)

    for group, scale, per in (("added_mass", 1.0, ""), ("damping", rate, "/s")):
        for name, arm in arms.items():
            strip, bem = (
                np.diagonal(getattr(m, group)[0, 0], axis1=1, axis2=2)[:, m.dofs.index(name)]
                for m in both
            )
            if np.abs(bem).max() > _NEGLIGIBLE * loading.mass * arm**2 * scale:
                unit = ("kg" if UNITS[name] == "m/m" else "kg m²") + per
                title = f"{name.capitalize()} {group.replace('_', ' ')}"
                yield Pair(group, name, title, unit, axis, strip, bem)

    for group, field in (("excitation", "excitation"), ("motion", "response")):
        for place, heading in enumerate(conditions.headings):
            for name, arm in arms.items():
                strip, bem = (
                    np.abs(getattr(m, field)[0, place, :, m.dofs.index(name)]) for m in both
                )
                if group == "motion":
                    scale, unit, noun = 1 / arm, UNITS[name], ""
                else:
                    scale = loading.mass * rate**2 * arm
                    unit, noun = ("N/m", " force") if UNITS[name] == "m/m" else ("N m/m", " moment")
                if min(strip.max(), bem.max()) > _NEGLIGIBLE * scale:
                    key = f"{name}_{heading:g}".replace(".", "_")
                    title = f"{name.capitalize()}{noun} at {heading:g}°"
                    yield Pair(group, key, title, unit, axis, strip, bem)


def _loads(result: SeakeepingResult) -> Iterator[Pair]:
    """The bending moment amidships, and the shear force a quarter of the length from the bow."""
    if len(both := list(result.loads_by_method.values())) < 2:
        return
    axis = Axis("Omega", "rad/s", result.conditions.omega)
    for place, heading in enumerate(result.conditions.headings):
        for name, along in (("bending_moment", 0.5), ("shear_force", 0.75)):
            cut = round(along * (len(both[0].x) - 1))
            strip, bem = (np.abs(getattr(loads, name)[0, place, :, cut]) for loads in both)
            key = f"{name}_{heading:g}".replace(".", "_")
            title = f"{name.replace('_', ' ').capitalize()} at {heading:g}°"
            if bem.max() > _NEGLIGIBLE * np.abs(getattr(both[1], name)).max():
                yield Pair("loads", key, title, LOAD_UNITS[name], axis, strip, bem)


def _along(hull: Hull, water: Water) -> Iterator[Pair]:
    """The mean added mass a metre of each segment, at infinite frequency."""
    edges = np.linspace(hull.aft, hull.fore, SEGMENTS + 1)
    axis = Axis("x", "m", (edges[1:] + edges[:-1]) / 2)
    x, sectional = added_mass_curve(hull, water)
    samples = edges[:-1, None] + np.diff(edges)[:, None] * (np.arange(50) + 0.5) / 50
    panels = work.shared(_segment_masses, hull.mesh(), water, edges)
    for index, name in enumerate(("sway", "heave")):
        strip = np.interp(samples, x, sectional[:, index, index]).mean(axis=1)
        title = f"{name.capitalize()} added mass along the length"
        yield Pair("along_length", name, title, "kg/m", axis, strip, panels[:, index])


def _segment_masses(mesh: Mesh, water: Water, edges: Array) -> Array:
    """(segments, sway and heave), with each panel's −ρ φ n dS spread evenly over its length."""
    whole = mesh.whole
    normals = np.ascontiguousarray(whole.normals[:, 1:])
    masses = -water.density * solve_limit(mesh, water, normals).potential * normals
    x = whole.corners[..., 0]
    reach = np.maximum(np.ptp(x, axis=1), 1e-9 * np.ptp(edges))
    abaft = np.clip((edges[:, None] - whole.centres[:, 0]) / reach + 0.5, 0, 1)
    abaft[0], abaft[-1] = 0, 1
    return np.diff((abaft * whole.areas) @ masses, axis=0) / np.diff(edges)[:, None]


def _by_mode(
    hull: Hull, water: Water, girder: Girder | None, nodes: Sequence[int]
) -> Iterator[Pair]:
    counts = np.unique(nodes).tolist()
    axis = Axis("Nodes", "", np.array(counts))
    title, ones = "Added mass in vibration (J)", np.ones(len(counts))
    if girder is None:
        from bemfem.vibration.j_factors import j_factors

        j = j_factors(hull, nodes=counts, water=water).j["bem"]
        yield Pair("modes", "j", title, "", axis, ones, j)
        return
    from bemfem.vibration.modes.solve import wet_modes

    modes = wet_modes(hull, girder, water=water, nodes=counts, methods=("strip", "bem"))
    strip, bem = (modes.frequency_hz(method=name) for name in ("strip", "bem"))
    yield Pair("modes", "j", title, "", axis, ones, np.asarray(modes["vertical"].j))
    yield Pair("modes", "frequency_hz", "Wet frequency", "Hz", axis, strip, bem)
