"""Tables and charts of wet modes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.figures import in_words
from bemfem.base.result import Chart, Column, Conclusion, Curve, Plot, Table
from bemfem.structure.girder.girder import Girder
from bemfem.structure.girder.properties import Properties
from bemfem.vibration.modes.direction import DirectionModes, columns_up_to, shares_of

_MEANINGS = {"dry": "out of water", "strip": "by 2D sections", "bem": "by 3D panels, the answer"}
_MAIN_METHODS = tuple(_MEANINGS)
_ROWS = 201
_WIDE = 1.25  # the top of a band over its foot
# What a table of shapes lists, with the unit for a mode of 1 m, or of 1 rad in torsion.
_QUANTITIES = {
    "deflection": "m",
    "rotation": "rad",
    "twist": "rad",
    "stretch": "m",
    "bending_moment": "N m",
}


def direction_tables(found: DirectionModes) -> Iterator[Table]:
    yield _frequency_table(found)
    if found.wet_methods:
        yield _method_table(found)
    if found.effectiveness:
        yield _tier_table(found)
    if found.other_columns:
        yield _other_table(found)
    yield _shape_table(found)


def _frequency_table(found: DirectionModes) -> Table:
    best = found.best_method
    columns = [Column("nodes", "", found.nodes, "d")]
    for method in found.methods:
        if method in (*_MAIN_METHODS, best):
            hertz = found.frequency_hz(method)
            columns += [
                Column(method, "Hz", hertz, "#.4g"),
                Column(method, "cpm", 60 * hertz, ".1f"),
            ]
    meanings = [f"{name}: {_MEANINGS[name]}. " for name in found.methods if name in _MEANINGS]
    caption = "".join(meanings) + "cpm: cycles a minute. "
    if found.j is not None:
        columns.append(Column("J", "", found.j, ".3f"))
        caption += "J: 3D over strip added mass. "
    if found.own_frequency and best in ("strip", "bem"):
        damping = found.best.damping_ratio[found.columns(best)]
        columns.append(Column("damping", "%", 100 * damping, ".2g"))
        caption += "Damping: by radiated waves, as a share of critical. "
    error = Column("error", "%", 100 * found.total_error, ".2f")
    band = Column("model band", "Hz", [_band(*ends) for ends in found.band_hz])
    others = [c for c in columns if c.unit != "cpm" or c.name == best or not found.own_frequency]
    shown = [*others, replace(error, name="numerical error"), band]
    caption += (
        f"Numerical error: of the {best} frequency, from the size of the panels and elements. "
        "Model band: where the real ship's is thought to lie, given the limits of this model and "
        "exact inputs."
    )
    title = f"{found.direction.capitalize()} natural frequencies"
    low, high = np.transpose(found.band_hz)
    columns += [error, Column("band from", "Hz", low), Column("band to", "Hz", high)]
    return Table(f"modes_{found.direction}", title, columns, True, caption, shown=shown)


def _band(low: float, high: float) -> str:
    return "–".join(f"{end:#.3g}" if end < 99.5 else f"{end:.0f}" for end in (low, high))


def direction_conclusion(found: DirectionModes) -> Conclusion:
    best = found.best_method
    listed = [
        f"{hertz:#.3g} Hz ({60 * hertz:.0f} cpm) with {count} node{'s' * (count != 1)}"
        for count, hertz in zip(found.nodes, found.frequency_hz(best), strict=True)
    ]
    where = {"dry": "out of water", "bem": "afloat"}.get(best, f"afloat, by the {best} method")
    more = "; the table has more" * (len(listed) > 3)
    headline = f"{found.direction.capitalize()} natural frequencies, {where}: "
    errors = found.total_error
    detail = f"The model band of the {found.nodes[0]}-node mode is {_band(*found.band_hz[0])} Hz."
    if np.isfinite(errors).all():
        detail += (
            f" The numerical error, a separate matter, is at most {max(errors.max(), 1e-4):.2%}."
        )
    return Conclusion("plain", f"{headline}{in_words(listed[:3])}{more}.", [detail])


def band_conclusions(asked: Sequence[DirectionModes], advice: str) -> list[Conclusion]:
    """The doubt about the modes whose bands are wide, if there are any."""
    names, lowest = [], 1.0
    for found in asked:
        wide = found.band_hz[:, 1] / found.band_hz[:, 0] > _WIDE
        if counts := [str(count) for count in np.compress(wide, found.nodes)]:
            names.append(f"{found.direction} modes of {in_words(counts)} nodes")
            lowest = min(lowest, *(about.band[0] for about in found.descriptions))
    headline = (
        f"Some frequencies are only a guide: those of the {', and the '.join(names)} may be up to "
        f"{1 - lowest:.0%} lower in the real ship."
    )
    return [Conclusion("unsure", headline, [f"{advice}."])] if names else []


def _method_table(found: DirectionModes) -> Table:
    """A row for each method and mode."""
    names = [*found.rigid_names, *(f"{count}-node" for count in found.nodes)]
    methods = found.wet_methods

    def values(method: str, quantity: str) -> Array:
        elastic = getattr(found.methods[method], quantity)[found.columns(method)]
        return np.append(list(found.rigid(method, quantity).values()), elastic)

    hertz = np.array([values(method, "frequency_hz") for method in methods])
    inertia = np.array([values(method, "virtual_inertia") for method in methods])
    columns = [
        Column("method", "", [method for method in methods for _ in names]),
        Column("mode", "", names * len(methods)),
        Column("frequency", "Hz", hertz.ravel(), "#.4g"),
        Column("frequency", "cpm", 60 * hertz.ravel(), ".1f"),
        Column("virtual inertia", "", inertia.ravel(), ".3f"),
    ]
    if "bem" in methods:
        with np.errstate(invalid="ignore"):  # nothing restores a submerged hull's heave
            errors = 100 * (hertz / hertz[methods.index("bem")] - 1)
        columns.append(Column("against bem", "%", errors.ravel(), "+.1f"))
    caption = "Virtual inertia: Kumai's coefficient, the water's kinetic energy over the ship's."
    if found.rigid_names:
        caption += (
            " Rigid motions have added mass at infinite frequency too"
            f"{', but for strip and bem' if found.own_frequency else ''}, so these are not quite "
            "their natural frequencies in waves."
        )
    return Table(
        f"modes_{found.direction}_methods",
        f"{found.direction.capitalize()} modes by each method",
        columns,
        len(methods) > 1 and not set(methods) <= set(_MAIN_METHODS),
        caption,
    )


def _tier_table(found: DirectionModes) -> Table:
    girder, effectiveness = found.best.model.girder, found.effectiveness
    tiers = girder.tiers
    columns = [
        Column("tier", "", [tier.name for tier in tiers]),
        Column("rule", "", [tier.rule for tier in tiers]),
        Column("length", "%", [100 * (t.end - t.start) / girder.length for t in tiers], ".0f"),
    ]
    for index, count in enumerate(found.nodes):
        shares = [effectiveness[tier.name][index] for tier in tiers]
        columns.append(Column(f"{count}-node", "", shares, ".2f"))
    caption = "The stress in each tier's deck, over what plane sections would give it."
    return Table("modes_tiers", "Effectiveness of the superstructure", columns, True, caption)


def _other_table(found: DirectionModes) -> Table:
    modes, others = found.best, found.other_columns
    survey, hertz = modes.surveys[modes.motion], modes.frequency_hz[others]
    columns = [
        Column("mode", "", [modes.title(column) for column in others]),
        Column(found.best_method, "Hz", hertz, "#.4g"),
        Column(found.best_method, "cpm", 60 * hertz, ".1f"),
        Column("nodes", "", [len(survey.nodes[column]) for column in others], "d"),
        Column(f"energy in {modes.motion}", "%", 100 * survey.shares[others], ".0f"),
    ]
    return Table(
        f"modes_{found.direction}_others",
        f"Other modes among the {found.direction} ones",
        columns,
        True,
        "Modes of a deckhouse, a hold's bottom or a heavy mass, and stretching or coupled ones.",
    )


def energy_table(family: str, asked: Sequence[DirectionModes]) -> Table:
    """It is a headline where a mode's name could mislead."""
    modes, columns = asked[0].best, columns_up_to(asked, asked[0].best_method)
    shares = shares_of([modes.descriptions[column] for column in columns])
    listed = [
        Column("mode", "", [modes.title(column) for column in columns]),
        Column(asked[0].best_method, "Hz", modes.frequency_hz[columns], "#.4g"),
        *(Column(kind, "%", 100 * np.array(values), ".0f") for kind, values in shares.items()),
    ]
    title = f"Where the strain energy of the {family} modes lies"
    caption = "Hull modes are named by how they move, which need not be how they are strained."
    return Table(
        f"modes_{family}_energy",
        title,
        listed,
        bool({"torsion", "frames"} & shares.keys()),
        caption,
    )


