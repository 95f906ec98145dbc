"""Thin-walled sections against closed forms and the rules' worked example."""

import numpy as np
import pytest

import bemfem
from bemfem import Plate, section_properties
from bemfem.base.messages import collect
from bemfem.structure.scantlings.profiles import profile

B, H, T = 8.0, 6.0, 0.01  # half-breadth, depth and thickness
CHANNEL = [Plate(0, 0, B, 0, T), Plate(B, 0, B, H, T)]
BOX = [*CHANNEL, Plate(0, H, B, H, T)]


def test_a_channel():
    found, web = section_properties(CHANNEL), 2 * B
    assert found["shear_centre"] == pytest.approx(-3 * H**2 / (6 * H + web))
    warping = T * H**3 * web**2 / 12 * (3 * H + 2 * web) / (6 * H + web)
    assert found["warping_constant"] == pytest.approx(warping)
    assert found["torsion_constant"] == pytest.approx((web + 2 * H) * T**3 / 3, rel=1e-4)


def test_a_box():
    found, web = section_properties(BOX), 2 * B
    inertia = T * (H**3 / 6 + web * H**2 / 2)
    assert found["vertical_inertia"] == pytest.approx(inertia)
    assert found["deck_modulus"] == pytest.approx(2 * inertia / H)
    assert found["torsion_constant"] == pytest.approx(2 * T * (web * H) ** 2 / (web + H), rel=1e-5)
    warping = T * (web * H) ** 2 * (web - H) ** 2 / (24 * (web + H))
    assert found["warping_constant"] == pytest.approx(warping)
    # The first moment outboard of a cut gives the flow, and ∫ q²/t ds the shear area.
    y, z = np.linspace(0, B, 2001), np.linspace(-H / 2, H / 2, 2001)
    flange, side = T * y * H / 2, T * (B * H + H**2 / 4 - z**2) / 2
    energy = (4 * np.trapezoid(flange**2, y) + 2 * np.trapezoid(side**2, z)) / T
    assert found["vertical_shear_area"] == pytest.approx(inertia**2 / energy, rel=1e-5)
    assert found.shear_flow()[1].max() == pytest.approx(side.max() / inertia, rel=1e-3)


def test_a_tube_from_two_arcs():
    found = section_properties([Plate(0, 0, 3, 3, T, radius=3), Plate(3, 3, 0, 6, T, radius=3)])
    area = 2 * np.pi * 3 * T
    assert found["area"] == pytest.approx(area)
    assert found["vertical_inertia"] == pytest.approx(area * 9 / 2, rel=2e-3)
    assert found["torsion_constant"] == pytest.approx(area * 9, rel=4e-3)
    assert found["vertical_shear_area"] == pytest.approx(area / 2, rel=2e-3)


def test_plates_join_where_they_cross_and_either_side_may_be_given():
    inner = [Plate(0, 2, B, 2, T), Plate(4, 0, 4, H, T), Plate(0, 0, 0, H, T)]
    half = section_properties(BOX + inner).summary()
    whole = [Plate(-B, z, B, z, T) for z in (0, 2, H)] + [
        Plate(y, 0, y, H, T) for y in (-B, -4, 0, 4, B)
    ]
    assert section_properties(whole).summary() == pytest.approx(half, rel=1e-5)
    with pytest.raises(bemfem.InputError, match=r"\(4, 0\) to \(4, 6\) has no mirror"):
        section_properties([plate for plate in whole if plate.y1 != -4])


def test_side_decks_beside_a_hatch():
    found = section_properties([*CHANNEL, Plate(6, H, B, H, T)])
    assert found["horizontal_inertia"] == pytest.approx(
        2 * T * (B**3 / 3 + H * B**2 + (B**3 - 6**3) / 3)
    )


def test_the_worked_section_of_the_common_structural_rules(data):
    found = section_properties(bemfem.read_plates(data / "rules/csr_half_section.csv"))
    area, axis = found["area"] / 2, found["neutral_axis"]
    about_base = [area, area * axis, found["vertical_inertia"] / 2 + area * axis**2]
    assert about_base == pytest.approx([1.416, 11.686, 185.138], abs=5e-4)


@pytest.mark.parametrize(
    ("name", "area", "centroid"),
    [
        ("FB 200x12", 2400, 100),
        ("200 × 12", 2400, 100),
        ("T 400x12+150x20", 7800, (4800 * 200 + 3000 * 410) / 7800),
        ("400x12/150x20 T", 7800, (4800 * 200 + 3000 * 410) / 7800),
        ("T420x150x12/20", 7800, (4800 * 200 + 3000 * 410) / 7800),
        ("L 100x75x7,5", 92.5 * 7.5 + 562.5, (92.5 * 7.5 * 46.25 + 562.5 * 96.25) / 1256.25),
    ],
)
def test_profiles(name, area, centroid):
    assert profile(name)[:2] == pytest.approx((area / 1e6, centroid / 1e3))


