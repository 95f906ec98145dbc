"""The jobs of the 3D benchmarks, for us and for Capytaine's direct method with symmetry.

Each imports its own program and no other, solves six rigid motions about the waterline, and returns
the diagonals as (frequency, motion) with the seconds that it spent after its imports.
"""

import math
import time
from collections.abc import Sequence
from typing import Any

import numpy as np

Answer = dict[str, Any]

TANKER_OMEGA = np.linspace(0.2, 0.865, 20).tolist()
HEADING = 150.0
DENSITY, GRAVITY = 1025.0, 9.81


def our_file(
    path: str, omega: Sequence[float], depth: float = math.inf, interpolate: bool = True
) -> Answer:
    """The released version, which has no `interpolate`, can run this too."""
    from bemfem import Water, radiation, read_hull

    start = time.perf_counter()
    options = {"water": Water(DENSITY, GRAVITY, depth), "headings": [HEADING], "centre": [0, 0, 0]}
    if not interpolate:
        options["interpolate"] = False
    result = radiation(read_hull(path), omega, **options)
    solved = int(np.sum(getattr(result, "solved", len(omega))))
    answer = _answer(start, result.added_mass, result.damping, result.excitation[0])
    return answer | {"solved": solved}


def our_shape(
    name: str, sizes: Sequence[float], panels: int, omega: Sequence[float], extrapolate: bool
) -> Answer:
    import bemfem
    from bemfem import Water, radiation

    start = time.perf_counter()
    hull, water = getattr(bemfem, name)(*sizes, panels=panels), Water(DENSITY, GRAVITY)
    result = radiation(hull, omega, water=water, estimate_error=False, extrapolate=extrapolate)
    return _answer(start, result.added_mass, result.damping)


def peer_file(path: str, omega: Sequence[float], depth: float = math.inf) -> Answer:
    """Without a lid, which would slow it."""
    import capytaine

    start = time.perf_counter()
    body = _peer_body(capytaine.load_mesh(path))
    return _answer(start, *_peer_sweep([body] * len(omega), omega, depth, HEADING))


def peer_quarter(path: str, omega: Sequence[float]) -> Answer:
    """On the vertices and faces in an .npz file, with a lid only near irregular frequencies."""
    import capytaine

    start = time.perf_counter()
    with np.load(path) as arrays:
        mesh = capytaine.Mesh(arrays["vertices"], arrays["faces"])
    for plane in ("xOz", "yOz"):
        mesh = capytaine.ReflectionSymmetricMesh(mesh, plane=plane)
    bodies = [_peer_body(mesh)] * len(omega)
    safe = 0.8 * bodies[0].first_irregular_frequency_estimate(g=GRAVITY)
    if max(omega) > safe:
        lidded = _peer_body(mesh, mesh.generate_lid())
        bodies = [lidded if rate > safe else bodies[0] for rate in omega]
    return _answer(start, *_peer_sweep(bodies, omega, math.inf, None))


def _peer_body(mesh: Any, lid: Any = None) -> Any:
    import capytaine

    dofs = capytaine.rigid_body_dofs(rotation_center=(0, 0, 0))
    return capytaine.FloatingBody(mesh, dofs, lid_mesh=lid)


def _peer_sweep(
    bodies: Sequence[Any], omega: Sequence[float], depth: float, heading: float | None
) -> tuple[Any, Any, Any]:
    import capytaine
    from capytaine.bem.airy_waves import froude_krylov_force

    solver = capytaine.BEMSolver(method="direct")
    added_mass, damping, excitation = [], [], []
    for body, rate in zip(bodies, omega, strict=True):
        shared = {"body": body, "omega": rate, "water_depth": depth, "rho": DENSITY, "g": GRAVITY}
        problems = [capytaine.RadiationProblem(radiating_dof=dof, **shared) for dof in body.dofs]
        results = [solver.solve(problem, keep_details=False) for problem in problems]
        added_mass.append([list(result.added_mass.values()) for result in results])
        damping.append([list(result.radiation_damping.values()) for result in results])
        if heading is not None:
            wave = capytaine.DiffractionProblem(wave_direction=math.radians(heading), **shared)
            forces = solver.solve(wave, keep_details=False).forces, froude_krylov_force(wave)
            excitation.append([forces[0][dof] + forces[1][dof] for dof in body.dofs])
    return added_mass, damping, excitation


def _answer(start: float, added_mass: Any, damping: Any, excitation: Any = ()) -> Answer:
    return {
        "seconds": time.perf_counter() - start,
        "added_mass": np.einsum("wii->wi", added_mass),
        "damping": np.einsum("wii->wi", damping),
        "excitation": np.abs(excitation),
    }


def worst_gap(found: Answer, reference: Answer, motions: Sequence[int] = range(6)) -> float:
    """The largest difference on any curve of the reference, over that curve's peak."""
    gaps = []
    for name in ("added_mass", "damping", "excitation"):
        if len(reference.get(name, ())):
            first, second = (np.array(one[name])[:, list(motions)] for one in (found, reference))
            gaps.append(np.abs(first - second).max(axis=0) / np.abs(second).max(axis=0))
    return float(np.max(gaps))
