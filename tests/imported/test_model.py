"""A model from arrays: its mass, its rigid modes, its units, and its modes at any point."""

import numpy as np
import pytest

import bemfem
from bemfem.base.messages import collect
from bemfem.geometry.motions import rigid_displacement
from bemfem.structure.seam import on_girder
from tests.imported.models import GIRDER, arrays, barge, barge_plates, model, plating

pytestmark = pytest.mark.filterwarnings("error::bemfem.ModelWarning")

POINTS = np.random.default_rng(1).uniform([0, -5, 0], [60, 5, 6], (40, 3))
BODY = bemfem.Loading(2460e3, (30, 0, 2), model().masses().gyradii)


def same_modes(one, other):
    found, wanted = (m.dry_modes().displacement(POINTS) for m in (one, other))
    assert one.frequency_hz == pytest.approx(other.frequency_hz)
    assert found == pytest.approx(wanted, abs=2e-3 * np.abs(wanted).max())


def test_rigid_modes_give_the_mass_of_a_file_without_any():
    masses = model(masses=None).masses()
    assert masses.mass.sum() == pytest.approx(2460e3, rel=1e-5)
    assert masses.centre == pytest.approx([30, 0, 2], abs=1e-4)
    assert masses.gyradii == pytest.approx(BODY.gyradii, rel=1e-4)
    assert model(masses=None).masses([20.0]) is None


def test_rigid_motions_are_exact_even_off_the_model():
    points = 3 * POINTS - 20
    found = model().dry_modes().displacement(points)[..., :6]
    wanted = rigid_displacement(points, BODY.centre_of_gravity).transpose(0, 2, 1)
    assert found * np.sqrt(np.diag(BODY.inertia)) == pytest.approx(wanted, abs=1e-4)


@pytest.mark.parametrize("source", [{}, {"masses": None, "loading": BODY, "modal_masses": 1}])
def test_rigid_modes_that_were_left_out_are_made(source):
    same_modes(model(barge(rigid=False), **source), model())


def test_modes_of_any_scale_are_brought_to_unit_mass():
    keys = barge()
    sizes = np.abs(keys["modes"]).max(axis=(1, 2))
    keys["modes"] = keys["modes"] / sizes[:, None, None]
    same_modes(model(keys, masses=None, modal_masses=sizes**-2.0), model())
    with pytest.warns(bemfem.ModelWarning, match="scaled by the nodal masses"):
        same_modes(model(keys), model())
    with pytest.raises(bemfem.InputError, match="scaled to a size of 1"):
        model(keys, masses=None)


def test_rigid_modes_may_be_written_a_little_off_their_nodes():
    keys = barge()
    modes, stiffened = keys["modes"].copy(), np.abs(keys["points"][:, 1]) < 1
    turns = np.linalg.lstsq(np.c_[keys["points"], np.ones(len(stiffened))], modes[:6, :, 1].T)[0]
    modes[:6, stiffened, 1] += 0.8 * turns[2][:, None]  # as if 0.8 m higher
    with pytest.warns(bemfem.ModelWarning, match="off a rigid motion"):
        found = model(keys, modes=modes, masses=None)
    assert found.frequency_hz == pytest.approx(model().frequency_hz)
    assert found.masses().mass.sum() == pytest.approx(2460e3, rel=0.005)


def test_unit_mass_is_never_assumed_in_silence():
    with pytest.warns(bemfem.ModelWarning, match="that is assumed"):
        model(barge(rigid=False), masses=None, loading=BODY)


@pytest.mark.parametrize(
    ("units", "metres", "kilograms", "seconds"),
    [("mm t", 1e-3, 1e3, 1), ("in lbf", 0.0254, 175.1268, 1), ("mm kg ms", 1e-3, 1, 1e-3)],
)
def test_units_and_axes(units, metres, kilograms, seconds):
    keys = barge()
    turn = np.array([[0, 0, -1], [-1, 0, 0], [0, 1, 0]])  # the bow is −z, and y is up
    own = {
        "points": keys["points"] @ turn / metres,
        "modes": keys["modes"] @ turn * np.sqrt(kilograms),
        "masses": keys["masses"] / kilograms,
        "frequency_hz": keys["frequency_hz"] * seconds,
    }
    same_modes(model(keys | own, units=units, bow="-z", up="y"), model())
    if units == "mm t":
        with pytest.warns(bemfem.ModelWarning, match="millimetres and tonnes"):
            same_modes(model(keys | own, bow="-z", up="y"), model())
    else:
        with pytest.raises(bemfem.InputError, match="Give its `units`"):
            model(keys | own)


