"""The elastic ship in time, against Wagner, the frequency domain and the 3D solver."""

import numpy as np
import pytest

import bemfem
from bemfem.bem3d.limit.solve import solve_limit
from bemfem.seas.whipping.kernel import section_forces
from bemfem.seas.whipping.sections import MASS, Immersion
from validation.comparisons.whipping import (
    BARGE,
    BARGE_GIRDER,
    slam_over_wagner,
    small_wave_gap,
    step_order,
)

pytestmark = pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")

WATER = bemfem.Water()


def test_a_flat_wedge_slams_as_wagner_found():
    assert slam_over_wagner(2) == pytest.approx(1, rel=0.03)


def test_the_time_step_is_of_second_order():
    assert step_order() == pytest.approx(2, abs=0.15)


@pytest.mark.parametrize(("speed", "method"), [(0, "bem"), (5, "strip")])
def test_small_waves_give_the_moments_of_springing(speed, method):
    assert small_wave_gap(BARGE, BARGE_GIRDER, 7.0, speed, method) < 0.01


def test_a_low_sea_has_the_deviation_of_its_spectrum():
    sea, course = bemfem.SeaState(0.01, 7.0), {"method": "strip", "cuts": 40.0, "modes": 2}
    wanted = bemfem.seaway(bemfem.springing(BARGE, BARGE_GIRDER, speeds=3, **course), sea)
    record = bemfem.whipping(BARGE, BARGE_GIRDER, sea, 1200, speed=3, time_step=0.05, **course)
    found = record.elastic["bending_moment"].std()
    assert found == pytest.approx(wanted["bending_moment"].std.item(), rel=0.015)

    film = record.film()
    steps = np.searchsorted(record.time, film.time)
    for shown, x, name in (
        (film.sea, film.sea_x, "wave"),
        (film.rigid + film.bending, film.x, "deflection"),
    ):
        amidships = [np.interp(40, x, row) for row in shown]
        assert amidships == pytest.approx(record.elastic[name][steps].ravel(), abs=1e-3)


def test_a_hull_lifted_clear_loses_its_buoyancy_and_its_added_mass_in_3d():
    box = bemfem.box(30, 10, 1, panels=600)
    tables, whole = Immersion.of(box, WATER, np.empty(0), 0.0, walled=False), box.mesh().whole
    potential = solve_limit(box.mesh(), WATER, whole.normals[:, 2:]).potential[:, 0]
    added_mass = -WATER.density * (whole.normals[:, 2] * whole.areas) @ potential
    assert -tables.widths @ tables.tables[:, 0, MASS] == pytest.approx(added_mass, rel=0.04)

    count, levels = len(tables.x), tables.levels
    constants = np.array([WATER.density, WATER.gravity, 0, 0, 1, levels[0], levels[1] - levels[0]])
    found, lifted = np.zeros((3, count)), np.outer([3.0, 0, 0], np.ones(count))
    section_forces(tables.tables, constants, np.zeros((4, count)), lifted, found)
    weight = WATER.density * WATER.gravity * 10  # of a metre of draught, and linear theory takes 3
    assert found[0] - 3 * weight == pytest.approx(-weight, rel=0.01)


def test_flared_ends_make_a_ship_sag_harder_than_it_hogs():
    x, flare = np.repeat([0, 20, 60, 80], 3), [0, 2, 5] + [0, 5, 5] * 2 + [0, 2, 5]
    hull = bemfem.Hull.from_offsets(x, flare, [0, 0, 8] * 4, 3.0)
    mass = 1025 * hull.hydrostatics.volume / 80
    girder = bemfem.Girder([0, 80], mass=mass, vertical_inertia=1.0, vertical_shear_area=0.1)
    options = {"method": "strip", "cuts": [0, 40, 80], "modes": 2}
    record = bemfem.whipping(hull, girder, bemfem.Wave(4, 7.2), 100, **options)
    sagging, hogging = record.peaks("bending_moment", steady=True)
    assert sagging[1] > record.linear.size[1] > hogging[1]
    assert not sagging[[0, 2]].any()
    assert max(map(len, repr(record).splitlines())) <= 80


def test_a_record_that_diverges_is_stopped():
    with pytest.raises(bemfem.SolverError, match="diverges"):
        bemfem.whipping(BARGE, BARGE_GIRDER, ([0, 1, 2], [0, 1e11, 0]), x=70, method="strip")


def test_a_steep_sea_needs_topsides():
    with pytest.raises(bemfem.InputError, match="no topsides"):
        bemfem.whipping(bemfem.box(80, 10, 3, depth=3), BARGE_GIRDER, bemfem.Wave(3, 7))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("wave = { height = -1.0, period = 7.0 }", "height"),
        ("wave = { height = 12.0, period = 7.0 }", "would break"),
        ("wave = { height = 1.0, period = 7.0 }\ncuts = [61.0]", "off the hull"),
        ("duration = 3.0", "give one load"),
    ],
)
def test_bad_loads_are_refused(keys, words, dry_barge, command):
    status, _, errors = command("run", dry_barge(f"[whipping]\n{keys}\n"))
    assert status == 2 and words in " ".join(errors.split())
