"""Bad input gets one message with the file, the place and a remedy, and exit status 2."""

import pytest
from hypothesis import given, strategies as st

from bemfem.base.errors import InputError
from bemfem.case.run import open_case
from bemfem.case.schema import keys_of, table_class, table_names


@pytest.mark.parametrize("verb", ["run", "check"])
@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("length", "lenght", ["line 6", "hull.lenght", "`length`"]),
        ("[modes]", "[mode]", ["line 14", "`modes`"]),
        ("panels = 400", "density = 1000", ["line 9", "[water]"]),
        ("girder.csv", "absent.csv", ["line 12", "girder.table", "absent.csv"]),
        ("beam = 10.0", "beam = -10.0", ["line 7", "hull.beam", "greater than 0"]),
        ("beam = 10.0", "beam = true", ["line 7", "hull.beam", "number"]),
        ("beam = 10.0", "beam = 10,5", ["line 7", "with a point"]),
        ("beam = 10.0", "beam = 10 m", ["line 7", "its unit in quotes"]),
        ('"box"', "box", ["line 5", "in quotes"]),
        ('"girder.csv"', '"..\\data\\girder.csv"', ["line 12", "with /"]),
        ("[modes]", '[conditions.a]\nwaterline = "FLOAT"\n[modes]', ["line 15", "or 'float'"]),
        ("format = 1", "format = 99", ["line 1", "Upgrade"]),
        ("format = 1", "", ["format = 1"]),
        ("length = 60.0", "length = 70.0", ["girder", "70"]),
        ("panels = 400", "waterline = -1.0", ["line 9", "waterline"]),
        ("[modes]", "[water]\ndepth = 3.0\n[modes]", ["line 15", "water.depth", "keel"]),
        ('[girder]\ntable = "girder.csv"', "", ["[girder]"]),
    ],
)
def test_a_slip_in_the_case_is_located(barge, command, verb, old, new, said):
    case = barge(changes=[(old, new)])
    status, output, errors = command(verb, case)
    assert (status, output) == (2, "")
    assert errors.count("error:") == 1 and "Traceback" not in errors
    assert all(words in errors for words in ["case.toml", *said]), errors
    assert not (case / "results").exists()


def test_a_job_past_the_memory_is_refused(barge, command, monkeypatch):
    monkeypatch.setattr("bemfem.base.limits.available_memory", lambda: 8e9)
    changes = [("panels = 400", "panels = 900000"), ("[modes]\nnodes = [2, 3]", "")]
    status, _, errors = command("run", barge("[radiation]\nomega = [1.0]", changes))
    assert status == 2 and "GB" in errors and "hull.panels" in errors


def test_a_negative_stiffness_names_its_line(barge, command):
    table = barge() / "girder.csv"
    table.write_text(table.read_text().replace("60,41000,3", "60,41000,-3"))
    status, _, errors = command("run", table.parent)
    assert status == 2
    assert all(words in errors for words in ("girder.csv", "line 3", "vertical_inertia"))


@pytest.mark.parametrize("arguments", [["run"], ["run", "nowhere"], ["run", "--fast"], ["sail"]])
def test_a_wrong_command_is_bad_input(command, arguments):
    assert command(*arguments)[0] == 2


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_a_case_opens_as_windows_saves_it(barge, encoding, line_end):
    file = barge(changes=[("Barge", "Prahm Köln")]) / "case.toml"
    clean = open_case(file).document.values
    file.write_bytes(file.read_text("utf-8").replace("\n", line_end).encode(encoding))
    assert open_case(file).document.values == clean


def test_a_case_opens_in_the_machine_s_code_page(barge, monkeypatch):
    file = barge(changes=[("Barge", "表の艀")]) / "case.toml"
    file.write_bytes(file.read_text("utf-8").encode("cp932"))
    monkeypatch.setattr("locale.getencoding", lambda: "UTF-8")
    with pytest.raises(InputError, match="as UTF-8"):
        open_case(file)
    monkeypatch.setattr("locale.getencoding", lambda: "cp932")
    assert open_case(file).document.title == "表の艀"


VALUES = ["1", "-1.5", "nan", "inf", "true", '"a"', "[]", "[1, 2]", '["a"]', "{}", "{ a = 1 }"]
VALUES += ["[{ x = 1 }]", "{ start = 1, stop = 2, count = 1e9 }", "2020-01-01", "[[1]]"]


@pytest.mark.parametrize("name", table_names())
@given(data=st.data())
def test_any_values_are_accepted_or_explained(tmp_path, name, data):
    keys = st.sampled_from([*keys_of(table_class(name)), "other"])
    entries = data.draw(st.dictionaries(keys, st.sampled_from(VALUES), max_size=4))
    file = tmp_path / "case.toml"
    file.write_text(f"format = 1\n[{name}]\n" + "".join(f"{k} = {v}\n" for k, v in entries.items()))
    try:
        assert name in open_case(file).tables
    except InputError as error:
        assert error.file == file and error.place.startswith("line ")
