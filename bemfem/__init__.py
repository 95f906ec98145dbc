"""Ship hydrodynamics and hull vibration.

The names here are the public API. Each is imported when it is first used.
"""

import importlib
from typing import Any

__version__ = "0.1.0"

_EXPORTS = {
    "base.errors": "BemfemError InputError SolverError",
    "base.messages": "ModelWarning",
    "base.water": "Water",
    "geometry.hull": "Hull",
    "geometry.sections.section": "Section",
    "geometry.forms.shapes": "box ellipsoid elliptic_cylinder wigley ship",
    "loading.floating": "float_hull",
    "structure.girder.properties": "Girder",
    "structure.girder.masses": "PointMass Weight",
    "structure.girder.tiers": "Tier",
    "loading.hydrostatics": "hydrostatics",
    "seas.collision.solve": "collision",
    "seas.collision.force": "ForceHistory",
    "seas.section.solve": "section_coefficients lewis_section",
    "vibration.estimates.solve": "estimates",
    "vibration.j_factors": "j_factors",
    "loading.rigid": "Loading loading_for",
    "seas.seakeeping.solve": "seakeeping",
    "seas.comparison.solve": "compare",
    "vibration.modes.solve": "wet_modes",
    "seas.radiation.solve": "radiation",
    "vibration.resonance": "resonance",
    "vibration.response.solve": "forced_response",
    "vibration.response.loads": "Excitation Place",
    "vibration.sensitivity": "sensitivity",
    "formats.tables.weights": "read_weights",
    "formats.hulls.reader": "read_hull",
    "formats.exports.meshes": "write_mesh",
    "formats.exports.capytaine": "capytaine_dataset",
    "formats.exports.wamit": "write_wamit",
    "formats.tables.girder": "read_girder",
    "views.plots": "save_chart",
    "views.scenes": "ModeScene mesh_scene",
    "case.computing": "computing",
    "case.store": "run_case read_summary read_fields",
}
_MODULES = {name: module for module, names in _EXPORTS.items() for name in names.split()}
__all__ = sorted(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'bemfem' has no attribute '{name}'")
    return getattr(importlib.import_module(f"bemfem.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
