"""One box of 20 × 4 × 1 m under the water, written in every format."""

import gzip
import struct

import meshio
import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

from bemfem.base import limits
from bemfem.base.errors import BemfemError, InputError
from bemfem.base.messages import collect
from bemfem.formats.hulls.reader import read_hull
from bemfem.geometry.forms import shapes
from tests.geometry.damage import sharp_hull
from tests.surfaces import box, ellipsoid, triangulated

COUNTS = (10, 3, 3)
HALF = box((-10, 0, -1), (10, 2, 0), COUNTS, without="-y +z")
QUARTER = box((0, 0, -1), (10, 2, 0), COUNTS, without="-x -y +z")
TRIANGLES = triangulated(box(counts=(2, 1, 1)))[:, :3]


def rows(values):
    return "".join(" ".join(f"{value:g}" for value in row) + "\n" for row in values)


def nodes(corners, first=1):
    return rows([n, *point] for n, point in enumerate(corners.reshape(-1, 3), first))


def panels(corners, first=1):
    return np.arange(4 * len(corners)).reshape(-1, 4) + first


def gdf(corners, flags="0 0", width=3):
    return f"Box\n1 9.81\n{flags}\n{len(corners)}\n{rows(corners.reshape(-1, width))}"


def text_stl(triangles):
    loops = ("".join(f"vertex {row}" for row in rows(t).splitlines(True)) for t in triangles)
    facets = "".join(f"facet normal 0 0 0\nouter loop\n{t}endloop\nendfacet\n" for t in loops)
    return f"solid vertex box\n{facets}endsolid\n"


NUMBERED = list(enumerate(panels(HALF), 1))
FILES = {
    "half.gdf": gdf(HALF, "0 1"),
    "quarter.GDF": gdf(QUARTER, "1, 1  ISX ISY", width=12),
    "unflagged.gdf": gdf(HALF),
    "fortran.gdf": gdf(HALF, "0 1").replace("-10 ", "-1.0D+01 "),
    "commas.gdf": gdf(HALF + np.array([0.5, 0, 0]), "0 1").replace(".", ","),
    "nemoh.dat": f"2 1\n{nodes(HALF)}0 0. 0. 0.\n{rows(panels(HALF))}0 0 0 0\n",
    "hams.pnl": f"--- Hull ---\n# Number of Panels, Nodes, X-Symmetry and Y-Symmetry\n"
    f"{len(HALF)} {4 * len(HALF)} 0 1\n#Start\n{nodes(HALF)}#End\n"
    f"{rows([n, 4, *p] for n, p in NUMBERED)}--- End ---\n",
    "numbered.hst": f"SYMMETRY 1\nCOORDINATES\n{nodes(HALF)}ENDCOORDINATES\nPANEL TYPE 1\n"
    f"{rows([n, *p] for n, p in NUMBERED)}ENDPANEL\nENDFILE\n",
    "bare.hst": f"SYMMETRY_BODY 1 2\nCOORDINATES\n{nodes(QUARTER, 0)}ENDCOORDINATES\n"
    f"PANEL TYPE 0\n{rows(panels(QUARTER, 0))}ENDPANEL\n",
    "shipx.mgf": "Box\n\n\n\n20\n1\n-10\n3\n2 1\n2 -1\n0 -1\n2\n10\n3\n2 1\n2 -1\n0 -1\n",
    "half.out": "2 T 1\n-10 3 0\n0 2 2\n-1 -1 0\n10 3 0\n0 2\n2\n-1 -1 0\n",
    "whole.out": "2 F 1\n-10 4 0\n-2 -2 2 2\n0 -1 -1 0\n10 4 0\n-2 -2 2 2\n0 -1 -1 0\n",
    "points.csv": "x,y,z\n-10,0,-1\n-10,2,-1\n-10,2,1\n10,2,1\n10,2,-1\n10,0,-1\n",
    "by_waterline.dat": "x y z\n-10 2 -1\n10 2 -1\n-10 2 1\n10 2 1\n",
    "grid.csv": "Half-breadths\nx,-1,0,1\n-10,2,2,2\n0,2,2,\n10,2,2,-\n",
    "millimetres.csv": "Station;x [mm];z=-1000;WL 1 m\n0;-10000;2000;2000\n1;10000;2000;2000\n",
    "spaced.csv": "x [m], -1, 0\n-10, 2, 2\n10, 2, 2\n",
    "transposed.txt": "z\\x\t-10\t10\n1\t2\t2\n-1\t2\t2\n",
    "text.stl": text_stl(TRIANGLES),
    "binary.stl": b"solid".ljust(80)
    + struct.pack("<I", len(TRIANGLES))
    + b"".join(struct.pack("<12fH", 0, 0, 0, *t.ravel(), 0) for t in TRIANGLES),
}


