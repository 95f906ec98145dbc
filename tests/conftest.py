import contextlib
import os
import textwrap
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# More BLAS threads only slow the other test process.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

BARGE = """\
format = 1
title = "Barge"

[hull]
shape = "box"
length = 60.0
beam = 10.0
draught = 4.0
panels = 400

[girder]
table = "girder.csv"

[modes]
nodes = [2, 3]
"""
BARGE_GIRDER = "x,mass,vertical_inertia,vertical_shear_area\n0,41000,3,0.1\n60,41000,3,0.1\n"


def pytest_collection_modifyitems(items):
    """The examples are the longest tests: at the end, they would leave one process idle."""
    items.sort(key=lambda item: item.path.name != "test_examples.py")


@pytest.fixture(scope="session")
def data():
    """The folder of other people's hulls and results."""
    beside = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not (folder := Path(os.environ.get("BEMFEM_DATA", beside))).is_dir():
        pytest.skip("other people's files are absent: see docs/data.md")
    return folder


@pytest.fixture(autouse=True)
def cache_folder(tmp_path_factory, monkeypatch):
    """Each test keeps its finished work to itself."""
    folder = tmp_path_factory.mktemp("cache")
    monkeypatch.setenv("BEMFEM_CACHE", str(folder))
    return folder


@pytest.fixture
def barge(tmp_path):
    """Writes a small case with wet modes. `more` is appended; `changes` replace text."""

    def write(more="", changes=(), name="barge"):
        folder = tmp_path / name
        folder.mkdir(exist_ok=True)
        text = BARGE + textwrap.dedent(more)
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (folder / "case.toml").write_text(text, encoding="utf-8")
        (folder / "girder.csv").write_text(BARGE_GIRDER)
        return folder

    return write


@pytest.fixture
def command(capsys):
    """Runs the command line in this process, and gives (status, output, errors)."""
    from bemfem.cli.main import main

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


class NoPainter(contextlib.nullcontext):
    def __enter__(self):
        return self

    def begin(self, charts):
        self.finish = lambda: [""] * len(charts)


@pytest.fixture(autouse=True)
def no_charts(request, monkeypatch):
    """Drawing takes most of a small run's time, so only tests marked `charts` do it."""
    if not request.node.get_closest_marker("charts"):
        for module in ("case.store", "cli.run"):
            monkeypatch.setattr(f"bemfem.{module}.Painter", NoPainter)


@pytest.fixture
def dry_barge(barge):
    """As `barge`, for tests of files: it runs in a moment, with dry modes."""
    quick = [("nodes = [2, 3]", 'nodes = [2]\nmethods = ["dry"]'), ("panels = 400", "panels = 60")]
    return lambda more="", changes=(), name="barge": barge(more, [*quick, *changes], name)
