"""One box, 20 × 8 m and 3 m deep in the water, as other programs write it."""

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from scipy.spatial.transform import Rotation

from bemfem.base.errors import InputError
from bemfem.base.messages import collect
from bemfem.formats.hulls.kinds import read_hull_file
from bemfem.formats.hulls.reader import read_hull
from tests.surfaces import box, sheet

CORNERS = box((0, -4, -3), (20, 4, 2), (1, 1, 1))
POINTS, FACES = np.unique(CORNERS.reshape(-1, 3), axis=0, return_inverse=True)
FACES = FACES.reshape(-1, 4) + 1


def lines(pattern, rows):
    """A line for each row: {0} is its number, and its values follow."""
    return "".join(pattern.format(n, *row) + "\n" for n, row in enumerate(rows, 1))


@pytest.fixture
def read(tmp_path):
    def read(name, content, **options):
        (tmp_path / name).write_text(content)
        with collect() as messages:
            hull = read_hull(tmp_path / name, **{"panels": 600} | options)
        read.notes, read.warnings = " ".join(messages.notes), " ".join(messages.warnings)
        return hull

    return read


def assert_box(hull):
    assert hull.hydrostatics.volume == pytest.approx(480, rel=1e-5)
    assert hull.hydrostatics.wetted_area == pytest.approx(328, rel=1e-5)
    assert hull.hydrostatics.buoyancy_centre == pytest.approx([10, 0, -1.5], abs=1e-4)


def gdf(body, count=6):
    return f"Box 1/2\n1 9.81 ULEN GRAV\n0 0\n{count}\n{body}"


def grids(points, system=""):
    return lines(f"GRID,{{0}},{system},{{1:.9f}},{{2:.9f}},{{3:.9f}}", points)


def part(points):
    return "*Node\n" + lines("{}, {:.9f}, {:.9f}, {:.9f}", points) + SHELLS


def instance(points, position):
    return (
        f"*Heading\n*Part, name=Hull\n{part(points)}*End Part\n*Assembly\n"
        f"*Instance, name=A,\n part=HULL\n{position}*End Instance\n*End Assembly\n"
    )


def polar(points):
    x, y, z = points.T
    return np.c_[np.hypot(x, y), np.degrees(np.arctan2(y, x)), z]


def spherical(points):
    r, azimuth, z = polar(points).T
    return np.c_[np.hypot(r, z), np.degrees(np.arctan2(r, z)), azimuth]