@pytest.fixture
def read(tmp_path):
    def read(name, content=None, **options):
        content = FILES[name] if content is None else content
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with collect() as read.messages:
            return read_hull(path, **options)

    return read


def assert_box(hull):
    assert (hull.length, hull.beam, hull.draught) == pytest.approx((20, 4, 1))
    assert hull.hydrostatics.volume == pytest.approx(80)
    assert hull.hydrostatics.wetted_area == pytest.approx(128)


@pytest.mark.parametrize("name", FILES)
def test_every_format(read, name):
    assert_box(read(name))
    assert not read.messages.warnings


@pytest.mark.parametrize("name", ["half.gdf", "nemoh.dat", "shipx.mgf", "text.stl", "grid.csv"])
def test_files_as_windows_saves_them_and_gzipped(read, name):
    content = FILES[name].replace("\n", "\r\n").encode("utf-16")
    assert_box(read(name + ".gz", gzip.compress(content)))


@pytest.mark.parametrize("name", ["nemoh.dat", "hams.pnl", "bare.hst", "half.out", "binary.stl"])
def test_content_outranks_the_extension(read, name):
    assert_box(read("hull.dat", FILES[name]))


def test_panel_files_are_used_as_they_are(read):
    assert len(read("half.gdf").mesh().whole) == 2 * len(HALF)
    assert not read("half.gdf", panels=500).ready
    read("coarse.gdf", gdf(box(counts=(1, 1, 1))))
    assert "5 wetted panels" in read.messages.warnings[0]


def test_shipx_measures_x_aft(read):
    hull = read("wedge.mgf", FILES["shipx.mgf"].replace("\n-10\n", "\n-30\n"))
    assert (hull.aft, hull.fore) == pytest.approx((-10, 30))


def test_scale_bow_and_waterline(read):
    corners = box(counts=(20, 8, 8)) + np.array([15, 1, 1])
    hull = read("box.gdf", gdf(corners), scale=2, bow="-x", waterline=3)
    assert hull.hydrostatics.volume == pytest.approx(40 * 8 * 3)
    assert hull.hydrostatics.buoyancy_centre == pytest.approx([-30, -2, 1.5])


def test_a_grid_with_stations_that_start_above_the_keel(read):
    x, z = np.linspace(0, 100, 41), np.linspace(0, 5, 11)
    keel = np.where(x < 10, 2.0, 0.0)[:, None]
    y = np.outer(1 - (x / 50 - 1) ** 2, np.ones(len(z))) * (z - keel)
    grid = "x " + rows([z]) + rows(np.column_stack([x, np.where(y < 0, np.nan, y)]))
    listed = [(x[i], y[i, j], z[j]) for i, j in zip(*np.nonzero(y >= 0), strict=True)]
    hull = read("grid.txt", grid.replace("nan", "-"), waterline=4)
    points = read("points.txt", "x y z\n" + rows(listed), waterline=4)
    assert hull.hydrostatics.volume == pytest.approx(points.hydrostatics.volume)
    assert hull.section(5).draught == pytest.approx(2)
    assert hull.section(50).area == pytest.approx(16)


