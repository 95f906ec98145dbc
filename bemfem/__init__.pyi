"""The public API. `__init__.py` reads this list, and imports each name when it is first used."""

from .base.errors import (
    BemfemError as BemfemError,
    InputError as InputError,
    SolverError as SolverError,
)
from .base.messages import ModelWarning as ModelWarning
from .base.water import Water as Water
from .case.computing import computing as computing
from .case.store import (
    read_fields as read_fields,
    read_summary as read_summary,
    run_case as run_case,
)
from .formats.exports.capytaine import capytaine_dataset as capytaine_dataset
from .formats.exports.finite_elements import (
    write_dmig as write_dmig,
    write_nodal_masses as write_nodal_masses,
)
from .formats.exports.meshes import write_mesh as write_mesh
from .formats.exports.wamit import write_wamit as write_wamit
from .formats.hulls.reader import read_hull as read_hull
from .formats.models.reader import read_model as read_model
from .formats.tables.girder import read_girder as read_girder
from .formats.tables.scantlings import read_plates as read_plates, read_webs as read_webs
from .formats.tables.scatter import read_scatter as read_scatter
from .formats.tables.seas import read_sn_curve as read_sn_curve, read_spectrum as read_spectrum
from .formats.tables.source import TableFile as TableFile
from .formats.tables.weights import read_weights as read_weights
from .geometry.forms.shapes import (
    box as box,
    ellipsoid as ellipsoid,
    elliptic_cylinder as elliptic_cylinder,
    ship as ship,
    wigley as wigley,
)
from .geometry.hull import Hull as Hull
from .geometry.sections.section import Section as Section
from .loading.floating import float_hull as float_hull
from .loading.hydrostatics import hydrostatics as hydrostatics
from .loading.rigid import Loading as Loading, loading_for as loading_for
from .seas.collision.force import ForceHistory as ForceHistory
from .seas.collision.solve import collision as collision
from .seas.comparison.solve import compare as compare
from .seas.radiation.solve import radiation as radiation
from .seas.seakeeping.solve import seakeeping as seakeeping
from .seas.seaway.fatigue import SNCurve as SNCurve
from .seas.seaway.lifetime import Scatter as Scatter
from .seas.seaway.solve import seaway as seaway
from .seas.seaway.spectra import SeaState as SeaState, WaveSpectrum as WaveSpectrum
from .seas.section.solve import (
    lewis_section as lewis_section,
    section_coefficients as section_coefficients,
)
from .seas.springing.solve import springing as springing
from .seas.whipping.loads import Wave as Wave
from .seas.whipping.solve import whipping as whipping
from .structure.girder.girder import Girder as Girder
from .structure.girder.masses import PointMass as PointMass, Weight as Weight
from .structure.girder.tiers import Tier as Tier
from .structure.imported.model import FiniteElementModel as FiniteElementModel
from .structure.scantlings.build import girder_from_scantlings as girder_from_scantlings
from .structure.scantlings.plates import (
    Bulkhead as Bulkhead,
    Plate as Plate,
    Scantlings as Scantlings,
    Web as Web,
)
from .structure.scantlings.properties import section_properties as section_properties
from .vibration.estimates.solve import estimates as estimates
from .vibration.imported.skin import model_hull as model_hull
from .vibration.imported.solve import model_modes as model_modes
from .vibration.j_factors import j_factors as j_factors
from .vibration.modes.solve import wet_modes as wet_modes
from .vibration.resonance.solve import resonance as resonance
from .vibration.response.loads import Excitation as Excitation, Place as Place
from .vibration.response.solve import forced_response as forced_response
from .vibration.sensitivity import sensitivity as sensitivity
from .views.plots import save_chart as save_chart
from .views.scenes import ModeScene as ModeScene, mesh_scene as mesh_scene

__version__: str
