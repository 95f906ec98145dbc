"""Results as a labelled dataset in Capytaine's layout, as BEMIO and BEMRosetta read it.

Capytaine shares our time factor and headings. The dataset's origin is the point of the free surface
over the result's centre, to which the wave phases refer.

BEMIO (`readCAPYTAINE.m`) takes rotations to be about `center_of_mass`, and never reads
`rotation_center`. It drops a frequency whose wave forces are NaN, as Capytaine's are at infinity,
and would otherwise integrate the damping up to it.
"""

from __future__ import annotations

import math
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, get_args

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.geometry.motions import rigid_displacement

if TYPE_CHECKING:
    import xarray

    from bemfem.seas.radiation.result import RadiationResult

_MATRIX = ("influenced_dof", "radiating_dof")
_FORCE = ("complex", "omega", "wave_direction", "influenced_dof")

About = Literal["centre_of_gravity", "centre"]


def capytaine_dataset(
    result: RadiationResult, *, body: str = "hull", about: About = "centre_of_gravity"
) -> xarray.Dataset:
    """The distinct frequencies in rising order, with complex values split as on disk.

    Rotations are `about` the loading's centre of gravity, as BEMIO assumes, or the result's own
    centre. With no loading the two are the same.
    """
    import xarray

    if about not in get_args(About):
        raise InputError(f"there is no point {about!r}", 'Choose "centre_of_gravity" or "centre"')
    origin = result.centre * [1, 1, 0]
    if about == "centre_of_gravity":
        result = _about_gravity_centre(result)
    omega, places = np.unique(result.omega, return_index=True)
    water, statics = result.water, result.hydrostatics
    dofs = [name.capitalize() for name in result.dofs[:6]] + list(result.dofs[6:])

    def point(hull_point: Any) -> tuple[str, Array]:
        return "space_coordinate", statics.plane.to_water(hull_point) - origin

    wavenumber = np.array([water.wavenumber(rate) for rate in omega.tolist()])
    with np.errstate(divide="ignore"):
        period, wavelength = 2 * math.pi / omega, 2 * math.pi / wavenumber
    coordinates: dict[str, Any] = {
        "omega": omega,
        "freq": ("omega", omega / (2 * math.pi)),
        "period": ("omega", period),
        "wavenumber": ("omega", wavenumber),
        "wavelength": ("omega", wavelength),
        "influenced_dof": dofs,
        "radiating_dof": dofs,
        "space_coordinate": ["x", "y", "z"],
        "rotation_center": point(result.centre),
        "g": water.gravity,
        "rho": water.density,
        "water_depth": water.depth,
        "forward_speed": 0.0,
        "body": body,
        "body_name": body,
    }
    variables: dict[str, Any] = {
        "added_mass": (("omega", *_MATRIX), result.added_mass[places]),
        "radiation_damping": (("omega", *_MATRIX), result.damping[places]),
        "hydrostatic_stiffness": (_MATRIX, result.stiffness),
        "center_of_buoyancy": point(statics.buoyancy_centre),
        "center_of_mass": point(
            result.loading.centre_of_gravity if result.loading else result.centre
        ),
        "volume": statics.volume,
        "disp_mass": water.density * statics.volume,
        "draught": statics.draught,
    }
    if result.loading and len(dofs) == 6:
        at_gravity_centre = variables["center_of_mass"][1][None]
        carry = np.eye(6)
        carry[:3] = rigid_displacement(at_gravity_centre, point(result.centre)[1])[0].T
        variables["inertia_matrix"] = (_MATRIX, carry.T @ result.loading.inertia @ carry)
    if len(result.headings):
        coordinates |= {"complex": ["re", "im"], "wave_direction": np.radians(result.headings)}
        for name, forces in (
            ("excitation_force", result.excitation),
            ("diffraction_force", result.diffraction),
            ("Froude_Krylov_force", result.froude_krylov),
        ):
            forces = forces.transpose(1, 0, 2)[places]
            forces[np.isinf(omega)] = complex(math.nan, math.nan)
            variables[name] = (_FORCE, np.array([forces.real, forces.imag]))
    return xarray.Dataset(variables, coordinates, {"source": f"bemfem, {result.method} method"})


def write_netcdf(
    result: RadiationResult,
    path: str | PathLike[str],
    *,
    body: str = "hull",
    about: About = "centre_of_gravity",
) -> None:
    capytaine_dataset(result, body=body, about=about).to_netcdf(path, engine="netcdf4")


def _about_gravity_centre(result: RadiationResult) -> RadiationResult:
    """With q = T q′ between motions about the old and new centres, M′ = Tᵀ M T and F′ = Tᵀ F.

    The stiffness of the rigid motions is found afresh, since the weight's arm changes. The phases
    still refer to the old centre.
    """
    if result.loading is None:
        return result
    statics, centre = result.hydrostatics, np.array(result.loading.centre_of_gravity)
    old, new = statics.plane.to_water([result.centre, centre])
    carry = np.eye(len(result.dofs))
    carry[:3, :6] = rigid_displacement(old[None], new)[0].T
    carry[np.abs(carry) < 1e-9 * statics.length] = 0
    terms = [(i, j) for i, j in zip(*carry.nonzero(), strict=True) if i != j]

    def forces(values: Array) -> Array:
        """Term by term, so that what is infinite spreads no further than it must."""
        moved, known = values.copy(), np.where(np.isnan(values), 0, values)  # strips have no surge
        with np.errstate(invalid="ignore"):
            for i, j in terms:
                moved[..., j] += carry[i, j] * (known if i == 0 else values)[..., i]
        return moved

    def matrices(values: Array) -> Array:
        return forces(forces(values).swapaxes(-1, -2)).swapaxes(-1, -2)

    stiffness = matrices(result.stiffness)
    stiffness[:6, :6] = statics.stiffness(result.water, centre, result.loading.mass, centre)
    return replace(
        result,
        centre=centre,
        added_mass=matrices(result.added_mass),
        damping=matrices(result.damping),
        froude_krylov=forces(result.froude_krylov),
        diffraction=forces(result.diffraction),
        stiffness=stiffness,
    )
