"""What can be doubted in the wet modes of a model."""

import numpy as np

from bemfem.base.errors import InputError
from bemfem.base.messages import note, warn
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.structure.imported.model import FiniteElementModel
from bemfem.vibration.imported.result import ModelModesResult

_MASS_GAP = 0.02  # of the displacement
_WRONG_UNITS = 30  # times the displacement, or as far below it
_CENTRE_GAP = 0.03  # of the length
_TRUSTED_ERROR = 0.01
_GRAVITY_EFFECT = 0.01


def floats(hull: Hull, model: FiniteElementModel) -> bool:
    return (
        "heave" in model.rigid_names
        and hull.floats
        and hull.hydrostatics.waterplane_area > 1e-9 * hull.length * hull.beam
    )


def check_balance(hull: Hull, model: FiniteElementModel, water: Water) -> None:
    """A free body weighs what it displaces, which tests its units and the scale of its modes."""
    if "heave" not in model.rigid_names or (masses := model.masses()) is None:
        return
    mass, displacement = masses.mass.sum(), water.density * hull.hydrostatics.volume
    finding = f"model's mass is {mass:,.6g} kg, and it displaces {displacement:,.6g} kg"
    remedy = "Check the waterline, the `units`, and that the modes have unit modal mass"
    too_heavy = mass > _WRONG_UNITS * displacement and not hull.sheets
    if too_heavy or mass < displacement / _WRONG_UNITS**1.5:
        raise InputError(f"the {finding}", remedy)
    if abs(mass - displacement) > _MASS_GAP * displacement:
        if floats(hull, model):
            warn(f"The {finding}; they should agree within {_MASS_GAP:.0%}. {remedy}.")
        else:
            note(f"The {finding}. Whatever holds it at its depth is taken to have no stiffness.")
    gravity, buoyancy = masses.centre[0], hull.hydrostatics.buoyancy_centre[0]
    if floats(hull, model) and abs(gravity - buoyancy) > _CENTRE_GAP * hull.length:
        warn(
            f"The model's centre of gravity is at x = {gravity:.4g} m and the centre of buoyancy "
            f"at {buoyancy:.4g} m, more than {_CENTRE_GAP:.0%} of the length apart. Check the trim."
        )


def check_modes(result: ModelModesResult) -> None:
    modes, hertz = result.modes, result.frequency_hz()
    panels, basis = (result.errors[cause][: result.count] for cause in ("panels", "basis"))
    if len(unsure := np.flatnonzero(~(basis <= _TRUSTED_ERROR))):
        first = unsure[0]
        finding = (
            "cannot be judged" if np.isnan(basis[first]) else f"may be off by {basis[first]:.1%}"
        )
        warn(
            f"Too few dry modes were given: with {len(hertz)} elastic ones, up to "
            f"{result.frequency_hz('dry')[-1]:.4g} Hz, wet mode {first + 1} at "
            f"{hertz[first]:.4g} Hz {finding}, and modes may be missing from there on. Solve the "
            "model for more, or lower `count`."
        )
    if panels.max() > _TRUSTED_ERROR:
        first = int(np.argmax(panels > _TRUSTED_ERROR))
        warn(
            f"From wet mode {first + 1} at {hertz[first]:.4g} Hz, the panels may leave an error of "
            f"up to {panels.max():.2%}, more than {_TRUSTED_ERROR:.0%}. Ask for more `panels`."
        )
    if floats(result.hull, result.model):
        for name, column in modes.rigid.items():
            if name in ("roll", "pitch") and modes.omega_squared[column] < 0:
                warn(
                    f"The ship is unstable in {name}: its metacentric height is negative. Check "
                    "the heights of the model's masses."
                )
        _check_waves(result)


def _check_waves(result: ModelModesResult) -> None:
    """Added mass falls short of its limit by about 4/(3π K b) of itself for a half circle of radius
    b in heave, and by 2/(K T) for a plate of draught T in sway, with K = ω²/g."""
    modes, hull, effects = result.modes, result.hull, []
    for column in modes.elastic[: result.count]:
        sideways = modes.descriptions[column].direction in ("horizontal", "torsional")
        length = hull.draught / 2 if sideways else 3 * np.pi * hull.beam / 8
        inertia = modes.virtual_inertia[column]
        shortfall = result.water.gravity / (modes.omega_squared[column] * length)
        effects.append(shortfall * inertia / (1 + inertia) / 2)
    if len(slow := np.flatnonzero(np.array(effects) > _GRAVITY_EFFECT)):
        warn(
            f"Wet modes up to {result.frequency_hz()[slow[-1]]:.3g} Hz are slow enough to make "
            "waves, so added mass at infinite frequency may misstate their frequencies by up to "
            f"about {max(effects):.0%}."
        )