def _stations(girder: Properties) -> Array:
    return np.linspace(girder.aft, girder.fore, _ROWS)


def _shape_table(found: DirectionModes) -> Table:
    model, best = found.best.model, found.best_method
    x = _stations(model.girder)
    columns = [Column("x", "m", x, ".6g")]
    for method in found.methods:
        for quantity, unit in _QUANTITIES.items():
            listed = quantity not in ("twist", "stretch") or quantity in model.motions
            if listed and (method == best or quantity == found.best.motion):
                shapes = found.shapes(x, method, quantity)
                columns += [
                    Column(f"{method} {count}-node {quantity.replace('_', ' ')}", unit, shape)
                    for count, shape in zip(found.nodes, shapes.T, strict=True)
                ]
    title = f"{found.direction.capitalize()} mode shapes"
    caption = f"Each mode is scaled to a greatest {found.best.motion} of 1."
    return Table(f"modes_{found.direction}_shapes", title, columns, caption=caption)


def shape_chart(found: DirectionModes) -> Chart:
    best, girder, motion = found.best_method, found.best.model.girder, found.best.motion
    x, plots = _stations(girder), []
    shown = [m for m in dict.fromkeys([best, "dry"]) if m in found.methods]
    shapes = {method: found.shapes(x, method) for method in shown}
    for index, count in enumerate(found.nodes):
        nodes = found.node_positions(best)[index]
        curves = [
            Curve(method, x, shapes[method][:, index], "line" if method == best else "dashed")
            for method in shown
        ]
        curves.append(Curve("nodes", nodes, np.zeros(len(nodes)), "points", colour=0))
        title = f"{count}-node, {found.frequency_hz(best)[index]:#.4g} Hz"
        plots.append(Plot(title, "x [m]", f"{motion}, greatest 1", curves))
    title = f"{found.direction.capitalize()} mode shapes"
    return Chart(f"modes_{found.direction}_shapes", title, plots)