def test_an_obj_file_with_normals_and_a_byte_order_mark(read):
    corners = box(counts=(1, 1, 1))
    points = "".join(f"v {row}\n" for row in rows(corners.reshape(-1, 3)).splitlines())
    faces = "".join("f " + " ".join(f"{n}//1" for n in face) + "\n" for face in panels(corners))
    assert_box(read("box.obj", f"\ufeff{points}vn 0 0 1\n{faces}"))


def test_a_volume_mesh_is_refused(tmp_path):
    meshio.write(tmp_path / "solid.vtu", meshio.Mesh(np.eye(4, 3), [("tetra", [[0, 1, 2, 3]])]))
    with pytest.raises(InputError, match="no triangles"):
        read_hull(tmp_path / "solid.vtu")


@pytest.fixture(scope="module")
def cad(tmp_path_factory):
    """A folder with the box as STEP and IGES, in millimetres."""
    try:
        import gmsh
    except (ImportError, OSError):
        pytest.skip("gmsh cannot be loaded")
    folder = tmp_path_factory.mktemp("cad")
    gmsh.initialize(interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.model.occ.addBox(-10e3, -2e3, -1e3, 20e3, 4e3, 2e3)
    gmsh.model.occ.synchronize()
    for name in ("box.step", "box.iges"):
        gmsh.write(str(folder / name))
    gmsh.finalize()
    return folder


def test_cad_files_in_their_declared_units(read, cad):
    step, iges = (cad / "box.step").read_text(), (cad / "box.iges").read_text()
    assert_box(read("box.stp", step.replace(".MILLI.", ".CENTI."), scale=0.1))
    assert_box(read("box.igs", iges.replace(",2,2HMM,", ",1,2HIN,"), scale=1 / 25.4))


def test_a_missing_library_is_named(read, tmp_path, monkeypatch):
    (tmp_path / "gmsh.py").write_text("raise OSError('libGLU.so.1: cannot open shared object')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(BemfemError, match=r"libGLU\.so\.1.*apt install libglu1-mesa"):
        read("box.step", "ISO-10303-21;")


def test_a_crash_in_the_library_is_survived(read, tmp_path, monkeypatch):
    (tmp_path / "gmsh.py").write_text("import os; os._exit(134)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(InputError, match=r"box\.step: .* status 134"):
        read("box.step", "ISO-10303-21;")


def test_millimetres_are_suspected(read):
    read("half.gdf", scale=1000)
    assert "scale = 1" in read.messages.warnings[0]


def test_back_to_front_is_suspected(read):
    ship = shapes.ship(100, 16, 6, block_coefficient=0.65, transom=0.6, panels=600).mesh().whole
    content = gdf(ship.vertices[ship.faces])
    read("ship.gdf", content)
    assert not read.messages.warnings
    read("ship.gdf", content, bow="-x")
    assert "back to front: its forward end is wide and shallow" in read.messages.warnings[0]


def test_a_submerged_body_in_its_own_axes(read):
    for hull in (
        read("deep.stl", text_stl(TRIANGLES - [0, 0, 14])),
        read("text.stl", waterline=14),
    ):
        assert (hull.hydrostatics.volume, hull.draught) == pytest.approx((160, 15))
    assert "z = -1 to 1, is wholly under water" in read.messages.warnings[0]


@pytest.mark.parametrize("lift", [0, 0.5, 1.25])
def test_a_hull_with_y_up_is_suspected(read, lift):
    upright = sharp_hull(20, 4) + np.array([0, 0, lift])
    content = text_stl(upright[..., [0, 2, 1]] * [1, 1, -1])
    try:
        read("ship.stl", content, waterline=lift)
        said = " ".join(read.messages.warnings)
    except InputError as error:
        said = str(error)
    assert 'set up = "y"' in said
    hull = read("ship.stl", content, waterline=lift, up="y")
    assert (hull.length, hull.beam, hull.draught) == pytest.approx((20, 2, 1.25))
    assert not read.messages.warnings


def test_half_a_hull_with_y_up_is_suspected(read):
    port = sharp_hull(20, 4)
    port = port[port[..., 1].mean(axis=1) > 0]
    read("half.stl", text_stl(port[..., [0, 2, 1]] * [1, 1, -1]))
    assert 'set up = "y"' in " ".join(read.messages.warnings)


def test_a_closed_box_with_y_up_is_suspected_and_half_a_spheroid_is_not(read):
    read("box.gdf", gdf(box((0, -3, -4), (20, 2, 4))))
    assert 'set up = "y"' in read.messages.warnings[0]
    whole = ellipsoid(0, [10, 2, 2], 8)
    read("half.gdf", gdf(whole[whole[..., 1].mean(axis=1) > 0]))
    assert not read.messages.warnings


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.gdf", "", "empty"),
        ("a.gdf", FILES["half.gdf"][:-30], "line 4: The file declares 78 panels"),
        ("a.gdf", "Box\n1 9.81\n0 0\n1\n0 0 0\n1 O 0\n", "line 6: 'O' is not a number"),
        ("a.gdf", "Box\n1 9.81\n0 1\n2 1\n4 4\n", "higher-order"),
        ("a.gdf", gdf(HALF, "0 2"), "line 3: The symmetry flag 2"),
        ("a.mar", "2 0\n1 0 0 0\n0 0 0 0\n1 1 1 7\n", "line 4: There is no node 7"),
        ("a.hst", FILES["bare.hst"][:-12], "ends among its panels"),
        ("a.hst", "1 1 0.0\n1 2 0.0\n1 3 0.0\n", "WAMIT stiffness"),
        ("a.dat", "JOB AQWA  LINE\nTITLE\n", "Aqwa deck .* no triangles"),
        ("a.stl", FILES["text.stl"][:-200], "cut short"),
        ("a.stl", FILES["binary.stl"][:-20], "does not match"),
        ("a.mgf", FILES["shipx.mgf"][:-5], "ends before the points at x = 10"),
        ("a.out", FILES["whole.out"].replace("-2 -2", "-3 -3"), "line 2: .* not symmetric"),
        ("a.out", FILES["half.out"].replace("3 0", "3 1 1"), "gap off the centreline"),
        ("a.csv", FILES["points.csv"] + "-10,1,0\n", "line 8, column x: .* earlier"),
        ("a.csv", "x,WL1,WL2\n0,1,1\n9,1,1", "ambiguous"),
        ("a.csv", "x,-1,0,1\n0,1,,1\n9,1,1,1", "x = 0 has no half-breadth at z = 0"),
        ("a.csv", "x,-1,0\n0,1,1\n9,1,one", "line 3, column 3: 'one'"),
        ("a.vtu", "<not xml", "not a readable .vtu file"),
        ("a.docx", "text", "extension '.docx'"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_name_the_file_and_the_cause(read, name, content, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        read(name, content)


def test_the_limit_on_faces(read, monkeypatch):
    monkeypatch.setattr(limits, "SURFACE_FACES", 10)
    for name in ("half.gdf", "text.stl", "binary.stl", "nemoh.dat"):
        with pytest.raises(InputError, match="past the limit of 10"):
            read(name)


@settings(max_examples=80)
@given(
    st.sampled_from(list(FILES)),
    st.floats(0, 1),
    st.integers(0, 30),
    st.binary(max_size=8) | st.text("0123456789 \n.,-e", max_size=8).map(str.encode),
)
def test_any_damage_gives_a_hull_or_our_own_error(read, name, place, cut, insert):
    content = FILES[name] if isinstance(FILES[name], bytes) else FILES[name].encode()
    start = int(place * len(content))
    try:
        hull = read(name, content[:start] + insert + content[start + cut :])
    except InputError as error:
        assert error.file
    else:
        assert 0 < hull.hydrostatics.volume < np.inf
