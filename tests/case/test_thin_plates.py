"""Thin plates and bodies on the sea bed, as a user meets them."""

import json
import math

import numpy as np
import pytest

import bemfem
from bemfem.base.messages import collect
from bemfem.formats.exports.meshes import write_mesh
from bemfem.geometry.panels.mesh import Mesh
from tests.imported.models import arrays, plating
from tests.surfaces import box, sheet, surface
from validation.thin_bodies import fan, tube

X, Y, Z = np.eye(3)
DEEP = bemfem.Water()
pytestmark = pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")


def written(path, *parts):
    faces = surface(*parts)
    write_mesh(Mesh(faces.vertices, faces.faces), path)
    return path


def test_a_keel_slows_the_sideways_modes_by_panels_alone(dry_barge, command):
    lateral = '"dry"]', '"strip", "bem"]\ndirections = ["horizontal"]'
    hertz, warnings = [], []
    for name, keys in (("bare", ""), ("keeled", '\nsheets = "keel.obj"')):
        case = dry_barge(changes=[lateral, ("panels = 60", f"panels = 300{keys}")], name=name)
        (case / "girder.csv").write_text(
            "x,mass,vertical_inertia,vertical_shear_area,horizontal_inertia,horizontal_shear_area\n"
            "0,41000,3,0.1,6,0.1\n60,41000,3,0.1,6,0.1\n"
        )
        written(case / "keel.obj", sheet(-3 * Z, 60 * X, 3 * Z))
        assert command("run", case)[0] == 0
        summary = json.loads((case / "results" / "summary.json").read_text())
        hertz.append(summary["modes"]["horizontal"]["frequency_hz"])
        warnings.append(" ".join(summary["warnings"]))
    assert hertz[1]["strip"] == hertz[0]["strip"] and hertz[1]["bem"][0] < 0.9 * hertz[0]["bem"][0]
    assert ["thin plates are left out" in text for text in warnings] == [False, True]


def test_a_column_may_end_on_its_heave_plate_and_survives_a_round_trip(tmp_path):
    path = written(tmp_path / "spar.obj", tube(1, -5, 1, 24, 6), fan(-5 * Z, 2.5 * X, 2.5 * Y))
    hull = bemfem.read_hull(path, panels=400)
    write_mesh(hull.mesh(), tmp_path / "again.gdf")
    coarsest = hull.mesh(100).sheets  # whose root must not come loose from the column
    assert np.hypot(*coarsest.mesh.vertices[coarsest.free, :2].T).min() > 2
    meshed = hull.mesh().sheets.mesh.whole.areas.sum()
    for each, area in ((hull, 5.25 * np.pi), (bemfem.read_hull(tmp_path / "again.gdf"), meshed)):
        assert each.hydrostatics.volume == pytest.approx(5 * np.pi, rel=0.002)
        assert each.plates.sheet.areas.sum() == pytest.approx(area, rel=0.002)
        assert each.plates.root_length == pytest.approx(2 * np.pi, rel=0.03)


def test_a_plate_is_joined_across_rounding_and_a_narrow_gap_is_warned_of(tmp_path):
    hull = written(tmp_path / "box.gdf", box())

    def joined(top, depth=1.0):
        fin = written(tmp_path / "fin.obj", sheet((-4, 0.3, top), 8 * X, -depth * Z))
        with collect() as messages:
            length = bemfem.read_hull(hull, sheets=fin).plates.root_length
        return round(length, 1), "gap" in " ".join(messages.warnings)

    assert joined(-1.005) == joined(-0.5) == joined(0, depth=1.15) == (8, False)
    assert (joined(-1.05), joined(-1.3)) == ((0, True), (0, False))


def test_what_does_not_float_is_told_so(tmp_path):
    water, path = bemfem.Water(depth=4.0), written(tmp_path / "pile.gdf", tube(2, -4, 1, 16, 10))
    with pytest.raises(bemfem.InputError, match="sea bed, set the water's depth to 4 m"):
        bemfem.read_hull(path)
    pile, bare = bemfem.read_hull(path, water=water), bemfem.read_hull(None, sheets=path)
    for hull, kind in ((pile, "sea bed"), (bare, "thin plates")):
        with pytest.raises(bemfem.InputError, match=f"{kind}, so it does not float"):
            bemfem.seakeeping(hull, water=water)
    with pytest.raises(bemfem.InputError, match="strip theory cannot solve thin plates"):
        bemfem.radiation(bare, [1.0], method="strip")
    with pytest.raises(bemfem.InputError, match="stands on a sea bed 4 m down, but the water is 5"):
        bemfem.radiation(pile, [1.0], water=bemfem.Water(depth=5.0))
    with pytest.raises(bemfem.InputError, match="only 3 m deep"):
        bemfem.radiation(bare, [1.0], water=bemfem.Water(depth=3.0))
    with pytest.raises(bemfem.InputError, match="not above the plate"):
        bemfem.read_hull(None, sheets=path, waterline=-5.0)


def supported(shells, shape):
    points, cells = arrays(shells)
    return bemfem.FiniteElementModel(
        points, cells, [shape(points)], [10.0], modal_masses=1000, supported=True
    )


def added_mass(hull, model, water=DEEP):
    (hertz,) = bemfem.model_modes(hull, model, water=water).frequency_hz()
    return 1000 * ((10 / hertz) ** 2 - 1) / water.density


def test_a_model_s_disc_has_water_on_both_sides():
    shells = plating(quadratic=True)
    shells.add(
        lambda s, t: ((1 - t) * np.cos(2 * np.pi * s), (1 - t) * np.sin(2 * np.pi * s), -15), 16, 2
    )
    model = supported(shells, lambda points: 0 * points + Z)
    hull = bemfem.model_hull(model, panels=2000)
    assert added_mass(hull, model) == pytest.approx(8 / 3, rel=0.02)


def test_a_model_s_pile_is_dry_inside_unless_it_is_flooded():
    """In sway at infinite frequency, each mode of the depth has Bessel functions for its mass."""
    from scipy.special import ive, kve

    shells, water = plating(quadratic=True), bemfem.Water(depth=4.0)
    shells.add(lambda s, t: (np.cos(2 * np.pi * s), np.sin(2 * np.pi * s), 5 * t - 4), 16, 5)
    model, rates = supported(shells, lambda points: 0 * points + X), np.arange(0.5, 400) * np.pi / 4
    outside, inside = (
        math.pi * np.sum(f(1, rates) / (f(0, rates) + f(2, rates)) / rates**3) for f in (kve, ive)
    )
    with collect():
        dry, wet = (bemfem.model_hull(model, water=water, panels=1500, flooded=f) for f in (0, 1))
    assert added_mass(dry, model, water) == pytest.approx(outside, rel=0.02)
    assert added_mass(wet, model, water) == pytest.approx(outside + inside, rel=0.02)
    with pytest.raises(bemfem.InputError, match="flooded = true"):
        bemfem.model_hull(model)
