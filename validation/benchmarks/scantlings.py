"""The tutorial's ship from its scantlings, beside the same ship as a plain girder table.

    python -m validation.benchmarks.scantlings [--quick]

Both are whole processes with the same hull, deckhouse and weights. The target is at most twice the
plain girder's time.
"""

import re
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

from bemfem.case.run import open_case
from validation.benchmarks.measure import measure_command
from validation.comparison import ROOT


def write_cases(folder: Path) -> dict[str, tuple[Path, Path]]:
    """For each job, the case from scantlings and the plain one."""
    shutil.copytree(ROOT / "meshes", folder / "meshes")
    case = folder / "cases" / "product-tanker"
    shutil.copytree(ROOT / "cases" / case.name, case, ignore=shutil.ignore_patterns("results"))
    girder = open_case(case).built("girder").plain()
    table = np.column_stack([girder.x, *girder.columns.values()])
    heads = ",".join(["x", *girder.columns])
    np.savetxt(case / "girder.csv", table, delimiter=",", header=heads, comments="")

    whole, jobs = (case / "case.toml").read_text("utf-8"), {}
    for job, text in (("Modes", whole.partition("[resonance]")[0]), ("To the verdict", whole)):
        plain = re.sub(r"steel_density.*\nsections.*\nbulkheads.*", 'table = "girder.csv"', text)
        assert plain != text
        jobs[job] = case / f"{len(jobs)}-scantlings.toml", case / f"{len(jobs)}-plain.toml"
        for file, content in zip(jobs[job], (text, plain), strict=True):
            file.write_text(content, "utf-8")
    return jobs


def main() -> None:
    repeats = 1 if "--quick" in sys.argv else 3
    print("| Job | From scantlings | Plain girder | Ratio of times |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for job, files in write_cases(Path(folder)).items():
            command = [
                sys.executable,
                "-m",
                "bemfem",
                "run",
                "--no-cache",
                "--out",
                f"{folder}/out",
            ]
            full, plain = (measure_command([*command, file], repeats) for file in files)
            cells = [f"{run.seconds:.1f} s, {run.megabytes:.0f} MB" for run in (full, plain)]
            print(f"| {job} | {' | '.join(cells)} | {full.seconds / plain.seconds:.2f} |")


if __name__ == "__main__":
    main()
