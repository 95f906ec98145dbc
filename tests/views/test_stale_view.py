"""`bemfem view` says so before it shows results that are not the case's own."""

import contextlib
import shutil
from pathlib import Path

import pytest

import bemfem


@pytest.fixture
def view(command, monkeypatch, capsys, tmp_path):
    """Gives what was said before the window opened, and the first caption."""
    seen = []

    class Window(contextlib.nullcontext):
        def __init__(self, *_):
            super().__init__(self)

        def begin(self, fields, *_):
            seen[:] = capsys.readouterr().err, fields[0].label

        def finish(self):
            pass

    def run(path):
        assert command("view", path, "--save", tmp_path / "view.png")[0] == 0
        return seen

    monkeypatch.setattr("bemfem.cli.view.Child", Window)
    return run


def test_a_case_s_own_results_are_shown_quietly_wherever_it_moves(dry_barge, view, tmp_path):
    bemfem.run_case(case := dry_barge())
    copy = shutil.copytree(case, tmp_path / "copy")
    for path in (case, copy, copy / "case.toml", copy / "results", copy / "results/summary.json"):
        said, caption = view(path)
        assert not said and "OLD" not in caption


@pytest.mark.parametrize("out", ["barge/results", "barge", "elsewhere/run-1"])
def test_an_edited_or_missing_input_is_named(dry_barge, view, tmp_path, out):
    bemfem.run_case(case := dry_barge(), tmp_path / out)
    path = case if "barge" in out else tmp_path / out
    dry_barge(changes=[("beam = 10.0", "beam = 11.0")])
    (case / "girder.csv").unlink()
    said, caption = view(path)
    assert "case.toml has changed and girder.csv has gone" in said and "OLD RESULTS" in caption


def test_another_case_s_results_are_named_for_what_they_are(dry_barge, view):
    case, other = dry_barge(), dry_barge(changes=[('"Barge"', '"Pontoon"')], name="other")
    shutil.copy(other / "case.toml", case / "pontoon.toml")
    bemfem.run_case(other, case / "results")
    said, caption = view(case)
    assert f"another case, {other / 'case.toml'}" in said and "Pontoon" in caption
    bemfem.run_case(case / "pontoon.toml")
    assert "another case" in view(case)[0]
    assert not view(case / "pontoon.toml")[0]


def test_results_of_the_first_release_are_checked_too(view, tmp_path):
    case = shutil.copytree(Path(__file__).parents[1] / "released/format-1", tmp_path / "case")
    assert "not at hand" in view(case / "stored")[0]
    (case / "stored").rename(case / "results")
    (case / "girder.csv").write_text("")
    assert "girder.csv has changed" in view(case / "results")[0]
