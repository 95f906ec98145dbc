"""Other people's hulls give their volumes, and solve."""

import math

import numpy as np
import pytest

from bemfem.base.messages import collect
from bemfem.base.water import Water
from bemfem.bem3d.limit.solve import solve_limit
from bemfem.formats.hulls.reader import read_hull


def prism(sides, radius, height):
    return sides / 2 * math.sin(2 * math.pi / sides) * radius**2 * height


# Volumes as the files' sources state them, or of the prisms that their panels form.
STATED = {
    "hulls/tanker.gdf": (92_312, {}),
    "hulls/s175.mgf": (24_610 / 1.025, {"waterline": 9.5}),
    "hulls/s175_offsets.csv": (24_610 / 1.025, {"waterline": 9.5}),
    "hulls/barge.gdf": (80 * 10 * 5, {"panels": 1000}),
    "hulls/cylinder_with_lid.gdf": (prism(48, 0.35, 0.63), {}),
    "hulls/DTC-scaled.stl.gz": (173_400, {"scale": 59.407, "waterline": 14.5}),
    "hulls/wigley.stl.gz": (0.002769, {}),
    "hulls/kcs.iges": (1.649, {"bow": "-x"}),
    "hulls/hydrostar_Ship.hst": (4 * 26_321, {}),
    "formats/cylinder2.msh": (prism(16, 1, 0.5), {}),
    "formats/cylinder4.msh": (prism(16, 1, 0.5), {}),
    "formats/nemoh_Cylinder.dat": (prism(24, 5, 10), {}),
    "formats/hams_cylinder.pnl": (math.pi * 0.5, {}),
}
# With no stated volume: a range for the block coefficient.
UNSTATED = {
    "hulls/series_60.iges": ((0.55, 0.62), {"bow": "-x"}),
    "hulls/yacht_geomet.out": ((0.35, 0.5), {"waterline": 0.9652}),
    "hulls/boat_200.mar": ((0.3, 0.7), {}),
}


@pytest.mark.parametrize("name", STATED | UNSTATED)
def test_a_hull_gives_its_volume_and_solves(data, name):
    expected, options = (STATED | UNSTATED)[name]
    with collect() as messages:
        hull = read_hull(data / name, **options)
    assert not messages.warnings
    volume = hull.hydrostatics.volume
    if name in STATED:
        assert volume == pytest.approx(expected, rel=0.005)
    else:
        assert expected[0] < hull.hydrostatics.block_coefficient < expected[1]

    mesh = hull.mesh(None if hull.ready else 1000)
    whole = mesh.whole
    assert np.einsum("p,px,px->x", whole.areas, whole.normals, whole.centres) == pytest.approx(
        [volume] * 3, rel=0.02
    )
    heave = solve_limit(mesh, Water(), whole.normals[:, 2:]).added_mass[0, 0]
    # Strips of flat plate, π ρ B² / 8 each, give the order of the added mass in heave.
    beams = [s.waterline_beam for s in hull.sections(np.linspace(hull.aft, hull.fore, 41))]
    plates = math.pi / 8 * Water.density * np.mean(np.square(beams)) * hull.length
    assert 0.6 < heave / plates < 1.4


def test_the_wrong_bow_is_noticed_on_real_ships(data):
    for name in ("hulls/tanker.gdf", "hulls/s175.mgf"):
        with collect() as messages:
            read_hull(data / name, bow="-x", **STATED[name][1])
        assert "back to front" in messages.warnings[0]


def test_a_platform_with_labelled_panels(data):
    with collect() as messages:
        hull = read_hull(data / "hulls/volturnus.gdf")
    assert hull.hydrostatics.volume == pytest.approx(20_148.4, rel=1e-5)
    assert not messages.warnings
