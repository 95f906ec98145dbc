"""From cross-sections and the hull's lines to a girder."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note, warn
from bemfem.geometry.hull import Hull
from bemfem.structure.girder.girder import Girder
from bemfem.structure.girder.masses import PointMass, Weight
from bemfem.structure.girder.properties import MASS_COLUMNS, find_fault
from bemfem.structure.girder.tiers import Tier
from bemfem.structure.scantlings.cells import deck_level
from bemfem.structure.scantlings.framing import ASSUMED_DEPTH, Framing
from bemfem.structure.scantlings.girder import ScantlingGirder
from bemfem.structure.scantlings.pillars import spans
from bemfem.structure.scantlings.plates import Bulkhead, Plate, Scantlings, Web
from bemfem.structure.scantlings.section import STEEL_DENSITY, ThinSection
from bemfem.structure.scantlings.slices import Slice, overlap
from bemfem.structure.scantlings.taper import Lines

Part = TypeVar("Part", Plate, Web)
# Shapes of a section in its own plane. Each framed panel of a single skin takes one of its own.
_DISTORTIONS, _WITH_FRAMES = 7, 10
_SHORTEST, _LONGEST = 0.025, 0.08  # of the length, for a slice of changing form


def girder_from_scantlings(
    hull: Hull,
    sections: Sequence[Scantlings],
    *,
    bulkheads: Iterable[Bulkhead] = (),
    steel_density: float | None = None,
    mass: Mapping[str, ArrayLike] | None = None,
    youngs_modulus: float = 206e9,
    poisson_ratio: float = 0.3,
    weights: Iterable[Weight | PointMass] = (),
    tiers: Iterable[Tier] = (),
) -> ScantlingGirder:
    """A girder whose sections give way, each fitted to the lines over its own length.

    With a `steel_density`, the lengthwise material has mass. `mass` holds further mass as columns
    of a girder table: `x` and `mass`, and optionally `mass_centre` and the inertias. It lies as
    the steel does.
    """
    lengths = _spans(hull, sections)
    walls = sorted((x, wall.thickness) for wall in bulkheads for x in wall.x)
    _check_bulkheads([x for x, _ in walls], lengths[0][1], lengths[-1][2])
    held = any(s.webs or any(plate.frame for plate in s.plates) for s in sections)
    framed = any(plate.frame for section in sections for plate in section.plates)
    distortions = held * (_WITH_FRAMES if framed else _DISTORTIONS)
    if not held:
        warn(
            "No section has webs or frames, so each is taken to keep its shape, which puts the "
            "higher modes too high. Give the webs, or a `frame` for the plates."
        )
    elif not walls:
        warn("No girder.bulkheads are given, so only its frames hold the hull in shape.")
    slices: list[Slice] = []
    lines: dict[float, Lines] = {}
    last = None
    for given, start, end in lengths:
        with _named(next(n for n, other in enumerate(sections, 1) if other is given)):
            section = ThinSection.of(
                [_raised(p, given.baseline) for p in given.plates], youngs_modulus
            )
            webs = [_raised(web, given.baseline) for web in given.webs]
            framing = Framing.of(section, replace(given, webs=webs))
            _require_in_hull(section, hull)
        if held:
            _say_assumed(framing, start, end)
        if (deck := deck_level(section.nodes)) not in lines:
            lines[deck] = Lines.of(hull, deck)
        edges, fit = _tapered(given, section, lines[deck], start, end, [x for x, _ in walls])
        for a, b in pairwise(edges):
            own = fit((a + b) / 2)
            common = last and (overlap(last, fit(a), a) if a == start else overlap(own, own, a))
            ends = tuple((x, (given.web_spacing or 0) / 2) for x in (a, b) if x in (start, end))
            drift = None if own is section else (fit(b).nodes - fit(a).nodes) / (b - a)
            slices.append(Slice(a, b, own, framing, distortions, common, ends, drift))
            last = last or own
        last = fit(end)
    if pushes := max(len(spans(part.framing.section, part.framing.pillars)) for part in slices):
        slices = [replace(part, distortions=distortions + pushes) for part in slices]
        note("Pillars are taken to divide each hold evenly, as near to their spacing as may be.")
    walls += _end_walls(slices, walls)
    columns = _columns(slices, steel_density or 0.0, mass)
    beam = Girder(
        columns.pop("x"),
        columns=columns,
        youngs_modulus=youngs_modulus,
        poisson_ratio=poisson_ratio,
        tiers=tiers,
    )
    return ScantlingGirder.of(beam.with_weights(weights), slices, walls)


@contextmanager
def _named(number: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.place = error.place or f"girder.sections.{number}"
        raise


def _raised(part: Part, baseline: float) -> Part:
    return replace(part, z1=part.z1 + baseline, z2=part.z2 + baseline) if baseline else part


def _spans(hull: Hull, sections: Sequence[Scantlings]) -> list[tuple[Scantlings, float, float]]:
    """Each section with its ends, from aft. The outermost ones reach the ends of the hull."""
    if not sections:
        raise InputError("the girder has no sections", "Give at least the midship section")
    aft, fore = hull.extent[:, 0].tolist()
    if all(section.start is not None for section in sections):
        sections = sorted(sections, key=lambda section: section.start or 0.0)
    edges = [aft if sections[0].start is None else sections[0].start]
    for before, after in pairwise(sections):
        given = [x for x in (before.end, after.start) if x is not None]
        if not given or abs(given[0] - given[-1]) > 1e-6 * hull.length or given[0] <= edges[-1]:
            problem = f"a section ends at x = {before.end}, and the next starts at {after.start}"
            raise InputError(problem, "Start each where the one abaft it ends")
        edges.append(given[0])
    edges.append(fore if sections[-1].end is None else sections[-1].end)
    if edges[-1] <= edges[-2] or edges[0] >= hull.fore or edges[-1] <= hull.aft:
        problem = f"the sections run from x = {edges[0]:g} to {edges[-1]:g} m"
        raise InputError(problem, f"The hull runs from {aft:.6g} to {fore:.6g} m: use its axes")
    if max(edges[0] - aft, fore - edges[-1]) > 1e-3 * hull.length:
        note(
            f"The sections run from x = {edges[0]:g} to {edges[-1]:g} m. The outermost are carried "
            f"on to the ends of the hull, at {aft:.6g} and {fore:.6g} m."
        )
    edges[0], edges[-1] = min(edges[0], aft), max(edges[-1], fore)
    return [(section, *ends) for section, ends in zip(sections, pairwise(edges), strict=True)]


def _check_bulkheads(places: list[float], aft: float, fore: float) -> None:
    for x in places:
        if not aft <= x <= fore:
            problem = f"a bulkhead at x = {x:g} m is off the girder"
            raise InputError(problem, f"Give an x from {aft:g} to {fore:g} m")
        if places.count(x) > 1:
            raise InputError(f"two bulkheads stand at x = {x:g} m", "Remove one")


def _require_in_hull(section: ThinSection, hull: Hull) -> None:
    z, keel = section.nodes[:, 1], hull.extent[0, 2]
    if (
        z.min() < keel - 0.1 * np.ptp(z)
        or z.min() >= hull.waterline
        or z.max() < keel + hull.draught / 2
    ):
        raise InputError(
            f"a section runs from z = {z.min():.4g} to {z.max():.4g} m, but the hull's keel is at "
            f"{keel:.4g} m and its waterline at {hull.waterline:.4g} m",
            f"Give them in metres. If they are from the keel, set baseline = {keel:.6g}",
        )


def _end_walls(slices: list[Slice], walls: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """A stem or a transom closes an end that was fitted to the lines."""
    added, length = [], slices[-1].end - slices[0].start
    for part, x in ((slices[0], slices[0].start), (slices[-1], slices[-1].end)):
        drawn = part.framing.section
        if np.allclose(part.section.vertices, drawn.vertices):
            continue
        if not any(abs(wall - x) < 0.01 * length for wall, _ in walls):
            added.append((x, float(np.median(drawn.thickness[drawn.thickness > 0]))))
            note("The stem and the transom are taken to close the ends, as bulkheads would.")
        y, z = drawn.nodes[drawn.free_nodes(True)].T
        if z[y == 0].max() < deck_level(drawn.nodes) - 0.1 * np.ptp(z):
            warn(
                "An open section runs to an end of the ship. A decked end restrains warping, and "
                "raises the torsional frequencies: give each end a section with its deck."
            )
    return added


def _say_assumed(framing: Framing, start: float, end: float) -> None:
    section = framing.section
    if framing.assumed.any():
        numbers = dict.fromkeys(section.owner[framing.assumed].tolist())
        named = "; ".join(str(section.plates[number]) for number in list(numbers)[:3])
        say = warn if section.lengths @ framing.assumed > 0.1 * section.lengths.sum() else note
        say(
            f"From x = {start:g} to {end:g} m, no web or frame holds {named}"
            f"{f'; and {len(numbers) - 3} more' * (len(numbers) > 3)}. Deep frames are assumed "
            f"there, {ASSUMED_DEPTH:.0%} of the beam: give each plate its own `frame`."
        )


def _tapered(
    given: Scantlings,
    section: ThinSection,
    lines: Lines,
    start: float,
    end: float,
    walls: list[float],
) -> tuple[list[float], Callable[[float], ThinSection]]:
    """The ends of the slices, and the section at any x."""
    drawn = lines.drawn_at(section, start, end) if given.x is None else given.x
    own, hull = section.nodes[:, 0].max(), lines.half_breadth(drawn)
    if abs(own / hull - 1) > 0.05 and given.x is None:
        # A midship section may be meant for a length that is nowhere so broad.
        drawn = lines.drawn_at(section, lines.x[0], lines.x[-1])
        hull = lines.half_breadth(drawn)
    if abs(own / hull - 1) > 0.05:
        warn(
            f"The section for x = {start:g} to {end:g} m has a half-breadth of {own:.4g} m, and "
            f"the hull {hull:.4g} m at x = {drawn:.4g} m. Check the plates, and the section's `x`."
        )
    x, change = lines.change(start, end)
    apart = lines.change(*sorted((drawn, (start + end) / 2)))[1][-1]
    if not given.taper or change[-1] + apart < 0.05:
        return [start, end], lambda _: section
    shortest = _SHORTEST * np.ptp(lines.x)
    changing = np.diff(change) > 0.2 * np.diff(x) / (_LONGEST * np.ptp(lines.x))
    steps = np.maximum(np.diff(change), changing * np.diff(x) / (_LONGEST * np.ptp(lines.x)))
    change = np.append(0, np.cumsum(steps + 1e-9))
    edges = np.interp(np.linspace(0, change[-1], max(round(change[-1]), 1) + 1), change, x)
    # A long parallel body is a slice of its own.
    for a, b in np.flatnonzero(np.diff(np.r_[False, ~changing, False])).reshape(-1, 2):
        if x[b] - x[a] > _LONGEST * np.ptp(lines.x):
            inner = edges[1:-1]
            edges = np.r_[
                start, end, x[a], x[b], inner[np.abs(np.interp(inner, x, change) - change[a]) > 0.5]
            ]
            edges = np.unique(edges)
    kept = [start]
    for edge in edges[1:-1].tolist():
        near = min(walls, key=lambda wall: abs(wall - edge), default=np.inf)
        edge = near if abs(near - edge) < shortest else edge  # which saves an element
        if edge - kept[-1] > shortest < end - edge:
            kept.append(edge)
    note(
        f"The section for x = {start:g} to {end:g} m is taken as drawn at x = {drawn:.4g} m, and "
        f"is fitted to the lines in {len(kept)} steps. Its breadths and its keel follow the "
        "hull. Its thicknesses, girders and decks are kept, so the ends come out somewhat stiff "
        "and heavy: give them sections of their own if you have them."
    )
    return [*kept, end], partial(lines.fitted, section, drawn)


def _columns(
    slices: Sequence[Slice], density: float, table: Mapping[str, ArrayLike] | None
) -> dict[str, Array]:
    """The girder table: a step at each joint, and a row wherever the table of mass has one."""
    aft, fore = slices[0].start, slices[-1].end
    given = _mass_table(table, aft, fore)
    breaks = np.unique([*(part.start for part in slices), fore, *given["x"]])
    x = np.repeat(breaks, 2)[1:-1]
    inside = x + 1e-9 * np.repeat(np.diff(breaks), 2) * np.tile([1, -1], len(breaks) - 1)
    owner = np.searchsorted([part.end for part in slices[:-1]], inside)
    names = [name for name in slices[0].analysis.columns if name != "top_modulus"]
    columns = {name: np.array([s.analysis.columns[name] for s in slices])[owner] for name in names}

    def stated(name: str, otherwise: Array) -> Array:
        return np.interp(inside, given["x"], given[name], 0, 0) if name in given else otherwise

    steel, more = columns["mass"] * density / STEEL_DENSITY, stated("mass", 0 * x)
    lever = stated("mass_centre", columns["mass_centre"]) - columns["mass_centre"]
    share = np.divide(more, steel + more, out=0 * x, where=steel + more > 0)
    for name in MASS_COLUMNS[2:]:
        per_kilogram = columns[name] / columns["mass"]
        apart = steel * share * lever**2 * (name != "horizontal_rotary_inertia")
        columns[name] = steel * per_kilogram + stated(name, more * per_kilogram) + apart
    return columns | {
        "x": x,
        "mass": steel + more,
        "mass_centre": columns["mass_centre"] + share * lever,
    }


def _mass_table(table: Mapping[str, ArrayLike] | None, aft: float, fore: float) -> dict[str, Array]:
    if table is None:
        return {"x": np.array([aft, fore])}
    if not {"x", "mass"} <= table.keys() <= {"x", *MASS_COLUMNS}:
        remedy = f"Give x and mass, and any of {', '.join(MASS_COLUMNS[1:])}"
        raise InputError(f"the table of mass has the columns {', '.join(table)}", remedy)
    given = dict(
        zip(
            table, np.broadcast_arrays(*(np.asarray(v, float) for v in table.values())), strict=True
        )
    )
    if fault := find_fault(given):
        raise InputError(
            f"{fault.problem} in row {fault.row + 1} of the table of mass", fault.remedy
        )
    if max(aft - given["x"][0], given["x"][-1] - fore) > 1e-3 * (fore - aft):
        raise InputError(
            f"the table of mass runs from x = {given['x'][0]:g} to {given['x'][-1]:g} m, past the "
            f"sections, which run from {aft:.6g} to {fore:.6g} m",
            "Set their start and end to cover it",
        )
    return given | {"x": given["x"].clip(aft, fore)}
