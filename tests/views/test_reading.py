"""Results as a client reads them: conclusions, units, and tables that fit."""

import math

import numpy as np
import pytest

import bemfem
from bemfem.base.figures import figures, quantity
from bemfem.base.result import Column, Table, in_row_units
from bemfem.cli.tables import show_table
from bemfem.seas.seakeeping.periods import natural_periods
from bemfem.vibration.overview import Afloat, Overview

HULL = bemfem.box(60, 10, 4, panels=200)
STIFFNESS = {"vertical_inertia": 3.0, "vertical_shear_area": 0.1}


@pytest.fixture(scope="module")
def modes():
    return bemfem.wet_modes(HULL, bemfem.Girder([0, 60], mass=41e3, **STIFFNESS), nodes=[2, 3])


def test_a_reader_gets_knots_periods_and_meganewtons():
    columns = [
        Column("Speed", "m/s", [18 * 1852 / 3600]),
        Column("omega", "rad/s", [math.tau / 8]),
        Column("moment", "N m/m", [1.883e8]),
        Column("inertia", "kg m²", [2.5e12]),
        Column("velocity", "m/s", [2.0]),
    ]
    read = Table("t", "", columns).for_reader()
    assert [c.unit for c in read.columns] == ["kn", "rad/s", "s", "MN m/m", "10⁹ t m²", "m/s"]
    assert read.rows() == [("18", "0.7854", "8", "188.3", "2.5", "2")]
    mixed = [Column("what", "", ["moment [N m]", "heave [m]"]), Column("peak", "", [2e7, 2e3])]
    assert [list(c.values) for c in in_row_units(mixed, "what", ["peak"])] == [
        ["moment [MN m]", "heave [m]"],
        [20, 2e3],
    ]
    assert figures([1.883e8, 3.603, 1e-12]) == ["188,300,000", "3.603", "0"]
    assert figures([2.5e-5]) == ["0.000025"] and quantity(950.0, "kg") == "950 kg"


def test_a_wide_table_is_split_and_loses_nothing(capsys):
    names = Column("place", "", [f"a very long name for the place numbered {n}" for n in (1, 2)])
    numbers = [Column(f"level {n}", "mm", [1000.5 + n, 2000.5 + n], ".1f") for n in range(30)]
    show_table(Table("t", "Wide", [names, *numbers]), ["laden"])
    printed = capsys.readouterr().out
    assert max(map(len, printed.splitlines())) <= 80 and "Wide (laden)" in printed
    assert all(text in printed.split() for column in numbers for text in column.texts())
    assert printed.count("place") > 3  # each part names its rows


@pytest.mark.parametrize(("shift", "tone"), [(1.0, "bad"), (1.1, "unsure"), (0.6, "good")])
def test_each_outcome_has_its_tone_and_marks(modes, shift, tone):
    """The three-node mode may be a tenth lower than found, so 10% above it is still in doubt."""
    service = 60 * modes.frequency_hz()[1] / shift
    speeds = {"shaft_speed": [0.5 * service, 1.3 * service], "service_speed": service}
    if tone == "good":
        service = speeds["service_speed"] = 40 * modes.frequency_hz()[1]
        speeds["shaft_speed"] = [0.9 * service, 1.7 * service]
    load, place = bemfem.Excitation(x=0.0, order=1, force=1e4), bemfem.Place("bow", 60.0)
    free = bemfem.forced_response(modes, [load], damping_ratio=0.01, places=[place], **speeds)
    peak = free.curves["design", "vertical", "bow"]["velocity_mm_s"].max()
    place = bemfem.Place("bow", 60.0, velocity_mm_s=0.6 * peak)
    response = bemfem.forced_response(modes, [load], damping_ratio=0.01, places=[place], **speeds)
    assert [said.tone for said in response.conclusions()] == [tone]
    assert response.tables()[0].marks[0] == ("bad" if tone == "bad" else "unsure")
    resonance = bemfem.resonance(modes, margin=0.05, **speeds)
    # Horizontal modes are unknown, so this girder is never called clear.
    assert resonance.conclusions()[0].tone == ("bad" if tone == "bad" else "unsure")
    table = resonance.tables()[0]
    marks = [
        m for m, row in zip(table.marks, table.rows(), strict=True) if "3-node vertical" in row
    ]
    assert marks == ["plain" if tone == "good" else tone]
    tags = [curve.tag for curve in resonance.charts()[0].plots[0].curves if curve.tag]
    assert any(tag.startswith("3-node vertical") for tag in tags)


def test_gm_is_given_only_where_the_weights_have_heights():
    def overview(z):
        cargo = bemfem.Weight("cargo", 2.16e6, 0, 60, z=z)
        girder = bemfem.Girder(
            [0, 60], mass=[0, 1e4], neutral_axis=3.0, weights=[cargo], **STIFFNESS
        )
        return Overview({"laden": Afloat(HULL, girder)})

    metacentre, centre = 4 / 2 + 10**2 / (12 * 4), (2.16 * 2.0 + 0.3 * 3.0) / 2.46
    assert overview(2.0).stability["laden"].gm == pytest.approx(metacentre - centre)
    assert math.isnan(overview(None).stability["laden"].gm)
    assert "unstable" in overview(6.0).conclusions()[0].headline
    assert [row[:2] + row[4:5] for row in overview(2.0).tables()[1].rows()] == [
        ("the girder's own", "300.0", "40.00"),
        ("cargo", "2,160.0", "30.00"),
        ("in all", "2,460.0", "31.22"),
    ]


@pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")
def test_the_natural_period_of_roll_is_where_the_ship_rolls_most():
    omega = np.linspace(0.3, 1.2, 91)
    found = bemfem.seakeeping(HULL, omega=omega, headings=[90], stations=7)
    period = natural_periods(found, next(iter(found.motions)))["roll"]
    peak = omega[found.amplitude("roll")[0, 0].argmax()]
    assert not period.bound and math.tau / period.seconds == pytest.approx(peak, abs=0.01)


def test_compare_takes_the_flags_of_run(command):
    flags = [
        {w for w in command(verb, "--help")[1].split() if w[:2] == "--"}
        for verb in ("run", "compare")
    ]
    assert flags[0] == flags[1] and "--threads" in flags[1]
