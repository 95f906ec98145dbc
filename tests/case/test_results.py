import csv
import hashlib
import json

import numpy as np
import pytest

import bemfem
from bemfem.base.result import Column, Table
from bemfem.case.folder import SUMMARY, file_names
from bemfem.formats.exports.plain import json_text, plain, write_csv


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
