"""Weights that are unlikely to be those of their ship."""

from collections.abc import Mapping, Sequence

from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.structure.girder.girder import Girder
from bemfem.structure.girder.masses import PointMass, Weight

# Shares of what the hull displaces at the waterline that it was given with. A whole deadweight
# in tonnes, read as kilograms, comes to under 0.001.
_SLIGHT = 0.002
_LIGHTEST_SHIP = 0.03
_IMPOSSIBLE = 20.0


def question_weights(
    condition: str,
    lists: Mapping[str, Sequence[Weight | PointMass]],
    girder: Girder,
    hull: Hull,
    water: Water,
) -> None:
    """`lists` holds each table of weights by name, and `girder` carries them all."""
    displaced = water.density * hull.hydrostatics.volume
    beside = f"the hull displaces {displaced / 1e3:,.6g} t at its own waterline"
    for name, items in lists.items():
        total = sum(abs(item.mass) for item in items)
        if total > _IMPOSSIBLE * displaced:
            raise InputError(
                f"the weights in {name} come to {total / 1e3:,.6g} t, and {beside}",
                "If they are in kilograms or newtons, say so in their unit",
            )
        if 0 < total < _SLIGHT * displaced:
            warn(
                f"In the condition {condition}, the weights in {name} come to only "
                f"{total / 1e3:,.6g} t, and {beside}. A bare mass is in kg: if these are tonnes, "
                'head the column "mass [t]", or write mass = "2300 t".'
            )
        keel, top = hull.extent[:, 2]
        highest = top + 3 * max(hull.beam, top - keel)
        for item in items:
            if item.z is not None and not keel - 0.5 * hull.draught <= item.z <= highest:
                warn(
                    f'The weight "{item.name}" in {name} is at z = {item.z:g} m, and the hull runs '
                    f"from z = {keel:.4g} to {top:.4g} m. Give heights in the hull's axes."
                )
                break
    if 0 < girder.total_mass < _LIGHTEST_SHIP * displaced:
        warn(
            f"In the condition {condition} the whole ship weighs {girder.total_mass / 1e3:,.6g} t, "
            f"and {beside}. Check the units of the masses."
        )
    x = girder.corners
    if (net := girder.mass_per_metre(x)).min() < -1e-9 * net.max():
        warn(
            f"In the condition {condition}, deductions leave a mass of {net.min() / 1e3:.3g} t/m "
            f"at x = {x[net.argmin()]:.4g} m. Give each the extent of the weight that it lessens."
        )
