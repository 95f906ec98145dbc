"""The ship that the viewer draws, and the choice of its state. Nothing here needs OpenGL."""

from dataclasses import replace

import numpy as np
import pytest

import bemfem
from bemfem.geometry.surfaces.surface import Surface
from bemfem.views.choice import Choice, caption, grouped, pressure_basis
from bemfem.views.ship import above_water
from bemfem.views.stage import view_of

HOUSE = bemfem.Tier("house", 10, 22, 7.0, 3.0, 0.05, 0.006, breadth=6.0)
LOADED = """
[conditions.full]
[conditions.light]
waterline = 3.0
[resonance]
shaft_speed = [100, 200]
service_speed = 150
blades = 4
margin = 0.4
"""


def modes_of(hull, tiers=(), mass=41e3):
    columns = {"vertical_inertia": 3.0, "vertical_shear_area": 0.1, "area": 0.5}
    girder = bemfem.Girder([0, 60], mass=mass, neutral_axis=3.0, tiers=tiers, **columns)
    return bemfem.wet_modes(hull, girder, nodes=[2], methods=["dry"])


def plan_area(part):
    """Of the faces that lie flat."""
    a, b, c, d = part.vertices[part.faces].transpose(1, 0, 2)
    return np.abs(np.cross(c - a, d - b)[:, 2]).sum() / 2


def underbody(hull):
    """The hull as a file that ends at the waterline would give it."""
    mesh = hull.mesh().whole
    return Surface(hull.to_hull(mesh.vertices), mesh.faces)


@pytest.mark.parametrize("cut", [False, True], ids=["whole", "ending at the waterline"])
def test_topsides_deck_and_house_move_as_the_girder_says(cut):
    hull = bemfem.box(60, 10, 4, panels=300)
    if cut:
        hull = bemfem.Hull.from_surface(underbody(hull), 4.0, remesh=False)
    result = modes_of(hull, [HOUSE])
    field, modes = result.fields()[0], result.modes()
    (topsides, house), invented = above_water(field)
    assert invented == cut
    assert topsides.vertices[:, 2].max() == pytest.approx(3.0)
    assert [plan_area(topsides), plan_area(house)] == pytest.approx([600, 72], rel=1e-5)
    assert house.vertices[:, 2].max() == pytest.approx(6.0, abs=1e-4)

    def exact(points):
        return modes.shapes.displacement(hull.to_hull(points))[..., modes.columns[2]]

    wet = exact(field.vertices)
    scale = np.sum(wet * field.displacement) / np.sum(wet**2)
    sides = topsides.vertices[:, 2] < 2.99  # on the deck, a point may count as the house's
    roof = house.vertices[:, 2] > 5.99
    roof &= (house.vertices[:, 0] > 10) & (house.vertices[:, 0] < 22)
    for part, chosen in ((topsides, sides), (house, roof)):
        expected = scale * exact(part.vertices[chosen])
        assert part.displacement[chosen] == pytest.approx(expected, abs=0.01)


@pytest.mark.filterwarnings("ignore:The hulls are taken")
def test_twin_hulls_get_a_deck_each_and_old_results_move_with_their_sections():
    half = underbody(bemfem.box(60, 4, 4, panels=150))
    twins = Surface(np.add(half.vertices, [0, 6, 0]), half.faces).with_mirror_image(1)
    field = modes_of(bemfem.Hull.from_surface(twins, 4.0, remesh=False), mass=32.8e3).fields()[0]
    (kept,), _ = above_water(field)
    (fitted,), invented = above_water(replace(field, upper=None))
    assert invented and plan_area(kept) == pytest.approx(2 * 60 * 4, rel=1e-5)
    assert fitted.displacement == pytest.approx(kept.displacement, abs=0.06)
    assert view_of(field, kept.displacement) == "side"
    sideways = replace(field, displacement=field.displacement[:, [0, 2, 1]])
    assert view_of(sideways, sideways.displacement) == "above"


@pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")
def test_a_mode_is_chosen_by_nodes_name_or_place_in_the_condition_of_the_tables(barge, tmp_path):
    case = barge(LOADED, [("panels = 400", "panels = 150")])
    summary = bemfem.run_case(case)
    groups, start = grouped(bemfem.read_fields(case))

    def chosen(**choice):
        group, index = Choice(**choice).among(groups, start, 0)
        return groups[group][index]

    for name, asked in (("full", {}), ("light", {"condition": "light"})):
        hertz = summary["conditions"][name]["modes"]["vertical"]["frequency_hz"]["bem"]
        for way in ({"mode": 2}, {"nodes": 3}, {"name": "3-node Vertical"}):
            field = chosen(**way, **asked)
            assert field.details["frequency_hz"] == hertz[1] and field.upper is not None
            assert caption(field).endswith(f"(bem, condition {name})")
    assert "1 m" in pressure_basis(chosen())
    assert chosen(nodes=2, method="dry").group == "dry"
    resonant = [c for c in summary["resonance"]["crossings"] if c["state"] == "resonant"]
    highest = max(resonant, key=lambda crossing: crossing["frequency_hz"])
    field = chosen(name=highest["mode"], condition=highest["condition"])
    assert len(field.nodes) > 3 and field.details["frequency_hz"] == highest["frequency_hz"]
    for choice, hint in (
        ({"nodes": 9}, "2-node vertical, 3-node vertical"),
        ({"condition": "ballast"}, "full, light"),
        ({"mode": 1, "nodes": 2}, "twice"),
    ):
        with pytest.raises(bemfem.InputError, match=hint):
            chosen(**choice)
