"""One ship in the water three ways: as plates, as a girder from scantlings, and as a plain beam."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

import bemfem
from bemfem.base.arrays import Array
from bemfem.structure.seam import Description
from bemfem.vibration.modes.wet import WetModes
from validation.plating.grid import Plating
from validation.plating.mesh import meshed
from validation.plating.ships import Ship
from validation.plating.solvers import by_scipy

Solver = Callable[[Plating, bool, int], tuple[Array, Array]]
FAMILIES = ("vertical", "horizontal")
SIZE, DRY_MODES, NODES = 2.0, 110, (2, 3, 4, 5)
COUNTS = {"sections": 24, "beam": 8}  # of each family's lowest modes, which are compared


class Pair(NamedTuple):
    """A girder's mode, and the plates' mode that is most like it (1 if alike, 0 if orthogonal)."""

    about: Description
    hertz: float
    plates_hz: float
    likeness: float

    @property
    def error(self) -> float:
        return self.hertz / self.plates_hz - 1


@dataclass(frozen=True)
class Study:
    """`plates` has each family's rising wet frequencies, and `pairs` its lowest modes by each
    theory, with the first of any axial or deckhouse modes above them."""

    name: str
    plates: dict[str, Array]
    pairs: dict[tuple[str, str], list[Pair]]

    def headline(self, theory: str) -> list[Pair]:
        """The modes of two to five nodes, and then the four lowest lateral ones by their order.

        Both theories are set against the same modes of the plates.
        """
        own, best = (
            [next(p for p in self.pairs[t, "vertical"] if _is_vertical(p.about, n)) for n in NODES]
            for t in (theory, "sections")
        )
        plates = [*(pair.plates_hz for pair in best), *self.plates["horizontal"][:4]]
        rows = zip(own + self.pairs[theory, "horizontal"][:4], plates, strict=True)
        return [pair._replace(plates_hz=hertz) for pair, hertz in rows]


def _is_vertical(about: Description, nodes: int) -> bool:
    return (about.kind, about.direction, about.named_nodes) == ("hull", "vertical", nodes)


def wetted(ship: Ship, plating: Plating, hertz: Array, modes: Array) -> WetModes:
    """As an imported model, whose three rigid motions are made anew from its masses."""
    quad = plating.quads[:, 2] != plating.quads[:, 3]
    cells = {"quad": plating.quads[quad], "triangle": plating.quads[~quad, :3]}
    model = bemfem.FiniteElementModel(
        plating.points,
        {name: rows for name, rows in cells.items() if len(rows)},
        modes[3:],
        hertz[3:],
        masses=plating.mass[:, 0],
        modal_masses=np.ones(len(hertz) - 3),
        units="m kg",
        mirror="y",
    )
    return bemfem.model_modes(ship.hull, model).modes


def studied(ship: Ship, solver: Solver = by_scipy) -> Study:
    plating, girder = meshed(ship, SIZE), ship.girder()
    sections, beam = (
        bemfem.wet_modes(ship.hull, own, directions=(*FAMILIES, "axial"), methods=["bem"])
        for own in (girder, girder.plain())
    )

    def units(modes: WetModes) -> Array:
        moved = np.sqrt(plating.mass)[..., None] * modes.shapes.displacement(plating.points)
        moved = moved.reshape(plating.points.size, -1)[:, modes.elastic]
        return moved / np.linalg.norm(moved, axis=0)

    study = Study(ship.name, {}, {})
    for family in FAMILIES:
        plates = wetted(ship, plating, *solver(plating, family == "vertical", DRY_MODES))
        hertz = study.plates[family] = plates.frequency_hz[plates.elastic]
        shapes = units(plates)
        sets = [("sections", family, sections.modes(family)), ("beam", family, beam.modes(family))]
        if family == "vertical" and "axial" in beam.structure.families:
            sets.append(("beam", "axial", beam.modes("axial")))
        for theory, name, modes in sets:
            about = [modes.descriptions[column] for column in modes.elastic]
            kinds = [own.kind for own in about]
            firsts = (kinds.index(kind) for kind in ("axial", "deckhouse") if kind in kinds)
            rows = sorted({*range(COUNTS[theory] * (name != "axial")), *firsts})
            likeness = (units(modes)[:, rows].T @ shapes) ** 2
            partners = linear_sum_assignment(likeness, maximize=True)[1]
            own = modes.frequency_hz[modes.elastic]
            study.pairs[theory, name] = [
                Pair(about[row], own[row], hertz[other], alike[other])
                for row, other, alike in zip(rows, partners, likeness, strict=True)
            ]
    return study
