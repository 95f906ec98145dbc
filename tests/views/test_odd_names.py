"""Any name that a user can type reaches charts, tables and files as plain text."""

import csv
import os
import sys
from xml.etree import ElementTree

import matplotlib
import pytest

import bemfem
from bemfem.base.result import Chart, Column, Curve, Plot, Table
from bemfem.formats.exports.plain import write_csv
from bemfem.views.plots import chart_svgs

pytestmark = pytest.mark.charts

NAMES = {
    "a\x00b\x07c\x1b[1m": "a b c [1m",
    "two\r\nlines\x0b\ufffe": "two lines",
    "caf\udce9 bar": "caf bar",
    r"$\bad{ 5% & $<b>": r"$\bad{ 5% & $<b>",
    "_spare": "_spare",
    "満載 №1": "満載 №1",
}


def chart(names):
    curves = [Curve(name, [0, 1], [0, 1]) for name in names]
    every = " ".join(names)
    return Chart("c", every, [Plot(every, every, every, curves, bands=[(every, 0, 1)])])


def test_every_name_is_shown_in_a_well_formed_chart():
    with matplotlib.rc_context({"text.usetex": True}):
        (svg,) = chart_svgs([chart(NAMES)])
    texts = {text.strip() for text in ElementTree.fromstring(svg.encode()).itertext()}
    assert texts >= set(NAMES.values())


def test_one_bad_chart_does_not_cost_the_others():
    bad = Chart("c", "", [Plot("", "", "", [Curve("", [0, 1], [0, 1, 2])])])
    failure, picture = chart_svgs([bad, chart(["fine"])])
    assert isinstance(failure, Exception) and "fine" in picture


def test_every_name_is_one_cell(tmp_path):
    write_csv(Table("t", "T", [Column("name", "", list(NAMES))]), tmp_path / "t.csv")
    rows = csv.reader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines())
    assert [cell for (cell,) in rows] == ["name", *NAMES.values()]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_case_s_folder_may_be_named_in_another_code_page(dry_barge):
    case = dry_barge(changes=[('title = "Barge"', "")], name=os.fsdecode(b"p\xe9niche"))
    bemfem.run_case(case)
    assert "p?niche" in (case / "results/report.html").read_text("utf-8")