TWELVE = " ".join(f"{{{n}:g}}" for n in range(1, 13))
PANELS = lines(TWELVE, CORNERS.reshape(-1, 12))
VERTICES = lines("{1:g} {2:g} {3:g}", CORNERS.reshape(-1, 3))
GRIDS = lines("GRID    {:8d}        {:8.3f}{:8.3f}{:8.3f}", POINTS)
QUADS = lines("CQUAD4  {:8d}       1{:8d}{:8d}{:8d}{:8d}", FACES)
SHELLS = "*Element, type=S4R\n" + lines("{}, {}, {}, {}, {}", FACES)
V, F = lines("v {1:g} {2:g} {3:g}", POINTS), lines("f {1} {2} {3} {4}", FACES)
NODES = lines("{} {:g} {:g} {:g}", POINTS)
# Axes at (1, 2, 3) whose x, y and z lie along the basic y, z and x.
TURNED, LOCAL = "1.,2.,3.,2.,2.,3.\n,1.,3.,3.\n", (POINTS - [1, 2, 3])[:, [1, 2, 0]]
TILT = Rotation.from_rotvec(np.radians(40) * np.array([1, 2, 2]) / 3)
AQWA = (
    "* Comment\nJOB AQWA  LINE\n          COOR\n      NOD5\n      STRC        1\n"
    + lines("     1{:5d}         {:10.7f}{:10.7f}{:10.7f}", POINTS)
    + " END\n          ELM1\n      ZLWL          (        0.)\n"
    + lines("     1QPPL DIFF   14(1)({1:5d})({2:5d})({3:5d})({4:5d})  Elem {0}", FACES)
    + "     1PMAS        50(1)(98000)(98000)(98000)\n END\n          FINI\n"
)
FILES = {
    "no_dipoles.gdf": gdf(VERTICES + "   0\n"),
    "labels.gdf": gdf(
        lines(TWELVE + " {0} panel", CORNERS.reshape(-1, 12)) + "0 NPAND\n", "6 NPANC"
    ),
    "vertex_labels.gdf": gdf(lines("{1:g} {2:g} {3:g} {0}", CORNERS.reshape(-1, 3))),
    "run_on.gdf": gdf(lines("{1} {2} {3} {4} {5} {6} {7} {8}", CORNERS.reshape(-1, 8))),
    "repeats.gdf": gdf(PANELS.replace("\n", " / 9 9\n") + "End\n").replace("\n0 0\n", "\n2*0\n"),
    "tall_header.gdf": f"Box\n1\n9.81\n0\n0\n6 0\n{PANELS}",
    "small.dat": f"SOL 103\nCEND\nTITLE = GRID, 1\nBEGIN BULK\n{GRIDS}{QUADS}ENDDATA\nGRID,1\n",
    "bare.dat": f"$ No case control\n{GRIDS}{QUADS}",
    "angle.bdf": GRIDS + QUADS.replace("\n", "     30.      0.+\n+" + " " * 31 + "     .01\n"),
    "large.nas": lines("GRID*   {:16d}" + " " * 16 + "{:16.9E}{:16.9E}*A\n*A      {:16.9E}", POINTS)
    + lines("CQUAD4*,{},1,{},{},*\n*,{},{}", FACES),
    "exponents.bdf": lines("grid\t{}\t\t{:.0f}.-1\t{:.0f}.D-1\t{:.0f}.-1", 10 * POINTS) + QUADS,
    "curved.bdf": GRIDS + lines("CQUAD8,{},1,{},{},{},{},91,92,+\n+,93,94", FACES),
    "rectangular.bdf": f"{grids(LOCAL, 7)}{QUADS}CORD2R,7,,{TURNED}",
    "cylindrical.bdf": f"CORD2C,7,0,{TURNED}{grids(polar(LOCAL), 7)}{QUADS}",
    "spherical.bdf": f"CORD2S,7,0,{TURNED}{grids(spherical(LOCAL), 7)}{QUADS}",
    "usual.bdf": f"CORD2R,7,0,{TURNED}{grids(LOCAL)}{QUADS}GRDSET,,7\n",
    # System 8 is at r = 2, 90° in system 7, with its x along that system's y.
    "chained.bdf": f"CORD2R,8,7,2.,90.,0.,2.,90.,1.\n,3.,90.,0.\nCORD2C,7,0,{TURNED}"
    + grids((LOCAL - [0, 2, 0])[:, [1, 0, 2]] * [1, -1, 1], 8)
    + QUADS,
    "by_grids.bdf": "GRID,91,,1.,2.,3.\nGRID,92,,2.,2.,3.\nGRID,93,,1.,3.,3.\n"
    f"CORD1C,6,91,93,92,7,91,92,93\n{grids(polar(LOCAL), 7)}{QUADS}",
    "flat.inp": part(POINTS),
    "moved.inp": instance(POINTS - [0, 0, 1], "0., 0., 1.\n"),
    "turned.inp": instance(
        TILT.inv().apply(POINTS - [5, 0, 1]) - [-4, 2, 2], "1,2,3\n5,0,1, 6,2,3, 40\n"
    ),
    "own_mesh.inp": "*Part, name=P\n*End Part\n*Instance, name=A, part=P\n0,0,1\n"
    f"{part(POINTS - [0, 0, 1])}*End Instance\n*Node\n1, 9, 9, 9\n*Node Output\nU\n",
    "system.inp": "*System\n1,2,3, 1,3,3\n1,2,4\n"
    + part(polar(LOCAL)).replace("*Node", "*NODE, SYSTEM=C"),
    "long_elements.inp": part(POINTS).replace(SHELLS, "*ELEMENT,TYPE=S8R\n")
    + lines("{},{},{},\n{},{},91,92,93,94,", FACES),
    "relative.obj": V + lines("f {1} {2} {3} {4}", FACES - 9) + "v nan 0 1e40\n",
    "colours.obj": V.replace("\n", " 0.5 0.5 0.5 # grey\n") + F,
    "everything.obj": f"mtllib a.mtl\no Hull\n{V}vt 0 0\nvn 0 0 1\ng side\ns 1\nl 1 2\n"
    + lines("f {1}/1/1 {2}/1/1 \\\n {3}//1\t{4}/1", FACES),
    "aqwa.dat": AQWA,
    "salome.dat": f"8 7\n{NODES}9 102 1 2\n{lines('{} 204 {} {} {} {}', FACES)}",
}


