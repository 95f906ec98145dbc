import re
import zipfile

import numpy as np
import pytest
from pytest import approx

from bemfem import InputError, PointMass, read_weights

HEADS = "name,mass [t],start [m],end [m],centre [m],z [m]\n"
ROWS = "Engine,330,16,24,20.8,5.5\nHold,6600,32,60,46.4,8.25\n"
ITEMS = [(330e3, 16, 24, 20.8, 5.5), (6600e3, 32, 60, 46.4, 8.25)]
FOOT, LONG_TON = 0.3048, 1016.0469088


@pytest.fixture
def read(reading):
    return reading(read_weights)


def figures(items):
    return np.array([(w.mass, w.start, w.end, w.centre_x, w.z) for w in items], float)


def scaled(mass=1.0, length=1.0, x=lambda x: x):
    rows = ((m / 1e3 / mass, *(x(v) / length for v in xs), z / length) for m, *xs, z in ITEMS)
    return "".join("item," + ",".join(f"{v:.12g}" for v in row) + "\n" for row in rows)


@pytest.mark.parametrize(
    "content",
    [
        "Item,Weight [t],Aft [m],Fwd [m],LCG [m],VCG [m]\n" + ROWS,
        "Description,Wt (MT),From,To,L.C.G.,KG\n" + ROWS,
        "Tank,Tonnes,Aft end,Fore end,XG,ZG\n" + ROWS,
        "Item,Weight in tonnes,x_aft,x_fwd,LCG m,VCG m\n" + ROWS,
        "Item,Mass/t,Aft [m from AP],Fwd (m fwd of A.P.),LCG from AP [m],VCG [m ABL]\n" + ROWS,
        "Item,Weight,Aft,Fwd,LCG,KG\n,MT,m-AP,m-AP,m-AP,m-BL\n" + ROWS,
        "Item,Total Mass tonne,Aft. Limit m,Fwd. Limit m,Long. Arm m,Vert. Arm m\n" + ROWS,
        "Item,Wt [t],Aft end from AP [m],Fwd end from AP [m],LCG [m fwd],Height above BL\n" + ROWS,
        HEADS + ",-,m,m,m,m\n" + ROWS,
        ",t,,,,\nname,mass,start,end,centre,z\n" + ROWS,
        ",t,m,m,m,m\nname,mass,start,end,centre,z\n" + ROWS,
        "Units,[t],[m],[m],[m],[m]\nItem,Weight,Aft,Fwd,LCG,VCG\n" + ROWS,
        "Item,Weight,Aft,Fwd,LCG,VCG\n,(t),(m from AP),(m from AP),(m),(m above BL)\n" + ROWS,
        "Item,Weight,Extent,,Centre of gravity,\n,t,Aft,Fwd,X,Z\n" + ROWS,
        "Hull 12\n,,Extent,,,\nItem,Weight,Aft,Fwd,LCG,VCG\n,,,,from AP,\n-,t,m,m,m,m\n" + ROWS,
        "Weights in tonnes; lengths in metres\nname,mass,start,end,centre,z\n" + ROWS,
        "Item,Weight,Aft,Fwd,LCG,VCG\n" + ROWS + "All weights in metric tons.\n",
        "Units: t, mm\nItem,Weight,Aft,Fwd,LCG,VCG\n" + scaled(length=1e-3),
        "Item,Weight (LT),Aft (ft),Fwd (ft),LCG (ft),KG (ft)\n" + scaled(LONG_TON / 1e3, FOOT),
        "Item,Weight [kN],Aft,Fwd,LCG,VCG\n" + scaled(mass=1 / 9.80665),
        "Item,Weight,Aft,Fwd,LCG,VCG\nEngine,330 t,16 m,24000 mm,20.8,5.5\n"
        "Hold,6600t,32,60,46.4,8.25",
        "Item,Weight [t],Aft,Length,LCG,VCG\nEngine,330,16,8,20.8,5.5\nHold,6600,32,28,46.4,8.25",
        "Item,Load [t/m],From,To,LCG,VCG\nEngine,41.25,16,24,20.8,5.5\n"
        f"Hold,{6600 / 28},32,60,46.4,8.25",
        "Item,Qty,Unit weight [t],Aft,Fwd,LCG,VCG\n"
        "E,2,165,16,24,20.8,5.5\nH,3,2200,32,60,46.4,8.25",
        "Item,Weight [t],Aft fr.,Aft [m],Fwd fr.,Fwd [m],LCG,LCG moment [t m],VCG\n"
        "Engine,330,20,16,30,24,20.8,6864,5.5\nHold,6600,40,32,75,60,46.4,306240,8.25",
        "Item,Weight,Aft,Fwd,LCG,,VCG,\n,,,,Lever,Moment,Lever,Moment\n,t,m,m,m,tm,m,tm\n"
        "Engine,330,16,24,20.8,6864,5.5,1815\nHold,6600,32,60,46.4,306240,8.25,54450",
        "Frame spacing: 800 mm\nItem,Weight [t],From frame,To frame,LCG,VCG\n"
        "Engine,330,20,30,20.8,5.5\nHold,6600,40,75,46.4,8.25",
        "Frame spacing,0.8,m\nItem,Weight [t],Frames,LCG,VCG\n"
        "Engine,330,20-30,20.8,5.5\nHold,6600,Fr 40 to 75,46.4,8.25",
        "Item          Weight [t]  Aft  Fwd  LCG   VCG\n"
        "Main engine   330         16   24   20.8  5.5\n"
        "No. 5 hold    6600        32   60   46.4  8.25",
        HEADS + "MACHINERY\n" + ROWS.replace("Hold", "\n2. Cargo and stores\n" + HEADS + "Hold"),
        HEADS + ROWS.replace("Engine", "#2 engine").replace("Hold", "#1 hold"),
        HEADS + ROWS + "Empty tank,-,,,,\n",
    ],
)
def test_one_list_as_designers_keep_it(read, content):
    assert figures(read(content)) == approx(np.array(ITEMS))
    assert not read.warnings
    assert "read 2 weights, 6,930 t in all" in read.notes


