"""The time to reach 0.5% in added mass and damping, on a hemisphere and a Wigley hull.

    python -m validation.benchmarks.accuracy [--capytaine] [--quick]

The programs climb one ladder of our meshes, with two planes of symmetry, until every curve is
within 0.5% of its peak. The hemisphere's reference is Hulme's series solution. The Wigley hull has
no exact one, so its reference is extrapolated from two finer meshes of ours.
Ours climbs with and without `extrapolate`, which also solves a quarter of the panels asked.
"""

import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

import bemfem
from validation.benchmarks.jobs3d import Answer, our_shape, peer_quarter, worst_gap
from validation.benchmarks.measure import Measurement, measure
from validation.comparisons.wamit import HEMISPHERE_OMEGA, hemisphere_series

TARGET = 0.005
LADDER = (300, 450, 700, 1000, 1500, 2200, 3300, 5000, 7500, 11000)


@dataclass(frozen=True)
class Body:
    title: str
    shape: str
    sizes: tuple[float, float, float]
    omega: Sequence[float]
    motions: Sequence[int]


HEMISPHERE = Body("Hemisphere", "ellipsoid", (2, 2, 1), HEMISPHERE_OMEGA.tolist(), (0, 2))
WIGLEY = Body("Wigley", "wigley", (100, 10, 6.25), np.linspace(0.3, 1.7, 8).tolist(), (1, 2, 4))


def ours(body: Body, panels: int, extrapolate: bool = False) -> Measurement:
    return measure(our_shape, body.shape, body.sizes, panels, body.omega, extrapolate)


def peer(body: Body, panels: int) -> Measurement:
    mesh = getattr(bemfem, body.shape)(*body.sizes).mesh(panels)
    with tempfile.TemporaryDirectory() as folder:
        path, origin = Path(folder, "quarter.npz"), np.array([mesh.mirror_x, mesh.mirror_y, 0])
        np.savez(path, vertices=mesh.vertices - origin, faces=mesh.faces)
        return measure(peer_quarter, path, body.omega)


def extrapolated(body: Body, panels: int) -> Answer:
    """Richardson's extrapolation from `panels` and a quarter as many.

    The order is 1.6, as measured in sway, where a sharp keel makes the error largest.
    """
    fine, coarse = (ours(body, count).value for count in (panels, panels // 4))
    return {
        name: fine[name] + np.subtract(fine[name], coarse[name]) / (2**1.6 - 1)
        for name in ("added_mass", "damping")
    }


def main() -> None:
    quick = "--quick" in sys.argv
    references = [hemisphere_series(), extrapolated(WIGLEY, 2000 if quick else 24000)]
    programs = {"bemfem, extrapolating": partial(ours, extrapolate=True), "bemfem": ours}
    if "--capytaine" in sys.argv:
        programs["Capytaine"] = peer
        peer(HEMISPHERE, LADDER[0])  # fills its cache on disk
    print("| Body | Program | Panels asked | Error | After imports, s | Whole process, s |")
    print("|---|---|---|---|---|---|")
    for body, reference in zip((HEMISPHERE, WIGLEY), references, strict=True):
        for name, program in programs.items():
            for panels in LADDER[3:4] if quick else LADDER:
                run = program(body, panels)
                error = worst_gap(run.value, reference, body.motions)
                if error <= TARGET:
                    break
            verdict = "" if error <= TARGET else " (target not reached)"
            print(
                f"| {body.title} | {name} | {panels} | {error:.2%}{verdict} "
                f"| {run.value['seconds']:.2f} | {run.seconds:.2f} |"
            )


if __name__ == "__main__":
    main()
