"""The ships of the study, each as the inputs that a designer would give."""

import tomllib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import bemfem
from bemfem import Bulkhead, Hull, Plate, Scantlings, Tier, Web, Weight
from bemfem.structure.scantlings.girder import ScantlingGirder
from validation.comparison import data
from validation.plating.grid import DENSITY, Point

PANELS = 2000
Row = tuple[float, float, float, float, float]
Cargo = tuple[float, float, float, float]  # its share, the z of its plating, and from y to y


@dataclass(frozen=True, eq=False)
class Ship:
    """`lines` takes a point of a box to the hull. `drawn` is then the true midship section."""

    name: str
    hull: Hull
    sections: Sequence[Scantlings]
    bulkheads: Sequence[Bulkhead]
    weights: Sequence[Weight]
    tiers: Sequence[Tier] = ()
    lines: Callable[[float, float, float], Point] | None = None
    drawn: Sequence[Scantlings] = ()

    def girder(self) -> ScantlingGirder:
        return bemfem.girder_from_scantlings(
            self.hull,
            self.drawn or self.sections,
            bulkheads=self.bulkheads,
            steel_density=DENSITY,
            weights=self.weights,
            tiers=self.tiers,
        )

    def laden(self) -> "Ship":
        """With its weights scaled so that it floats at its draught."""
        light = replace(self, weights=()).girder().total_mass
        spare = bemfem.Water().density * self.hull.hydrostatics.volume - light
        scale = spare / sum(item.mass for item in self.weights)
        return replace(self, weights=[replace(w, mass=round(w.mass * scale)) for w in self.weights])


def referenced(name: str) -> tuple[Ship, list[float], list[float]]:
    """A ship from beside the data folder, and its vertical and lateral frequencies as plates."""
    folder = data(f"../acceptance/ship-{name}")
    case, expected = (tomllib.loads((folder / f"{n}.toml").read_text()) for n in ("case", "expect"))
    sections = [
        Scantlings(
            **keys
            | {"plates": bemfem.read_plates(folder / keys["plates"])}
            | {"webs": bemfem.read_webs(folder / keys["webs"])}
        )
        for keys in case["girder"]["sections"]
    ]
    hull = bemfem.box(**{k: v for k, v in case["hull"].items() if k != "shape"}, panels=PANELS)
    walls = [Bulkhead(**keys) for keys in case["girder"]["bulkheads"]]
    weights = [Weight(**keys) for keys in case["conditions"]["laden"]["items"]]
    vertical, lateral = (row["value"] for row in expected["expect"])
    return Ship(name, hull, sections, walls, weights), vertical, lateral


def _prism(
    name: str,
    sizes: tuple[float, float, float, float],
    plates: Sequence[Row | Plate],
    webs: Sequence[Row],
    walls: Sequence[float],
    cargo: Sequence[Cargo],
    tiers: Sequence[Tier] = (),
) -> Ship:
    length, beam, draught, depth = sizes
    section = Scantlings(
        plates=[row if isinstance(row, Plate) else Plate(*row) for row in plates],
        webs=[Web(*row) for row in webs],
        web_spacing=3.0,
        start=0.0,
        end=length,
    )
    weights = [Weight("cargo", m, 0, length, base=z, across=(a, b)) for m, z, a, b in cargo]
    hull = bemfem.box(length, beam, draught, depth=depth, panels=PANELS)
    return Ship(
        name, hull, [section], [Bulkhead([0, *walls, length], 0.013)], weights, tiers
    ).laden()


def tanker() -> Ship:
    """A double hull with two lengthwise bulkheads, which stand on deep frames as its deck does."""
    deep = "T 2000x13+400x25"
    plates: list[Row | Plate] = [
        *((0, z, 24, z, t) for z, t in ((0, 0.019), (2.5, 0.017))),
        *((y, 0, y, 2.5, 0.014) for y in (0, 9)),
        *((y, 0, y, 24, t) for y, t in ((21.5, 0.015), (24, 0.018))),
        *((21.5, z, 24, z, 0.012) for z in (9, 16)),
        (21.5, 24, 24, 24, 0.019),
        Plate(0, 24, 21.5, 24, 0.019, frame=deep, side="down"),
        Plate(9, 2.5, 9, 24, 0.015, frame=deep, side="inboard"),
    ]
    webs = [(0, 0, 24, 2.5, 0.014), (21.5, 2.5, 24, 24, 0.013)]
    walls = [15, 42, 78, 114, 150, 186, 222, 249]
    return _prism("tanker", (264, 48, 16, 24), plates, webs, walls, [(1, 2.5, 0, 21.5)])


def bulk_carrier() -> Ship:
    """Open holds with hoppers, wing tanks, and a single side on frames between them."""
    plates: list[Row | Plate] = [
        (0, 0, 16, 0, 0.017),
        (0, 2, 12, 2, 0.02),
        *((y, 0, y, 2, 0.013) for y in (0, 4, 8, 12)),
        (12, 2, 16, 6, 0.017),
        (16, 0, 16, 6, 0.016),
        Plate(16, 6, 16, 12, 0.016, frame="T 1000x14+300x25", side="inboard"),
        (16, 12, 16, 19, 0.018),
        (16, 12, 10, 18, 0.014),
        (10, 18, 10, 19, 0.02),
        (10, 19, 16, 19, 0.028),
    ]
    webs = [(0, 0, 16, 2, 0.013), (12, 2, 16, 6, 0.012), (10, 12, 16, 19, 0.01)]
    walls = [9, 30, 57, 84, 111, 138, 165, 189]
    cargo = [(0.95, 2, 0, 12), (0.05, 19, 10, 16)]
    return _prism("bulk carrier", (198, 32, 12, 19), plates, webs, walls, cargo)


