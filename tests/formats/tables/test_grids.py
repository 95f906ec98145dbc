import re

import numpy as np
import pytest
from pytest import approx

from bemfem import InputError, read_hull
from bemfem.formats.tables.offsets import read_offsets
from bemfem.formats.tables.sheets import read_sheets

ROWS = "0,1,1.5,2\n20,2,2.5,3\n"
POINTS = np.array([(0, 1, 0), (0, 1.5, 0.5), (0, 2, 2), (20, 2, 0), (20, 2.5, 0.5), (20, 3, 2)])
IN_MM = "0,1000,1500,2000\n20,2000,2500,3000\n"


@pytest.fixture
def read(reading):
    return reading(lambda path: read_offsets(read_sheets(path), path, waterline=0.5).points)


def labelled(*labels):
    return "".join(f"{label},{row}\n" for label, row in zip(labels, ROWS.split(), strict=True))


@pytest.mark.parametrize(
    "content",
    [
        "x [m],BL,0.5,2\n" + ROWS,
        "x,Keel,0.5 m WL,2 m WL\n" + ROWS,
        "Distance from AP,Base line,WL 500 mm,DWL (2 m)\n" + ROWS,
        "Design draught = 0.5 m\nx,B.L.,DWL,2WL\n" + ROWS,
        "WL no.,0,1,2\nx [m],0,0.5,2\n" + ROWS,
        "x [m],0,0.5,2\nWL no.,0,1,2\n" + ROWS,
        "x [m],WL0,WL1,WL2\nz [m],0,0.5,2\n" + ROWS,
        "x [m],0,1,2\nHeight [mm],0,500,2000\n" + ROWS,
        "Waterline,0,0.5,2\nx,,,\n" + ROWS,
        ",BL,DWL,Deck\nx,0,0.5,2\n" + ROWS,
        "Lpp,20,m\n,Half-breadths [mm],,\nx [m],0,0.5,2\n" + IN_MM,
        "Half-breadths in mm\nx [m],0,0.5,2\n" + IN_MM,
        "x,0,0.5,2\nm,mm,mm,mm\n" + IN_MM,
        ",Waterlines [mm],,\nx [m],0,500,2000\n" + ROWS,
        "x,0,500,2000\n" + IN_MM.replace("\n20,", "\n20000,") + "All dimensions in millimetres\n",
        "Frame,x,0,0.5,2\n" + labelled("#-5", "FP"),
        "x,Frame,0,0.5,2\n0,0,1,1.5,2\n20,25,2,2.5,3",
        "Station,x,0,0.5,2\nAft body\n" + labelled("", "10"),
        "Frame spacing 500 mm\nFrame,0,0.5,2\n#0,1,1.5,2\n#40,2,2.5,3",
        "Station spacing: 2 m\nStation,0,0.5,2\nAP,1,1.5,2\nSt 10,2,2.5,3",
        "x,0,0.5,2,Remarks\n0,1,1.5,2,transom\n20,2,2.5,3\nMax,2,2.5,3",
        "Station,0,1\nz\\x,0,20\n0,1,2\n0.5,1.5,2.5\n2,2,3",
        "Station,0,1\nx [m],0,20\n0,1,2\n0.5,1.5,2.5\n2,2,3",
        "Hull 12, scale 1:50, rev. B\nx,0,0.5,2\n" + ROWS,
        ",,mm,\nx [m],0,0.5,2\n" + IN_MM,
        "x [m],0,20\nBL,1,2\nWL 0.5,1.5,2.5\nWL 2,2,3",
        "x aft of FP,0,0.5,2\n0,1,1.5,2\n-20,2,2.5,3",
        "x,Keel height,Chine y,Chine z,Knuckle y,Knuckle z,Sheer half-breadth,Sheer height\n"
        "0,,1,0,1.5,0.5,2,2\n20,,2,0,2.5,0.5,3,2",
        ",Half-breadths,,Heights,,\nx,0,Deck,1.5,2.5,Deck\n0,1,2,0.5,,2\n20,2,3,,0.5,2",
        "Station,X (m),Half-breadth (m),Height (m)\n#0,0,1,0\n,,1.5,0.5\n,,2,2\n"
        "#10,20,2,0\n,,2.5,0.5\n,,3,2",
        "x,y,z\n0\n,1,0\n,1.5,0.5\n,2,2\n\n20\n,2,0\n,2.5,0.5\n,3,2",
    ],
)
def test_one_hull_as_designers_keep_it(read, content):
    assert read(content) == approx(POINTS)
    assert not read.warnings
    assert re.search("2 stations from x = -?0 to 20 m", read.notes)


