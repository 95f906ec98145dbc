"""Superstructure tiers against a plane-stress model of the ship's side elevation."""

from dataclasses import replace

import numpy as np
import pytest
import skfem
from scipy.sparse.linalg import eigsh

import bemfem
from bemfem.base.errors import InputError
from bemfem.structure.girder.dry import dry_modes
from bemfem.structure.girder.girder import Girder
from bemfem.structure.girder.nodes import identify, survey
from bemfem.structure.girder.tiers import Tier
from bemfem.structure.girder.vertical import VerticalModel
from validation.plane_stress import LAYER, YOUNG, plane_stress, tower_hz
from validation.plating.houses import house, house_plating, standing
from validation.plating.solvers import by_scipy

pytestmark = pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")

DENSITY = 60e3  # the density carries the cargo too
LENGTH, DEPTH, WEB, FLANGE = 120.0, 10.0, 0.03, 0.3
INERTIA = WEB * DEPTH**3 / 12 + FLANGE * DEPTH**2 / 2
AREA = WEB * DEPTH + 2 * FLANGE


def hull(*tiers):
    z = np.linspace(-DEPTH / 2, DEPTH / 2, 201)
    first_moment = FLANGE * DEPTH / 2 + WEB * (DEPTH**2 / 4 - z**2) / 2
    return Girder(
        [0, LENGTH],
        mass=DENSITY * AREA,
        vertical_inertia=INERTIA,
        vertical_shear_area=INERTIA**2 * WEB / np.trapezoid(first_moment**2, z),
        vertical_rotary_inertia=DENSITY * INERTIA,
        area=AREA,
        neutral_axis=DEPTH / 2,
        tiers=tiers,
    )


def tier(share, *, level=0, middle=0.5, **keys):
    start, end = LENGTH * (middle - share / 2), LENGTH * (middle + share / 2)
    made = Tier(f"tier {level}", start, end, DEPTH + 2.5 * level, 2.5, 0.15, 0.008, **keys)
    return replace(made, mass=DENSITY / 4 * (made.deck_area + made.side_area) * (end - start))


def effectiveness(model, vectors):
    return model.house.effectiveness(model.points, model.weights, vectors)


def beam_modes(girder, nodes=(2, 3)):
    modes = dry_modes(VerticalModel(girder), 10)
    surveys = {"deflection": survey(modes.model, "deflection", modes.vectors)}
    elastic = np.arange(modes.rigid_count, len(modes.omega_squared))
    found = identify(surveys, modes.omega_squared, elastic, {"deflection": max(nodes)})
    chosen = [found["deflection", n] for n in nodes]
    return modes.frequency_hz[chosen], effectiveness(modes.model, modes.vectors[:, chosen[:1]])


def plane_stress_frequencies(*tiers):
    """The two lowest elastic modes that are mostly vertical, on biquadratic elements."""
    cuts = [x for t in tiers for x in (t.start, t.end, *t.joints)]
    xs = [*np.linspace(0, LENGTH, 21), *(x + d for x in cuts for d in (-2, -0.5, 0, 0.05, 0.5, 2))]
    zs = [-LAYER / 2, LAYER / 2, 4, 7.5, 9.3, DEPTH - LAYER / 2, DEPTH + LAYER / 2]
    zs += [
        z for t in tiers for z in (t.base + 0.15, t.base + 1, t.top - LAYER / 2, t.top + LAYER / 2)
    ]
    mesh = skfem.MeshQuad.init_tensor(np.unique(np.clip(xs, 0, LENGTH).round(6)), np.unique(zs))

    def material(x, z):
        """Thickness for stiffness, and mass a square metre."""
        decks = (np.abs(z) < LAYER / 2) | (np.abs(z - DEPTH) < LAYER / 2)
        thickness = (WEB + decks * FLANGE / LAYER) * (z < DEPTH + LAYER / 2)
        mass = DENSITY * thickness
        for t in tiers:
            inside = (
                (x > t.start) & (x < t.end) & (z > t.base + LAYER / 2) & (z < t.top + LAYER / 2)
            )
            for joint in t.joints:
                inside &= (x < joint) | (x > joint + 0.05)
            own = inside * (2 * t.side_thickness + (z > t.top - LAYER / 2) * t.deck_area / LAYER)
            mass = mass + DENSITY / 4 * own
            if t.deck_stiffness:  # a soft strip under the sides: E t / h is the spring
                own = np.where(z < t.base + 0.15, inside * t.deck_stiffness * 0.14 / YOUNG, own)
            thickness = thickness + own
        return thickness, mass

    empty = material(*mesh.p[:, mesh.t].mean(axis=1))[0] == 0
    mesh = mesh.remove_elements(np.flatnonzero(empty))
    basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementQuad2()), intorder=4)
    thickness, density = material(*np.asarray(basis.global_coordinates()))

    stiffness, mass = plane_stress(basis, thickness, density)
    values, vectors = eigsh(stiffness, 7, mass, sigma=-10, v0=np.ones(basis.N))
    up = basis.split_indices()[1]
    vertical = np.sum(vectors[up] * (mass @ vectors)[up], axis=0) > 0.5
    return np.sqrt(np.sort(values[vertical & (values > 1)])[:2]) / (2 * np.pi)


