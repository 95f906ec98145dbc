"""Wet modes of models, against an exact solution and against the girder that they came from."""

import numpy as np
import pytest
from scipy.special import eval_legendre

import bemfem
from bemfem.base.messages import collect
from bemfem.formats.exports.vtk import read_field, write_field
from tests.imported.models import GIRDER, HULL, arrays, barge, model
from validation.shell_models import Shells

pytestmark = pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")


@pytest.fixture(scope="module")
def both():
    with collect():
        beam = bemfem.wet_modes(HULL, GIRDER, nodes=[2, 3], methods=["bem"])
        return bemfem.wet_modes(HULL, model()), beam


def test_a_sphere_of_few_curved_elements_has_its_exact_added_mass():
    """A normal velocity Pₙ on a sphere of radius a carries ρ a ∫ Pₙ² dS / (n + 1)."""
    shells = Shells(1, 1, 0, 1)
    for pole in (1, -1):
        shells.add(
            lambda s, t, up=pole: (
                np.cos(np.pi * t / 2) * np.cos(2 * np.pi * s),
                np.cos(np.pi * t / 2) * np.sin(2 * np.pi * s),
                up * np.sin(np.pi * t / 2),
            ),
            12,
            5,
        )
    normals, cells = arrays(shells)
    orders = np.array([2, 3])
    modes = [eval_legendre(n, normals[:, 2:]) * normals for n in orders]
    sphere = bemfem.FiniteElementModel(
        normals - [0, 0, 30], cells, modes, [100, 200], modal_masses=100, supported=True
    )
    found = bemfem.model_modes(bemfem.model_hull(sphere, panels=1000), sphere)
    added = 1025 * 4 * np.pi / (2 * orders + 1) / (orders + 1) / 100
    miss = np.abs(found.frequency_hz() * np.sqrt(1 + added) / [100, 200] - 1)
    assert miss.max() < 0.005
    assert found.hull.hydrostatics.volume == pytest.approx(4 * np.pi / 3, rel=0.003)


def test_a_model_of_a_beam_has_the_beam_s_wet_modes(both):
    plates, beam = both
    assert plates.frequency_hz()[:2] == pytest.approx(beam.frequency_hz(), rel=0.005)
    heave = beam["vertical"].rigid("bem", "frequency_hz")["heave"]
    assert plates.summary()["rigid_hz"]["heave"] == pytest.approx(heave, rel=0.002)
    assert plates.names[:2] == ["2-node vertical", "3-node vertical"]
    assert plates.made_of[0]["7"] > 0.9


def test_roll_is_restored_alike_with_and_without_nodal_masses(both):
    gm = 2 + 10**2 / 12 / 4 - 2
    for found in (both[0], bemfem.model_modes(HULL, model(masses=None))):
        assert found.modes.spring[3, 3] == pytest.approx(9.81 * gm / 5**2, rel=1e-4)


def test_the_basis_error_covers_what_more_modes_change(both):
    keys = barge()
    few = model(keys, modes=keys["modes"][:9], frequency_hz=keys["frequency_hz"][:9])
    with collect() as said:
        found = bemfem.model_modes(HULL, few)
    change = found.frequency_hz()[0] / both[0].frequency_hz()[0] - 1
    assert 0 < change < found.errors["basis"][0] and np.isnan(found.errors["basis"][-1])
    assert any("Too few dry modes" in text for text in said.warnings)


def test_resonance_and_response_are_the_beam_s(both):
    speeds = {"shaft_speed": (20, 110), "service_speed": 100}
    plates, beam = (bemfem.resonance(found, **speeds).crossings[0] for found in both)
    assert (plates.mode, plates.direction) == (beam.mode, beam.direction)
    assert plates.critical_speed == pytest.approx(beam.critical_speed, rel=0.005)
    assert plates.critical_band == pytest.approx(np.multiply(plates.critical_speed, [0.9, 1.1]))
    loads = [bemfem.Excitation(x=4, order=1, force=1e4)]
    places = [bemfem.Place("middle", 30, velocity_mm_s=1, bending_moment=1)]
    plates, beam = (
        [r.worst for r in response.readings if (r.place, r.direction) == ("middle", "vertical")]
        for response in (
            bemfem.forced_response(found, loads, damping_ratio=0.02, places=places, **speeds)
            for found in both
        )
    )
    assert len(beam) == 2 and plates == pytest.approx(beam, rel=0.03)


def test_a_stored_field_holds_the_whole_model(both, tmp_path):
    field = both[0].fields()[0]
    stored = read_field(tmp_path / "a.vtu", write_field(field, tmp_path / "a.vtu"))
    assert stored.pressure == pytest.approx(field.pressure, rel=1e-6)
    assert stored.vertices[stored.faces] == pytest.approx(field.vertices[field.faces], abs=1e-5)
    assert stored.model.vertices[:, 2].max() == 2 and len(stored.model.faces) == 324
    wanted = field.model.displacement[field.model.faces]
    assert stored.model.displacement[stored.model.faces] == pytest.approx(wanted)


@pytest.mark.parametrize(
    "hull",
    [
        bemfem.box(66, 10, 4, panels=100),
        bemfem.box(40, 10, 4, panels=100),
        bemfem.box(60, 8, 4, panels=100),
    ],
)
def test_a_hull_of_another_shape_is_refused(hull):
    with pytest.raises(bemfem.InputError, match="do not coincide"):
        bemfem.model_modes(hull, model())


def test_without_nodal_masses_a_model_springs_but_has_no_loads():
    keys = {"omega": [1.0], "headings": [180], "cuts": [30.0], "damping_ratio": 0.02}
    with collect() as said:
        found, wanted = (
            bemfem.springing(HULL, made, **keys).summary() for made in (model(masses=None), model())
        )
    assert np.ravel(found["deflection"]["amplitude"]) == pytest.approx(
        np.ravel(wanted["deflection"]["amplitude"]), rel=0.01
    )
    assert "bending_moment" not in found and any("not its loads" in w for w in said.warnings)


def test_a_girder_s_options_are_not_passed_over():
    with pytest.raises(bemfem.InputError, match="whatever the nodes"):
        bemfem.wet_modes(HULL, model(), nodes=[2])
