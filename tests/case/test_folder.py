"""The folder of results: changed as a whole, by one run at a time."""

import itertools
import json
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import bemfem
from bemfem.base.work import Runner, using
from bemfem.case.folder import SUMMARY, checksums, file_names, holding, replacing

MARKS = {"format": 1, "version": "0", "warnings": [], "settings": {}, "inputs": {}, "fields": []}


def contents(folder):
    return {name: (folder / name).read_bytes() for name in file_names(folder)}


def write_results(folder, text, names):
    with replacing(folder) as new:
        for name in names:
            (new / name).parent.mkdir(exist_ok=True)
            (new / name).write_text(text)
        index = {"files": [*names, SUMMARY], "checksums": checksums(new)}
        (new / SUMMARY).write_text(json.dumps(MARKS | index))


def cut_short(folder, monkeypatch, moves, killed):
    count, move = itertools.count(), Path.replace

    def failing(source, target):
        if next(count) == moves:
            raise KeyboardInterrupt
        return move(source, target)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "replace", failing)
        if killed:
            patch.setattr("bemfem.case.folder.recover", lambda folder: None)
        write_results(folder, "new", ["a.csv", "c.csv"])


def test_new_results_replace_the_old_and_spare_other_files(tmp_path):
    write_results(tmp_path, "old", ["a.csv", "vtk/b.vtu"])
    (tmp_path / "notes.txt").write_text("mine")
    write_results(tmp_path, "new", ["a.csv"])
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.csv", "notes.txt", SUMMARY]
    before = contents(tmp_path)
    with pytest.raises(bemfem.InputError, match=r"notes\.txt"):
        write_results(tmp_path, "newer", ["notes.txt"])
    assert contents(tmp_path) == before


def test_a_summary_cannot_have_files_outside_its_folder_removed(tmp_path):
    (tmp_path / "mine.txt").write_text("mine")
    (tmp_path / "results").mkdir()
    index = MARKS | {"files": ["../mine.txt", str(tmp_path / "mine.txt"), SUMMARY]}
    (tmp_path / "results" / SUMMARY).write_text(json.dumps(index))
    write_results(tmp_path / "results", "new", [])
    assert (tmp_path / "mine.txt").read_text() == "mine"


@pytest.mark.parametrize("killed", [False, True])
@pytest.mark.parametrize("moves", range(7))
def test_a_change_cut_short_leaves_the_earlier_results(tmp_path, monkeypatch, moves, killed):
    write_results(tmp_path, "old", ["a.csv", "vtk/b.vtu"])
    before = contents(tmp_path)
    cut_short(tmp_path, monkeypatch, moves, killed)
    if killed:
        bemfem.read_summary(tmp_path)
    assert contents(tmp_path) == before


def test_a_file_saved_after_a_run_was_killed_is_kept(tmp_path, monkeypatch):
    write_results(tmp_path, "old", ["a.csv"])
    cut_short(tmp_path, monkeypatch, moves=4, killed=True)
    for name in ("a.csv", "c.csv"):
        (tmp_path / name).write_text("mine")
    bemfem.read_summary(tmp_path)
    assert [(tmp_path / name).read_text() for name in ("a.csv", "c.csv")] == ["mine"] * 2


def test_runs_that_finish_together_leave_one_run_s_results(tmp_path):
    def run(number):
        for _ in range(5):
            write_results(tmp_path, str(number), ["a.csv", f"vtk/{number}.vtu"])
            with holding(tmp_path):
                files = json.loads((tmp_path / SUMMARY).read_text())["files"]
                assert len({(tmp_path / name).read_text() for name in files[:2]}) == 1

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(run, range(4)))
    last = (tmp_path / "a.csv").read_text()
    assert file_names(tmp_path) == ["a.csv", f"vtk/{last}.vtu", SUMMARY]


def test_a_run_waits_for_another_until_that_is_killed_and_clears_up_after_it(tmp_path):
    script = (
        "import pathlib, sys\nfrom bemfem.case.folder import replacing\n"
        "with replacing(pathlib.Path(sys.argv[1])) as new:\n"
        "    (new / 'half.csv').write_text('1,'); print(flush=True); input()"
    )
    waiting = threading.Event()

    class Listener(Runner):
        def announce(self, text):
            waiting.set()

    def run():
        with using(Listener()):
            write_results(tmp_path, "new", ["a.csv"])

    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with (
        ThreadPoolExecutor(1) as pool,
        subprocess.Popen([sys.executable, "-c", script, tmp_path], **pipes) as other,
    ):
        other.stdout.readline()
        ours = pool.submit(run)
        assert waiting.wait(60)
        assert any(name.endswith("half.csv") for name in file_names(tmp_path))
        other.kill()
        ours.result(60)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.csv", SUMMARY]
