"""Write Todd's ships as the case directories cases/todd-14 to cases/todd-22.

python -m validation.todd_ships
"""

from pathlib import Path

import bemfem
from bemfem.case.run import open_case, solve_case
from bemfem.classical import todd
from bemfem.vibration.modes.result import ModesResult
from validation.comparison import ROOT
from validation.todd_data import MEASURED, SHIPS, Level
from validation.todd_recipe import Rebuilt

CASES = ROOT / "cases"
SOURCE = 'F. H. Todd and W. J. Marwood, "Ship vibration", Trans. N.E.C. Inst. 64 (1948)'

CASE = """\
# Ship {number} of Todd and Marwood, "Ship vibration" (1948): a {ship.kind} of {ship.length:g} ft.
# Her two-node vertical frequency was measured as {measured.two_node:g} cycles a minute.
# Written by `python -m validation.todd_ships`. docs/todd-ships.md says which inputs are published
# and which are assumed.
format = 1
title = "Todd and Marwood's ship {number}"

[hull]
shape = "ship"
length = {hull.length:.7g}
beam = {hull.beam:.6g}
draught = {hull.draught:.5g}
depth = {depth:.6g}
block_coefficient = {block:.5g}

[girder]
table = "girder.csv"
youngs_modulus = {modulus:.5g}e9
{tiers}
[modes]
nodes = [2, 3]
directions = {directions}
"""

EXPECT = """\
[[expect]]
key = "modes.vertical.frequency_cpm.bem"
value = [{measured.two_node:g}]
rel = 0.1
source = "Measured at sea: Todd and Marwood (1948), Table 1"
"""


def solve(number: int) -> ModesResult:
    """The modes of a ship's case directory, as it stands."""
    return solve_case(open_case(CASES / f"todd-{number}")).results["modes"]


def write(number: int, folder: Path) -> None:
    ship, measured = SHIPS[number], MEASURED[number]
    rebuilt = Rebuilt(ship)
    hull = rebuilt.hull
    case = CASE.format(
        number=number,
        ship=ship,
        measured=measured,
        hull=hull,
        depth=ship.levels[0].depth * todd.FOOT,
        block=hull.hydrostatics.volume / (hull.length * hull.beam * hull.draught),
        modulus=todd.STEEL / 1e9,
        tiers="".join(map(_tier, rebuilt.tiers, ship.levels[1:])),
        directions='["vertical", "horizontal"]' if measured.horizontal else '["vertical"]',
    )
    columns = rebuilt.columns(hull)
    rows = [",".join(columns)]
    for x, *values in zip(*columns.values(), strict=True):
        rows.append(",".join([f"{x:.7g}", *(f"{round(value, 6):.6g}" for value in values)]))
    folder.mkdir(parents=True, exist_ok=True)
    files = {
        "case.toml": case,
        "girder.csv": "\n".join(rows) + "\n",
        "expect.toml": EXPECT.format(measured=measured),
    }
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8", newline="\n")


def _tier(tier: bemfem.Tier, level: Level) -> str:
    length = "assumed" if level.share is None else "published"
    plating = "from Todd's calculation" if level.calculated else "assumed"
    lines = ["", f"# Its length is {length}, and its plating is {plating}."]
    lines += ["[[girder.tiers]]", f'name = "{tier.name}"']
    lines += [f"{key} = {getattr(tier, key):.6g}" for key in ("start", "end", "base", "height")]
    lines += [f"{key} = {getattr(tier, key):.4g}" for key in ("breadth", "deck_area")]
    lines.append(f"side_thickness = {tier.side_thickness:.4g}")
    if tier.joints:
        lines.append(f"joints = [{', '.join(f'{x:.6g}' for x in tier.joints)}]")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    for ship_number in SHIPS:
        write(ship_number, CASES / f"todd-{ship_number}")
