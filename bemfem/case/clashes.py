"""Results whose names are taken by other files.

A clash that can be foreseen stops the run before the solve. Any other costs neither the file nor
the solve, since the result then takes another name.
"""

import itertools
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path, PurePosixPath

from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.case.document import read_document, texts_in
from bemfem.case.folder import (
    SUMMARY,
    earlier_results,
    file_names,
    holding,
    is_among,
    is_taken,
    require_writable,
)
from bemfem.case.inputs import Inputs, is_file
from bemfem.case.tables.base import analyses

REPORT = "report.html"

# An analysis names its files after its table, and by default all such names are kept for it.
_BY_DEFAULT = "~.csv ~_*.csv ~.nc"
# These leave their other names free, since people keep inputs such as collision_force.csv.
_NARROWER = {
    "collision": "~.csv ~_impacts.csv ~_history.csv ~_retardation.csv ~_sway.csv",
    "conditions": "~.csv condition_modes.csv",
    "estimates": "~.csv ~_curves.csv",
    "hydrostatics": "~.csv stations.csv",
    "j_factors": "~.csv",
    "modes": "~_vertical*.csv ~_horizontal*.csv ~_torsional*.csv ~_axial*.csv "
    "~_lateral*.csv ~_tiers.csv",
    "radiation": "~.nc ~.[13] ~.hst ~_added_mass.csv ~_damping.csv ~_matrices.csv "
    "~_excitation.csv ~_stiffness.csv ~_checks.csv",
    "resonance": "critical_speeds.csv margins.csv",
    "response": "~.csv ~_*_by_speed.csv ~_*_along_hull.csv ~_*_placement.csv",
    "seakeeping": "~.nc ~_*peaks.csv ~_periods.csv ~_motions.csv ~_coefficients.csv ~_loads.csv",
    "section": "~.csv ~_coefficients.csv ~_excitation.csv ~_far_field.csv",
    "structure": "~.csv ~_*_modes.csv ~_added_mass.csv ~_restoring.csv ~_masses_* ~_dmig.bdf",
    "sweep": "~.csv",
}


def foreseen(key: str) -> list[str]:
    """Patterns for the files of one analysis."""
    return f"{_NARROWER.get(key, _BY_DEFAULT)} vtk/~[_-]*.vtu vtk/~_*.npz".replace("~", key).split()


def input_files(inputs: Inputs, folder: Path) -> list[Path]:
    """Every file that the case or its variants name, and those of a case in `folder` itself."""
    names = {*inputs.hashes, *texts_in(inputs.document.values)}
    paths = [inputs.document.file, *_located(names, inputs.locate)]
    with suppress(InputError):
        names = set(texts_in(read_document(folder / "case.toml").values))
        paths += _located(names, lambda name: folder / name.replace("\\", "/"))
    return paths


def require_room(inputs: Inputs, folder: Path) -> None:
    """Refuse a folder that cannot take this case's results, naming every file in the way."""
    require_writable(folder)
    keys = [*analyses(inputs), *["hydrostatics"] * inputs.has_hull]
    patterns = [SUMMARY, REPORT, *(pattern for key in keys for pattern in foreseen(key))]
    read = input_files(inputs, folder)
    with holding(folder):
        ours = [folder / name for name in earlier_results(folder, read)]
        found = [path for pattern in patterns for path in sorted(folder.glob(pattern))]
        found += [folder / "vtk"] * is_file(folder / "vtk")
        in_the_way = [path for path in dict.fromkeys(found) if not is_among(path, ours)]
    if in_the_way:
        listed = ", ".join(
            path.relative_to(folder).as_posix() + " (an input)" * is_among(path, read)
            for path in in_the_way
        )
        them = "them" if len(in_the_way) > 1 else "it"
        raise InputError(
            f"{listed} would be overwritten, and bemfem has no record of {them} as its own results",
            f"Rename or move {them}, or choose another folder with --out",
            folder,
        )


def make_way(new: Path, folder: Path, inputs: Collection[Path]) -> dict[str, str]:
    """Settle the clashes of the files in `new`, and give the names of those that were renamed."""
    earlier, renamed = earlier_results(folder, inputs), {}
    for name in dict.fromkeys([*file_names(new), REPORT]):
        if not is_taken(folder, name) or earlier.get(name):
            continue
        if name in earlier:
            kept = _free_name(name, "-edited", folder, new)
            (folder / name).rename(folder / kept)
            warn(f"{name} had been changed since bemfem wrote it. That file is now {kept}.")
        else:
            ours = [other for other, unchanged in earlier.items() if unchanged]
            renamed[name] = _free_name(name, "-result", folder, new, ours)
            if is_taken(new, name):
                (new / name).rename(new / renamed[name])
            warn(
                f"Another file is called {name}, so that result is in {renamed[name]}. "
                "Move the other file, or choose another folder with --out."
            )
    return renamed


def _free_name(name: str, tag: str, folder: Path, new: Path, leaving: Collection[str] = ()) -> str:
    path = PurePosixPath(name)
    tags = itertools.chain([tag], (f"{tag}-{count}" for count in itertools.count(2)))
    names = (str(path.with_stem(path.stem + tag)) for tag in tags)
    return next(
        n for n in names if (n in leaving or not is_taken(folder, n)) and not is_taken(new, n)
    )


def _located(names: Collection[str], locate: Callable[[str], Path]) -> list[Path]:
    """A name may end in #Sheet."""
    paths = {locate(part) for name in names for part in (name, name.rpartition("#")[0]) if part}
    return [path for path in paths if is_file(path)]
