import csv
import hashlib
import itertools
import json
from pathlib import Path

import numpy as np
import pytest

import bemfem
from bemfem.base.result import Column, Table
from bemfem.case.folder import SUMMARY, file_names, recover, replacing
from bemfem.formats.exports.plain import json_text, plain, write_csv


def contents(folder):
    return {name: (folder / name).read_bytes() for name in file_names(folder)}


def write_results(folder, text, names):
    with replacing(folder) as new:
        for name in names:
            (new / name).parent.mkdir(exist_ok=True)
            (new / name).write_text(text)
        (new / SUMMARY).write_text(json.dumps({"files": [*names, SUMMARY]}))


def test_a_run_stores_what_it_prints(barge, command):
    case = barge()
    status, output, _ = command("run", case)
    summary = bemfem.read_summary(case)
    assert status == 0
    assert (summary["format"], summary["version"]) == (1, bemfem.__version__)
    assert summary["hydrostatics"]["volume"] == pytest.approx(60 * 10 * 4)
    assert summary["settings"]["water"] == {"density": 1025, "gravity": 9.81, "depth": "inf"}
    table = (case / "girder.csv").read_bytes()
    assert summary["inputs"]["girder.csv"] == hashlib.sha256(table).hexdigest()
    assert sorted(summary["files"]) == sorted(file_names(case / "results"))
    hertz = summary["modes"]["vertical"]["frequency_hz"]["bem"][0]
    assert f"{hertz:.3f}" in output and f"{60 * hertz:.1f}" in output
    two_node = next(f for f in bemfem.read_fields(case) if "bem" in f.group and len(f.nodes) == 2)
    # A uniform free beam has its nodes near 0.224 of its length from each end.
    assert np.array(two_node.nodes) / 60 == pytest.approx([0.224, 0.776], abs=0.02)


def test_new_results_replace_the_old_and_spare_other_files(tmp_path):
    write_results(tmp_path, "old", ["a.csv", "vtk/b.vtu"])
    (tmp_path / "notes.txt").write_text("mine")
    write_results(tmp_path, "new", ["a.csv"])
    assert file_names(tmp_path) == ["a.csv", "notes.txt", SUMMARY]
    before = contents(tmp_path)
    with pytest.raises(bemfem.InputError, match=r"notes\.txt"):
        write_results(tmp_path, "newer", ["notes.txt"])
    assert contents(tmp_path) == before


def test_a_summary_cannot_have_files_outside_its_folder_removed(tmp_path):
    (tmp_path / "mine.txt").write_text("mine")
    (tmp_path / "results").mkdir()
    (tmp_path / "results" / SUMMARY).write_text('{"files": ["../mine.txt", "summary.json"]}')
    write_results(tmp_path / "results", "new", [])
    assert (tmp_path / "mine.txt").read_text() == "mine"


@pytest.mark.parametrize("killed", [False, True])
@pytest.mark.parametrize("moves", range(7))
def test_a_change_cut_short_leaves_the_earlier_results(tmp_path, monkeypatch, moves, killed):
    write_results(tmp_path, "old", ["a.csv", "vtk/b.vtu"])
    before, count, move = contents(tmp_path), itertools.count(), Path.replace

    def failing(source, target):
        if next(count) == moves:
            raise KeyboardInterrupt
        return move(source, target)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "replace", failing)
        if killed:
            patch.setattr("bemfem.case.folder.recover", lambda folder: None)
        write_results(tmp_path, "new", ["a.csv", "c.csv"])
    if killed:
        recover(tmp_path)
    assert contents(tmp_path) == before


def test_results_of_a_later_format_are_refused(tmp_path):
    (tmp_path / SUMMARY).write_text('{"format": 99}')
    with pytest.raises(bemfem.InputError, match="Upgrade"):
        bemfem.read_summary(tmp_path)


def test_json_is_strict():
    text = json_text(plain({"a": np.array([[1.5, np.nan], [np.inf, -np.inf]]), "b": np.int64(2)}))
    assert json.loads(text) == {"a": [[1.5, None], ["inf", "-inf"]], "b": 2}


def test_text_in_csv_is_never_a_formula(tmp_path):
    names = ["=1+1", " @SUM(A1)", "a;=1", "-x", "plain"]
    columns = [Column("+name", "", names), Column("x", "m", [-1.5, None, np.nan, 2, 3])]
    write_csv(Table("t", "T", columns), tmp_path / "t.csv")
    rows = list(csv.reader((tmp_path / "t.csv").read_text().splitlines()))
    assert [row[0] for row in rows] == ["'+name", "'=1+1", "'@SUM(A1)", "a,=1", "'-x", "plain"]
    assert [row[1] for row in rows] == ["x [m]", "-1.5", "", "", "2", "3"]