@pytest.mark.parametrize("share", [0.1, 0.2, 0.35, 0.5, 0.75, 1.0])
def test_one_tier_agrees_with_plane_stress(share):
    house = tier(share)
    assert beam_modes(hull(house))[0] == pytest.approx(plane_stress_frequencies(house), rel=0.03)


@pytest.mark.parametrize(
    "tiers",
    [
        [tier(0.7), tier(0.5, level=1), tier(0.2, level=2)],
        [tier(0.6, joints=[48, 72])],
        [tier(0.3, middle=0.3), tier(0.3, level=1, middle=0.3)],
    ],
    ids=["stacked", "jointed", "aft"],
)
def test_arrangements_agree_with_plane_stress(tiers):
    assert beam_modes(hull(*tiers))[0] == pytest.approx(plane_stress_frequencies(*tiers), rel=0.03)


def test_a_soft_deck_agrees_with_plane_stress():
    house = tier(0.4, deck_stiffness=3e7, deck_shear_stiffness=3e7 / 2.6)
    soft = beam_modes(hull(house))[0]
    assert soft == pytest.approx(plane_stress_frequencies(house), rel=0.03)
    assert soft[0] < 0.94 * beam_modes(hull(tier(0.4)))[0][0]  # twice the tolerance above


@pytest.mark.parametrize(("count", "length"), [(1, 14.0), (3, 8.0), (5, 20.0), (8, 12.0)])
def test_a_tower_agrees_with_plane_stress(count, length):
    """The fore-and-aft mode of a house on a hull that stands still."""
    height, side, deck, mass = 2.8, 0.008, 0.15, 80e3
    tiers = [
        Tier(f"{n}", 0, length, 16 + n * height, height, deck, side, mass) for n in range(count)
    ]
    still = Girder(
        [-10, 30],
        mass=1e8,
        vertical_inertia=1e9,
        vertical_shear_area=1e6,
        area=1e7,
        neutral_axis=7,
        tiers=tiers,
    )
    modes = still.dry_modes("vertical", 3)
    about = modes.describe(np.eye(len(modes.omega_squared)))[3]
    assert (about.kind, about.direction) == ("deckhouse", "fore-and-aft")
    assert about.shares["deckhouse"] > 0.99

    assert modes.frequency_hz[3] == pytest.approx(tower_hz(tiers), rel=0.03)


def test_a_bridge_is_judged_by_how_it_moves_fore_and_aft():
    house = [Tier(f"{n}", 10, 22, DEPTH + 2.8 * n, 2.8, 0.15, 0.008, 80e3) for n in range(6)]
    modes = bemfem.wet_modes(
        bemfem.box(120, 16, 5, panels=300), hull(*house), nodes=[2], methods=["bem"]
    )
    (hertz,) = [
        h
        for h, kind in zip(modes.modes().frequency_hz, modes.modes().descriptions, strict=True)
        if kind.kind == "deckhouse" and h < 9
    ][:1]
    response = bemfem.forced_response(
        modes,
        [bemfem.Excitation(x=3.0, z=2.0, order=1, thrust=50e3)],
        damping_ratio=0.02,
        shaft_speed=(55 * hertz, 65 * hertz),
        places=[bemfem.Place("bridge", 16.0, velocity_mm_s=0.5)],
    )
    worst = {r.direction: r.worst for r in response.readings if r.place == "bridge"}
    assert worst["longitudinal"] > 0.5 > worst["vertical"]
    assert response.acceptable_speeds != [pytest.approx((55 * hertz, 65 * hertz))]


def test_effectiveness_grows_with_length():
    found = [beam_modes(hull(tier(s, breadth=16)))[1]["tier 0"][0] for s in (0.05, 0.1, 0.3, 0.9)]
    assert found == sorted(found)
    assert found[0] < 0.1
    assert 0.9 < found[-1] < 1.05


