import math

import numpy as np
import pytest
import xarray

from bemfem.base.messages import collect
from bemfem.base.water import Water
from bemfem.formats.exports.capytaine import write_netcdf
from bemfem.formats.exports.wamit import write_wamit
from bemfem.formats.hulls.reader import read_hull
from bemfem.formats.tables.reader import read_table
from bemfem.geometry.forms import shapes
from bemfem.loading.rigid import Loading, loading_for
from bemfem.seas.radiation.solve import radiation


def rows(path):
    lines = [line.split() for line in path.read_text().splitlines() if "WAMIT" not in line]
    return [[float(word) for word in line] for line in lines]


def matrices(path, period, size=6):
    """Added mass and damping at one period of a .1 file."""
    found = np.zeros((2, size, size))
    for at, i, j, *values in rows(path):
        if math.isclose(at, period, rel_tol=1e-5):
            found[: len(values), int(i) - 1, int(j) - 1] = values
    assert found.any()
    return found


def forces(path, period, heading):
    table = np.array(rows(path))
    table = table[np.isclose(table[:, 0], period, rtol=1e-5) & (table[:, 1] == heading)]
    values = table[:, 5] + 1j * table[:, 6]
    assert table[:, 3] * np.exp(1j * np.radians(table[:, 4])) == pytest.approx(values, rel=1e-4)
    return values


def stiffness(path):
    table = np.array(rows(path))
    return table[:, 2].reshape(int(table[-1, 0]), -1)


def assert_alike(ours, theirs, tolerance):
    """Each entry, against the geometric mean of its row's and its column's diagonal."""
    sizes = np.sqrt(np.abs(theirs.diagonal()))
    assert np.all(np.abs(ours - theirs) <= tolerance * np.outer(sizes, sizes))


def test_a_model_of_the_tanker_gives_wamit_s_files_under_its_length_scale(data, tmp_path):
    """Dimensionless results do not change with scale, if periods go as its square root."""
    scale, water = 0.04, Water(gravity=9.80665)
    real = data / "wamit" / "tanker"
    period = min({row[0] for row in rows(real.with_suffix(".1"))}, key=lambda p: abs(p - 11))
    hull = read_hull(data / "hulls" / "tanker.gdf", scale=scale)
    loading = Loading(94620210 * scale**3, (3.93 * scale, 0, 2.5 * scale), (1, 1, 1))
    omega = [2 * math.pi / (period * scale**0.5), math.inf, 0]
    result = radiation(hull, omega, water=water, headings=[150], centre=(0, 0, 0), loading=loading)
    one, three, hst = write_wamit(result, tmp_path / "model", length_scale=scale, layout="plain")

    assert [row[0] for row in rows(one)[::36]] == pytest.approx([-1, 0, period * scale**0.5])
    assert [len(row) for row in rows(one)[::36]] == [4, 4, 5]
    for ours, theirs in [(-1, -1), (0, 0), (period * scale**0.5, period)]:
        for pair in zip(matrices(one, ours), matrices(real.with_suffix(".1"), theirs), strict=True):
            assert_alike(*pair, 0.01)
    expected = forces(real.with_suffix(".3"), period, 150)
    assert forces(three, period * scale**0.5, 150) == pytest.approx(expected, rel=0.02)
    # WAMIT sums the waterplane's moment at the centroids, which leaves out each panel's own.
    whole, theirs = hull.mesh().whole, stiffness(real.with_suffix(".hst"))
    at_centroids = -(whole.areas * whole.normals[:, 2]) @ whole.centres[:, 1] ** 2
    theirs[3, 3] += (hull.hydrostatics.transverse_moment - at_centroids) / scale**4
    assert_alike(stiffness(hst)[2:5, 2:5], theirs[2:5, 2:5], 0.001)


