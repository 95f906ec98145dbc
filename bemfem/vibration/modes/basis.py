"""A girder's wet modes, named by their nodes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array
from bemfem.structure.girder.dry import GirderModes
from bemfem.structure.girder.model import BeamModel
from bemfem.structure.girder.naming import describe
from bemfem.structure.girder.nodes import Label, Survey, identify, survey
from bemfem.structure.seam import Description
from bemfem.vibration.modes.wet import WetModes


@dataclass(frozen=True, eq=False)
class ModeSet(WetModes):
    """`labels` gives the column of each motion and number of nodes, and `columns` of `motion`."""

    dry: GirderModes
    labels: Mapping[Label, int]
    surveys: Mapping[str, Survey]
    motion: str = "deflection"
    unanswered: frozenset[int] = frozenset()  # columns for which the method has no added mass

    @property
    def model(self) -> BeamModel:
        return self.dry.model

    @property
    def basis(self) -> Array:
        return self.dry.vectors

    @property
    def dry_omega_squared(self) -> Array:
        return self.dry.omega_squared

    @cached_property
    def vectors(self) -> Array:
        """The modes in the model's unknowns."""
        return self.basis @ self.coordinates

    @property
    def columns(self) -> dict[int, int]:
        return {n: column for (motion, n), column in self.labels.items() if motion == self.motion}

    @cached_property
    def descriptions(self) -> list[Description]:
        return describe(self.model, self.vectors, self.labels)


def solve_in_basis(
    dry: GirderModes, added_mass: Array, spring: Array, most: Mapping[str, int]
) -> ModeSet:
    """Solve, and name the modes with up to `most` nodes of each motion."""
    wet = WetModes.solved(dry, added_mass, spring)
    wet = replace(
        wet, coordinates=wet.coordinates * _signs(dry.model, dry.vectors @ wet.coordinates)
    )
    surveys = {name: survey(dry.model, name, dry.vectors @ wet.coordinates) for name in most}
    parts = {field.name: getattr(wet, field.name) for field in fields(wet)}
    labels = identify(surveys, wet.omega_squared, wet.elastic, most)
    return ModeSet(**parts, labels=labels, surveys=surveys)


def _signs(model: BeamModel, vectors: Array) -> Array:
    """Those that make each mode move the bow up or to port, or else twist it positively."""
    bow = [model.girder.fore]
    deflection, twist = (model.deflection(bow) @ vectors)[0], (model.twist(bow) @ vectors)[0]
    return np.where(np.where(np.abs(deflection) > np.abs(twist), deflection, twist) < 0, -1.0, 1.0)