@pytest.mark.parametrize("name", FILES)
def test_every_dialect(read, name):
    assert_box(read(name, FILES[name]))
    assert not read.warnings


def test_elements_that_are_not_faces_are_named(read):
    read("a.bdf", GRIDS + QUADS + "CBAR,7,1,1,2\nCHEXA,8,1,1,2,3,4,5,6\n,7,8\n")
    assert "1 CBAR, 1 CHEXA" in read.notes
    read("a.inp", FILES["moved.inp"] + "*Part, name=Crane\n*End Part\n*Element, type=B31\n1,1,2\n")
    assert "no instance: CRANE" in read.notes
    assert "1 B31" in read.notes


def test_a_part_with_two_instances(read):
    second = "*Instance, name=B, part=Hull\n0,9,0\n10,0,0, 10,0,1, 180\n*End Instance\n"
    hull = read("twins.inp", instance(POINTS, "0,9,0\n") + second)
    assert (hull.hydrostatics.volume, hull.beam, hull.length) == pytest.approx((960, 26, 20))


def test_included_files(read, tmp_path):
    (tmp_path / "mesh").mkdir()
    (tmp_path / "mesh" / "all.inc").write_text(f"{GRIDS}INCLUDE quads.inc\n")
    (tmp_path / "mesh" / "quads.inc").write_text(QUADS)
    deck = "BEGIN BULK\ninclude 'mesh\\\n   all.inc'\nENDDATA\n"
    assert_box(read("a.bdf", deck))
    (tmp_path / "mesh" / "quads.inc").write_text("\nCTRIA3,1,1,1,2,99\n")
    with pytest.raises(InputError, match=r"quads\.inc, line 2: There is no node 99"):
        read("a.bdf", deck)
    (tmp_path / "nodes.txt").write_text(lines("{}, {}, {}, {}", POINTS))
    (tmp_path / "shells.txt").write_text(SHELLS)
    assert_box(read("a.inp", "*Node, input=nodes.txt\n*Include, input=shells.txt\n"))


def test_what_follows_the_panels_of_a_gdf_file_is_accounted_for(read):
    assert_box(read("more.gdf", gdf(PANELS + PANELS)))
    assert "left out the numbers on lines 11 to 16" in read.warnings


def test_dipole_panels_are_thin_plates(read):
    fin = lines(TWELVE, sheet((5, 0, -4), (10, 0, 0), (0, 0, 1)).reshape(-1, 12))
    hull = read("fin.gdf", gdf(f"{PANELS}1 NPAND\n{fin}"))
    assert_box(hull)
    assert (hull.sheets.areas.sum(), hull.plates.root_length) == pytest.approx((10, 10))
    alone = read("alone.gdf", gdf(f"1 NPAND\n{fin}", "0"))
    assert (alone.hydrostatics.volume, alone.hydrostatics.wetted_area) == pytest.approx((0, 20))


def test_hollow_polygons(read):
    ring = np.array([[8, 0], [8, 1], [1, 1], [1, 4], [0, 4], [0, 0]]) - [0, 2]
    sides = [[n + 1, (n + 1) % 6 + 1, (n + 1) % 6 + 7, n + 7] for n in range(6)]
    points = lines("v {1} {2} -1", ring) + lines("v {1} {2} 1", ring)
    hull = read("l.obj", f"{points}{lines('f {1} {2} {3} {4}', sides)}f 1 6 5 4 3 2\n")
    assert (hull.hydrostatics.volume, hull.hydrostatics.wetted_area) == pytest.approx((11, 35))


def test_a_hydrostar_hull_floats_deeper_on_its_dry_panels(read):
    wet = box((0, -4, -3), (20, 4, 0), (1, 1, 1), "+z")
    corners = np.concatenate([wet, box((0, -4, 0), (20, 4, 2), (1, 1, 1), "-z"), wet / 2])
    content = (
        "NUMPANEL 1 1 5\nNUMFPONT 1 6 10\nNUMTANK 1 11 15\nCOORDINATES\n"
        f"{lines('{} {} {} {}', corners.reshape(-1, 3))}ENDCOORDINATES\nPANEL TYPE 0\n"
        f"{lines('{1} {2} {3} {4}', np.arange(1, 61).reshape(-1, 4))}ENDPANEL\n"
    )
    assert read("a.hst", content).at(1.5).hydrostatics.volume == pytest.approx(720)
    assert "Left out 5 panels" in read.notes
    read("a.hst", "ZFSURFACE 0.5\nTRANS 0 0 1\n" + content)
    assert "'TRANS 0 0 1', on line 2, is not applied" in read.warnings
    assert "z = 0.5" in read.warnings


