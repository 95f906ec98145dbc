"""One model in every format, and other programs' own files."""

import gzip

import numpy as np
import pytest

import bemfem
from bemfem.base.messages import collect
from bemfem.formats.models import bulk_text, nastran, op2, universal
from bemfem.structure.imported.cells import bounding_faces
from tests.imported import files
from tests.imported.files import KEYS, NUMBERS
from tests.imported.models import model

pytestmark = pytest.mark.filterwarnings("error::bemfem.ModelWarning")

GOOD = {
    "op2": lambda: files.op2(),
    "op2 with two words to a coordinate": lambda: files.op2(double=True),
    "op2 of 64 bits": lambda: files.op2(size=8),
    "op2, big end first": lambda: files.op2(order=">"),
    "op2 in the basic system": lambda: files.op2(vectors="BOUGV1"),
    "op2 with modal masses": lambda: files.op2(scale=30.0),
    "op2 without a mesh": lambda: files.op2(mesh=False),
    "op2, gzipped": lambda: gzip.compress(files.op2()),
    "punch": lambda: files.punch(),
    "punch from Windows": lambda: files.punch().replace("\n", "\r\n"),
    "universal": lambda: files.universal(),
    "universal, in global axes": lambda: files.universal(local=False),
    "universal, dataset 55": lambda: "\ufeff" + files.universal(55).replace("\n", "\r\n"),
}


def read(folder, content, text=None, **keys):
    (folder / "barge.bdf").write_text(files.deck() if text is None else text)
    path = folder / "barge.results"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return bemfem.read_model(path, **keys)


@pytest.mark.parametrize("kind", GOOD)
def test_every_format_gives_the_same_model(kind, tmp_path):
    found, wanted = read(tmp_path, GOOD[kind]()), model(KEYS, masses=None)
    assert found.points == pytest.approx(wanted.points, abs=1e-4)
    assert found.frequency_hz == pytest.approx(wanted.frequency_hz, rel=1e-5)
    assert found.masses().mass.sum() == pytest.approx(2460e3, rel=1e-4)
    assert found.basis.nodal.modes == pytest.approx(wanted.basis.nodal.modes, abs=1e-7)
    assert np.array_equal(found.basis.nodal.faces, wanted.basis.nodal.faces)
    assert np.array_equal(found.source.numbers, NUMBERS)


def test_fortran_s_numbers():
    values = np.random.default_rng(0).normal(size=200) * 10.0 ** np.arange(-100, 100)
    for form in ("%13.5E", "%25.16e", "%g\r\n", "%+.3f\t"):
        words = [(form % value).encode() for value in values]
        wanted = pytest.approx([float(word) for word in words], rel=1e-14, abs=0)
        assert bulk_text.numbers_in(b" ".join(words)) == wanted
    touching = bulk_text.numbers_in(b"7-1.5D+01-2.0-100-.5-125.5 3.")
    assert touching == pytest.approx([7, -15, -2e-100, -0.5, -125.5, 3], abs=0)
    assert bulk_text.numbers_in(b"1 23456\n 7 89", columns=4).tolist() == [1, 23, 7, 8]
    for word in ("1,5", "NaN", "1.2.3", "1E", "-", ".", "*****", "1E999"):
        with pytest.raises(ValueError, match="not all numbers"):
            bulk_text.numbers_in(f"1 {word} 2".encode())


@pytest.mark.parametrize("kind", ["punch", "universal"])
def test_a_file_may_be_divided_anywhere(kind, tmp_path, monkeypatch):
    whole = read(tmp_path, GOOD[kind]())
    monkeypatch.setattr(bulk_text, "_CHUNK", 7)
    assert np.array_equal(read(tmp_path, GOOD[kind]()).basis.nodal.modes, whole.basis.nodal.modes)


def peaked():
    modes = files.local_modes()
    return modes / np.abs(modes).max(axis=(1, 2), keepdims=True)


BAD = {
    "the file is empty": lambda: "",
    "A Nastran deck goes in `deck`": files.deck,
    "op2 file is damaged or cut short": lambda: files.op2()[:-3000],
    "pch file is damaged or cut short": lambda: files.punch()[: 81 * 30],
    "unv file is damaged or cut short": lambda: files.universal()[:-300],
    "no modes. Run SOL 103 with DISPLACEMENT.PLOT": lambda: files.op2(analysis=1),
    "no modes. Run SOL 103 with DISPLACEMENT.PUNCH": lambda: files.punch().replace("$EIGENVA", "$"),
    "no modes. Write normal modes": lambda: files.universal(analysis=1),
    "are complex": lambda: files.op2(analysis=9),
    "modes are complex": lambda: files.punch().replace("VALUE =", "VALUE = ("),
    "the modes are complex": lambda: files.universal(analysis=3),
    "more than one set": lambda: 2 * files.punch(),
    "that the mesh does not have": lambda: files.punch().replace("  7       G", "  8       G"),
    "such as node 7": lambda: files.punch().replace("  7       G", "  7       S"),
    "scaled to a size of 1": lambda: files.punch(peaked()),
    "system 2, which the file does not": lambda: files.universal().replace("  2420", "  2421"),
}


@pytest.mark.parametrize("message", BAD)
def test_refusals_name_the_file(message, tmp_path):
    with pytest.raises(bemfem.InputError, match=f"barge.results.*{message}"):
        read(tmp_path, BAD[message]())


