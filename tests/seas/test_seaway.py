"""Statistics in irregular seas, against direct sums and closed forms."""

import math
from functools import cache

import numpy as np
import pytest

import bemfem
from bemfem.seas.seaway.fatigue import counted_rate, damage_rate
from bemfem.seas.seaway.lifetime import YEAR
from bemfem.seas.seaway.spectra import spread_shares

pytestmark = pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")

HULL = bemfem.box(80, 10, 3)
SEA = bemfem.SeaState(3.0, 8.0)
CURVE = bemfem.SNCurve(3, 12.0, 5, knee_cycles=1e7)


@cache
def motions(highest=2.0):
    omega = np.linspace(0.3, highest, 120)
    return bemfem.seakeeping(HULL, omega, speeds=8, headings=[0, 180])


def test_pierson_moskowitz_is_its_closed_form():
    omega, peak = np.linspace(0.3, 3, 20), 2 * np.pi / 8
    wanted = 5 / 16 * 3**2 * peak**4 / omega**5 * np.exp(-1.25 * (peak / omega) ** 4)
    assert bemfem.SeaState(3, 8, 1).density(omega) == pytest.approx(wanted, rel=1e-4)


def test_statistics_are_sums_over_the_waves_in_following_seas_too():
    omega, met = motions().conditions.omega, motions().conditions.encounter[0]
    assert met[0].min() < 0 < met[0].max()
    spectrum = motions().amplitude("pitch")[0] ** 2 * SEA.density(omega)
    variance = np.trapezoid(spectrum, omega)
    period = 2 * np.pi * np.sqrt(variance / np.trapezoid(spectrum * met**2, omega))
    table = bemfem.WaveSpectrum(omega, SEA.density(omega))
    found = bemfem.seaway(motions(), [SEA, table], duration=3600)["pitch"]
    for sea in range(2):
        assert found.std[sea, 0] == pytest.approx(np.sqrt(variance), rel=0.003)
        assert found.mean_period[sea, 0] == pytest.approx(period, rel=0.003)
    greatest = np.sqrt(2 * variance * np.log(3600 / period))
    assert found.maximum[0, 0] == pytest.approx(greatest, rel=0.003)


def test_spreading_has_the_moments_of_cos_squared():
    headings = np.arange(0.0, 181, 15)
    along = spread_shares(headings, 2) @ np.cos(np.radians(headings)) ** 2
    assert along[[0, 6, 12]] == pytest.approx([0.75, 0.25, 0.75])


def test_a_life_in_one_sea_is_a_long_sea_state():
    scatter = bemfem.Scatter([1.0, 3.0], [8.0], [[0], [7]])
    life = {"scatter": scatter, "years": 2, "heading_weights": [0, 1]}
    found = bemfem.seaway(motions(), SEA, duration=2 * YEAR, **life)["heave"]
    assert found.long_term[0] == pytest.approx(found.maximum[0, 0, 1])


def test_missing_frequencies_are_warned_of():
    with pytest.warns(bemfem.ModelWarning, match="waves shorter than those of 0.7 rad/s"):
        bemfem.seaway(motions(0.7), SEA)


def test_narrow_band_damage_is_the_mean_over_rayleigh_ranges():
    ranges, std = np.linspace(0, 300, 30001), 15.0
    density = ranges / (4 * std**2) * np.exp(-(ranges**2) / (8 * std**2))
    wanted = np.trapezoid(density * CURVE.damage(ranges), ranges) / (2 * math.pi)
    assert damage_rate(np.full(4, std**2), CURVE) == pytest.approx(wanted, rel=1e-4)


def test_broad_band_damage_is_that_by_rainflow_counting():
    omega = np.linspace(0.3, 4, 800)
    variances = np.exp(-(((omega - 0.6) / 0.12) ** 2)) + 0.3 * np.exp(-(((omega - 3) / 0.08) ** 2))
    variances *= 20**2 / variances.sum()
    moments = np.array([variances @ omega**order for order in (0, 1, 2, 4)])
    counted, _ = counted_rate(omega, variances, CURVE)
    narrow = CURVE.rayleigh_damage(np.array(20.0)) * np.sqrt(moments[2] / moments[0]) / (2 * np.pi)
    assert damage_rate(moments, CURVE) == pytest.approx(counted, rel=0.12)
    assert narrow > 1.3 * counted


@pytest.mark.parametrize(
    "text",
    [
        "Hs / Tz,6,8\n1,10,20\n3,,5\n",
        "Tz / Hs;1;3\n6;10;0\n8;20;5\n",
        "North Sea\nHs \\ Tz,5-7,7-9,Sum\n0-2,10,20,30\n2-4,-,5,5\nTotal,10,25,35\n",
        "Hs,Tz,count\n1,6,10\n1,8,20\n3,8,5\n",
    ],
)
def test_scatter_diagrams_are_read_as_people_keep_them(text, tmp_path):
    (path := tmp_path / "scatter.csv").write_text(text)
    found = bemfem.read_scatter(path)
    assert (list(found.heights), list(found.periods)) == ([1, 3], [6, 8])
    assert (found.period, found.occurrences.tolist()) == ("zero-crossing", [[10, 20], [0, 5]])


def test_a_spectrum_in_hertz_keeps_its_height(tmp_path):
    (path := tmp_path / "sea.csv").write_text("frequency [Hz],density\n0.05,0\n0.1,10\n0.25,0\n")
    found = bemfem.read_spectrum(path)
    assert (found.significant_height, found.peak_period) == pytest.approx((4, 10))


def test_the_rules_tables_are_read(data):
    scatter = bemfem.read_scatter(data / "rules/iacs_rec34_rev2_Hs_T0m1.csv", "energy")
    assert scatter.occurrences.sum() == pytest.approx(1e5, rel=1e-4)
    curve = bemfem.read_sn_curve(data / "rules/dnv_sn_curve_D.csv", "D")
    assert curve.strength(2e6) == pytest.approx((10**12.164 / 2e6) ** (1 / 3))


@pytest.mark.parametrize(
    ("keys", "scatter", "words"),
    [
        ("significant_height = [-2.0]\npeak_period = [8.0]", "", "significant_height"),
        ("significant_height = [2.0, 3.0]\npeak_period = [8.0, 9.0, 7.0]", "", "one of each"),
        ('scatter = "scatter.csv"', "Hs / Tp,6,8\n1,0,0\n", "is empty"),
        ('scatter = "scatter.csv"', "Hs / Tp,6,8\n", "is empty"),
        ('scatter = "scatter.csv"', "Hs / Tp,#REF!,6,8\n1,7,2,3\n", "not a period"),
        ('scatter = "scatter.csv"', "Hs,6,8\n1,2,3\n", "which period"),
    ],
)
def test_bad_seas_are_refused(keys, scatter, words, dry_barge, command):
    folder = dry_barge(f"[springing]\n[seaway]\n{keys}\n")
    (folder / "scatter.csv").write_text(scatter)
    status, _, errors = command("run", folder)
    assert status == 2 and words in " ".join(errors.split())
