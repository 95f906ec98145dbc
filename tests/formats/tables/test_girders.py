import pytest
from pytest import approx

from bemfem import InputError, read_girder
from bemfem.formats.tables.reader import read_table

ROWS = "0,12,20,0.25,10\n40,38,160,0.65,6.5\n"
COLUMNS = {
    "mass": [12e3, 38e3],
    "vertical_inertia": [20, 160],
    "vertical_shear_area": [0.25, 0.65],
    "neutral_axis": [10, 6.5],
}


@pytest.fixture
def read(reading):
    return reading(read_girder)


@pytest.mark.parametrize(
    "content",
    [
        "x [m],Weight [t/m],Iyy [m4],As [m2],NA [m]\n" + ROWS,
        "Distance from AP,Mass per metre (MT/m),Moment of inertia,Shear area,N.A. above BL\n"
        + ROWS,
        "m,t/m,m⁴,m²,m\nPosition,w,Iv,Asz,zNA\n" + ROWS,
        "x,Weight,Vertical,Shear,Neutral\n,[t/m],inertia,area,axis\n" + ROWS + "Total,1000\n",
        "Frame,x,Weight [t/m],I,As,NA\n#0,0,12,20,0.25,10\nMidbody\n#50,40,38,160,0.65,6.5",
        "Frame spacing 0.8 m\nFrame,Weight [t/m],I,As,NA\n#0,12,20,0.25,10\n#50,38,160,0.65,6.5",
        "Station spacing (m),4\nStn,Weight [t/m],I,As,NA\n10,38,160,0.65,6.5\n0,12,20,0.25,10",
    ],
)
def test_one_girder_as_designers_keep_it(read, content):
    girder = read(content)
    assert girder.x == approx([0, 40])
    assert {name: list(girder.columns[name]) for name in COLUMNS} == COLUMNS
    assert "read 2 rows from x = 0 to 40 m, 1,000 t in all" in read.notes and not read.warnings


def test_groups_tell_vertical_from_horizontal(read):
    heads = ",,Horizontal,,Vertical,\nx,mass,Inertia,Shear area,Inertia,Shear area\n"
    columns = read(heads + "0,1,8,0.2,3,0.1\n9,1,8,0.2,3,0.1").columns
    assert [columns[f"{way}_inertia"][0] for way in ("vertical", "horizontal")] == [3, 8]
    assert [columns[f"{way}_shear_area"][0] for way in ("vertical", "horizontal")] == [0.1, 0.2]


def test_uniform_segments(read):
    girder = read("From,To,Weight [t],Iyy,As\n10,40,600,9,0.3\n0,10,50,4,0.1")
    assert list(girder.x) == [0, 10, 10, 40]
    assert list(girder.columns["mass"]) == [5e3, 5e3, 20e3, 20e3]
    assert list(girder.columns["vertical_inertia"]) == [4, 4, 9, 9]


def test_a_symbol_without_its_companions_is_left_out(read):
    girder = read("x,mass,Iyy,As,Izz,J\n0,1,3,0.1,8,5\n9,1,3,0.1,8,5")
    assert not {"horizontal_inertia", "torsion_constant"} & girder.columns.keys()
    assert "'Izz' is left out" in read.warnings and "the columns 'Izz', 'J'" in read.notes


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x,mass,Izz,A\n0,1,2,3", "no column 'vertical_inertia' or 'vertical_shear_area'"),
        ("x,mass,I,Iyy,As\n0,1,2,3,4", "Two columns could be 'vertical_inertia'"),
        ("x,Weight [t],I,As\n0,1,2,3\n9,1,2,3", "cannot be converted to kg/m"),
        ("Station,mass,I,As\n0,1,2,3\n9,1,2,3", "station spacing is not known"),
        ("From,To,mass,I,As\n0,9,1,2,3\n10,20,1,2,3", "line 3: The segment"),
    ],
)
def test_what_is_ambiguous_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_force_histories(reading):
    read = reading(lambda path: read_table(path, {"time": "s", "force": "N"}).columns)
    assert read("t (ms),F (tonnes)\n0,0\n200,100")["force"] == approx([0, 980665])
    assert "an impulse of 98066.5 N s" in read.notes
    assert list(read("Export\nof hull 12\n\ntime (s),force (MN)\n0,0\n0.2,4")["force"]) == [0, 4e6]
    bare = read("0,0\n0.2,4\n", columns={"time": 1, "force": 2}, units={"force": "MN"})
    assert (list(bare["time"]), list(bare["force"])) == ([0, 0.2], [0, 4e6])


def test_a_reader_gives_its_own_synonyms(reading):
    wanted, synonyms = {"y1": "m", "thickness": "m"}, {"y1": "y i, ya"}
    read = reading(lambda path: read_table(path, wanted, synonyms=synonyms).columns)
    assert read("line,y_i_m,t_mm\n1,5.8,17") == {"y1": 5.8, "thickness": approx(0.017)}
    assert "Left out: the column 'line'" in read.notes


def test_shapes_and_scatter_diagrams_keep_their_own_heads(reading):
    read = reading(lambda path: read_table(path, {"x": "m"}, others="m").columns)
    shapes = read("m,mm,mm\nPosition,Mode 1,Mode 2\n0,500,250")
    assert shapes == {"x": 0, "Mode 1": 0.5, "Mode 2": 0.25}
    read = reading(lambda path: read_table(path, {"Hs": "m"}, others="").columns)
    assert read("Hs,4.5,5.5\n0.5,7,202") == {"Hs": 0.5, "4.5": 7, "5.5": 202}
