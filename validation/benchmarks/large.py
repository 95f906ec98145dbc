"""The Duisburg Test Case on large meshes: its wet modes, and six motions in waves.

    python -m validation.benchmarks.large [--quick]

The targets for wet modes are 100,000 panels in 2 minutes and 4 GB on two cores, within 0.1% of the
dense solver, and at most 15 times the time and memory for 10 times the panels. The girder is
illustrative.
"""

import math
import sys
import time
from typing import Any

import numpy as np

import bemfem
from validation.benchmarks.measure import measure
from validation.comparison import data


def wet_modes(hull: bemfem.Hull) -> Any:
    girder = bemfem.Girder(
        [hull.aft, hull.fore],
        mass=bemfem.Water().density * hull.hydrostatics.volume / hull.length,
        vertical_inertia=700.0,
        vertical_shear_area=1.4,
    )
    return bemfem.wet_modes(hull, girder, methods=["bem"]).frequency_hz()


def in_waves(hull: bemfem.Hull) -> Any:
    found = bemfem.radiation(hull, 0.8, headings=[150], estimate_error=False)
    return np.abs(
        [found.added_mass[0].diagonal(), found.damping[0].diagonal(), *found.excitation[0]]
    )


JOBS = {"Wet modes": wet_modes, "Waves at 0.8 rad/s": in_waves}


def solve(job: str, path: str, panels: int, dense: bool) -> dict[str, Any]:
    from bemfem.bem3d.limit import solve as limit
    from bemfem.bem3d.waves import solve as waves

    limit.DENSE_PANELS, waves.DENSE_ENTRIES = (panels, math.inf) if dense else (0, 0)
    hull = bemfem.read_hull(path, scale=59.407, waterline=14.5, panels=panels)
    count, start = len(hull.mesh().whole), time.perf_counter()
    return {"panels": count, "answer": JOBS[job](hull), "seconds": time.perf_counter() - start}


def main() -> None:
    path = data("hulls/DTC-scaled.stl.gz")
    small, middle = (1500, 5000) if "--quick" in sys.argv else (10_000, 30_000)
    for job in JOBS:
        measure(solve, job, path, 500, False)  # compiles the kernels if need be
        print(f"\n| {job} | Panels | Whole process, s | After meshing, s | Peak memory, MB |")
        print("|---|---|---|---|---|")
        runs = []
        for panels, dense in ((small, False), (10 * small, False), (middle, False), (middle, True)):
            runs.append(run := measure(solve, job, path, panels, dense))
            print(
                f"| {'dense' if dense else 'hierarchical'} | {run.value['panels']:,} "
                f"| {run.seconds:.1f} | {run.value['seconds']:.1f} | {run.megabytes:.0f} |",
                flush=True,
            )
        few, many, fast, whole = runs
        gap = np.abs(np.divide(fast.value["answer"], whole.value["answer"]) - 1).max()
        print(
            f"\n{many.value['panels'] / few.value['panels']:.1f} times the panels take "
            f"{many.value['seconds'] / few.value['seconds']:.1f} times as long after meshing, and "
            f"{many.megabytes / few.megabytes:.1f} times the memory. The two solvers differ by "
            f"{gap:.1e} at most."
        )


if __name__ == "__main__":
    main()
