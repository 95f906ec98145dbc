"""The water round a finite-element model, for use inside the program that the model came from."""

from collections.abc import Iterator
from pathlib import Path

from bemfem.base.errors import InputError
from bemfem.base.result import Column, Table
from bemfem.formats.exports.plain import write_csv
from bemfem.formats.text import FilePath
from bemfem.vibration.imported.result import ModelModesResult
from bemfem.vibration.imported.water import matched_masses, nodal_matrix

DMIG_NODES = 500
_FIRST_CONM2 = 90_000_001
MASS_FORMATS = (".inp", ".bdf", ".csv")


def write_modal_matrices(result: ModelModesResult, folder: Path) -> None:
    names = result.basis_names
    for name, matrix in (("added_mass", result.added_mass), ("restoring", result.modes.spring)):
        columns = [
            Column("mode", "", names),
            *(Column(n, "", matrix[:, k]) for k, n in enumerate(names)),
        ]
        write_csv(Table(name, "", columns), folder / f"structure_{name}.csv")


def write_dmig(result: ModelModesResult, path: FilePath, *, nodes: int = DMIG_NODES) -> None:
    """The added mass of a result of `model_modes`, as the Nastran matrix WATER for M2GG.

    It is on at most this many of the wetted `nodes`, in the model's own units and in each node's
    displacement system. It holds no buoyancy.
    """
    if nodes < 8:
        raise InputError(f"{nodes} nodes cannot carry the water", "Allow some hundreds")
    matrix = nodal_matrix(result, nodes)
    rows = [f"{n:>16}{c:>16}" for n, c in zip(matrix.numbers, matrix.components, strict=True)]
    with open(path, "w", encoding="ascii") as file:
        file.write(
            f"$ Added mass from bemfem, in units of {result.model.source.units.mass:g} kg.\n"
            "$ INCLUDE it in the bulk data, and select it by M2GG = WATER.\n"
            "$ It holds no buoyancy, and should give these frequencies:\n"
        )
        file.writelines(f"$ {hertz:12.6g} Hz\n" for hertz in matrix.frequency_hz)
        file.write(f"DMIG    WATER   {0:>8}{6:>8}{2:>8}{0:>8}\n")  # symmetric, in double precision
        for index, column in enumerate(rows):
            terms = zip(rows[index:], matrix.mass[index, index:].tolist(), strict=True)
            text = "".join(f"*       {row}{value:16.8E}\n" for row, value in terms)
            file.write(f"DMIG*   {'WATER':<16}{column}\n{text.replace('E', 'D')}")


def write_nodal_masses(
    result: ModelModesResult, path: FilePath, mode: int = 1, *, first_element: int | None = None
) -> None:
    """Point masses that give the dry model the frequency of one wet `mode`, counted from 1.

    The extension chooses CalculiX and Abaqus (.inp), Nastran (.bdf) or a table (.csv). They are in
    the model's own units, and their elements are numbered from `first_element`: by default well
    past the model's.
    """
    if (kind := Path(path).suffix.lower()) not in MASS_FORMATS:
        raise InputError(
            f"'{kind}' is no format for masses", f"Use {', '.join(MASS_FORMATS)}", path
        )
    numbers, masses = matched_masses(result, mode)
    if kind == ".csv":
        write_csv(
            Table("", "", [Column("node", "", numbers), Column("mass", "", masses)]), Path(path)
        )
        return
    title = (
        f"Water from bemfem, for the mode at {result.frequency_hz()[mode - 1]:.6g} Hz alone, in "
        f"units of {result.model.source.units.mass:g} kg"
    )
    if first_element is None:
        # CalculiX takes memory for every number up to the highest, and writes no masses or springs.
        near = 1000 * (2 * result.model.source.last_element // 1000 + 1) + 1
        first_element = near if kind == ".inp" else _FIRST_CONM2
    rows = list(enumerate(zip(numbers.tolist(), masses.tolist(), strict=True), start=first_element))
    factor = result.model.source.mass_factor
    lines = _calculix(title, rows) if kind == ".inp" else _nastran(title, rows, factor)
    Path(path).write_text("\n".join(lines) + "\n", encoding="ascii")


Rows = list[tuple[int, tuple[int, float]]]  # an element, its node and its mass


def _calculix(title: str, rows: Rows) -> Iterator[str]:
    """Each mass needs a set of its own, so those that agree to three figures share one."""
    yield f"** {title}"
    sets: dict[str, list[str]] = {}
    for element, (node, mass) in rows:
        sets.setdefault(f"{mass:.2e}", []).append(f"{element}, {node}")
    for number, (mass_text, elements) in enumerate(sets.items(), start=1):
        yield from (f"*ELEMENT, TYPE=MASS, ELSET=WATER{number}", *elements)
        yield from (f"*MASS, ELSET=WATER{number}", mass_text)


def _nastran(title: str, rows: Rows, factor: float) -> Iterator[str]:
    yield from (f"$ {title}.", f"$ They are divided by {factor:g}, which must be the PARAM WTMASS.")
    for element, (node, mass) in rows:
        yield from (f"CONM2*  {element:>16}{node:>16}{0:>16}{mass / factor:16.8E}", "*")
