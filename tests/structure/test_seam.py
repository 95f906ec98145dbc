"""What a girder offers through the seam, against rigid-body mechanics."""

import numpy as np
import pytest

import bemfem
from bemfem.geometry.motions import NAMES
from bemfem.loading.buoyancy import restoring
from bemfem.structure.girder.dry import GirderShapes

pytestmark = pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")

HULL = bemfem.box(60, 10, 4, panels=300)
CARGO = bemfem.Weight("cargo", 1260e3, 10, 50, z=4.0, across=(1, 4), height=3.0)
GIRDER = bemfem.Girder(
    [0, 60],
    mass=20e3,
    vertical_inertia=3.0,
    vertical_shear_area=0.1,
    area=0.5,
    neutral_axis=2.0,
    horizontal_inertia=6.0,
    horizontal_shear_area=0.15,
    torsion_constant=1.0,
    polar_inertia=3e5,
    mass_centre=2.0,
    shear_centre=1.0,
    weights=[CARGO],
)


def test_masses_have_the_inertia_of_their_blocks():
    masses, steel = GIRDER.masses(), 1200e3
    height = (steel * 2 + 1260e3 * 4) / 2460e3
    own = 60 * 3e5 + 1260e3 * ((4**3 - 1) / 9 + 3**2 / 12)
    roll = own + steel * (2 - height) ** 2 + 1260e3 * (4 - height) ** 2
    assert masses.centre == pytest.approx([30, 0, height])
    assert masses.gyradii[0] == pytest.approx(np.sqrt(roll / 2460e3))


@pytest.mark.parametrize("family", ["axial", "horizontal"])
def test_momentum_is_that_of_the_masses(family):
    dry, cut = GIRDER.dry_modes(family, 4), np.array([0.0, 23.0])
    masses = GIRDER.masses(np.linspace(0, 60, 61))
    moved, turned = dry.displacement(masses.points), dry.rotation(masses.points)
    for x, found in zip(cut, dry.momentum(cut), strict=True):
        ahead = (masses.points[:, 0] > x)[:, None, None]
        linear = ahead * masses.mass[:, None, None] * moved
        arms = (masses.points - [x, 0, 0])[..., None]
        angular = np.cross(arms, linear, axis=1) + ahead * masses.inertia[..., None] * turned
        wanted = np.vstack([linear.sum(axis=0), angular.sum(axis=0)])
        assert found == pytest.approx(wanted, abs=1e-6 * np.abs(wanted).max())


@pytest.mark.parametrize("family", ["axial", "horizontal"])
def test_rigid_motions_are_restored_as_by_hydrostatics(family):
    model, water, masses = GIRDER.model(family), bemfem.Water(), GIRDER.masses()
    motions = model.rigid_motions()
    found = restoring(HULL, water, GirderShapes(model, np.array([*motions.values()]).T), masses)
    wanted = HULL.hydrostatics.stiffness(water, masses.centre, 2460e3, masses.centre)
    places = np.ix_(*[[NAMES.index(name) for name in motions]] * 2)
    assert found == pytest.approx(wanted[places], rel=1e-6, abs=1.0)


def test_modes_and_motions_have_one_roll_period():
    modes = bemfem.wet_modes(
        HULL,
        GIRDER,
        directions=["torsional"],
        torsional_nodes=[1],
        methods=["strip"],
        own_frequency=True,
    )
    natural = 2 * np.pi * modes["torsional"].rigid("strip", "frequency_hz")["roll"]
    omega = natural * np.linspace(0.8, 1.2, 41)
    waves = bemfem.seakeeping(HULL, omega, headings=90, girder=GIRDER, stations=5)
    assert omega[waves.amplitude("roll").argmax()] == pytest.approx(natural, rel=0.02)


def test_a_loading_that_contradicts_the_weights_warns():
    with pytest.warns(bemfem.ModelWarning, match="structure's masses give"):
        bemfem.loading_for(HULL, girder=GIRDER, centre_of_gravity=(30, 0, 2))
    with pytest.warns(bemfem.ModelWarning, match="left aside"):
        loading = bemfem.loading_for(HULL, girder=GIRDER.changed(weights=()))
    assert loading.mass == pytest.approx(2460e3)


def test_axial_modes_are_those_of_a_bar():
    bar = GIRDER.changed(weights=(), mass=41e3)
    modes = bemfem.wet_modes(HULL, bar, directions=["axial"], axial_nodes=[1, 2], methods=["dry"])
    speed = np.sqrt(206e9 * 0.5 / 41e3)
    assert modes.frequency_hz("axial") == pytest.approx([speed / 120, speed / 60], rel=1e-6)
