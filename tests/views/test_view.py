"""`bemfem view`, drawn for real where the machine has OpenGL."""

import os
import shutil
import subprocess
import sys
import time
from ctypes.util import find_library

import numpy as np
import pytest
from PIL import Image, ImageGrab

needs_gl = pytest.mark.skipif(not find_library("OSMesa"), reason="libOSMesa is absent")


@pytest.fixture(autouse=True)
def no_display(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)


def redness(image):
    """The share of the pixels that are strongly red: hull that is deflected upwards."""
    red, _, blue = np.moveaxis(np.asarray(image.convert("RGB"), int), 2, 0)
    return (red - blue > 60).mean()


@needs_gl
def test_with_no_display_pictures_are_saved(barge, command, tmp_path):
    case = barge()
    assert command("view", case)[0] == 0
    assert redness(Image.open(case / "results/view.png")) > 0.01
    assert command("view", case, "--mode", 2, "--save", tmp_path / "mode.gif")[0] == 0
    with Image.open(tmp_path / "mode.gif") as film:
        start = redness(film)
        film.seek(film.n_frames // 4)  # a quarter of a cycle on, the hull is straight
        assert redness(film) < start / 3
    assert command("view", case, "--mesh")[0] == 0
    assert np.asarray(Image.open(case / "results/mesh.png")).std() > 10
    status, _, errors = command("view", case, "--method", "exact")
    assert status == 2 and "strip" in errors


def test_a_renderer_that_aborts_names_the_package(barge, command, tmp_path, monkeypatch):
    (tmp_path / "pyvista.py").write_text("import os\nos._exit(134)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    status, _, errors = command("view", barge(), "--mesh")
    assert status == 1 and "libosmesa6" in errors


@pytest.fixture
def screen():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("Xvfb or xdotool is absent")
    arguments = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1200x640x24"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as server:
        yield ":" + server.stdout.readline().strip()
        server.terminate()


def eventually(condition):
    for _ in range(600):
        if condition():
            return True
        time.sleep(0.2)
    return False


def test_the_window_moves_and_obeys_its_keys(barge, command, screen):
    case, environment = barge(), os.environ | {"DISPLAY": screen}
    command("run", case)

    def grab(box=None):
        return ImageGrab.grab(box, xdisplay=screen)

    def press(key):
        subprocess.run(
            ["xdotool", "mousemove", "600", "300", "key", key], env=environment, check=True
        )

    viewer = subprocess.Popen([sys.executable, "-m", "bemfem", "view", case], env=environment)
    try:
        assert eventually(lambda: redness(grab()) > 0.01)
        first = grab()
        assert eventually(lambda: grab() != first)
        caption = (0, 0, 600, 40)
        for key in ("Right", "Up"):
            before = grab(caption)
            press(key)
            assert eventually(lambda before=before: grab(caption) != before)
        press("q")
        assert viewer.wait(120) == 0
    finally:
        viewer.kill()


@needs_gl
def test_whipping_is_played_round_its_peak(dry_barge, command, tmp_path):
    case = dry_barge('[whipping]\nhistory = "blow.csv"\nx = 58.0\nmethod = "strip"\nmodes = 2\n')
    (case / "blow.csv").write_text("time,force\n0,0\n0.2,1e6\n0.4,0\n")
    assert command("view", case, "--whipping", "--save", tmp_path / "peak.png")[0] == 0
    assert redness(Image.open(tmp_path / "peak.png")) > 0.01  # a slow push at the bow sags it