def test_merged_heads_units_and_extents(read, book):
    sheet = (
        "Weight and moment table\nItem,Weight [t],Extent [ft],,Centre\n,,Aft,Fwd,LCG [ft]\n"
        "WB P,50,100,200,140\nWB S,60,,,160"
    )
    items = read(book(Sheet=sheet, merged=["A1:E1", "A2:A3", "B2:B3", "C2:D2", "C4:C5", "D4:D5"]))
    expected = [[50e3, 30.48, 60.96, 42.672], [60e3, 30.48, 60.96, 48.768]]
    assert figures(items)[:, :4] == approx(np.array(expected))
    assert not read.warnings
    units = ",t,mm,\nname,mass,start,end\nore,5,1000,3000"
    assert read(book(Sheet=units, merged=["C1:D1"]))[0].end == 3
    assert read(units)[0].end == 3 and "like the column before" in read.warnings
    with pytest.raises(InputError, match="row 3, column mass: The value is missing"):
        read(book(Sheet="name,mass,start,end\nP,50,0,9\nS,,0,9", merged=["B2:B3"]))


def test_frames_whose_spacing_varies(read):
    content = "name,mass,start [Fr],end [Fr]\nA,1,-5,10\nB,2,#12+300,Fr.20-0.2\nC,4,20½,102"
    items = read(content, frame_spacing=[[-5, 0.6], [12, "800 mm"], [100, 0.5]], frame_zero=1)
    assert figures(items)[:, 1:3] == approx(np.array([[-2, 7], [8.5, 14.4], [15, 79.6]]))


@pytest.mark.parametrize(
    ("datum", "x", "options"),
    [
        ("m from midships", lambda x: x - 90, {"midships": 90}),
        ("m from midships, +ve aft", lambda x: 90 - x, {"forward_perpendicular": 180}),
        ("m aft of FP", lambda x: 180 - x, {"forward_perpendicular": 180}),
        ("m from FP", lambda x: 180 - x, {"midships": 90}),
        ("m from FP", lambda x: x - 180, {"midships": 90}),
        ("m from AP", lambda x: x + 90, {"aft_perpendicular": -90}),
    ],
)
def test_datums(read, datum, x, options):
    heads = "Item,Weight [t]," + "".join(f'"{n} [{datum}]",' for n in ("Aft", "Fwd", "LCG"))
    assert figures(read(f"{heads}VCG\n{scaled(x=x)}", **options)) == approx(np.array(ITEMS))
    assert not read.warnings


def test_midships_from_a_title_and_sides_as_letters(read):
    content = "Lpp = 180 m\nItem,Mass,Aft,Fwd,LCG from midships\nA,1,AP,FP,12.5A\nB,2,90,170,30 F"
    assert figures(read(content))[:, 1:4] == approx(np.array([[0, 180, 77.5], [90, 170, 120]]))


