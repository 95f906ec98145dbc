"""The table [loading]."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bemfem.base.inputs import (
    Length,
    Point,
    PositiveMass,
    Settings,
)

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.loading.rigid import Loading


class LoadingTable(Settings):
    """The ship's mass as a rigid body. The hull must float upright under it at its waterline.

    With a girder, each default is that of its masses and weights, as far as they say.
    """

    mass: PositiveMass | None = None
    """The ship's mass, kg. Default: the displacement."""
    centre_of_gravity: Point | None = None
    """[x, y, z] in the hull's axes, m. Default: on the waterline over the centre of buoyancy,
    or lower if that is needed for a metacentric height of 5% of the beam."""
    gyradii: tuple[Length, Length, Length] | None = None
    """Radii of gyration in roll, pitch and yaw about the centre of gravity, m. Default: 0.35 of
    the beam in roll, and 0.25 of the length in pitch and yaw."""

    def build(self, inputs: Inputs) -> Loading:
        from bemfem.loading.rigid import loading_for

        return loading_for(
            inputs.hull,
            water=inputs.water,
            mass=self.mass,
            centre_of_gravity=self.centre_of_gravity,
            gyradii=self.gyradii,
            girder=inputs.structure if inputs.has_structure else None,
        )


def stated_loading(inputs: Inputs) -> Loading | None:
    """None if the case says nothing of the ship's mass."""
    stated = inputs.table("loading") or (inputs.has_structure and inputs.hull.floats)
    return inputs.built("loading") if stated else None


TABLE = LoadingTable
