import gzip
import os

import numpy as np
import openpyxl
import pytest
from hypothesis import given, strategies as st

from bemfem.base import limits
from bemfem.base.errors import InputError
from bemfem.base.messages import collect
from bemfem.base.units import factor
from bemfem.formats.tables.reader import read_table

REQUIRED, OPTIONAL = {"x": "m", "mass": "kg/m"}, {"neutral_axis": "m"}
CLEAN = "x,mass,neutral_axis\n-0.5,1250.5,4\n80,51250,4.25\n"
EXPECTED = {"x": [-0.5, 80], "mass": [1250.5, 51250], "neutral_axis": [4, 4.25]}


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, REQUIRED, OPTIONAL, **options)

    return read


def assert_expected(table):
    assert table.columns.keys() == EXPECTED.keys()
    for name, values in EXPECTED.items():
        assert table.columns[name] == pytest.approx(values, rel=1e-12)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"],
)
def test_encodings_and_line_ends(read, encoding, line_end):
    assert_expected(
        read(("Poutre, côté bâbord\n" + CLEAN).replace("\n", line_end).encode(encoding))
    )


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(CLEAN.encode(), mtime=0),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("\n", ",,\n") + ",,,,\n\n\x1a",
        CLEAN.replace("\n80", "\n\n# midships, 1\n80") + "Source: the yard\n",
        "x and mass of ship 12\n\n,,\n" + CLEAN,
        "# x mass neutral_axis\n-0.5 1250.5 4\n80 51250 4.25",
        " X , MASS ,Neutral Axis\n-.5, +1250.5 ,4.\n80,51250,4.25",
        '"x","mass","neutral\naxis"\n"-0,5","1250,5","4"\n"80","51250","4,25"',
        'frame,neutral-axis,note,mass,x\n1,4,"aft, ""peak""",1250.5,-0.5\n2,4.25,5" pipe,51250,80',
        "x,mass,neutral_axis\n-5.0D-01,1.2505d3,4E0\n0.8+002,5.125E+04,4.25",
        "x;mass;neutral_axis\n−0,5;1.250,5;4\n80;51.250;4,25",
        "x;mass;neutral_axis\n-0,5;1\u00a0250,5;4\n80;51 250;4,250",
        'x,mass,neutral_axis\n-0.5,"1,250.5",4\n80,"51,250",4.250',
        "x [mm],mass (t/m),neutral_axis_cm\n-500,1.2505,400\n80000,51.25,425",
        "x [mm]  MASS [T/M]  neutral_axis\n-500 1.2505 400e-2\n80000 51.25 4.25",
        'x,mass,neutral_axis\n-,-,-\n-0.5,1250.5,"4,0"\n80,51250,"4,250"',
        "x,mass,neutral_axis\n[mm],t/m,m\n-500,1.2505,4\n80000,51.25,4.25",
    ],
)
def test_spellings_of_one_table(read, content):
    with collect() as messages:
        assert_expected(read(content))
    assert not messages.warnings


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the girder"])
    page = book.create_sheet("Girder")
    page.append(["Hull 12"])
    page.append([])
    page.append([None, "x (m)", "Mass [t/m]", "neutral axis"])
    page.append([None, -0.5, 1.2505, "4"])
    page.append([None, 80, 51.25, 4.25])
    book.save(tmp_path / "table.xlsx")
    table = read_table(tmp_path / "table.xlsx", REQUIRED, OPTIONAL)
    assert_expected(table)
    assert table.error(1, "mass", "Too heavy").place == "sheet 'Girder', row 5, column mass"