def test_an_aqwa_half(read):
    half = AQWA.replace("-4.0000000", " 0.0000000").replace("ELM1\n", "ELM1\n      SYMX\n")
    assert_box(read("half.dat", half))


@pytest.mark.parametrize("suffix", [".vtk", ".vtp"])
def test_polydata_with_strips_and_an_unused_point(tmp_path, suffix):
    from vtkmodules.vtkIOLegacy import vtkPolyDataReader
    from vtkmodules.vtkIOXML import vtkXMLPolyDataWriter

    path = tmp_path / "box.vtk"
    path.write_text(
        "# vtk DataFile Version 4.2\nbox\nASCII\nDATASET POLYDATA\nPOINTS 9 float\n"
        f"{lines('{1} {2} {3}', POINTS)}-3e33 0 2e35\n"
        f"POLYGONS 3 15\n{lines('4 {1} {2} {3} {4}', FACES[:3] - 1)}"
        f"TRIANGLE_STRIPS 3 15\n{lines('4 {1} {2} {4} {3}', FACES[3:] - 1)}"
    )
    if suffix == ".vtp":
        reader, writer = vtkPolyDataReader(), vtkXMLPolyDataWriter()
        reader.SetFileName(str(path))
        writer.SetInputConnection(reader.GetOutputPort())
        writer.SetFileName(str(path := path.with_suffix(suffix)))
        writer.Write()
    with collect() as messages:
        assert_box(read_hull(path))
    assert not messages.notes + messages.warnings


def test_a_real_nastran_deck(data):
    with collect() as messages:
        surface = read_hull_file(data / "fe" / "mode_solid_shell_bar.bdf").form
    assert (len(surface), surface.is_triangle.sum()) == (12, 8)
    assert "1 CHEXA, 2 CPENTA, 2 CTETRA" in messages.notes[0]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.bdf", grids(POINTS, 5) + QUADS, "line 1: There is no coordinate system 5"),
        ("a.bdf", f"CORD2R,7,7,{TURNED}{grids(POINTS, 7)}", "system 7 is defined through itself"),
        ("a.bdf", f"CORD2R,7\n{grids(POINTS, 7)}", "lie on one line"),
        ("a.bdf", GRIDS + "GRID,1,,9.\n", "line 9: Grid 1 is given twice"),
        ("a.bdf", GRIDS + "=,*1,=,*1.\n", "repeats another"),
        ("a.bdf", "BEGIN BULK\nBEGIN SUPER=1\n", "separate part"),
        ("a.bdf", "GRID 1 0 1. 2. 3.\n", "column 9"),
        ("a.bdf", "INCLUDE 'a.bdf'\n", "includes itself"),
        ("a.bdf", "INCLUDE 'b.bdf'\n", "'b.bdf' is not there"),
        ("a.inp", FILES["flat.inp"] + "*NMAP, TYPE=SCALE\n", r"\*NMAP makes or moves"),
        ("a.inp", "*Instance, name=A, part=B\n", "no part 'B'"),
        ("a.inp", "*Element, type=C3D4\n1,1,2,3,4\n", "only 1 C3D4"),
        ("a.obj", V + "f 1 2 -9\n", "line 9: .* not among the file's 8"),
        ("a.obj", V + F + "surf 0 1 0 1 1 2 3 4\n", "free-form surface"),
        ("a.dat", AQWA + "          ELM2\n", "Aqwa .* several structures"),
        ("a.dat", AQWA.replace("14(1)", "14(3)"), "Aqwa .* generates"),
        ("a.dat", FILES["salome.dat"][:-30], "Salome file declares"),
        ("a.hdf", "HDF", "Salome study"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_refusals_name_the_file_and_the_cause(read, name, content, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        read(name, content)


@settings(max_examples=60)
@given(
    st.sampled_from(list(FILES)),
    st.floats(0, 1),
    st.integers(0, 12),
    st.text("0123456789 \n.,-*e", max_size=6),
)
def test_any_damage_gives_faces_or_our_own_error(tmp_path, name, place, cut, insert):
    start = int(place * len(FILES[name]))
    (tmp_path / name).write_text(FILES[name][:start] + insert + FILES[name][start + cut :])
    try:
        with collect():
            surface = read_hull_file(tmp_path / name).form
    except InputError:
        return
    assert 0 <= surface.faces.min() <= surface.faces.max() < len(surface.vertices)
