"""Saying what each mode of a girder is."""

from collections.abc import Mapping

import numpy as np

from bemfem.base.arrays import Array
from bemfem.structure.girder.model import BeamModel
from bemfem.structure.girder.nodes import Label, survey
from bemfem.structure.girder.uncertainty import band
from bemfem.structure.seam import Description

# With more than this share of the kinetic energy in one part, a mode is that part's. A house is
# light, so a mode that shakes it hard still has much of its energy in the hull.
_LOCAL, _HOUSE = 0.5, 0.25


def describe(
    model: BeamModel, vectors: Array, labels: Mapping[Label, int] | None = None
) -> list[Description]:
    """A mode with a label is the hull's. Any other goes by where its kinetic energy lies."""
    surveys = {motion: survey(model, motion, vectors) for motion in model.motions}
    energies = model.strain_energies(model.points, vectors)
    strains = {kind: model.weights @ density for kind, density in energies.items()}
    total = np.sum(list(strains.values()), axis=0).clip(1e-300)
    parts = model.local_shares(vectors)
    labelled = {column: label for label, column in (labels or {}).items()}
    found = []
    for column in range(vectors.shape[1]):
        motion = max(surveys, key=lambda m: surveys[m].shares[column])
        motion, count = labelled.get(column, (motion, len(surveys[motion].nodes[column])))
        kind = "axial" if motion == "stretch" else "hull"
        direction = {"twist": "torsional", "stretch": "axial"}.get(motion, model.plane)
        if parts and column not in labelled:
            share = {name: shares[column] for name, shares in parts.items()}
            house = {name: value for name, value in share.items() if name.startswith("deckhouse")}
            if sum(house.values()) > _HOUSE or sum(share.values()) > _LOCAL:
                among = house if sum(house.values()) > _HOUSE else share
                kind, _, way = max(among, key=among.__getitem__).partition(", ")
                direction = way or model.plane
        nodes = surveys[motion].nodes[column]
        shares = {name: float(strain[column] / total[column]) for name, strain in strains.items()}
        within = band(model.theory, kind, direction, count)
        found.append(Description(kind, direction, nodes, shares, within, count))
    return found