def test_feet_inches_and_eighths(read):
    points = read("x [ft],0,1-6-0,3'\n0,2-6-0,2-6-4,2-6-4+\n10,2-6,2' 6 1/2\",30.5 in")
    inches = [(0, 30, 0), (0, 30.5, 18), (0, 30.5625, 36), (120, 30, 0), (120, 30.5, 18)]
    assert points == approx(0.0254 * np.array([*inches, (120, 30.5, 36)]))
    title = "Offsets in feet, inches and sixteenths\n"
    assert read(title + "x,0,2\n0,0-0-8,1\n9,1,1")[:2, 1] == approx([0.0127, 0.3048])
    assert not read.warnings
    assert read("x,0,2\n0,1-0-0,1\n10,1,1")[-1] == approx([3.048, 0.3048, 0.6096])
    assert "taken as feet too" in read.warnings


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("x,0,DWL,2\n" + ROWS, "'DWL' is taken to be at the hull's waterline"),
        ("x,0,0.5,2,Area\n" + ROWS.replace("\n", ",77\n"), "'Area' is left out"),
        ("x,Girth,0,0.5,2\n0,9,1,1.5,2\n20,9,2,2.5,3", "'Girth' is left out"),
        ("x,0,0.5,2\n#10,7,7,7\n" + ROWS, "comment.*line 2"),
        ("x,0,0.5,2\n" + ROWS + "Heights\nx,B1,B2\n0,0,2\n20,0,0", "table from line 5 on"),
        ("Station,0,0.5,2\n" + ROWS, "taken as lengths"),
    ],
)
def test_doubtful_readings_are_warned_of(read, content, warning):
    assert read(content) == approx(POINTS)
    assert re.search(warning, read.warnings)


def test_the_user_places_columns(read, book):
    content = "Ord,Lower,,Top,Area\n0,1,1.5,2,9\n10,2,2.5,3,9"
    options = {"heights": {"Lower": 0, "3": "500 mm", "Top": 2}, "ignore": "Area"}
    assert read(content, station_spacing=2, **options) == approx(POINTS)
    assert not read.warnings
    assert read("Spt.Nr/L,0,0.5,2\n" + ROWS, columns={"x": 1}) == approx(POINTS)
    assert read(book(S="x,0,0.5,2\n" + ROWS.replace("\n", ",77\n"))) == approx(POINTS)
    assert "number 5 is left out" in read.warnings


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x,,0.5,2\n" + ROWS, "height of the column number 2 is not known"),
        ("x,0,A,B,3\n0,1,1,1,1\n9,1,1,1,1", "column 'A' and of the column 'B'"),
        ("x,0,1,DWL,3\n0,1,1,1,1\n9,1,1,1,1", "column 'DWL' is not known"),
        ("x,Keel,4,5\n0,3.5,1,2\n9,0,5,5", "column 'Keel' is not known"),
        ("x,0,0.5,2\n" + ROWS + "x,A,B,C\n30,1,1,1", "line 4: Another table starts"),
        ("x,BL,1 WL,2 WL\n" + ROWS, "may number the waterlines"),
        ("Frame,0,0.5,2\n" + ROWS, "frame spacing is not known"),
        ("Station,0,2\n0,8,9\n1,8,9\n2,8,9", "station spacing is not known"),
        ("x [m],0,0.5,2\n" + IN_MM, "2000 m in y"),
        ("x [ft],0,2\n0,2-13-0,1\n9,1,1", "not in feet, inches and eighths"),
        ("x [ft],0,2\n0,2004-02-06,1\n9,1,1", "is a date"),
        ("x,y,z\n0,0,0\n0,1,0\n,1,2\n9,0,0", "line 4, column x: The value is missing"),
    ],
)
def test_what_is_ambiguous_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_merged_half_breadth_holds_for_all_its_cells(read, book):
    points = read(book(S="x,0,1,2\n0,4,5,\n9,,,", merged=["B2:B3", "C2:D3"]))
    assert list(points[:, 1]) == [4, 5, 5, 4, 5, 5]


def test_a_named_sheet_with_unsaved_formulas(reading, book):
    grid = "x,0,2,4,6\n0,5,5,5,5\n20,=C3,5,5,5\n40,=C4,5,5,5\n60,5,5,5,5"
    path = book(Old=grid.replace("5", "4"), Lines=grid)
    read = reading(lambda path: read_hull(path, waterline=5.0).hydrostatics.volume)
    assert read(f"{path}#Lines") == approx(3000)
    assert "the sheet 'Old'" in read.notes and not read.warnings
    with pytest.raises(InputError, match="row 3, column 2: The formula"):
        read(book(Lines=grid.replace("=C3", "=MAX(C3:D3)")))


@pytest.mark.parametrize(
    ("heads", "scale", "volume"),
    [
        ("Offsets in mm\nx,0,3000", 1, 160),
        ("Offsets in mm\nx,0,3000", 0.001, 160),
        ("mm,mm,mm\nx,0,3000", 0.001, 160),
        ("x [mm],0,3000", 2, 640),
        ("x,0,3000\nmm,mm,mm", 2, 640),
    ],
)
def test_a_scale_takes_the_place_of_a_unit_above_the_heads(reading, heads, scale, volume):
    read = reading(lambda path: read_hull(path, waterline=2.0, scale=scale).hydrostatics.volume)
    assert read(heads + "\n0,2000,2000\n20000,2000,2000") == approx(volume)
    assert not read.warnings
