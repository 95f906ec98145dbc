"""A tanker in waves: 4,750 panels, 20 and 200 frequencies, six motions and one heading.

    python -m validation.benchmarks.sweep [--capytaine] [--hams[-sample]] [--released] [--quick]

Each flag adds a peer at the 20 frequencies; `--released` is our own first release. The targets for
whole processes are 20 times Capytaine's speed, and 200 frequencies for 3 times the cost of 20,
within 0.2% of solving each. HAMS takes several minutes, so `--hams-sample` solves only the first
and the last frequency with it, and multiplies its times by ten.
`--quick` takes 400 panels, and 2 and 40 frequencies.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

import bemfem
from bemfem.base.threads import thread_count
from validation.benchmarks.hams import hams_half
from validation.benchmarks.jobs3d import TANKER_OMEGA, our_file, peer_file, worst_gap
from validation.benchmarks.measure import Measurement, measure, released
from validation.comparison import data


def peers(path: Path, omega: list[float], folder: Path) -> dict[str, Measurement]:
    runs = {}
    if "--released" in sys.argv:
        tree = released(folder)
        measure(our_file, path, omega[:1], tree=tree)
        runs["bemfem as released"] = measure(our_file, path, omega, tree=tree)
    if "--capytaine" in sys.argv:
        measure(peer_file, path, omega[:1])  # fills its cache on disk
        runs["Capytaine"] = measure(peer_file, path, omega)
    if {"--hams", "--hams-sample"} & set(sys.argv):
        half = bemfem.read_hull(path).mesh()
        np.savez(folder / "half.npz", vertices=half.vertices, faces=half.faces)
        some = omega if "--hams" in sys.argv else [omega[0], omega[-1]]
        run = measure(hams_half, folder / "half.npz", some, thread_count())
        if (scale := len(omega) / len(some)) > 1:
            scaled = Measurement(scale * run.seconds, run.megabytes, scale * run.cpu)
            runs[f"HAMS, scaled from {len(some)} frequencies"] = scaled
        else:
            runs["HAMS"] = run
    return runs


def main() -> None:
    quick = "--quick" in sys.argv
    path, few = data("hulls/tanker.gdf"), TANKER_OMEGA[:: 10 if quick else 1]
    many = np.linspace(TANKER_OMEGA[0], TANKER_OMEGA[-1], 40 if quick else 200).tolist()
    with tempfile.TemporaryDirectory() as folder:
        if quick:
            mesh = bemfem.read_hull(path).mesh(400)
            bemfem.write_mesh(mesh, path := Path(folder, "small.gdf"))
        measure(our_file, path, few[-1:])  # compiles
        ours = measure(our_file, path, few, repeats=1 if quick else 3)
        others = peers(path, few, Path(folder))
        swept = measure(our_file, path, many, repeats=1 if quick else 3)
        each = measure(our_file, path, many, np.inf, False)

    print("| Program | Frequencies | Whole process, s | CPU, s | Memory, MB | Ratio | Difference |")
    print("|---|---|---|---|---|---|---|")

    def row(name: str, run: Measurement, reference: Measurement | None = None) -> None:
        gap = f"{worst_gap(run.value, reference.value):.3%}" if reference and run.value else ""
        count = len(many if run is swept or run is each else few)
        print(
            f"| {name} | {count} | {run.seconds:.1f} | {run.cpu:.1f} "
            f"| {run.megabytes:.0f} | {run.seconds / ours.seconds:.1f} | {gap} |"
        )

    row("bemfem", ours)
    for name, run in others.items():
        row(name, run, ours)
    row(f"bemfem, solving {swept.value['solved']}", swept, each)
    row("bemfem, solving each", each)
    print(
        "\nThe ratio is of whole processes, over the first row. The difference is the largest on "
        "any curve, over its peak: from the first row for a peer, and else from solving each."
    )


if __name__ == "__main__":
    main()
