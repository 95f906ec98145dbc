"""`bemfem mesh`, the [hull] table, and the files in meshes/."""

import runpy
from pathlib import Path

import meshio
import pytest

from bemfem import run_case
from bemfem.base.errors import InputError
from bemfem.case.run import open_case
from bemfem.cli.main import main
from bemfem.formats.exports.meshes import write_mesh
from bemfem.formats.hulls.reader import read_hull
from bemfem.geometry.forms import shapes
from bemfem.geometry.panels.mesh import Mesh

MESHES = Path(__file__).parents[2] / "meshes"
BOX = 'shape = "box"\nlength = 20\nbeam = 4\ndraught = 1\n'


@pytest.fixture
def source(tmp_path):
    write_mesh(shapes.box(20, 4, 1, panels=300).mesh(), tmp_path / "box.gdf")
    return tmp_path / "box.gdf"


def run(*arguments):
    return main(["mesh", *map(str, arguments)])


def test_a_report_writes_nothing(source, capsys):
    assert run(source, "--scale", "2", "--bow", "-x") == 0
    assert " 640 " in capsys.readouterr().out
    assert list(source.parent.iterdir()) == [source]


@pytest.mark.parametrize("suffix", [".gdf", ".stl", ".msh", ".nas"])
def test_what_is_written_reads_back(source, suffix):
    output = source.parent / "new" / f"out{suffix}"
    assert run(source, output, "--waterline", "-0.25") == 0
    hull = read_hull(output)
    assert (hull.aft, hull.fore, hull.draught) == pytest.approx((0, 20, 0.75), abs=1e-6)
    assert hull.hydrostatics.volume == pytest.approx(60)


def test_remeshing(source):
    output = source.with_suffix(".vtu")
    assert run(source, "-o", output, "--panels", 1200) == 0
    assert sum(len(block) for block in meshio.read(output).cells) == pytest.approx(1200, rel=0.2)


def test_files_are_not_replaced_unasked(source, capsys):
    before = source.read_bytes()
    link, other = source.with_name("link.gdf"), source.with_name("other.gdf")
    link.hardlink_to(source)
    other.write_text("mine")
    assert run(source, source, "--force") == run(source, link, "--force") == run(source, other) == 2
    assert run(source, source.with_suffix(".xyz")) == 2
    assert (source.read_bytes(), other.read_text()) == (before, "mine")
    assert "Traceback" not in capsys.readouterr().err
    assert run(source, other, "--force") == 0
    assert read_hull(other).hydrostatics.volume == pytest.approx(80)


def hull_of(folder, keys):
    (folder / "case.toml").write_text(f"format = 1\n[hull]\n{keys}")
    return open_case(folder).hull


@pytest.mark.parametrize(
    ("keys", "volume"),
    [
        (BOX, 80),
        (BOX + "waterline = 1.5", 120),
        (BOX.replace("box", "ship") + "block_coefficient = 0.7\ntransom = 0.3", 56),
        ('file = "box.gdf"\nscale = 2\nwaterline = -1\nbow = "-x"', 320),
    ],
)
def test_the_hull_table(source, keys, volume):
    assert hull_of(source.parent, keys).hydrostatics.volume == pytest.approx(volume, rel=2e-3)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("waterline = 1", "either `file` or `shape`"),
        (BOX + 'file = "box.gdf"', "either `file` or `shape`"),
        ('shape = "box"\nlength = 1', "needs beam, draught"),
        (BOX + "scale = 2", "line 7.*`scale` does not apply"),
        (BOX + "waterline = 9", "line 7.*waterline"),
        ('file = "box.gdf"\ndraught = 1', "line 4.*Use `waterline`"),
        ('file = "none.gdf"', "line 3.*none.gdf"),
        ('file = "box.gdf"\nwaterline = -3', "box.gdf.*misses the hull"),
    ],
)
def test_mistakes_in_the_hull_table(source, keys, message):
    with pytest.raises(InputError, match=message):
        hull_of(source.parent, keys)


@pytest.mark.parametrize(
    ("name", "waterline", "volume"),
    [
        ("cargo_ship_offsets.csv", 7, 0.7 * 120 * 18 * 7),
        ("wigley_grid.csv", 6.25, 4 / 9 * 100 * 10 * 6.25),
        ("barge.gdf", 0, 60 * 12 * 3),
    ],
)
def test_the_shipped_hulls_follow_their_recipes(tmp_path, name, waterline, volume):
    runpy.run_path(str(MESHES / "generate.py"))["RECIPES"][name](tmp_path / name)
    for folder in (MESHES, tmp_path):
        hull = read_hull(folder / name, waterline=waterline)
        assert hull.hydrostatics.volume == pytest.approx(volume, rel=0.005)


def test_the_mirror_is_a_flag_and_a_key(tmp_path, capsys):
    demihull = shapes.box(20, 4, 1, panels=300).mesh().whole
    write_mesh(Mesh(demihull.vertices - [0, -5, 0], demihull.faces), tmp_path / "one.gdf")
    assert run(tmp_path / "one.gdf", "--mirror", "y", "--up", "z") == 0
    assert " 160 " in capsys.readouterr().out
    (tmp_path / "case.toml").write_text('format = 1\n[hull]\nfile = "one.gdf"\nmirror = "y"\n')
    assert run_case(tmp_path)["hydrostatics"]["volume"] == pytest.approx(160)
