import math

import pytest

from bemfem.base.errors import InputError
from bemfem.base.messages import collect
from bemfem.base.water import Water
from bemfem.vibration.estimates.solve import estimates

# Todd and Marwood's ship 15, with Prohaska's reading of its inertia to the promenade deck.
SHIP = {
    "units": "imperial",
    "length": 460,
    "beam": 66,
    "draught": 66 / 3.4,
    "depth": 43.5,
    "displacement": 10_300,
    "inertia": 1.05e6,
    "decks": [(51.5, 0.62), (60.5, 0.47)],
    "ship_type": "passenger",
    "virtual_inertia_factor": 2.235,
}


def test_the_formulas_in_the_papers_units():
    with collect() as messages:
        found = estimates(**SHIP).frequency_cpm
    depth_cubed = 43.5**3 * 0.38 + 51.5**3 * 0.15 + 60.5**3 * 0.47
    below = 10_300 * 460**3
    assert found["schlick"] == pytest.approx(143_500 * math.sqrt(1.05e6 / below))
    assert found["todd_inertia"] == pytest.approx(110_000 * math.sqrt(1.05e6 / 2.235 / below) + 29)
    parameter = math.sqrt(66 * depth_cubed / 2.235 / below)
    assert found["todd_depth"] == pytest.approx(46_500 * parameter + 27)
    assert not messages.warnings


def test_the_iteration_comes_near_todds_own_without_his_curves():
    assert estimates(**SHIP).frequency_cpm["todd_detailed"] == pytest.approx(109.3, rel=0.04)


def test_si_gives_the_same():
    metric = {name: SHIP[name] * 0.3048 for name in ("length", "beam", "draught", "depth")}
    metric |= {
        "units": "si",
        "displacement": 10_300 * 2240 * 0.45359237,
        "inertia": 1.05e6 / 144 * 0.3048**4,
        "decks": [(60.5 * 0.3048, 0.47), (51.5 * 0.3048, 0.62)],
    }
    assert estimates(**SHIP | metric).frequency_hz == pytest.approx(estimates(**SHIP).frequency_hz)


def test_a_box_is_a_uniform_bar():
    result = estimates(
        length=100, beam=16, draught=5, depth=8, displacement=8.2e6, inertia=9, youngs_modulus=2e11
    )
    mass = 8.2e4 * (1.2 + 16 / 15)
    exact = 4.730041**2 / (2 * math.pi) * math.sqrt(2e11 * 9 / (mass * 100**4))
    assert result.detailed.iteration.frequency == pytest.approx(exact, rel=1e-4)


def test_weight_at_the_ends_lowers_the_frequency():
    even, ends = (
        estimates(**SHIP, weight_curve=curve).frequency_hz["todd_detailed"]
        for curve in ([1, 1], [3, 1, 1, 1, 3])
    )
    assert ends < 0.95 * even


def test_without_inertia_only_the_depth_formula_is_given():
    assert list(estimates(**SHIP | {"inertia": None}).frequency_hz) == ["todd_depth"]


@pytest.mark.parametrize(
    ("change", "text"),
    [
        ({"length": 900, "displacement": 20_000}, "The length is 274.3 m"),
        ({"draught": 9, "displacement": 4500, "virtual_inertia_factor": None}, "Beam over draught"),
        ({"inertia": 63.0}, "in²ft²"),
        ({"youngs_modulus": 10e6}, "steel"),
        ({"ship_type": "destroyer"}, "merchant"),
        ({"water": Water(depth=10)}, "deep water"),
    ],
)
def test_outside_the_range_it_warns(change, text):
    with collect() as messages:
        estimates(**SHIP | change)
    assert any(text in warning for warning in messages.warnings)


@pytest.mark.parametrize(
    ("change", "text"),
    [
        ({"displacement": 1.03e7}, "block coefficient"),
        ({"depth": 15}, "draught"),
        ({"beam": math.nan}, "beam"),
        ({"inertia": 0}, "inertia"),
        ({"decks": [(8, 0.5)]}, "from the keel"),
        ({"decks": [(51.5, 62)]}, "share of the deck is 62"),
        ({"weight_curve": [0, 0]}, "weight curve"),
        ({"ship_type": "yacht"}, "tanker"),
        ({"units": "feet"}, "imperial"),
    ],
)
def test_bad_particulars_are_refused(change, text):
    with pytest.raises(InputError, match=text):
        estimates(**SHIP | change)
