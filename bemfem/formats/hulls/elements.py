"""Numbered nodes and the elements that use them, with an account of what is no face."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.formats.hulls.lines import Line
from bemfem.geometry.surfaces.surface import Surface


@dataclass
class Elements:
    """Nodes may be numbered in any way. `others` counts, by kind, the elements that are no face."""

    nodes: dict[float, list[float]] = field(default_factory=dict)
    faces: list[tuple[Line, list[int]]] = field(default_factory=list)
    others: Counter[str] = field(default_factory=Counter)

    def add_node(self, line: Line, number: float, point: list[float]) -> None:
        if self.nodes.setdefault(number, point) != point:
            raise line.error(f"Node {number:.15g} is given twice", "Number each node once")

    def surface(self) -> Surface:
        account_for(self.others, len(self.faces))
        rows = {number: row for row, number in enumerate(self.nodes)}
        faces = []
        for line, corners in self.faces:
            if len(corners) == 4 and corners[3] == 0 and 0 not in rows:
                corners = corners[:3]
            if missing := [corner for corner in corners if corner not in rows]:
                raise line.error(f"There is no node {missing[0]}", "Add it, or correct the panel")
            faces.append([rows[corner] for corner in [*corners, corners[-1]][:4]])
        return Surface(np.array(list(self.nodes.values())), np.array(faces))


def account_for(others: Counter[str], faces: int) -> None:
    """Name the elements that are left out, and refuse a file that has nothing else."""
    listed = ", ".join(f"{count:,} {kind}" for kind, count in others.items() if count)
    if not faces:
        raise InputError(
            "The file has no triangles or quadrilaterals" + (f", only {listed}" if listed else ""),
            "Export the hull's surface, not its volume or its curves",
        )
    if listed:
        note(f"Left out elements that are not faces: {listed}.")
