"""Telling modes apart by their nodes.

Order of frequency is not enough: modes of a deckhouse, of stretching and of torsion fall among
the bending modes, and a local mode near a hull mode splits it into two with the same nodes.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.structure.girder.model import BeamModel

FEWEST_NODES = {"deflection": 2, "twist": 1, "stretch": 1}
_LOBE = 1e-4  # a swing to one side with less than this share of the energy is a ripple
_TRACE = 0.02  # a mode with less of its energy in a motion is no mode of that motion
_SUBSTANTIAL = 0.25
_SAME = 0.8
_RIVALRY = 2.0  # modes further apart in frequency than this are not halves of one split mode

Label = tuple[str, int]  # the motion, a key of FEWEST_NODES, and its number of nodes


@dataclass(frozen=True, eq=False)
class Survey:
    """For one motion of each mode: its share of the kinetic energy, and the x of its nodes.

    A bottom that sags keeps a mode to a few holds, and hides its nodes elsewhere. Such a survey
    has the cosine between each pair of shapes, as `likeness`, and its modes go by their order.
    Where sections give way, local modes are `crowded` among the hull's, and share their motion.
    """

    shares: Array
    nodes: list[Array]
    likeness: Array | None = None
    crowded: bool = False


def survey(model: BeamModel, motion: str, vectors: Array) -> Survey:
    girder, points = model.girder, model.girder.point_masses
    x = np.append(model.points, [point.x for point in points])
    if motion == "twist":
        spread, lumped = girder.at("polar_inertia", model.points), [p.polar_inertia for p in points]
        spread = spread + sum(sum(w.spread) * w.per_metre(model.points) for w in girder.weights)
    else:
        sprung = [tier.weight for tier in girder.tiers if tier.deck_stiffness]
        spread = girder.mass_per_metre(model.points)
        spread = spread - sum(item.per_metre(model.points) for item in sprung)
        lumped = [point.mass for point in points]
    order = np.argsort(x, kind="stable")
    x, inertia = x[order], np.append(spread * model.weights, lumped)[order].clip(0)
    values = model.surveyed(motion, x) @ vectors
    shares = inertia @ values**2 / np.sum(vectors * (model.mass @ vectors), axis=0)
    # Lengths without mass count a little, since water may load them.
    lengths = np.append(model.weights, np.zeros(len(points)))[order]
    weights = inertia + 0.05 * inertia.sum() * lengths / girder.length
    nodes = [_crossings(x, column, weights) for column in values.T]
    if (model.theory, model.plane, motion) != ("sections", "vertical", "deflection"):
        return Survey(shares, nodes, crowded=model.theory == "sections")
    unit = np.sqrt(weights)[:, None] * values / np.sqrt(weights @ values**2 + 1e-300)
    return Survey(shares, nodes, np.abs(unit.T @ unit))


def _crossings(x: Array, values: Array, weights: Array) -> Array:
    """Where the values change sign, ripples apart."""
    before = np.flatnonzero((values[1:] > 0) != (values[:-1] > 0))
    energies = np.add.reduceat(weights * values**2, np.append(0, before + 1))
    lobes = np.flatnonzero(energies > _LOBE * energies.sum())
    i = before[lobes[:-1][np.diff(lobes) % 2 == 1]]
    return x[i] + (x[i + 1] - x[i]) * values[i] / (values[i] - values[i + 1])


def _in_order(shares: Array, likeness: Array, rising: list[int]) -> list[int]:
    """The modes with much of a motion. One that another part has split in two counts once."""
    chosen: list[int] = []
    for mode in (mode for mode in rising if shares[mode] > _SUBSTANTIAL):
        if not (twins := [other for other in chosen if likeness[other, mode] > _SAME]):
            chosen.append(mode)
        elif twins[-1] == chosen[-1] and shares[mode] > shares[chosen[-1]] < 0.5:
            chosen[-1] = mode
    return chosen


def identify(
    surveys: Mapping[str, Survey], omega_squared: Array, elastic: Array, most: Mapping[str, int]
) -> dict[Label, int]:
    """The mode of each label, up to `most` nodes of each motion, among the `elastic` modes.

    Of the lowest modes with the right nodes, a label takes the one with most energy in its
    motion. If no mode has those nodes, it takes the next one up that has much of that motion.
    A label that finds nothing is left out.
    """
    labels = [(m, n) for m in surveys for n in range(FEWEST_NODES[m], most[m] + 1)]
    free = [int(mode) for mode in elastic]
    found: dict[Label, int] = {}
    for motion, seen in surveys.items():
        if seen.likeness is not None:
            own = [label for label in labels if label[0] == motion]
            found |= dict(zip(own, _in_order(seen.shares, seen.likeness, free), strict=False))
            labels = [label for label in labels if label not in own]
    free = [mode for mode in free if mode not in found.values()]
    for motion, count in labels:
        shares, nodes = surveys[motion].shares, surveys[motion].nodes
        rivals = [i for i in free if len(nodes[i]) == count and shares[i] > _TRACE]
        # High modes that only shake an end show few nodes too, so stop where the counts pass on.
        beyond = [i for i in free if len(nodes[i]) > count + 1 and shares[i] > 0.5]
        rivals = [i for i in rivals if len(beyond) < 2 or i < beyond[1]]
        enough = _SUBSTANTIAL
        if surveys[motion].crowded:
            before = found.get((motion, count - 1), -1)
            # Past three nodes, not even a slender beam's frequency doubles with one more.
            top = 4 * omega_squared[before] if count > 3 and before >= 0 else np.inf
            rivals = [i for i in rivals if i > before and omega_squared[i] < top]
            enough = min(enough, shares[rivals].max(initial=0) / 2)
        if rivals:
            lowest = next((i for i in rivals if shares[i] > enough), rivals[-1])
            near = [i for i in rivals if omega_squared[i] <= _RIVALRY**2 * omega_squared[lowest]]
            found[motion, count] = max(near, key=shares.__getitem__)
            free.remove(found[motion, count])
    for motion, count in labels:
        if (motion, count) not in found:
            floor = found.get((motion, count - 1), -1)
            ceiling = found.get((motion, count + 1), len(omega_squared))
            shares = surveys[motion].shares
            between = [i for i in free if floor < i < ceiling and shares[i] > _TRACE]
            if between:
                first = next((i for i in between if shares[i] > _SUBSTANTIAL), None)
                found[motion, count] = first or max(between, key=shares.__getitem__)
                free.remove(found[motion, count])
    return found
