"""The container ship of `cases/container-ship` over its life and in a storm, as whole processes.

    python -m validation.benchmarks.waves [--quick]

The targets are about 20 s for the 25-year moment and fatigue life, and a minute for three hours of
an irregular sea. The times include start-up, the tables, the netCDF files and the report. No open
program does either job, so there is no peer.
"""

import re
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

import bemfem
from validation.benchmarks.measure import measure_command
from validation.comparison import ROOT

LIFE, STORM = "25-year moment and fatigue life", "An irregular sea"


def _cases(hours: float) -> dict[str, str]:
    text = (ROOT / "cases/container-ship/case.toml").read_text("utf-8")
    life, storm = text.replace("../../meshes", (ROOT / "meshes").as_posix()).split("[whipping]")
    storm = re.sub(r"duration = .*", f"duration = {3600 * hours}", storm)
    ship = life.partition("[springing]")[0] + "[whipping]"
    return {
        LIFE: life,
        f"{STORM} of {hours:g} h, under way by strips": ship + storm,
        f"{STORM} of {hours:g} h, at rest by panels": ship + re.sub(r"speed = .*", "", storm),
    }


def _answer(summary: dict) -> str:
    if "whipping" in summary:
        peaks = summary["whipping"]["bending_moment"]
        return ", ".join(f"{way} {max(peaks[way]) / 1e6:,.0f} MN m" for way in list(peaks)[:2])
    found = summary["seaway"]["springing"]
    moment, damage = np.max(found["bending_moment"]["long_term"]), found["deck_stress"]["damage"]
    return f"{moment / 1e6:,.0f} MN m, {25 / np.max(damage):.1f} years"


def main() -> None:
    quick = "--quick" in sys.argv
    print("| Job | Whole process, s | Peak memory, MB | Answer |")
    print("|---|---|---|---|")
    for name, text in list(_cases(0.1 if quick else 3.0).items())[: 2 if quick else 3]:
        with tempfile.TemporaryDirectory() as folder:
            for table in (ROOT / "cases/container-ship").glob("*.csv"):
                shutil.copy(table, folder)
            Path(folder, "case.toml").write_text(text, "utf-8")
            command = [sys.executable, "-m", "bemfem", "run", folder, "--no-cache"]
            run = measure_command(command, repeats=1 if quick else 3)
            answer = _answer(bemfem.read_summary(Path(folder, "results")))
        print(f"| {name} | {run.seconds:.1f} | {run.megabytes:.0f} | {answer} |", flush=True)


if __name__ == "__main__":
    main()