def ro_ro() -> Ship:
    """Three laden decks of cells between double sides, with no bulkhead over 120 m."""
    plates: list[Row] = [(y, 0, y, 21, 0.012) for y in (12, 14)]
    webs: list[Row] = [(12, 0, 14, 21, 0.011)]
    for low, high, t in ((0, 2, 0.014), (7.5, 9, 0.01), (13.5, 15, 0.008), (19.5, 21, 0.008)):
        plates += [(0, low, 14, low, t), (0, high, 14, high, t), (6, low, 6, high, 0.01)]
        webs.append((0, low, 12, high, 0.011))
    cargo = [(0.45, 2, 0, 12), (0.3, 9, 0, 12), (0.2, 15, 0, 12), (0.05, 21, 0, 12)]
    return _prism("ro-ro", (180, 28, 6, 21), plates, webs, [12, 33, 153, 168], cargo)


def with_house() -> Ship:
    """A decked hull of cells, with six tiers aft that are narrower than it, on two bulkheads."""
    plates: list[Row] = [(0, z, 12, z, t) for z, t in ((0, 0.016), (1.5, 0.013), (14, 0.014))]
    plates += [(0, 12.5, 12, 12.5, 0.009), (10, 0, 10, 14, 0.011), (12, 0, 12, 14, 0.014)]
    plates += [(y, z, y, z + 1.5, 0.011) for y in (0, 5) for z in (0, 12.5)]
    webs = [(0, 0, 12, 1.5, 0.012), (10, 1.5, 12, 12.5, 0.011), (0, 12.5, 12, 14, 0.01)]
    ends = {"breadth": 14.0, "end_thickness": 0.007}
    tiers = [
        Tier(f"tier {n + 1}", 15, 27, 14 + 2.75 * n, 2.75, 0.1, 0.008, 1e5, **ends)
        for n in range(6)
    ]
    walls, cargo = [15, 27, 51, 75, 99, 123, 141], [(0.85, 1.5, 0, 10), (0.15, 14, 10, 12)]
    return _prism("ship with a house", (150, 24, 7, 14), plates, webs, walls, cargo, tiers)


def car_carrier() -> Ship:
    """A single skin and five laden decks, on deep frames and beams and a row of pillars a side."""
    beam, levels = "T 1000x10+250x20", (2, 8, 12, 16, 20, 24)
    plates: list[Row | Plate] = [
        *((0, z, 14, z, t) for z, t in ((0, 0.015), (2, 0.013))),
        *((y, 0, y, 2, 0.012) for y in (0, 5, 14)),
        Plate(14, 2, 14, 24, 0.012, frame="T 1000x14+400x30", side="inboard"),
        *(Plate(0, z, 14, z, 0.008, frame=beam, side="down") for z in levels[1:]),
        *(Plate(5, a, 5, b, 0, frame="O 300x12") for a, b in pairwise(levels)),
    ]
    cargo = [(0.5, 2, 0, 13), (0.2, 8, 0, 13), *((0.075, z, 0, 13) for z in levels[2:])]
    webs, walls = [(0, 0, 14, 2, 0.012)], [12, 36, 90, 144, 168]
    return _prism("car carrier", (180, 28, 5, 24), plates, webs, walls, cargo)


def _of_cells(
    name: str,
    sizes: tuple[float, float, float, float],
    tank: float,
    side: float,
    girders: Sequence[float],
    walls: Sequence[float],
    cargo: dict[float, float],
    decks: Sequence[tuple[float, float]] = (),
    inner: tuple[float, float] | None = None,
) -> Ship:
    """A double bottom and sides, any double `decks`, and any double lengthwise bulkhead at `inner`.

    `cargo` has the share at each height. That at the top lies on the sides.
    """
    half, depth = sizes[1] / 2, sizes[3]
    hold = half - side
    plates = [
        (0, 0, half, 0, 0.018),
        (0, tank, half, tank, 0.015),
        (hold, depth, half, depth, 0.03),
    ]
    plates += [(half, 0, half, depth, 0.017), (hold, 0, hold, depth, 0.014)]
    plates += [(y, 0, y, tank, 0.013) for y in girders]
    webs = [(0, 0, half, tank, 0.013), (hold, tank, half, depth, 0.012)]
    for low, high in decks:
        plates += [(0, low, hold, low, 0.012), (0, high, hold, high, 0.016)]
        plates += [(y, low, y, high, 0.012) for y in girders]
        webs.append((0, low, hold, high, 0.011))
    if inner:
        plates += [(y, tank, y, decks[-1][0], 0.012) for y in inner]
        webs.append((inner[0], tank, inner[1], decks[-1][0], 0.011))
    loads = [(m, z, *((0, hold) if z < depth else (hold, half))) for z, m in cargo.items()]
    return _prism(name, sizes, plates, webs, walls, loads)


def blind() -> list[Ship]:
    """Ships that were first solved after the girder's last change."""
    return [
        _of_cells(
            "large tanker",
            *((300, 56, 20, 30), 3, 3, [0, 10, 12], range(21, 277, 51), {3: 0.9, 30: 0.1}),
            decks=[(27, 30)],
            inner=(10, 12),
        ),
        _of_cells("barge", (120, 32, 4, 8), 1.2, 2, [0, 7], [30, 60, 90], {1.2: 0.9, 8: 0.1}),
        _of_cells("coaster", (111, 16, 6, 10), 1.2, 1.5, [0, 4], [12, 99], {1.2: 0.95, 10: 0.05}),
        _of_cells(
            "ferry",
            *((150, 26, 6, 18), 1.5, 2, [0, 6], [15, 135], {1.5: 0.4, 9.5: 0.4, 18: 0.2}),
            decks=[(8, 9.5), (16.5, 18)],
        ),
    ]
