"""Results as a labelled dataset in Capytaine's layout, as BEMIO and BEMRosetta read it.

Capytaine shares our time factor and headings. The dataset's origin is the point of the free surface
over the result's centre, to which the wave phases refer.
"""

from __future__ import annotations

import math
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.motions import rigid_displacement

if TYPE_CHECKING:
    import xarray

    from bemfem.seas.radiation.result import RadiationResult

_MATRIX = ("influenced_dof", "radiating_dof")
_FORCE = ("complex", "omega", "wave_direction", "influenced_dof")


def capytaine_dataset(result: RadiationResult, *, body: str = "hull") -> xarray.Dataset:
    """The distinct frequencies in rising order, with complex values split as on disk."""
    import xarray

    omega, places = np.unique(result.omega, return_index=True)
    water, statics = result.water, result.hydrostatics
    dofs = [name.capitalize() for name in result.dofs[:6]] + list(result.dofs[6:])

    def point(hull_point: Any) -> tuple[str, Array]:
        return "space_coordinate", statics.plane.to_water(hull_point) - result.centre * [1, 1, 0]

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
            variables[name] = (_FORCE, np.array([forces.real, forces.imag]))
    return xarray.Dataset(variables, coordinates, {"source": f"bemfem, {result.method} method"})


def write_netcdf(result: RadiationResult, path: str | PathLike[str], *, body: str = "hull") -> None:
    capytaine_dataset(result, body=body).to_netcdf(path, engine="netcdf4")
