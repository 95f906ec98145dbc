"""Numbers with units, draughts, deductions and weights that cannot be meant."""

import numpy as np
import pytest

import bemfem
from bemfem.base.messages import collect
from bemfem.case.run import open_case

ITEM = '[conditions.a]\nitems = [{{ name = "ore", mass = {}, start = 10, end = "100 ft" }}]\n'


def test_a_number_may_have_its_unit(barge):
    changes = [("length = 60.0", 'length = "60000 mm"')]
    inputs = open_case(barge(ITEM.format('"230 t"') + '[water]\ndensity = "1 t/m3"', changes))
    (ore,) = inputs.girder.weights
    assert (ore.mass, ore.end, inputs.hull.length) == pytest.approx((230e3, 30.48, 60))
    assert inputs.water.density == pytest.approx(1000)


@pytest.mark.parametrize(
    ("mass", "said"),
    [('"230 m"', "cannot be converted"), ('"2,300 t"', "thousands"), ('"230"', "with a unit")],
)
def test_a_doubtful_quantity_is_refused(barge, mass, said):
    with pytest.raises(bemfem.InputError, match=rf"line \d+, conditions.a.items.1.mass.*{said}"):
        open_case(barge(ITEM.format(mass)))


def test_python_has_the_checks_of_the_case():
    assert bemfem.PointMass(np.float32(2), np.int64(3)).mass == 3.0
    with pytest.raises(bemfem.InputError, match='height of the tier "poop" is -2'):
        bemfem.Tier("poop", 0, 10, 8, -2, 0.1, 0.01)


def test_draughts_fix_the_waterline(barge):
    hull = open_case(barge("[conditions.a]\ndraught_aft = 4.5\ndraught_fore = 3.0")).hull
    assert hull.plane.height([0, 60]) == pytest.approx([4.5, 3.0])
    assert hull.hydrostatics.volume == pytest.approx(600 * 3.75)
    with pytest.raises(bemfem.InputError, match="one draught"):
        open_case(barge("[conditions.a]\ndraught_aft = 4.5"))


@pytest.mark.parametrize(
    ("mass", "said"), [("230", "if these are tonnes"), ('"-900 t"', "deductions leave")]
)
def test_unlikely_weights_are_questioned(barge, mass, said):
    with collect() as messages:
        open_case(barge(ITEM.format(mass))).built("conditions")
    assert any(said in text for text in messages.warnings)
    with collect() as messages:
        open_case(barge(ITEM.format('"-230 t"'))).built("conditions")
    assert not messages.warnings


def test_kilograms_typed_as_tonnes_are_refused(barge):
    with pytest.raises(bemfem.InputError, match="kilograms"):
        open_case(barge(ITEM.format('"230000 t"'))).built("conditions")
