"""The viewer's window, and pictures made without one. VTK can abort: call these in a child."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pyvista

from bemfem.base.film import Film
from bemfem.base.result import HullField
from bemfem.geometry.panels.mesh import Mesh
from bemfem.views.choice import Choice
from bemfem.views.film import FilmScene
from bemfem.views.scenes import Colour, ModeScene, mesh_scene

_KEYS = "Left, Right: mode    Up, Down: method or condition    c: colour    Space: pause    q: quit"
_PERIOD = 2.0  # seconds on the screen
_FRAMES = 20
_FILM_KEYS = "Left, Right: one frame    Space: pause    q: quit"
_FILM_RATE = 20  # frames a second


def present(
    subject: Mesh | Film | Sequence[HullField],
    choice: Choice,
    colour: Colour,
    picture: Path | None,
) -> None:
    """Open a window, or save a PNG or GIF at `picture`."""
    plotter = pyvista.Plotter(off_screen=bool(picture), window_size=[1200, 640], title="bemfem")
    scene = None
    if isinstance(subject, Film):
        return _play(FilmScene(subject, plotter), picture)
    if isinstance(subject, Mesh):
        mesh_scene(subject, plotter=plotter)
    else:
        scene = ModeScene(subject, colour=colour, plotter=plotter)
        scene.select(**vars(choice))
    if picture is None:
        if scene:
            _animate(scene)
        plotter.show()
    elif picture.suffix.lower() == ".gif":
        _save_gif(plotter, scene, picture)
    else:
        plotter.screenshot(picture)
    plotter.close()


def _animate(scene: ModeScene) -> None:
    plotter, moving = scene.plotter, True

    def pause() -> None:
        nonlocal moving
        moving = not moving

    def tick(*_: Any) -> None:
        if moving:
            scene.set_phase(2 * math.pi * time.monotonic() / _PERIOD)
            plotter.render()

    keys = {
        "Right": lambda: scene.step(modes=1),
        "Left": lambda: scene.step(modes=-1),
        "Up": lambda: scene.step(methods=1),
        "Down": lambda: scene.step(methods=-1),
        "c": lambda: scene.swap_colour(),
        "space": pause,
    }
    _listen(plotter, keys, _KEYS, tick)


def _listen(plotter: Any, keys: Mapping[str, Any], words: str, tick: Callable[..., None]) -> None:
    for key, action in keys.items():
        plotter.clear_events_for_key(key)
        plotter.add_key_event(key, action)
    plotter.add_text(words, position="lower_left", font_size=8, color="#5b6875")
    plotter.iren.initialize()
    plotter.iren.add_observer("TimerEvent", tick)
    plotter.iren.create_timer(50)


def _play(scene: FilmScene, picture: Path | None) -> None:
    """A PNG shows the greatest peak."""
    plotter, frame, moving = scene.plotter, scene.film.peak, True

    def step(frames: int, on: bool) -> None:
        nonlocal frame, moving
        frame, moving = frame + frames, on
        scene.show(frame)
        plotter.render()

    if picture is None:
        keys = {
            "Right": lambda: step(1, False),
            "Left": lambda: step(-1, False),
            "space": lambda: step(0, not moving),
        }
        _listen(plotter, keys, _FILM_KEYS, lambda *_: step(1, True) if moving else None)
        plotter.show()
    elif picture.suffix.lower() == ".gif":
        _write_gif(plotter, scene.show, len(scene.film.time), 1 / _FILM_RATE, picture)
    else:
        plotter.screenshot(picture)
    plotter.close()


def _save_gif(plotter: Any, scene: ModeScene | None, path: Path) -> None:
    """One cycle of a mode, or one turn round a mesh."""

    def show(frame: int) -> None:
        if scene:
            scene.set_phase(2 * math.pi * frame / _FRAMES)
        else:
            plotter.camera.azimuth = 360 * frame / _FRAMES
            plotter.reset_camera_clipping_range()

    _write_gif(plotter, show, _FRAMES, _PERIOD / _FRAMES * (1 if scene else 4), path)


def _write_gif(
    plotter: Any, show: Callable[[int], None], count: int, seconds: float, path: Path
) -> None:
    from PIL import Image

    frames = []
    plotter.show(auto_close=False)
    for frame in range(count):
        show(frame)
        plotter.render()
        frames.append(Image.fromarray(plotter.screenshot(return_img=True)))
    frames[0].save(path, save_all=True, append_images=frames[1:], duration=1000 * seconds, loop=0)
