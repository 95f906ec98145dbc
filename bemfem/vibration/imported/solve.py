"""Natural frequencies of a finite-element model in the water."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import linalg

from bemfem.base import work
from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.water import Water
from bemfem.geometry.hull import DEFAULT_PANELS, Hull
from bemfem.loading.buoyancy import restoring
from bemfem.structure.imported.model import FiniteElementModel
from bemfem.vibration.imported.checks import check_balance, check_modes
from bemfem.vibration.imported.result import ModelModesResult
from bemfem.vibration.imported.skin import require_fit
from bemfem.vibration.modes.panels import panel_errors, solve_flow
from bemfem.vibration.modes.wet import WetModes

COUNT = 10
_GOOD_PANELS = 0.005  # in frequency
_REFINEMENT = 3  # in the number of panels, so that the first mesh can judge the second


def model_modes(
    hull: Hull, model: FiniteElementModel, *, water: Water = Water(), count: int = COUNT
) -> ModelModesResult:
    """The wet modes of a model, by 3D panels at infinite frequency, with buoyancy and weight.

    `hull` is that of `model_hull`, or any other that coincides with the model. All its dry modes
    are used and as many wet ones found. The lowest `count` are judged and shown, and if the hull
    names no number of panels, these are refined once where that count needs it.
    """
    if not (isinstance(count, int | np.integer) and count >= 1):
        raise InputError(f"the count is {count}", "Give a whole number, 1 or more")
    hull.require_depth(water)
    require_fit(hull, model)
    check_balance(hull, model, water)
    result = _solved(hull, model, water, min(count, len(model.frequency_hz)))
    rough = result.errors["panels"][: result.count].max() > _GOOD_PANELS
    if rough and hull.panels is None and not hull.ready:
        finer = replace(hull, panels=_REFINEMENT * DEFAULT_PANELS)
        result = _solved(finer, model, water, result.count)
    check_modes(result)
    return result


def in_place_of_a_girder(
    hull: Hull, model: object, options: Mapping[str, Any], defaults: Mapping[str, Any]
) -> ModelModesResult:
    """For `wet_modes`, whose other options choose among a girder's modes and methods."""
    if not isinstance(model, FiniteElementModel):
        raise InputError(
            f"a {type(model).__name__} has no modes", "Give a Girder or a FiniteElementModel"
        )
    if changed := [k for k, v in options.items() if k != "water" and v is not defaults[k]]:
        raise InputError(
            f"a finite-element model has all its modes found by panels, whatever the {changed[0]}",
            "Leave that out, or call model_modes",
        )
    return model_modes(hull, model, water=options["water"])


def _solved(hull: Hull, model: FiniteElementModel, water: Water, count: int) -> ModelModesResult:
    dry = model.dry_modes()
    (flow,) = (solve_flow(hull, water, dry) for _ in work.track([dry], "Added mass"))
    modes = WetModes.solved(dry, flow.added_mass, restoring(hull, water, dry, model.masses()))
    if modes.omega_squared[modes.elastic[0]] <= 0:
        raise InputError(
            "the model's weight and buoyancy overcome its stiffness in an elastic mode",
            "Check its units and the waterline",
        )
    errors = {
        "panels": panel_errors(hull, water, dry, modes, list(modes.elastic)),
        "basis": _basis_errors(modes),
    }
    return ModelModesResult(hull, model, water, modes, flow, errors, count)


def _basis_errors(modes: WetModes) -> Array:
    """The rise of each frequency without the last third of the dry modes; NaN for that third.

    Frequencies are compared in order, so a mode that comes down from above counts in full.
    """
    size, rigid = modes.trial_size, len(modes.rigid)
    errors = np.full(len(modes.elastic), np.nan)
    if size > rigid:
        mass = np.eye(size) + modes.added_mass[:size, :size]
        fewer = linalg.eigvalsh(modes.stiffness[:size, :size], mass)[rigid:]
        errors[: size - rigid] = (
            np.sqrt(fewer / modes.omega_squared[modes.elastic[: size - rigid]]) - 1
        )
    return np.abs(errors)
