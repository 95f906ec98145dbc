"""Every example case runs, gives the numbers beside it, and has only documented results."""

import base64
import functools
import re
import tomllib
from fnmatch import fnmatch
from pathlib import Path

import numpy as np
import pytest

import bemfem
from bemfem.case.clashes import foreseen
from bemfem.case.run import RESULTS
from bemfem.case.schema import table_class
from tests.transcripts import PAGES, assert_printed, transcripts
from validation import todd_ships
from validation.todd_data import SHIPS

CASES = sorted(path.parent for path in (Path(__file__).parents[1] / "cases").glob("*/case.toml"))

EXPONENT = re.compile(r"(?<![\w.])\d[\d.]*e[-+−]\d+|\b1e\d\d?\b")


def marked(case):
    """Todd's ships all have the same charts, so one of them draws for the rest."""
    draws = case.name == "todd-18" or not case.name.startswith("todd-")
    return pytest.param(case, marks=[pytest.mark.charts] * draws)


def words_of(report):
    """Its own text, and that of its charts."""
    pictures = [base64.b64decode(code).decode() for code in re.findall('base64,(.*?)"', report)]
    return [text for page in (report, *pictures) for text in re.findall(">([^<>]+)<", page)]


def leaves(value, key=""):
    if not isinstance(value, dict):
        return [key]
    return [
        leaf for name, item in value.items() for leaf in leaves(item, f"{key}.{name}".lstrip("."))
    ]


@pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")
@pytest.mark.parametrize("case", [marked(case) for case in CASES], ids=lambda case: case.name)
def test_example(case, tmp_path, command):
    status, printed, errors = command("run", case, "--out", tmp_path)
    assert status == 0, errors
    for arguments, lines in (found for page in PAGES for found in transcripts(page)):
        if arguments == ["run", f"cases/{case.name}"]:
            assert_printed(lines, printed + errors)
    summary = bemfem.read_summary(tmp_path)
    expectations = tomllib.loads((case / "expect.toml").read_text("utf-8"))["expect"]
    assert expectations
    for expect in expectations:
        found = functools.reduce(dict.__getitem__, expect["key"].split("."), summary)
        wanted = np.ravel(expect["value"])
        assert np.ravel(found)[: len(wanted)] == pytest.approx(
            wanted, rel=expect.get("rel", 0), abs=expect.get("abs", 0)
        ), expect["source"]
    assert [line for line in printed.splitlines() if len(line) > 80] == []
    report = (tmp_path / "report.html").read_text("utf-8")
    assert "could not be drawn" not in report and '<section class="conclusion' in report
    assert EXPONENT.findall(printed + "\n".join(words_of(report))) == []
    for name in summary.keys() - {*RESULTS, "hydrostatics"}:
        patterns = [re.sub("<.*?>", ".+", key) + r"(\..*)?" for key in table_class(name).results]
        unknown = [
            k for k in leaves(summary[name]) if not any(re.fullmatch(p, k) for p in patterns)
        ]
        assert not unknown, f"[{name}] does not document {unknown}"
    names = ["summary.json", "report.html", *(p for key in summary for p in foreseen(key))]
    assert [f for f in summary["files"] if not any(fnmatch(f, name) for name in names)] == []


@pytest.mark.parametrize("number", SHIPS)
def test_todd_s_ships_are_those_of_the_recipe(number, tmp_path):
    todd_ships.write(number, tmp_path)
    for name in ("case.toml", "girder.csv"):
        stored, fresh = (
            [float(n) for n in re.findall(r"\d+\.?\d*(?:e\+?\d+)?", (folder / name).read_text())]
            for folder in (todd_ships.CASES / f"todd-{number}", tmp_path)
        )
        assert stored == pytest.approx(fresh, rel=2e-3, abs=1e-3)
