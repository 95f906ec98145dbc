from pathlib import Path

import pytest

import bemfem


def test_a_catamaran_as_one_beam_warns_and_is_never_clear():
    file = Path(__file__).parents[2] / "meshes" / "catamaran_offsets.csv"
    hull = bemfem.read_hull(file, waterline=1.6)
    girder = bemfem.Girder(
        [0, 16, 40], mass=[8700, 8700, 1500], vertical_inertia=0.2, vertical_shear_area=0.01
    )
    with pytest.warns(bemfem.ModelWarning, match="move as one beam"):
        modes = bemfem.wet_modes(hull, girder, nodes=[2], methods=["dry"])
    assert any("between the hulls" in text for text in modes.unseen(1.0))
