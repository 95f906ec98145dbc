"""Added mass, radiation damping and wave forces of a hull at rest."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.base.result import HullField
from bemfem.base.water import Water, checked_frequencies
from bemfem.bem3d.waves.solve import WaveSolution, solve_waves
from bemfem.geometry.hull import Hull
from bemfem.geometry.panels.mesh import Mesh
from bemfem.loading.rigid import Loading
from bemfem.seas.radiation import checks
from bemfem.seas.radiation.convergence import TwoMeshes
from bemfem.seas.radiation.motions import Motions, Shapes
from bemfem.seas.radiation.result import Coefficients, RadiationResult

_KEPT_PRESSURE_BYTES = 30e6
_HEADINGS_SHOWN = 4


def radiation(
    hull: Hull,
    omega: ArrayLike,
    *,
    water: Water = Water(),
    headings: ArrayLike = (),
    centre: ArrayLike | None = None,
    shapes: Mapping[str, ArrayLike] | None = None,
    method: Literal["bem", "strip"] = "bem",
    loading: Loading | None = None,
    pressures: int = 0,
    estimate_error: bool = True,
    interpolate: bool = True,
    extrapolate: bool = False,
) -> RadiationResult:
    """Solve for six rigid motions and any `shapes`, at each `omega` in rad/s (0 and inf allowed).

    `headings` are in degrees. Rotations and wave phases refer to `centre`, in the hull's axes: by
    default, on the waterline at mid-length. `shapes` holds `x` and named vertical deflections.
    Without a `loading`, the weight acts at `centre` and adds no stiffness. The pressure on the hull
    is kept at `pressures` of the frequencies. With `interpolate`, a long sweep is solved at only as
    many frequencies as keep the rest within 0.2%, and the result's `solved` marks them.
    `extrapolate` removes most of the panels' error, by a second solve on a quarter of them.
    """
    omega, headings = checked_frequencies(omega), _headings(headings)
    if method not in ("bem", "strip"):
        raise InputError(f"there is no method {method!r}", 'Choose "bem" or "strip"')
    if extrapolate and (method != "bem" or hull.ready):
        raise InputError(
            "only panels that bemfem makes itself can be extrapolated",
            'Use method = "bem" and set hull.panels, or leave extrapolate out',
            place="radiation.extrapolate",
        )
    hull.require_depth(water)
    centre = _centre(hull, centre)
    motions = Motions(
        hull.to_water(centre), None if shapes is None else Shapes.from_columns(shapes, hull)
    )
    by_panels = method == "bem"
    if not by_panels:
        hull.warn_of_sheets("strip theory")
    mesh = checks.mesh_for_waves(hull, water, omega) if by_panels else hull.mesh()
    if by_panels:
        found, states = _by_panels(mesh, water, motions, omega, headings, pressures, interpolate)
    else:
        found, states = _by_strips(hull, water, motions, omega, headings), []

    solved = np.ones(len(omega), bool) if found.solved is None else found.solved
    checks.note_interpolation(omega, solved)
    least = checks.least_masses(mesh, water, motions.displacement(mesh.whole.centres))
    both = None
    if by_panels and (estimate_error or extrapolate):

        def solve(rough: Mesh) -> Coefficients:
            return _by_panels(rough, water, motions, omega, headings, 0, not solved.all())[0]

        both = TwoMeshes.solved(hull, len(mesh.whole), water, omega, least, found, solve)
    if extrapolate and both:
        found = both.extrapolated()
    elif extrapolate:
        warn("The results are not extrapolated, since the hull has no mesh much coarser than this.")
    made = checks.coefficient_checks(
        omega, motions.names, found.added_mass, found.damping, found.radiated_damping, least
    )
    if by_panels:
        made.insert(0, checks.wavelength_check(mesh, water, omega))
    remedy = f"Raise hull.panels above {len(mesh.whole):,}" if by_panels else 'Use method = "bem"'
    for check in made:
        check.report(omega, f"{remedy}, or leave out such frequencies")

    shift = _phase_shift(water, omega, headings, centre)
    return RadiationResult(
        omega=omega,
        headings=headings,
        dofs=motions.names,
        added_mass=found.added_mass,
        damping=found.damping,
        froude_krylov=found.froude_krylov * shift[..., None],
        diffraction=found.diffraction * shift[..., None],
        stiffness=_stiffness(hull, mesh, water, motions, loading),
        centre=centre,
        water=water,
        method=method,
        hydrostatics=hull.hydrostatics,
        loading=loading,
        panels=len(mesh.whole) if by_panels else None,
        checks=tuple(made),
        errors=both.errors() if both else None,
        solved=solved,
        states=tuple(states),
        solve_added_mass=partial(_added_mass, mesh if by_panels else hull, water, motions),
    )


def _added_mass(body: Mesh | Hull, water: Water, motions: Motions, omega: Array) -> Array:
    if isinstance(body, Mesh):
        return _by_panels(body, water, motions, omega, np.empty(0))[0].added_mass
    return _by_strips(body, water, motions, omega, np.empty(0)).added_mass


def _headings(headings: ArrayLike) -> Array:
    values = np.array(headings, float, ndmin=1)
    if values.ndim != 1 or not np.isfinite(values).all():
        raise InputError("the headings are not a list of finite angles", "Give them in degrees")
    return values


def _centre(hull: Hull, centre: ArrayLike | None) -> Array:
    if centre is None:
        return hull.to_hull([(hull.aft + hull.fore) / 2, hull.mesh().mirror_y or 0.0, 0.0])
    point = np.array(centre, float)
    if point.shape != (3,) or not np.isfinite(point).all():
        raise InputError(f"the centre is {point.tolist()}", "Give [x, y, z] in m")
    return point


def _phase_shift(water: Water, omega: Array, headings: Array, centre: Array) -> Array:
    """(headings, omega): from a wave with its crest at x = y = 0, to one with it at the centre."""
    k = [water.wavenumber(rate) if rate < math.inf else 0.0 for rate in omega.tolist()]
    angles = np.radians(headings)
    return np.exp(-1j * np.outer(centre[0] * np.cos(angles) + centre[1] * np.sin(angles), k))


def _by_panels(
    mesh: Mesh,
    water: Water,
    motions: Motions,
    omega: Array,
    headings: Array,
    pressures: int = 0,
    interpolate: bool = False,
) -> tuple[Coefficients, list[HullField]]:
    problem = (mesh, water, motions.normal_velocity(mesh))
    angles, shown = np.radians(headings), _shown(omega, pressures)
    size = 16 * len(omega) * len(mesh.whole) * (len(motions.names) + len(headings))
    keep = bool(len(shown)) and size < _KEPT_PRESSURE_BYTES
    solutions = solve_waves(*problem, omega, angles, keep_pressure=keep, interpolate=interpolate)
    if keep or not len(shown):
        kept = [solutions[index] for index in shown]
    else:
        kept = solve_waves(*problem, omega[shown], angles, keep_pressure=True)
    found = Coefficients(
        np.array([s.added_mass for s in solutions]),
        np.array([s.damping for s in solutions]),
        np.stack([s.froude_krylov for s in solutions], axis=1),
        np.stack([s.diffraction for s in solutions], axis=1),
        np.array([s.radiated_damping for s in solutions]),
        np.array([s.is_solved for s in solutions]),
    )
    return found, [state for s in kept for state in _states(mesh, water, motions, headings, s)]


def _by_strips(
    hull: Hull, water: Water, motions: Motions, omega: Array, headings: Array
) -> Coefficients:
    from bemfem.strip.radiation import strip_radiation

    return Coefficients(
        *strip_radiation(hull, water, omega, np.radians(headings), motions.centre, motions.shapes)
    )


def _shown(omega: Array, count: int) -> Array:
    """The places of `count` frequencies spread through `omega`, finite ones for choice."""
    values, places = np.unique(omega, return_index=True)
    finite = places[(values > 0) & (values < math.inf)]
    places = finite if len(finite) >= count else places[values > 0]
    count = max(0, min(count, len(places)))
    return places[(2 * np.arange(count) + 1) * len(places) // max(2 * count, 1)]


def _states(
    mesh: Mesh, water: Water, motions: Motions, headings: Array, solution: WaveSolution
) -> list[HullField]:
    """The pressure of each unit motion, ω²ρφ, and of unit waves on the fixed hull.

    At infinite frequency it is that of a unit acceleration instead.
    """
    assert solution.potential is not None and solution.wave_pressure is not None
    whole, omega = mesh.whole, solution.omega
    displacement = motions.displacement(whole.vertices)
    pressure = water.density * (omega**2 if omega < math.inf else 1) * solution.potential
    parts = [(name, displacement[:, k], pressure[:, k]) for k, name in enumerate(motions.names)]
    if omega < math.inf:
        shift = _phase_shift(water, np.array([omega]), headings, motions.centre)[:, 0]
        step = max(1, math.ceil(len(headings) / _HEADINGS_SHOWN))
        parts += [
            (f"waves {headings[k]:g}°", 0 * whole.vertices, solution.wave_pressure[:, k] * shift[k])
            for k in range(0, len(headings), step)
        ]
    group = f"{omega:.4g} rad/s"
    return [
        HullField(
            f"radiation-{label}-{omega:.4g}", group, label, whole.vertices, whole.faces, moved, p
        )
        for label, moved, p in parts
    ]


def _stiffness(
    hull: Hull, mesh: Mesh, water: Water, motions: Motions, loading: Loading | None
) -> Array:
    weight = (loading.mass, loading.centre_of_gravity) if loading else ()
    rigid = hull.hydrostatics.stiffness(water, hull.to_hull(motions.centre), *weight)
    if motions.shapes is None:
        return rigid
    matrix = motions.waterplane_stiffness(mesh, water) * (hull.hydrostatics.waterplane_area > 0)
    matrix[:6, :6] = rigid
    return matrix