def test_shapes_follow_the_rigid_modes_as_in_wamit_s_barge(data, tmp_path):
    real = data / "wamit" / "barge"
    table = read_table(data / "wamit" / "barge_shapes.csv", {"x": "m"}, others="m").columns
    period = min({row[0] for row in rows(real.with_suffix(".1"))}, key=lambda p: abs(p - 7))
    result = radiation(shapes.box(80, 10, 5), 2 * math.pi / period, shapes=table)
    one, hst = write_wamit(result, tmp_path / "barge", layout="plain")
    vertical = np.ix_(*[[2, 4, 6, 7, 8, 9]] * 2)
    for ours, theirs in zip(
        *(matrices(f, period, 10) for f in (one, real.with_suffix(".1"))), strict=True
    ):
        assert_alike(ours[vertical], theirs[vertical], 0.03)
    # WAMIT's matrix is unsymmetric below the diagonal, since its shapes stay fixed in space.
    assert_alike(*(np.triu(stiffness(f)[vertical]) for f in (hst, real.with_suffix(".hst"))), 0.003)


def test_what_is_infinite_or_not_found_is_left_out_of_wamit_files(tmp_path):
    hull, water = shapes.box(40, 8, 2, panels=200), Water(depth=5)
    with collect() as messages:
        one, _ = write_wamit(radiation(hull, [0, math.inf], water=water), tmp_path / "a")
    assert {row[0] for row in rows(one)} == {0}
    assert any("leave out zero frequency" in text for text in messages.notes)
    result = radiation(hull, 1, headings=[90], method="strip")
    one, three, _ = write_wamit(result, tmp_path / "b", layout="plain")
    assert len(rows(one)) == 25
    assert [row[2] for row in rows(three)] == [2, 3, 4, 5, 6]


def test_netcdf_has_capytaine_s_layout_and_time_factor(data, tmp_path):
    water, real = Water(density=1000, depth=3.0), data / "wamit" / "cylinder.3"
    hull = read_hull(data / "hulls" / "cylinder_with_lid.gdf")
    result = radiation(hull, [4.8, math.inf, 2.0], water=water, headings=[0, 90])
    write_netcdf(result, tmp_path / "a.nc", body="buoy")
    with xarray.open_dataset(tmp_path / "a.nc") as found:
        assert found.added_mass.dims == ("omega", "influenced_dof", "radiating_dof")
        assert found.excitation_force.dims == (
            "complex",
            "omega",
            "wave_direction",
            "influenced_dof",
        )
        assert found.omega.values.tolist() == [2.0, 4.8, math.inf]
        assert found.wave_direction.values == pytest.approx([0, math.pi / 2])
        assert (found.body, found.body_name, found.rho, found.water_depth) == (
            "buoy",
            "buoy",
            1000,
            3,
        )
        assert found.volume == pytest.approx(math.pi * 0.35**2 * 0.63, rel=0.01)
        coupling = found.added_mass.sel(omega=4.8, influenced_dof="Surge", radiating_dof="Pitch")
        assert coupling == result.added_mass[0, 0, 4]
        parts = (found.diffraction_force + found.Froude_Krylov_force).sel(
            omega=4.8, wave_direction=0
        )
        force = parts.sel(complex="re").values + 1j * parts.sel(complex="im").values
    expected = forces(real, 2 * math.pi / 4.8, 0).conj() * 1000 * 9.81
    assert force[::2] == pytest.approx(expected[::2], rel=0.02)


def test_netcdf_holds_the_inertia_about_the_centre(tmp_path):
    hull = shapes.box(40, 8, 2, panels=100)
    loading = loading_for(hull, centre_of_gravity=(20, 0, 3), gyradii=(2, 9, 9))
    result = radiation(hull, math.inf, centre=(15, 0, 1), loading=loading)
    write_netcdf(result, tmp_path / "a.nc", about="centre")
    with xarray.open_dataset(tmp_path / "a.nc") as found:
        assert found.rotation_center.values == pytest.approx([0, 0, -1])
        assert found.center_of_mass.values == pytest.approx([5, 0, 1])
        assert found.inertia_matrix.values[4] / loading.mass == pytest.approx([2, 0, -5, 0, 110, 0])
