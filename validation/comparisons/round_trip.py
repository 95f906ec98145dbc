"""The exported water, put back into the programs that the dry modes came from."""

import tempfile
from pathlib import Path

import numpy as np
from scipy import linalg

import bemfem
from bemfem.base.arrays import Array
from bemfem.base.result import Column, Table
from bemfem.vibration.imported.result import ModelModesResult
from validation.comparison import Check, Comparison, MissingDataError
from validation.shell_models import PONTOON_DRAUGHT, calculix_deck, nastran_deck, pontoon, solve

MODES, COUNT = 60, 6
PROGRAMS = {
    "CalculiX": (".inp", calculix_deck, pontoon(18)),
    "MYSTRAN": (".bdf", nastran_deck, pontoon(24, quadratic=False)),
}


def with_point_masses(result: ModelModesResult, program: str, mode: int, folder: Path) -> float:
    """The frequency of the program's mode that is most like the wet one."""
    kind, deck, shells = PROGRAMS[program]
    bemfem.write_nodal_masses(result, masses := folder / f"water{kind}", mode)
    again = bemfem.read_model(solve(deck(shells, 30, masses.read_text()), folder / f"wet{kind}"))
    wanted = result.displacement(again.points)[..., mode - 1].ravel()
    found = again.basis.nodal.modes.reshape(len(wanted), -1)
    return again.frequency_hz[np.argmax(np.abs(wanted @ found) / np.linalg.norm(found, axis=0))]


def with_dmig(result: ModelModesResult, folder: Path) -> Array:
    """MYSTRAN takes no DMIG, so this adds it to the mass matrix that MYSTRAN wrote."""
    try:
        from pyyeti.nastran import bulk, op4
    except ImportError:
        raise MissingDataError("pyyeti is not installed") from None
    bemfem.write_dmig(result, folder / "dmig.bdf")
    water = bulk.rddmig(str(folder / "dmig.bdf"))["water"]
    matrices = op4.read(str(folder / "dry.OU1"))
    stiffness, mass = (np.array(matrices[name][:-6, :-6]) for name in ("kgg", "mgg"))  # no ground
    rows = [6 * (node - 1) + direction - 1 for node, direction in water.index]
    mass[np.ix_(rows, rows)] += water.to_numpy()
    shift, size = 100.0, len(mass)
    inverses = linalg.eigvalsh(
        mass, stiffness + shift * mass, subset_by_index=(size - 6 - COUNT, size - 7)
    )
    return np.sqrt(1 / inverses[::-1] - shift) / (2 * np.pi)


def run() -> Comparison:
    columns, checks = [Column("wet mode", "", np.arange(COUNT) + 1, "d")], []

    def compare(name: str, found: Array, wanted: Array) -> None:
        off = 100 * (found / wanted - 1)
        columns.append(Column(name, "Hz", found, ".3f"))
        checks.append(Check(f"{name}, worst of {COUNT}", off[np.abs(off).argmax()], 1.0, "%"))

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for program, (kind, deck, shells) in PROGRAMS.items():
            model = bemfem.read_model(solve(deck(shells, MODES), folder / f"dry{kind}"))
            hull = bemfem.model_hull(model, PONTOON_DRAUGHT)
            result = bemfem.model_modes(hull, model, count=COUNT)
            wet = result.frequency_hz()[:COUNT]
            columns.append(Column(f"bemfem, on {program}'s modes", "Hz", wet, ".3f"))
            found = [with_point_masses(result, program, n + 1, folder) for n in range(COUNT)]
            compare(f"{program} with point masses", np.array(found), wet)
        compare("MYSTRAN's matrices with the DMIG", with_dmig(result, folder), wet)
    return Comparison(
        title="The exported water, back in CalculiX and MYSTRAN",
        source="The two programs themselves: `ccx` and `mystran` must be on the PATH.",
        published="Nothing.",
        assumed="The pontoon of `cases/structure-pontoon`, in quadratic shells for CalculiX and "
        f"linear ones for MYSTRAN. Each gives {MODES} dry modes. Two thirds of MYSTRAN's nodes "
        "move in local coordinate systems.",
        checks=checks,
        tables=[Table("round_trip", "Wet frequencies", columns)],
        remarks="Each mode has its own point masses, and its own run of the program. MYSTRAN takes "
        "no DMIG, so pyYeti reads that file and it is added to the matrices that MYSTRAN writes, "
        "which are then solved in full. It holds no buoyancy. No Nastran has read it.",
    )
