"""HAMS as a peer, through pyhams: on a half mesh, without a lid, on every core."""

import tempfile
import time
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from validation.benchmarks.jobs3d import DENSITY, GRAVITY, HEADING, Answer


def hams_half(path: str, omega: Sequence[float], threads: int) -> Answer:
    """On the vertices and faces in an .npz file, which are the port half of a body."""
    from pyhams import pyhams

    start = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder, np.load(path) as mesh:
        pyhams.create_hams_dirs(folder)
        Path(folder, "Input", "HullMesh.pnl").write_text(_pnl(mesh["vertices"], mesh["faces"]))
        pyhams.write_hydrostatic_file(folder, mass=np.eye(6))
        pyhams.write_control_file(
            folder,
            waterDepth=1.0,  # written as −1, which means deep
            incFLim=0,
            numFreqs=len(omega),
            freqList=list(omega),
            headingList=[HEADING],
            numThreads=threads,
        )
        pyhams.run_hams(folder)
        results = Path(folder, "Output", "Wamit_format")
        with warnings.catch_warnings(action="ignore"):  # that there are no limit frequencies
            added_mass, damping, rates = pyhams.read_wamit1(results / "Buoy.1")
        excitation = pyhams.read_wamit3(results / "Buoy.3")[0][0]
    return {
        "seconds": time.perf_counter() - start,
        "added_mass": DENSITY * np.einsum("iiw->wi", added_mass),
        "damping": DENSITY * np.einsum("iiw,w->wi", damping, rates),
        "excitation": DENSITY * GRAVITY * excitation.T,
    }


def _pnl(vertices: np.ndarray, faces: np.ndarray) -> str:
    """HAMS counts the lines between its blocks, and reads nothing from them."""
    nodes = [f"{n} {x:.8f} {y:.8f} {z:.8f}" for n, (x, y, z) in enumerate(vertices, 1)]
    corners = [list(dict.fromkeys(face)) for face in (faces + 1).tolist()]
    panels = [" ".join(map(str, [n, len(own), *own])) for n, own in enumerate(corners, 1)]
    head = ["Hull", "", "# Panels, nodes, symmetries", f"{len(faces)} {len(vertices)} 0 1", ""]
    return "\n".join([*head, "# Nodes", *nodes, "# End", "", "# Panels", *panels, "# End", "", ""])