def test_columns_and_units_given_by_the_user(read):
    content = "What,Dep.,Arr. [tons],A,B,G,H\n" + ROWS.replace("e,", "e,1,").replace("d,", "d,2,")
    columns = {"mass": "arr.", "start": "A", "end": 5, "centre": "G", "z": "H"}
    assert figures(read(content, columns=columns, units={"mass": "t"})) == approx(np.array(ITEMS))
    assert "the columns 'What', 'Dep.'" in read.notes
    both = ",Departure,Arrival\nItem,mass,mass,Aft,Fwd\nore,5,4,0,9"
    assert read(both, columns={"mass": "Arrival mass"})[0].mass == 4
    (point,) = read("Item,Weight [t],LCG\nWinch,5,30", columns={"start": "LCG", "end": "LCG"})
    assert (type(point), point.x, point.mass) == (PointMass, 30, 5e3)
    assert read('name,mass,start,end\nore,"6,600",0.5,9', decimal=".")[0].mass == 6600


def test_deductions_and_the_spread_of_a_weight(read):
    heads = "name,mass [t],start,end,across,height,base\n"
    boxes, *less = read(heads + "boxes,900,0,90,0 to 19,28,2\nA,-40,0,9\nB,(25),0,9\n")
    assert (boxes.across, boxes.height, boxes.base, boxes.z) == ((0, 19), 28, 2, 16)
    assert [item.mass for item in less] == [-40e3, -25e3]
    assert "835 t in all, after 2 deductions of 65 t" in read.notes
    assert read("name,mass,start,end,inner,outer\nwing,1,0,9,15,19")[0].across == (15, 19)


@pytest.mark.parametrize(
    ("content", "total", "warning"),
    [
        (HEADS + ROWS + "# Old crane,50,1,9,5,5", 6930, "comment.*line 4 '# Old crane'"),
        (HEADS + ROWS + "% margin,50,1,9,5,5", 6980, "starts as a comment.*line 4"),
        (HEADS + "#1 hold,5,1,9\n#FP tank,6,1,9\nHFO,7,11,19", 18, "starts as a comment.*FP"),
        ("No,mass [t],start,end\n1,5,0,9\n#2,6,0,9\n3,7,0,9", 12, "comment.*line 3"),
        ("Crane,50,1,9,5,5\n" + HEADS + ROWS, 6930, "above the heads.*Crane"),
        (HEADS + "Crane,TBD\n" + ROWS + "Boat,TBD,,\n", 6930, "text in place.*Crane.*Boat"),
        ("Cargo (oil in tonnes)\nname,mass,start,end\nA,5000,0,9", 5, "'mass' has no unit"),
        (HEADS + ROWS + "Winch,5,,,30,9", 6935, "point mass.*Winch"),
        ("Item,Weight,Aft,Fwd\nore,5000,0,9", 5, "'Weight' has no unit, and is taken in kg"),
        ("Item,mass [t],Aft [ft],Fwd\nore,5,0,9", 5, "'Fwd' has no unit"),
        ("Item,mass [t],Aft,Fwd,TCG [m]\nore,5,0,9,-2.5", 5, r"transverse centres in 'TCG \[m\]'"),
        ("Item,Qty,mass [t],Aft,Fwd\nore,4,5,0,9", 5, "'Qty' is left out"),
        ("Item,mass [t],Aft,Fwd,Height\nore,5,0,9,7", 5, "vertical extent"),
        ("Item,mass [t],Aft,Fwd,VCG below deck\nore,5,0,9,7", 5, "'VCG below deck' is ignored"),
        ("Item,mass [t],,Aft,Fwd\nore,5,3,0,9", 5, "column 3 has numbers but no head"),
        ("Item,mass [t],Aft from FP,Fwd from FP\nore,5,9,0", 5, "taken to be x = 0"),
        ("Laden\n" + HEADS + ROWS + "Arrival\n" + HEADS + ROWS, 13860, "several conditions"),
    ],
)
def test_doubtful_readings_are_warned_of(read, content, total, warning):
    assert sum(item.mass for item in read(content)) == approx(total * 1e3)
    assert re.search(warning, read.warnings)