def test_deck_stress_follows_the_shear_lag_solution():
    """On a hull at uniform strain, σ/σ_plane = 1 − cosh(x/λ)/cosh(l/2λ), with λ² = E A / k."""
    house = Tier("house", 30, 90, DEPTH, 0.25, 0.15, 1e-3, breadth=16, deck_shear_stiffness=2e8)
    model = VerticalModel(hull(house), elements=120)
    space, shear = model.space, YOUNG / 2.6
    vector = space.straight(stretch=(0, 1e-4))
    free = np.arange(space.slices["rack 0"].start, space.size)
    matrix = model.stiffness.toarray()
    vector[free] = -np.linalg.solve(matrix[np.ix_(free, free)], matrix[free] @ vector)
    compliance = 1 / 2e8 + 0.25 / (shear * 2e-3) + 16**2 / (12 * shear * 0.15)
    ratio = 30 / np.sqrt(YOUNG * 0.15 * compliance)
    found = effectiveness(model, vector[:, None])["house"][0]
    assert found == pytest.approx(1 - np.tanh(ratio) / ratio, rel=0.005)


def test_a_fully_effective_tier_makes_the_composite_section():
    house = replace(tier(1.0, rule="full"), mass=0.0)
    parts = np.array([[AREA, DEPTH / 2], [0.15, house.top], [house.side_area, DEPTH + 1.25]])
    axis = parts[:, 0] @ parts[:, 1] / parts[:, 0].sum()
    inertia = INERTIA + parts[:, 0] @ (parts[:, 1] - axis) ** 2 + house.side_area * 2.5**2 / 12
    model = VerticalModel(hull(house))
    couples = model.rotation([0, LENGTH]).T @ np.array([-1e8, 1e8])
    held = model.mass @ model.rigid_modes  # springs on the rigid motions, which carry no load
    vector = np.linalg.solve(model.stiffness.toarray() + held @ held.T, couples)
    assert model.curvature([20, 60]) @ vector == pytest.approx(1e8 / (YOUNG * inertia), rel=1e-6)
    assert model.bending_moment([20, 60]) @ vector == pytest.approx(1e8, rel=1e-6)


def test_rules():
    def run(share, **keys):
        frequencies, effectiveness = beam_modes(hull(tier(share, **keys)))
        return frequencies[0], effectiveness["tier 0"][0]

    none, half, full = run(0.6, rule="none"), run(0.6, efficiency=0.5), run(0.6, rule="full")
    assert [none[1], half[1], full[1]] == pytest.approx([0, 0.5, 1])
    assert none[0] < half[0] < run(0.6)[0] < full[0]
    assert run(0.6, rule="todd") == pytest.approx(full)
    assert run(0.59, rule="todd") == pytest.approx(run(0.59, rule="none"))
    assert run(0.6, rule="todd", joints=[60]) == pytest.approx(none)


def test_a_joint_cuts_the_tiers_above():
    lower, upper = tier(0.6, joints=[60]), tier(0.4, level=1)
    both = beam_modes(hull(lower, replace(upper, joints=[60])))[0]
    assert beam_modes(hull(upper, lower))[0] == pytest.approx(both)


def test_a_deckhouse_bouncing_on_its_deck_is_not_taken_for_a_hull_mode():
    bare = beam_modes(hull(), (2, 3, 4))[0]
    house = replace(tier(0.1, middle=0.4), mass=2e4)
    for bounce in (0.5 * bare[0], (bare[0] + bare[1]) / 2):
        sprung = replace(house, deck_stiffness=2e4 / 12 * (2 * np.pi * bounce) ** 2)
        assert beam_modes(hull(sprung), (2, 3, 4))[0] == pytest.approx(bare, rel=0.02)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: hull(tier(0.3), tier(0.5, level=1)), "overhangs"),
        (lambda: hull(tier(0.5), tier(0.3, level=2)), "shares its length"),
        (lambda: hull(tier(0.5, middle=0.9)), "off the girder"),
        (lambda: hull(tier(0.5), tier(0.5)), "two tiers"),
        (lambda: hull(replace(tier(0.5), base=0)), "not above the neutral axis"),
        (lambda: hull(tier(0.5)).changed(area=None), "needs the girder's area"),
        (lambda: tier(0.5, joints=[5]), "joint"),
        (lambda: tier(0.5, rule="full", efficiency=0.5), "no other"),
    ],
)
def test_impossible_tiers_are_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()


@pytest.mark.parametrize("family", ["vertical", "horizontal"])
def test_a_broad_house_with_end_walls_agrees_with_plates(family):
    tiers = house(8, 10.0, 30.0)
    plating, foot = house_plating(tiers, 1.5)
    (plates,), _ = by_scipy(plating, family == "vertical", 1, foot)
    assert standing(tiers, family)[0] == pytest.approx(plates, rel=0.04)


def test_a_tier_set_in_with_nothing_under_its_sides_is_questioned():
    with pytest.warns(bemfem.ModelWarning, match='"tier 2", "tier 3" are set in'):
        standing(house(3, 16.0, 24.0, set_in=2.0), "vertical")