def test_a_symmetric_half_is_completed():
    keys, symmetric = barge(rigid=False), model()
    port = keys["points"][:, 1] >= 0
    quads = keys["cells"]["quad"]
    half = {
        "points": keys["points"][port],
        "cells": {"quad": (np.cumsum(port) - 1)[quads[port[quads].all(axis=1)]]},
        "masses": keys["masses"][port],
        "modes": np.sqrt(2) * keys["modes"][:, port],
    }
    half["modes"][:, :, 1] = 1e-5 * half["points"][:, 1] * (half["points"][:, 2] == 6)
    with pytest.warns(bemfem.ModelWarning, match="symmetric half"):
        whole = model(keys | half)
    assert len(whole.points) == len(port) and whole.masses().mass.sum() == pytest.approx(2460e3)
    found, wanted = (m.dry_modes().displacement(POINTS)[:, 2, -6:] for m in (whole, symmetric))
    assert found == pytest.approx(wanted, abs=0.03 * np.abs(wanted).max())
    assert "antisymmetric" in whole.unseen(1.0)[0] and "horizontal" not in whole.families["coupled"]


def test_sections_and_their_loads_are_those_of_the_beam():
    dry, beam = model().dry_modes(count=2), GIRDER.dry_modes("vertical", 6)
    x = np.array([11.0, 25.0, 47.0])
    for quantity in (
        lambda modes: modes.displacement(on_girder(x))[:, 2],
        lambda modes: modes.rotation(on_girder(x))[:, 1],
        lambda modes: modes.section_loads(x)["vertical_bending_moment"],
        lambda modes: modes.momentum(x)[:, 2],
    ):
        found, wanted = quantity(dry)[:, -2:], quantity(beam)[:, -6:-4]
        assert found == pytest.approx(wanted, abs=0.03 * np.abs(wanted).max())
    names = [(d.name, d.direction) for d in dry.describe(np.eye(8)[:, 6:])]
    assert names == [("2-node", "vertical"), ("3-node", "vertical")]


def test_a_large_curved_face_is_found_among_small_ones():
    shells = plating(((0, 0.4, 0.01), (8, 0, 0), (0, 0, 1), 40, 5), quadratic=True)
    shells.add(lambda s, t: (8 * s + t, 8 * t, 0.0), 1, 1)
    points, cells = arrays(shells)

    def field(at):
        return 0.01 * np.c_[at[:, 2], 0 * at[:, 0], 1 + at[:, 0] * at[:, 1] - at[:, 1] ** 2]

    made = bemfem.FiniteElementModel(
        points, cells, [field(points)], [1.0], modal_masses=1, supported=True, units="m kg"
    )
    inside = np.c_[np.random.default_rng(0).uniform([1, 0], [8, 1], (30, 2)), np.zeros(30)]
    found = made.dry_modes().displacement(inside)[..., 0]
    assert found == pytest.approx(field(inside), abs=1e-6)


def spoiled(keys, what):
    modes, hertz = keys["modes"].copy(), keys["frequency_hz"].copy()
    noise = np.random.default_rng(0).permutation(modes.shape[1])
    holed = modes.copy()
    holed[7, 5] = np.nan
    return {
        "none": {"modes": [], "frequency_hz": []},
        "complex": {"modes": modes * np.exp(0.01j * keys["points"][:, :1])},
        "short": {"modes": modes[:, 1:]},
        "holed": {"modes": holed},
        "shuffled": {"modes": modes[:, noise], "masses": None},
        "shuffled and held": {"modes": modes[6:, noise], "frequency_hz": hertz[6:]}
        | {"masses": None, "supported": True},
        "frequencies": {"frequency_hz": hertz[1:]},
        "no rigid": {"modes": modes[6:], "frequency_hz": hertz[6:], "masses": None},
        "some rigid": {"modes": modes[2:], "frequency_hz": hertz[2:], "masses": None},
        "only rigid": {"modes": modes[:6], "frequency_hz": hertz[:6]},
        "rigid scale": {"modes": modes * np.arange(1, 13)[:, None, None], "masses": None},
        "elastic scale": {"modes": modes * np.repeat([1, 30], 6)[:, None, None], "masses": None},
        "twice": {"modes": modes[[*range(7), 6]], "frequency_hz": hertz[[*range(7), 6]]},
        "stated": {"modal_masses": 2.0},
        "beams": {"cells": {"line": [[0, 1]]}},
        "from one": {"cells": {"quad": keys["cells"]["quad"] + 1}},
        "units": {"units": "mm"},
    }[what]


@pytest.mark.parametrize(
    ("what", "message"),
    {
        "none": "no modes",
        "complex": "is complex",
        "short": "mesh that the modes were found on",
        "holed": "no finite displacement at 1 of",
        "shuffled": "mesh is that of these results",
        "shuffled and held": "jump about",
        "frequencies": "12 modes and 11 frequencies",
        "no rigid": r"Solve again from zero frequency, or give the mass",
        "some rigid": "4 of them are among its modes",
        "only rigid": "all 6 modes are rigid",
        "rigid scale": "in one direction",
        "elastic scale": "first elastic mode has a modal mass",
        "twice": "modes 7 and 8 overlap",
        "stated": "stated modal mass",
        "beams": "no shells or solids",
        "from one": "Count the points from 0",
        "units": "a mass or a force",
    }.items(),
)
def test_refusals(what, message):
    keys = barge(barge_plates(rows=12))
    with pytest.raises(bemfem.InputError, match=message), collect():
        model(keys | spoiled(keys, what))
