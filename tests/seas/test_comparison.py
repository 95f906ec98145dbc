import math

import numpy as np
import pytest

import bemfem
from bemfem.seas.comparison.pairs import Axis

pytestmark = pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")
SPHEROID = bemfem.ellipsoid(80, 10, 5, panels=1500)


@pytest.fixture(scope="module")
def spheroid():
    return bemfem.compare(SPHEROID, [0.5, 1.5], nodes=[2])


def test_added_mass_along_a_spheroid_follows_lamb(spheroid):
    """Every section has the same share of its strip value: Lamb's transverse coefficient."""
    e = math.sqrt(1 - (10 / 80) ** 2)
    beta = 1 / e**2 - (1 - e**2) / (2 * e**3) * math.log((1 + e) / (1 - e))
    pair = spheroid["along_length", "heave"]
    assert pair.strip.sum() * 4 == pytest.approx(1025 * math.pi / 3 * 80 * 25, rel=3e-3)
    assert (pair.bem / pair.strip)[2:-2] == pytest.approx(beta / (2 - beta), rel=0.015)


def test_the_verdict_says_where_they_agree(spheroid):
    rows = {row[0]: row[1] for row in spheroid.tables()[0].rows()}
    assert rows["Heave damping"] == "1.5 rad/s"
    assert rows["Added mass in vibration (J)"] == "nowhere"
    assert "Roll at 180°" not in rows


def test_runs_are_put_in_words():
    axis = Axis("Omega", "rad/s", np.arange(1.0, 7.0))
    assert axis.spans(np.array([1, 0, 0, 1, 1, 1], bool)) == "1, 4 to 6 rad/s"
    assert axis.spans(np.ones(6, bool)) == "everywhere"


def test_a_girder_adds_wet_frequencies_and_wave_loads():
    hull = bemfem.box(100, 10, 4, panels=1000)
    girder = bemfem.Girder([0, 100], mass=41000, vertical_inertia=5, vertical_shear_area=50)
    result = bemfem.compare(hull, [0.8], girder=girder, nodes=[2, 3])
    frequency, j = result["modes", "frequency_hz"], result["modes", "j"].bem
    added = result["along_length", "heave"].strip[0]
    ratio = np.sqrt((41000 + added) / (41000 + j * added))
    assert frequency.bem / frequency.strip == pytest.approx(ratio, rel=0.005)
    wanted = bemfem.springing(hull, girder, 0.8, cuts=50).amplitude("bending_moment", rigid=True)
    assert result["loads", "bending_moment_180"].bem == pytest.approx(wanted.ravel(), rel=0.005)
