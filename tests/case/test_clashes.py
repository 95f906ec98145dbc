"""No run costs anyone a file."""

import json
import os
import shutil
from pathlib import Path

import pytest

import bemfem
from bemfem.case.folder import SUMMARY, file_names
from bemfem.case.tables.modes import ModesTable

RELEASED = Path(__file__).parents[1] / "released" / "format-1"


@pytest.fixture
def refusal(command, monkeypatch):
    """Runs a case that must be refused before any analysis, with no file changed."""

    def run(case, out):
        before = {name: (out / name).read_bytes() for name in file_names(out)}
        with monkeypatch.context() as patch:
            patch.setattr(ModesTable, "run", lambda *_: pytest.fail("it was solved"))
            status, _, errors = command("run", case, "--out", out)
        assert status == 2
        assert {name: (out / name).read_bytes() for name in file_names(out)} == before
        return errors

    return run


@pytest.mark.parametrize(
    ("more", "table"),
    [
        ("", "stations.csv"),
        ("", "../barge/./stations.csv"),
        ('[sweep.vary]\ngirder.table = ["girder.csv", "stations.csv"]', "girder.csv"),
        ('[sweep.vary]\ngirder.table = ["stations.csv#Sheet"]', "girder.csv"),
    ],
)
def test_an_input_saved_over_an_earlier_result_is_not_replaced(dry_barge, refusal, more, table):
    case = dry_barge()
    bemfem.run_case(case, case)
    shutil.copy(case / "girder.csv", case / "stations.csv")
    dry_barge(more, [('table = "girder.csv"', f'table = "{table}"')])
    assert "stations.csv (an input)" in refusal(case, case)


def test_the_inputs_of_the_case_whose_folder_it_is_are_safe_too(dry_barge, refusal):
    case, other = dry_barge(), dry_barge(changes=[("girder.csv", "stations.csv")], name="other")
    shutil.copy(other / "girder.csv", other / "stations.csv")
    assert "stations.csv (an input)" in refusal(case, other)


@pytest.mark.parametrize(
    "summary",
    [{"files": ["thesis.tex", SUMMARY]}, {"format": 1, "files": ["thesis.tex"]}, [], None],
)
def test_a_stranger_s_summary_is_not_trusted(dry_barge, refusal, tmp_path, summary):
    (out := tmp_path / "out").mkdir()
    (out / "thesis.tex").write_text("mine")
    (out / SUMMARY).write_text(json.dumps(summary))
    assert SUMMARY in refusal(dry_barge(), out)
    with pytest.raises(bemfem.InputError, match="not a summary that bemfem wrote"):
        bemfem.read_summary(out)


def test_every_file_in_the_way_is_named_at_once(dry_barge, refusal, command):
    case = dry_barge()
    names = ["report.html", "modes_vertical.csv", "vtk"]
    for name in [*names, "modes_measured.csv"]:
        (case / name).write_text("mine")
    (case / "hydrostatics.csv").mkdir()
    errors = refusal(case, case)
    assert all(name in errors for name in [*names, "hydrostatics.csv"])
    assert "modes_measured" not in errors


def test_an_unforeseen_clash_costs_neither_the_file_nor_the_solve(dry_barge, monkeypatch):
    case = dry_barge()
    monkeypatch.setattr(ModesTable, "export", lambda _, r, new: (new / "girder.csv").touch())
    before = (case / "girder.csv").read_bytes()
    for _ in range(2):
        with pytest.warns(bemfem.ModelWarning, match="that result is in girder-result.csv"):
            summary = bemfem.run_case(case, case)
        assert "girder-result.csv" in summary["files"] and "girder.csv" not in summary["files"]
    assert (case / "girder.csv").read_bytes() == before
    assert "girder-result.csv" in (case / "report.html").read_text("utf-8")


def test_an_edited_result_is_set_aside_and_new_line_ends_are_no_edit(dry_barge, command):
    case = dry_barge()
    command("run", case)
    results = case / "results"
    (results / "stations.csv").write_text("my own sums")
    table = results / "hydrostatics.csv"
    table.write_bytes(table.read_bytes().replace(b"\n", b"\r\n"))
    status, _, errors = command("run", case)
    assert status == 0 and "stations-edited.csv" in errors
    assert [path.read_text() for path in results.glob("*-edited*")] == ["my own sums"]


def test_results_of_the_first_release_are_replaced(dry_barge, tmp_path):
    out = shutil.copytree(RELEASED / "stored", tmp_path / "out", copy_function=shutil.copy)
    for name in ("report.html", "modes_vertical.csv", "stations.csv"):
        (out / name).write_text("as released")
    (out / SUMMARY).touch()
    later = (out / SUMMARY).stat().st_mtime + 60
    os.utime(out / "stations.csv", (later, later))
    with pytest.warns(bemfem.ModelWarning, match="stations-edited.csv"):
        summary = bemfem.run_case(dry_barge(changes=[("[2]", "[3]")]), out)
    assert set(file_names(out)) == {*summary["files"], "stations-edited.csv"}
    assert not (out / "vtk/modes_vertical_2_dry.vtu").exists()


def test_a_mesh_s_companion_file_replaces_no_other(tmp_path, monkeypatch):
    def write(path, *_, **__):
        for file in (path, path.with_suffix(".h5")):
            file.write_text("new")

    monkeypatch.setattr("meshio.write", write)
    (tmp_path / "hull.h5").write_text("mine")
    with pytest.raises(bemfem.InputError, match=r"hull\.h5"):
        bemfem.write_mesh(bemfem.box(9, 3, 1, panels=60).mesh(), tmp_path / "hull.xmf")
    assert file_names(tmp_path) == ["hull.h5"] and (tmp_path / "hull.h5").read_text() == "mine"
