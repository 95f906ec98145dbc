"""Deckhouses on a hull that stands still, against plane stress and shells."""

from dataclasses import replace

import numpy as np

from bemfem import Tier
from bemfem.base.result import Column, Table
from validation.comparison import Check, Comparison
from validation.plane_stress import tower_hz
from validation.plating.houses import BASE, HEIGHT, house, house_plating, standing
from validation.plating.solvers import by_opensees

HOUSES = {
    "1 tier, 14 × 14 m": house(1, 14, 14),
    "3 tiers, 20 × 16 m": house(3, 20, 16),
    "5 tiers, 30 × 12 m": house(5, 30, 12),
    "6 tiers, 14 × 22 m": house(6, 14, 22),
    "8 tiers, 12 × 20 m": house(8, 12, 20),
    "8 tiers, 10 × 30 m": house(8, 10, 30),
    "6 tiers, 16 × 24 m, a wall amidships": house(6, 16, 24, bulkheads=[8]),
    "5 tiers, 24 × 20 m, each 2 m shorter": house(5, 24, 20, step=2),
}
WAYS = {"vertical": "fore and aft", "horizontal": "athwartships"}


def run() -> Comparison:
    towers, tower_errors, tower_changes = _towers()
    houses, errors, changes = _houses("deckhouse", "Houses with end walls", HOUSES)
    set_in = house(5, 16, 24, set_in=2)
    soft = [replace(tier, deck_stiffness=1e4, end_stiffness=1e11) for tier in set_in[1:]]
    outside = {"as if flush": set_in, "on its end walls alone": [set_in[0], *soft]}
    beyond, set_in_errors, _ = _houses("deckhouse_set_in", "Tiers that are set in", outside)
    caption = (
        "Five tiers of 16 × 24 m, each 2 m narrower, with nothing under their sides. Taken as "
        "flush, which they are not, they draw a warning. In the last two rows, which are those "
        "checked, `deck_stiffness` is slight and `end_stiffness` great. The sway is still missed."
    )
    return Comparison(
        title="Deckhouses",
        source="Biquadratic plane-stress elements in scikit-fem, and ASDShellQ4 shells in "
        "OpenSees.",
        published="None.",
        assumed="Tiers 2.8 m high with sides of 8 mm, clamped at the foot. A tower's tiers have "
        "decks of 0.15 m² and weigh 80 t. A house's have decks and end walls of 7 mm, and weigh "
        "300 kg/m².",
        checks=[
            Check("Towers of one to eight tiers, worst", np.abs(tower_errors).max(), 3, "%"),
            Check("Houses with end walls and flush sides, worst", np.abs(errors).max(), 5, "%"),
            Check("Tiers set in, worst", np.abs(set_in_errors[2:]).max(), 5, "%", known=10),
            Check("Change on halving the meshes", np.abs([*tower_changes, *changes]).max(), 1, "%"),
        ],
        tables=[towers, houses, replace(beyond, caption=caption)],
        remarks="These are the lowest modes in each direction. Higher ones are less good, and some "
        "in which the decks distort are missing. In the shells, mass that would move a panel out "
        "of its plane is put at the panel's edges, so there are no modes of single decks or walls. "
        "There are no windows or doors: reduce the thicknesses for them. The houses showed the "
        "need for decks that bend in their plane, so they are no blind test. For a house on a hull "
        "that gives way, see [whole ships as plates](plates.md).",
    )


def _table(name: str, title: str, model: str, labels: dict, rows: list) -> tuple:
    """From rows of ours, the coarse mesh's and the fine mesh's. Also the errors and the changes."""
    ours, coarse, fine = np.transpose(rows)
    errors, changes = 100 * (ours / fine - 1), 100 * (fine / coarse - 1)
    columns = [
        *(Column(heading, "", values, "g") for heading, values in labels.items()),
        Column(model, "Hz", fine, ".2f"),
        Column("change on halving its mesh", "%", changes, "+.2f"),
        Column("ours", "Hz", ours, ".2f"),
        Column("error", "%", errors, "+.1f"),
    ]
    return Table(name, title, columns), errors, changes


def _towers() -> tuple:
    sizes, rows = [(count, length) for count in (1, 2, 4, 6, 8) for length in (8.0, 20.0)], []
    for count, length in sizes:
        tiers = [
            Tier(f"{n}", 0, length, BASE + n * HEIGHT, HEIGHT, 0.15, 0.008, 80e3)
            for n in range(count)
        ]
        rows.append((standing(tiers, "vertical")[0], tower_hz(tiers), tower_hz(tiers, 2)))
    labels = dict(zip(("tiers", "length [m]"), zip(*sizes, strict=True), strict=True))
    title = "Towers without end walls, fore and aft"
    return _table("deckhouse_towers", title, "plane stress", labels, rows)


def _houses(name: str, title: str, houses: dict[str, list[Tier]]) -> tuple:
    rows = []
    for tiers in houses.values():
        meshes = [house_plating(tiers, size) for size in (2.0, 1.0)]
        for family in WAYS:
            shells = (by_opensees(own, family == "vertical", 2, foot)[0][0] for own, foot in meshes)
            rows.append((standing(tiers, family)[0], *shells))
    labels = {
        "house": [own for label in houses for own in (label, "")],
        "mode": [*WAYS.values()] * len(houses),
    }
    return _table(name, title, "shells", labels, rows)
