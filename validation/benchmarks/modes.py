"""The main job as a whole process, from the hull file to the report, beside the first release.

    python -m validation.benchmarks.modes [--quick]

The targets on two cores are half of the release's time with `--no-cache`, and a third of it after
a change to the girder alone. The two take turns, so that they share the machine's moods. A first
run also compiles the solvers. The girders are illustrative.
"""

import sys
import tempfile
from pathlib import Path

import bemfem
from validation.benchmarks.measure import Measurement, measure_command, median, python_in, released
from validation.comparison import ROOT, data

# The file, its keys, and the girder's moment of inertia and shear area.
HULLS = {
    "S175": ("hulls/s175_offsets.csv", {"waterline": 9.5}, 60.0, 0.5),
    "DTC": ("hulls/DTC-scaled.stl.gz", {"scale": 59.407, "waterline": 14.5}, 600.0, 1.4),
}


class Case:
    def __init__(self, folder: Path, name: str) -> None:
        file, keys, self.inertia, self.shear_area = HULLS[name]
        self.folder, self.hull = folder, bemfem.read_hull(data(file), **keys)
        settings = "".join(f"{key} = {value}\n" for key, value in keys.items())
        (folder / "case.toml").write_text(
            f"format = 1\n[hull]\nfile = '{data(file).resolve()}'\n{settings}"
            "[girder]\ntable = 'girder.csv'\n[modes]\n",
            "utf-8",
        )
        self.stiffen()

    def stiffen(self) -> None:
        self.inertia *= 1.02
        hull = self.hull
        mass = bemfem.Water().density * hull.hydrostatics.volume / hull.length
        rows = [f"{x},{mass},{self.inertia},{self.shear_area}\n" for x in (hull.aft, hull.fore)]
        header = "x,mass,vertical_inertia,vertical_shear_area\n"
        (self.folder / "girder.csv").write_text(header + "".join(rows))

    def run(self, tree: Path, *flags: str) -> Measurement:
        python, env = python_in(tree)
        own = self.folder / tree.name
        env |= {"NUMBA_CACHE_DIR": str(own / "kernels"), "BEMFEM_CACHE": str(own / "kept")}
        command = [*python, "-m", "bemfem", "run", self.folder, "--out", own / "results", *flags]
        return measure_command(command, **env)


def row(job: str, pairs: list[tuple[Measurement, Measurement]]) -> None:
    now, then = (median(runs) for runs in zip(*pairs, strict=True))
    print(
        f"| {job} | {now.seconds:.2f} | {then.seconds:.2f} | {now.seconds / then.seconds:.2f} "
        f"| {now.cpu / then.cpu:.2f} | {now.megabytes:.0f} |",
        flush=True,
    )


def main() -> None:
    quick = "--quick" in sys.argv
    print("| Job | Whole process, s | As released, s | Ratio | Ratio of CPU time | Memory, MB |")
    print("|---|---|---|---|---|---|")
    for name in list(HULLS)[: 1 if quick else None]:
        with tempfile.TemporaryDirectory() as folder:
            case, old = Case(Path(folder), name), released(Path(folder))
            row(f"{name}, first run", [(case.run(ROOT), case.run(old))])
            afresh, changed = [], []
            for _ in range(1 if quick else 3):
                then = case.run(old, "--no-cache")
                afresh.append((case.run(ROOT, "--no-cache"), then))
                case.stiffen()
                changed.append((case.run(ROOT), then))
            row(f"{name}, with --no-cache", afresh)
            row(f"{name}, after a change of girder", changed)


if __name__ == "__main__":
    main()