@pytest.mark.parametrize(
    ("unit", "target", "size"),
    [
        ("ft", "m", 0.3048),
        ("cm⁴", "m^4", 1e-8),
        ("in4", "m^4", 0.0254**4),
        ("t·m²/m", "kg m^2/m", 1e3),
        ("kgm", "kg m^2/m", 1),
        ("kg m-1", "kg/m", 1),
        ("lb/ft", "kg/m", 0.45359237 / 0.3048),
        ("N/mm**2", "Pa", 1e6),
        ("kNm", "N m", 1e3),
        ("-", "", 1),
        ("MT", "kg", 1e3),
        ("metric tons per metre", "kg/m", 1e3),
        ("LT/ft", "lb/ft", 2240),
        ("long tons", "lb", 2240),
        ("short tons", "lb", 2000),
        ("tf", "kN", 9.80665),
        ("kips", "lbf", 1e3),
        ("ksi", "lbf/in2", 1e3),
        ("sq ft", "in2", 144),
        ("in2 ft2", "in4", 144),
        ("knots", "km/h", 1.852),
        ("kn", "km/h", 1.852),
        ("kn", "N", 1e3),
        ("KN", "N", 1e3),
        ("rpm", "Hz", 1 / 60),
        ("r/min", "deg/s", 6),
        ("deg/s", "rpm", 1 / 6),
        ("Hz", "rad/s", 2 * np.pi),
    ],
)
def test_units(unit, target, size):
    assert factor(unit, target) == pytest.approx(size, rel=1e-12)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("1,2\n3,4", "No row names the columns"),
        ("x,mass\n", "no rows"),
        ("x,mas\n1,2", "line 1: There is no column 'mass'. Rename 'mas'"),
        ("x,mass,Mass\n1,2,3", "Two columns are called 'mass'"),
        ("x,mass [tons/m]\n1,2", "line 1, column mass: The unit 'tons/m' is not known"),
        ("x,mass [mg/m]\n1,2", "'mg/m' is not known"),
        ("x,mass [t]\n1,2", "'t' cannot be converted to kg/m"),
        ("x;mass\n0;51,250\n80;900", "line 2, column mass: '51,250' is ambiguous"),
        ("x;mass\n0;51.250\n80;900", "'51.250' is ambiguous"),
        ("x;mass\n0,5;51.250\n80;900", "'51.250' is ambiguous"),
        ('x,mass\n0.5,"51,250"', "'51,250' is ambiguous"),
        ("x,mass\n0,5,51250", "line 2: The row has 3 values"),
        ("x mass neutral_axis\n0 4", "line 2: The row has 2 values"),
        ("x,mass\n\n0,1\n5,", "line 4, column mass: The value is missing"),
        ("x,mass\n0,nan", "'nan' is not a number"),
        ("x,mass\n0,1e999", "not a number"),
        ("x,mass\n0,1_0", "'1_0' is not a number"),
        ("x,mass\n0,1\n#REF!,2\n3,4", "line 3, column x: '#REF!'"),
        ("x,mass\n0,1\nAft,1", "'Aft' is not a number"),
        (b"\x00\x01\x02\x00\x00\x00a", "not a text file"),
        (b"PK\x03\x04", "workbook"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "cut short"),
    ],
)
def test_refusals_name_the_file_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=f"table.csv.*{message}"):
        read(content)


def test_other_columns_and_text(read):
    table = read("x,mass,Name,Mode 1 [mm]\n0,1,Engine,500\n1,2,7,250", others="m", text=["name"])
    assert table.columns["Mode 1"] == pytest.approx([0.5, 0.25])
    assert table.text == {"name": ["Engine", "7"]}


def test_blanks_where_they_are_allowed(read):
    table = read("x,mass,neutral_axis\n0,1,\n1,2,3", blanks=["neutral_axis"])
    assert table.columns["neutral_axis"] == pytest.approx([np.nan, 3], nan_ok=True)


def test_an_empty_optional_column_is_absent(read):
    assert list(read("x,mass,neutral_axis\n0,1,\n1,2,").columns) == ["x", "mass"]


def test_a_misspelt_optional_column_is_warned_of(read):
    with collect() as messages:
        read("x,mass,nuetral_axis\n0,1,2")
    assert "'nuetral_axis' is ignored" in messages.warnings[0]


def test_limits(read, monkeypatch):
    monkeypatch.setattr(limits, "TABLE_ROWS", 10)
    with pytest.raises(InputError, match="limit of 10 rows"):
        read(CLEAN + "1,2,3\n" * 10)
    monkeypatch.setattr(limits, "FILE_BYTES", 1000)
    with pytest.raises(InputError, match="file is past the limit"):
        read(CLEAN + " " * 1000)
    with pytest.raises(InputError, match="unpacked, is past the limit"):
        read(gzip.compress((CLEAN + " " * 1000).encode()))


def test_paths_that_are_not_files(tmp_path):
    for path, message in [(tmp_path / "a", "no such"), (tmp_path, "folder"), (os.devnull, "file")]:
        with pytest.raises(InputError, match=message):
            read_table(path, REQUIRED)


@given(st.lists(st.floats(-1e30, 1e30), min_size=1), st.sampled_from(["%.17g", "%.16e", "%r"]))
def test_any_numbers_come_back_exactly(read, values, style):
    rows = "".join(f"0,5;{style % value}\n" for value in values)
    assert read("x;mass\n" + rows.replace(".", ",")).columns["mass"].tolist() == values


@given(st.binary(max_size=40), st.text('x,;\t\n" .-e0159[]m#', max_size=40), st.integers(0, 45))
def test_any_bytes_give_a_table_or_our_own_error(read, noise, typed, place):
    for insert in (noise, typed.encode()):
        try:
            with collect():
                table = read(CLEAN.encode()[:place] + insert + CLEAN.encode()[place:])
        except InputError:
            continue
        assert np.isfinite(list(table.columns.values())).all()
