import math

import numpy as np
import pytest
from hypothesis import given, strategies as st

from bemfem.base.errors import InputError
from bemfem.base.messages import ModelWarning, collect
from bemfem.classical import kumai
from bemfem.classical.j_methods import Proportions, lewis
from bemfem.classical.lewis import LewisForm, area_limits, fit_along_hull


@given(beam=st.floats(0.1, 50), draught=st.floats(0.1, 20), fullness=st.floats(0, 1))
def test_the_outline_has_the_beam_draught_and_area_asked_for(beam, draught, fullness):
    least, greatest = area_limits(beam, draught)
    area = least + fullness * (greatest - least)
    y, z = LewisForm.fit(beam, draught, area).points(2001)
    assert (2 * y[-1], -z[0]) == pytest.approx((beam, draught))
    assert -2 * np.trapezoid(z, y) == pytest.approx(area, rel=1e-4)
    assert y.min() >= -1e-12 and z.max() <= 1e-12


@pytest.mark.parametrize(("beam", "draught"), [(4, 2), (10, 1), (1, 3), (0, 2)])
def test_an_ellipse_has_the_exact_added_masses(beam, draught):
    form = LewisForm.fit(beam, draught, math.pi / 4 * beam * draught)
    assert form.heave_added_mass(1000) == pytest.approx(1000 * math.pi / 8 * beam**2, abs=1e-9)
    assert form.sway_added_mass(1000) == pytest.approx(2000 / math.pi * draught**2)


def test_an_impossible_area_warns_and_keeps_the_beam_and_draught():
    with pytest.warns(ModelWarning, match="not 40 m²"):
        form = LewisForm.fit(4, 2, 40)
    assert (form.beam, form.draught, form.area) == pytest.approx((4, 2, area_limits(4, 2)[1]))
    with pytest.raises(InputError, match="draught"):
        LewisForm.fit(4, -2, 4)


def test_a_hull_warns_once_and_only_of_misfits_that_matter():
    for bulb, warnings in ((1.2, 0), (30.0, 1)):
        with collect() as messages:
            fit_along_hull([0, 20, 20, 0.1], [0, 8, 8, 2], [0, 150, 150, bulb])
        assert len(messages.warnings) == warnings


def test_added_rotary_inertia_of_a_half_circle():
    # dm = ρa² sin²β dβ at the depth a sin β.
    radius, height = 2.0, 0.7
    exact = radius**2 * (
        math.pi / 2 * height**2 + 8 / 3 * height * radius + 3 * math.pi / 8 * radius**2
    )
    circle = LewisForm(radius, 0, 0)
    assert kumai.added_rotary_inertia(circle, height, 1.0) == pytest.approx(exact, rel=1e-12)


def test_added_rotary_inertia_about_a_distant_axis_is_mass_times_lever_squared():
    form = LewisForm.fit(20, 8, 155)
    inertia = kumai.added_rotary_inertia(form, 1e7, 1025)
    assert inertia / 1e14 == pytest.approx(form.heave_added_mass(1025), rel=1e-5)


def test_kumais_factors():
    # Θ₁ without a parallel body is his fit to the heaving spheroid.
    assert kumai.form_factor(7, 1) == pytest.approx(lewis(Proportions(7, 1, 0.5), 0), abs=0.01)
    assert kumai.form_factor(7, 1, 7) == 1
    assert kumai.motion_factor(90, 10, 0.75) == pytest.approx(0.6)
    with pytest.warns(ModelWarning, match="too broad"):
        kumai.motion_factor(40, 10, 0.8)
    with pytest.raises(InputError, match="too broad"):
        kumai.motion_factor(20, 10, 0.8)