def test_the_deck_must_be_that_of_the_results(tmp_path):
    other = files.deck().replace("CORD2R,1,0,3.0", "CORD2R,1,0,4.0")
    with pytest.raises(bemfem.InputError, match="not in the deck where the results have it"):
        read(tmp_path, files.op2(), other, deck=tmp_path / "barge.bdf")
    with pytest.raises(bemfem.InputError, match="mesh is that of these results"):
        read(tmp_path, files.punch(), other)
    (tmp_path / "barge.bdf").unlink()
    with pytest.raises(bemfem.InputError, match="as `deck`"):
        bemfem.read_model(tmp_path / "barge.results")


def test_what_a_deck_holds_is_accounted_for(tmp_path):
    with collect() as said:
        read(tmp_path, files.punch(), files.deck("CQUADX,900,1,7\nCONM2,901,7,,1.\nMFLUID,1"))
    assert "MFLUID" in said.warnings[0] and "CQUADX" in said.warnings[1]
    assert any("CONM2" in text for text in said.notes)


def test_point_masses_allow_for_the_deck_s_mass_factor(tmp_path):
    made = read(tmp_path, files.punch(), files.deck("PARAM,WTMASS,.25"))
    with collect():
        result = bemfem.model_modes(bemfem.box(60, 10, 4, panels=100), made)
        for name in ("water.bdf", "water.csv"):
            bemfem.write_nodal_masses(result, tmp_path / name)
    lines = (tmp_path / "water.bdf").read_text().splitlines()
    cards = [float(line[56:]) for line in lines if line.startswith("CONM2")]
    table = np.loadtxt(tmp_path / "water.csv", delimiter=",", skiprows=1)
    assert cards == pytest.approx(4 * table[:, 1], rel=1e-5)


@pytest.mark.parametrize("shape", ["tetra10", "wedge15", "hexahedron20"])
def test_middle_nodes_are_where_gmsh_puts_them(shape, tmp_path):
    gmsh = pytest.importorskip("gmsh")
    gmsh.initialize(interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("Mesh.SecondOrderIncomplete", 1)
        gmsh.option.setNumber("Mesh.MeshSizeMin", 0.5)
        gmsh.option.setNumber("Mesh.RecombineAll", shape == "hexahedron20")
        base = [(2, gmsh.model.occ.addRectangle(0, 0, 0, 2, 1))]
        gmsh.model.occ.extrude(base, 0, 0, 1, [2], recombine=shape != "tetra10")
        gmsh.model.occ.synchronize()
        gmsh.model.mesh.generate(3)
        gmsh.model.mesh.setOrder(2)
        for name in ("block.unv", "block.bdf"):
            gmsh.write(str(tmp_path / name))
    finally:
        gmsh.finalize()
    with (tmp_path / "block.unv").open("a") as file:
        file.write(
            "    -1\n55\n" + "NONE\n" * 5 + "1 2 2 8 2 3\n2 4 1 1\n1 1 0 0\n1\n1 0 0\n    -1\n"
        )
    with collect():
        meshes = [
            universal.read_universal(tmp_path / "block.unv"),
            nastran.Deck(tmp_path / "block.pch", None).read()[0],
        ]
    for mesh in meshes:
        assert shape in dict(mesh.cells)
        for block in (block for block in mesh.cells if not block[0].startswith("line")):
            faces = bounding_faces([block])
            corners, middles = np.split(mesh.points[faces], 2, axis=1)
            halfway, given = (corners + np.roll(corners, -1, axis=1)) / 2, faces[:, 4:] >= 0
            assert given.sum(axis=1).min() >= 3
            assert middles[given] == pytest.approx(halfway[given], abs=1e-4)


def test_simcenter_s_rigid_modes_weigh_what_its_plate_does(data):
    plate = bemfem.read_model(data / "fe/plate_py.op2", units="in lbf")
    assert plate.masses().mass.sum() == pytest.approx(2 * 1 * 0.125 * 7.3315e-4 * 175.1268, 1e-5)


def test_msc_s_stored_mesh_is_that_of_its_deck(data):
    path = data / "fe/mode_solid_shell_bar.op2"
    own, given = (
        op2.read_op2(path, nastran.Deck(path, deck)) for deck in (None, path.with_suffix(".bdf"))
    )
    elements = [
        {(kind, *np.where(row < 0, 0, c.numbers[row])) for kind, rows in c.cells for row in rows}
        for c in (own, given)
    ]
    assert elements[0] == elements[1] and len(elements[0]) == 21
    assert own.modal_masses == [1, 1, 1]


def test_universal_files_of_permas_and_simcenter(data):
    with pytest.raises(bemfem.InputError, match="scaled to a size of 1"):
        bemfem.read_model(data / "fe/2411_and_2414.uff")
    plate = bemfem.read_model(data / "fe/2411_and_2414.uff", modal_masses=2, supported=True)
    assert (len(plate.points), plate.frequency_hz[0]) == (441, pytest.approx(0.956363))
    with pytest.raises(bemfem.InputError, match="no shells or solids"):
        bemfem.read_model(data / "fe/NX_simulation_output.uff")


def test_ansys(data):
    pytest.importorskip("ansys.mapdl.reader")
    with pytest.warns(bemfem.ModelWarning, match="unit modal mass"):
        beam = bemfem.read_model(data / "fe/beam_modal_cantilever.rst", supported=True)
    assert beam.frequency_hz[:2] == pytest.approx(32.1395, rel=1e-5)
    assert beam.basis.nodal.patches.areas.sum() == pytest.approx(22)  # 1 × 1 × 5
