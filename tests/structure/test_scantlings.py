"""The girder whose sections give way, against plates, plain beams and identities."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import eigsh

import bemfem
from bemfem import Bulkhead, Plate, Scantlings, Web, Weight
from bemfem.base.messages import collect
from validation.plating.mesh import meshed
from validation.plating.solvers import by_scipy
from validation.plating.tapered import tapered as tapered_ship

pytestmark = pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")

LENGTH, HALF, DEPTH, TANK, SPACING = 96.0, 10.0, 12.0, 2.0, 3.0
HULL = bemfem.box(LENGTH, 2 * HALF, 6, depth=DEPTH, panels=600)
OPEN = [
    (0, 0, HALF, 0, 0.016),
    (0, TANK, HALF, TANK, 0.012),
    (HALF, 0, HALF, DEPTH, 0.014),
    (8, TANK, 8, DEPTH, 0.012),
    (8, DEPTH, HALF, DEPTH, 0.03),
    (4, 0, 4, TANK, 0.012),
]
DECK = [(0, DEPTH, 8, DEPTH, 0.012), (0, 10, 8, 10, 0.01)]
WEBS = [(0, 0, HALF, TANK, 0.012), (8, TANK, HALF, DEPTH, 0.012)]
DECK_WEBS = [(0, 10, 8, DEPTH, 0.012)]
WALLS = [0.0, 24.0, 48.0, 72.0, 96.0]
CARGO = Weight("cargo", 9e6, 0, LENGTH, z=TANK, base=TANK, across=(0, 8))


def section(decked=False, **keys):
    plates = [Plate(*row) for row in OPEN + DECK * decked]
    webs = [Web(*row) for row in WEBS + DECK_WEBS * decked]
    return Scantlings(plates=plates, webs=webs, web_spacing=SPACING, **keys)


def build(*sections, hull=HULL, walls=WALLS, **keys):
    keys = {"steel_density": 7850.0, "weights": [CARGO]} | keys
    return bemfem.girder_from_scantlings(hull, sections, bulkheads=[Bulkhead(walls, 0.01)], **keys)


def plate_frequencies(symmetric, decked_to, count):
    """The same half ship as bilinear membranes on a grid of 1.5 × 1 × 1 m, with real webs."""
    numbers, rows = {}, []

    def rectangle(low, high, thickness, density):
        axes = [k for k in range(3) if high[k] > low[k]]
        sizes = [(1.5, 1.0, 1.0)[k] for k in axes]
        for a in np.arange(low[axes[0]], high[axes[0]], sizes[0]):
            for b in np.arange(low[axes[1]], high[axes[1]], sizes[1]):
                corners = np.tile(np.array(low, float), (4, 1))
                corners[:, axes] = [a, b] + np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * sizes
                nodes = [numbers.setdefault(tuple(c), len(numbers)) for c in corners]
                rows.append((nodes, axes, sizes, thickness, density))

    for plates, webs, end in ((OPEN, WEBS, LENGTH), (DECK, DECK_WEBS, decked_to)):
        for y1, z1, y2, z2, t in plates * bool(end):
            rectangle((0, y1, z1), (end, y2, z2), t, 7850 * t)
        for x in np.arange(0, end + 1, SPACING) if end else []:
            for y1, z1, y2, z2, t in webs:
                rectangle((x, y1, z1), (x, y2, z2), t * (1 + (x == decked_to > 0 and end > x)), 0)
    for x in WALLS:
        rectangle((x, 0, TANK), (x, 8, 10 if x <= decked_to > 0 else DEPTH), 0.01, 0)
    rectangle((0, 0, TANK), (LENGTH, 8, TANK), 0, CARGO.mass / LENGTH / 16)

    law = 206e9 / 0.91 * np.array([[1, 0.3, 0], [0.3, 1, 0], [0, 0, 0.35]])
    signs, size = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]), 3 * len(numbers)

    def block(a, b):
        total = np.zeros((8, 8))
        for point in signs / 3**0.5:
            slopes = signs * (1 + signs * point)[:, ::-1] / 2 / [a, b]
            strains = np.zeros((3, 4, 2))
            strains[0, :, 0], strains[1, :, 1], strains[2] = *slopes.T, slopes[:, ::-1]
            total += strains.reshape(3, 8).T @ law @ strains.reshape(3, 8) * a * b / 4
        return total

    blocks = {sizes: block(*sizes) for sizes in ((1.5, 1.0), (1.0, 1.0))}
    unknowns = np.array([(3 * np.array(row[0])[:, None] + row[1]).ravel() for row in rows])
    values = np.array([blocks[tuple(row[2])] * row[3] for row in rows])
    places = tuple(p.ravel() for p in np.broadcast_arrays(unknowns[..., None], unknowns[:, None]))
    stiffness, mass = sparse.csr_array((values.ravel(), places), (size, size)), np.zeros(size)
    # Between webs nothing holds a membrane's normal, so the mass is lumped at the webs.
    for nodes, _, sizes, _, density in rows:
        mass[(3 * np.array(nodes)[:, None] + [0, 1, 2]).ravel()] += density * np.prod(sizes) / 4
    points = np.array(list(numbers))
    between = points[:, 0] % SPACING != 0
    for node in np.flatnonzero(between):
        for step in (-1.5, 1.5):
            other = numbers[(points[node, 0] + step, *points[node, 1:])]
            mass[3 * other : 3 * other + 3] += mass[3 * node : 3 * node + 3] / 2
    mass[np.repeat(between, 3)] = 0
    held = np.outer(points[:, 1] == 0, [0, 1, 0] if symmetric else [1, 0, 1]).ravel()
    free = np.flatnonzero((held == 0) & (stiffness.diagonal() > 0))
    inertia = sparse.diags_array(mass[free])
    squares = eigsh(stiffness[free][:, free], count + 3, inertia, sigma=-5, v0=np.ones(len(free)))[
        0
    ]
    return np.sqrt(np.sort(squares)[3:]) / (2 * np.pi)


@pytest.mark.parametrize(("family", "decked_to"), [("vertical", 0), ("horizontal", 24.0)])
def test_dry_modes_are_those_of_the_plates(family, decked_to):
    parts = [section(True, end=decked_to), section()] if decked_to else [section()]
    girder, plates = build(*parts), plate_frequencies(family == "vertical", decked_to, 4)
    assert girder.dry_modes(family, 4).frequency_hz[3:] == pytest.approx(plates, rel=0.03)
    plain = girder.plain().dry_modes(family, 4).frequency_hz[-4:]
    assert np.abs(plain / plates - 1).max() > 2 * 0.03  # so the fields beyond the beam are tested


def test_a_slender_hull_is_a_timoshenko_beam():
    hull = bemfem.box(600, 2 * HALF, 6, depth=DEPTH)
    girder = build(
        section(True), hull=hull, walls=np.linspace(0, 600, 11), weights=(), poisson_ratio=0.0
    )
    for family in ("vertical", "horizontal"):
        plain = girder.plain().dry_modes(family, 1).frequency_hz[-1]
        assert girder.dry_modes(family, 1).frequency_hz[-1] == pytest.approx(plain, rel=0.005)


def test_a_joint_between_like_sections_changes_nothing():
    one, two = build(section()), build(section(end=48.0), section(start=48.0))
    aft, fore = two.slices  # which each have a web at the joint
    whole = [replace(aft, end_webs=aft.end_webs[:1]), replace(fore, end_webs=fore.end_webs[1:])]
    two = two.of(two, whole, two.bulkheads)
    for family in ("vertical", "horizontal"):
        wanted = one.dry_modes(family, 5).frequency_hz
        assert two.dry_modes(family, 5).frequency_hz == pytest.approx(wanted, rel=1e-4)


@pytest.fixture(scope="module")
def tapered():
    """A single skin on frames, deck beams and pillars, with a house."""
    hull = bemfem.ship(LENGTH, 2 * HALF, 6, block_coefficient=0.7, depth=DEPTH, panels=600)
    frame = {"frame": "T 600x10+200x15"}
    plates = [
        Plate(0, 0, 8.5, 0, 0.016, stiffener="HP 240x10", spacing=0.8),
        Plate(8.5, 0, HALF, 1.5, 0.016, radius=1.5),
        Plate(0, 1.5, HALF, 1.5, 0.012),
        *(Plate(y, 0, y, 1.5, 0.012) for y in (0, 5)),
        Plate(HALF, 1.5, HALF, DEPTH, 0.014, **frame),
        Plate(0, DEPTH, HALF, DEPTH, 0.014, **frame),
        Plate(5, 1.5, 5, DEPTH, 0, frame="O 300x12", frame_spacing=9.0),
    ]
    walls = {"breadth": 12.0, "end_thickness": 0.007}
    tiers = [
        bemfem.Tier(f"{n}", 14, 24, DEPTH + 3 * n, 3, 0.08, 0.007, 6e4, **walls) for n in range(4)
    ]
    with collect() as messages:
        girder = build(
            Scantlings(plates=plates, webs=[Web(0, 0, HALF, 1.5, 0.011)], web_spacing=SPACING),
            hull=hull,
            walls=[10, 30, 50, 70, 88],
            weights=[Weight("cargo", 6e6, 30, 70, base=1.5, height=6, across=(0, 8))],
            tiers=tiers,
            mass={"x": [0, LENGTH], "mass": 5e3},
        )
    return hull, girder, messages


def test_a_midship_section_follows_the_lines_and_says_so(tapered):
    hull, girder, messages = tapered
    assert any("fitted to the lines" in text for text in messages.notes)
    for part in girder.slices:
        nodes, x = part.section.nodes, (part.start + part.end) / 2
        side = nodes[part.section.elements[part.shapes(True, 0.3).sides, 2]]
        breadth = np.interp(6.0, *side[np.argsort(side[:, 1])].T[::-1])
        assert breadth == pytest.approx(hull.section(x).waterline_beam / 2, abs=0.6)


@pytest.mark.parametrize("family", ["vertical", "horizontal"])
def test_rigid_motions_strain_nothing_and_carry_the_whole_mass(tapered, family):
    girder = tapered[1]
    model, masses = girder.model(family), girder.masses()
    modes = girder.dry_modes(family, 12)
    rigid = modes.vectors[:, :3]
    assert np.abs(rigid.T @ (model.stiffness @ rigid)).max() < 1e-5 * modes.omega_squared[3]
    motions = model.rigid_motions()
    along, turn = (
        motions[k] for k in (("heave", "pitch") if family == "vertical" else ("sway", "roll"))
    )
    assert along @ (model.mass @ along) == pytest.approx(girder.total_mass)
    shifts = [motions[k] for k in ("surge", "heave", "sway") if k in motions]
    inertia = turn @ (model.mass @ turn)
    inertia -= sum((shift @ (model.mass @ turn)) ** 2 for shift in shifts) / girder.total_mass
    radius = masses.gyradii[int(family == "vertical")]
    assert inertia == pytest.approx(girder.total_mass * radius**2, rel=1e-4)

    energies = model.strain_energies(model.points, modes.vectors[:, 3:])
    total = model.weights @ sum(energies.values())
    assert total == pytest.approx(modes.omega_squared[3:] / 2, rel=0.03)
    assert np.abs(modes.momentum(np.array([girder.aft]))[0, :, 3:]).max() < 1e-3


def test_the_bending_moment_balances_the_inertia(tapered):
    modes, x = tapered[1].dry_modes("vertical", 1), np.array([38.0, 45.0, 61.0])
    along, *_, turning, _ = modes.momentum(x)[..., 3].T
    inertia = -modes.omega_squared[3] * (turning - tapered[1].at("neutral_axis", x) * along)
    strains = modes.section_loads(x)["vertical_bending_moment"][:, 3]
    assert strains == pytest.approx(inertia, rel=0.01)


def test_modes_are_named_for_what_they_are():
    modes = bemfem.wet_modes(
        HULL, build(section()), directions=["vertical", "horizontal"], nodes=[2, 3], methods=["bem"]
    )
    kinds = {modes.modes().descriptions[column].kind for column in modes.modes().elastic[:12]}
    assert {"hull", "hold bottom", "axial"} <= kinds
    lateral = modes.summary()["lateral"]
    assert (
        lateral["names"][0] == "1-node torsional" and lateral["strain_energy"]["torsion"][0] > 0.8
    )
    assert lateral["frequency_hz"]["bem"][-1] == modes.frequency_hz("horizontal")[-1]


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: build(section(end=40.0), section(start=50.0)), "ends at x = 40"),
        (lambda: build(section(), walls=[120.0]), "off the girder"),
        (lambda: build(section(baseline=-6.0)), "baseline"),
        (lambda: build(section()).changed(vertical_inertia=3.0), "comes from its plates"),
        (lambda: Scantlings(plates=[], webs=[Web(*WEBS[0])]), "web_spacing"),
    ],
)
def test_impossible_scantlings_are_refused(make, said):
    with pytest.raises(bemfem.InputError, match=said):
        make()


def test_plates_alone_keep_their_shape_and_get_a_beam_s_band():
    with pytest.warns(bemfem.ModelWarning, match="keep its shape"):
        girder = build(Scantlings(plates=section().plates))
    modes, plain = girder.dry_modes("vertical", 2), girder.plain().dry_modes("vertical", 2)
    assert modes.frequency_hz[3] == pytest.approx(plain.frequency_hz[2], rel=0.02)
    assert modes.model.theory == "beam"


def test_a_single_skin_on_pillars_with_fine_ends_has_the_modes_of_its_plates():
    """Smeared pillars put the fourth vertical mode 20% high, and prismatic slices put the first
    lateral one 1.5% low."""
    ship = tapered_ship(pillars=10.0)
    girder, plating = ship.girder(), meshed(ship, 2.0)
    for family, count, tolerance in (("vertical", 5, 0.03), ("horizontal", 2, 0.01)):
        plates = by_scipy(plating, family == "vertical", 3 + count)[0][3:]
        found = girder.dry_modes(family, count).frequency_hz[3:]
        assert found == pytest.approx(plates, rel=tolerance)