def girder_chart(girder: Girder, directions: Mapping[str, DirectionModes]) -> Chart:
    """Mass, strip added mass and stiffness along the ship."""
    x = girder.corners
    planes = {found.best.model.plane: found for found in directions.values()}
    masses = [Curve("ship", x, girder.mass_per_metre(x) / 1e3)]
    for plane, found in planes.items():
        if found.strips is not None:
            stations, added_mass = found.strips
            motion = 1 if plane == "vertical" else 0
            masses.append(Curve(f"water, {plane}", stations, added_mass[:, motion, motion] / 1e3))
    if points := girder.point_masses:
        at = [point.x for point in points]
        masses.append(Curve("where point masses stand", at, np.zeros(len(at)), "points"))
    bands: list[tuple[str, float, float]] = []
    for tier in sorted(girder.tiers, key=lambda tier: tier.start):
        if bands and tier.start < bands[-1][2]:
            bands[-1] = "tiers", bands[-1][1], max(bands[-1][2], tier.end)
        else:
            bands.append((tier.name, tier.start, tier.end))

    def stiffness(title: str, column: str, label: str) -> Plot:
        curves = [
            Curve(plane, x, girder.at(f"{plane}_{column}", x), colour=4 + number)
            for number, plane in enumerate(planes)
        ]
        return Plot(title, "x [m]", label, curves, bands=bands)

    plots = [
        Plot("Mass and strip added mass", "x [m]", "mass [t/m]", masses),
        stiffness("Bending stiffness of the hull", "inertia", "second moment [m⁴]"),
        stiffness("Shear stiffness of the hull", "shear_area", "shear area [m²]"),
    ]
    return Chart("modes_girder", "The girder", plots)