def test_stiffeners_are_the_plates_that_they_are_made_of():
    """Three tees under the deck: counted, given singly, and drawn as plates."""
    tee = "T 400x12+150x20"
    counted = [*CHANNEL, Plate(0, H, B, H, T, stiffener=tee, count=3)]
    single = BOX + [Plate(y, H, y, H, 0, stiffener=tee) for y in (2, 4, 6)]
    low = H - 0.41 - T / 2
    drawn = BOX + [Plate(y, H, y, low, 0.012 * 400 / 415) for y in (2, 4, 6)]
    drawn += [Plate(y - 0.075, low, y + 0.075, low, 0.02) for y in (2, 4, 6)]
    first, *others = (section_properties(plates) for plates in (counted, single, drawn))
    for name in ("area", "neutral_axis", "vertical_inertia", "vertical_shear_area"):
        assert [other[name] for other in others] == pytest.approx([first[name]] * 2, rel=2e-3)
    spaced = section_properties([*CHANNEL, Plate(0, H, B, H, T, stiffener=tee, spacing=B / 3)])
    assert spaced["vertical_inertia"] == pytest.approx(first["vertical_inertia"])


def test_aluminium_counts_by_its_modulus():
    light = section_properties([*CHANNEL, Plate(0, H, B, H, T, material="aluminium")])
    thin = section_properties([*CHANNEL, Plate(0, H, B, H, T * 70 / 206)])
    assert light["vertical_shear_area"] == pytest.approx(thin["vertical_shear_area"])
    assert light["mass"] == pytest.approx(2 * T * (7850 * (B + H) + 2700 * B))


@pytest.mark.parametrize(
    ("more", "said"),
    [
        (lambda: Plate(2, 2, 4, 3, T), r"joins nothing.*\(2, 2\) to \(4, 3\)"),
        (lambda: Plate(B, 1, B, 3, T), r"\(8, 0\) to \(8, 6\) overlaps.*\(8, 1\) to \(8, 3\)"),
        (lambda: Plate(3, 3, 3, 3, 0, stiffener="HP 200x9"), r"\(3, 3\) joins nothing"),
        (lambda: Plate(0, 2, B, 2, 12.0), "mm"),
        (lambda: Plate(0, 2, B, 2, T, stiffener="Z 200"), "no profile"),
        (lambda: Plate(0, 2, B, 2, T, radius=1.0), "radius"),
    ],
)
def test_a_plate_that_cannot_be_meant_is_named(more, said):
    with pytest.raises(bemfem.InputError, match=said):
        section_properties([*BOX, more()])


def test_a_gap_that_opens_a_cell_is_questioned():
    with collect() as messages:
        section_properties([*CHANNEL, Plate(0, H, B - 0.06, H, T), Plate(0, 0, 0, H, T)])
    assert any("60 mm short" in text for text in messages.warnings)


def test_a_designer_s_table(tmp_path):
    (tmp_path / "midship.csv").write_text(
        "Midship section, frame 120\n"
        "Member,Y start,Z start,Y end,Z end,t,Longitudinals,Spacing,Grade\n"
        ",mm,mm,mm,mm,mm,,mm,\n"
        "Bottom,0,0,8000,0,10,HP 200x9,800,AH36\n"
        "Side,8000,0,8000,6000,10,-,-,A\n"
        "Deck,0,6000,8000,6000,10,,,DH32\n"
        "Deck girder,4000,6000,,,,FB 300x15,,A\n"
    )
    wanted = [
        Plate(0, 0, B, 0, T, stiffener="HP 200x9", spacing=0.8),
        *BOX[1:],
        Plate(4, H, 4, H, 0, stiffener="FB 300x15"),
    ]
    found = section_properties(bemfem.read_plates(tmp_path / "midship.csv"))
    assert found.summary() == pytest.approx(section_properties(wanted).summary())


def test_thickness_in_fractions_of_an_inch_or_as_built(tmp_path):
    file = tmp_path / "plates.csv"
    file.write_text("Plate,y1,z1,y2,z2,t as built [in],t net [in]\nkeel,0,0,1,0,1 5/8,1.5\n")
    assert bemfem.read_plates(file)[0].thickness == pytest.approx(1.625 * 0.0254)


def test_a_section_in_unnamed_millimetres_is_refused(tmp_path):
    file = tmp_path / "plates.csv"
    file.write_text("y1,z1,y2,z2,thickness\n0,0,10000,0,0.014\n")
    with pytest.raises(bemfem.InputError, match=r"line 2.*over 500 m"):
        bemfem.read_plates(file)