def test_the_user_settles_which_rows_count(read):
    content = HEADS + ROWS + "# Old crane,50,1,9,5,5\nBoat,7,1,9,5,5\nRaft,1,1,9,5,5"
    items = read(content, keep="# old crane", skip=["Engine", "5-"])
    assert [item.mass for item in items] == [6600e3, 50e3] and not read.warnings
    assert "line 2 'Engine', line 5 'Boat', line 6 'Raft' (as asked)" in read.notes


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Item,Amount,LCG,VCG\nore,5,3,2", "no column 'mass' or 'start' or 'end'.*'Amount'"),
        ("Item,Weight,Wt,Aft\nore,5,5,0", "no column 'end'. Two columns could be 'mass'"),
        (",Departure,Arrival\nItem,Weight,Weight,Aft,Fwd\nore,5,4,0,9", "Two columns could be"),
        ("Item,Weight [tons],Aft,Fwd\nore,5,0,9", "a ton has three sizes"),
        (",tons,m,m\nItem,Weight,Aft,Fwd\nore,5,0,9", "a ton has three sizes"),
        (",cwt,m,m\nItem,mass,Aft,Fwd\nore,5,0,9", "'cwt' is not known"),
        ("Weights in tons\nItem,mass,Aft,Fwd\nore,5,0,9", "a ton has three sizes"),
        (HEADS + ROWS + "Stores (kg)\nPaint,700,0,9", "says kg, but mass is in t"),
        ("Weights in kg\nAll weights in t\nmass,start,end\n5,0,9", "'kg or t' is not known"),
        ("Item,mass [kN],Aft,Fwd\nore,5,0,9", "cannot be converted"),
        ("Item,mass,Aft frame,Fwd frame\nore,5,0,9", "frame spacing is not known"),
        ("Item,mass,Aft,Fwd\nore,5,#10,#20", "frame spacing is not known"),
        ("Frame spacing 600 mm aft, 800 mm elsewhere\nmass,Aft fr,Fwd fr\n5,0,9", "not known"),
        ("Item,mass,Frame\nore,5,Fr 3 to Fr 9", "frame spacing is not known"),
        ("Item,mass,Position\nore,5,30", "no column 'start' or 'end'"),
        (HEADS + "A,1,,\nB,20,0,9\nC,3,4,\n", "line 2, column start: .*missing.*See also line 4"),
        (HEADS + ROWS + "name,mass [kg],start,end\nC,3,4,5", "line 4: The row has text"),
        ("name,mass,start,end,across\nore,5,0,9,38", "One value is ambiguous"),
    ],
)
def test_what_is_ambiguous_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_sheets(read, book):
    path = book(Laden=HEADS + ROWS, **{"Ballast #2": HEADS + "WBT,900,1,9"}, Notes="Rev. B")
    assert read(f"{path}#ballast #2")[0].mass == 900e3
    assert "the sheets 'Laden', 'Notes'" in read.notes and not read.warnings
    assert len(read(path)) == 2 and "'Ballast #2' could be the table too" in read.warnings
    with pytest.raises(InputError, match=r"no sheet 'Light'. Name one of 'Laden'"):
        read(f"{path}#Light")
    (path.parent / "hull #4.csv").write_text(HEADS + ROWS)
    assert len(read(path.parent / "hull #4.csv")) == 2
    with pytest.raises(InputError, match="not a workbook"):
        read(path.parent / "hull #4.csv#Laden")


def test_marked_and_hidden_rows_of_a_workbook(read, book):
    items = read(book(S=HEADS + ROWS + "#1 hold,50,1,9\n!Spares,7,1,9\n# a remark", hidden=[3]))
    assert [item.mass / 1e3 for item in items] == [330, 6600, 50, 7]
    assert "hidden: row 3 'Hold'" in read.warnings and "row 5 '!Spares'" in read.warnings


def saved_as(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, re.sub(old, new, content))
    return path


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("='Tank data'!A1*1.025", 205),
        ("=-2^2+2^3^2/(1+$D$2/9)", 36),
        ("=sum(C2:D2;1)*50%", 5),
        ("=SUMPRODUCT('Tank data'!A1:B1;C2:D2)-E9", 27),
    ],
)
def test_a_formula_with_no_saved_value_is_worked_out(read, book, formula, value):
    path = book(**{"Tank data": "=100*2,3"}, S=f"name,mass,start,end\nore,{formula},0,9")
    assert read(path)[0].mass == approx(value)
    assert read(saved_as(path, rb"<v ?/>|<v></v>", b"<v>0</v>"))[0].mass == approx(value)


@pytest.mark.parametrize("formula", ["=VLOOKUP(A2;F1:G9;2)", "=E2", "=1/0", "=A2*2", "=[1]S!A1"])
def test_any_other_formula_is_never_a_blank(read, book, formula):
    with pytest.raises(InputError, match=r"row 2, column z: The formula .* has no saved value"):
        read(book(S=f"name,mass,start,end,z\nore,5,0,9,{formula}"))


def test_saved_values_are_trusted(read, book):
    sheet = "name,mass,start,end,z\nore,5,0,9,=1+1"
    assert read(saved_as(book(S=sheet), rb"<v ?/>|<v></v>", b"<v>7</v>"))[0].z == 7
    assert read(saved_as(book(S=sheet), rb'r="E2"', b'r="E2" t="str"'))[0].z is None
