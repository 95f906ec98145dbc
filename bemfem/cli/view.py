"""`bemfem view`."""

from __future__ import annotations

import os
import re
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from bemfem.base.child import Child, ChildError
from bemfem.base.errors import BemfemError, InputError
from bemfem.cli.terminal import say

if TYPE_CHECKING:
    from bemfem.base.film import Film


def view(
    case: Path,
    /,
    *,
    mesh: bool = False,
    whipping: bool = False,
    mode: int | None = None,
    nodes: int | None = None,
    name: str | None = None,
    condition: str | None = None,
    method: str | None = None,
    colour: Literal["deflection", "pressure"] | None = None,
    save: Path | None = None,
) -> int:
    """Show the ship in its modes, its radiation pressures, its whipping, or its mesh.

    Parameters
    ----------
    case
        A case directory, which is run first if it has no results; or a folder of results.
    mesh
        Show the panels, their normals and any faulty ones. This needs no results.
    whipping
        Play the record of [whipping] round its greatest peak. This is the default for a case that
        has no modes.
    mode
        The mode to start with, by its place in the list from 1. The first has two nodes, as a rule.
    nodes
        The mode with this many nodes, in place of --mode.
    name
        The mode with these words in its name, such as torsional, deckhouse or heave. It can
        narrow --nodes.
    condition
        The loading condition. By default the first, which is that of the tables.
    method
        The method to start with, such as dry, strip or bem.
    colour
        By default deflection for modes, and pressure for radiation.
    save
        Write this .png or .gif in place of opening a window. With no display, a PNG is
        written unasked.
    """
    from bemfem.case.folder import SUMMARY, holding, require_writable
    from bemfem.case.run import open_case
    from bemfem.case.staleness import source_of
    from bemfem.case.store import read_results, read_summary, results_folder
    from bemfem.cli.run import run
    from bemfem.views.choice import Choice, grouped

    if save and save.suffix.lower() not in (".png", ".gif"):
        raise InputError("a picture is a .png or a .gif", "Change the extension", save)
    folder = results_folder(case)
    with holding(folder):
        has_results = (folder / SUMMARY).exists()
    file = case / "case.toml" if case.is_dir() else case
    case_file = file if file.is_file() and file.name != SUMMARY else None
    if case_file is None and has_results:
        case_file = source_of(read_summary(folder / SUMMARY), folder)
    subject: Any = None
    choice = Choice(mode, method, nodes, name, condition)
    if not mesh:
        if not has_results and (status := run(case)):
            return status
        summary, subject = read_results(folder)
        mark = _mark_if_stale(summary, folder, case_file)
        if whipping or (not subject and "whipping" in summary):
            subject = _film(summary, folder, mark)
        else:
            subject = [replace(field, label=mark + field.label) for field in subject]
            if subject and summary["fields"][0]["analysis"] == "radiation":
                colour = colour or "pressure"
    if not subject:
        subject = open_case(case_file or case).hull.mesh()
    elif isinstance(subject, list):
        choice.among(*grouped(subject), 0)  # a bad one is refused before VTK loads
    if save is None and not _has_display():
        save = folder / ("mesh.png" if not isinstance(subject, list | tuple) else "view.png")
        say("There is no display, so the view is saved as a picture.")
    if save:
        require_writable(save.parent)
        save.parent.mkdir(parents=True, exist_ok=True)
    with Child("bemfem.views.window", "present") as child:
        child.begin(subject, choice, colour or "deflection", save)
        try:
            child.finish()
        except ChildError as error:
            reason = re.sub(r"^.*\| |\x1b\[\d*m", "", str(error)).strip()  # less VTK's log prefix
            raise BemfemError(
                f"The view could not be drawn ({reason}). It needs OpenGL: on Debian or Ubuntu, "
                "install the packages libgl1 and libgl1-mesa-dri, or libosmesa6 where there is "
                "no display. The results are not affected."
            ) from None
    if save:
        print(save)
    return 0


def _has_display() -> bool:
    named = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    return bool(named) or sys.platform in ("darwin", "win32")


def _film(summary: dict[str, Any], folder: Path, mark: str) -> Film:
    from bemfem.formats.exports.film import FILM, read_film

    if "whipping" not in summary:
        raise InputError("these results have no whipping", "Add [whipping] to the case", folder)
    film = read_film(folder / FILM)
    return film._replace(title=mark + film.title)


def _mark_if_stale(summary: dict[str, Any], folder: Path, case_file: Path | None) -> str:
    """The warning comes before the window opens, and a saved picture carries it too."""
    from bemfem.case.staleness import why_stale

    if case_file is None:
        say(f"note: These are the results of {summary['title']}, whose case is not at hand.")
    elif reason := why_stale(summary, folder, case_file):
        say(f"warning: {reason} For new ones: bemfem run {case_file}")
        return f"OLD RESULTS of {summary['title']}: "
    return ""
