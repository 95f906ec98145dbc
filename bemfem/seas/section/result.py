"""The coefficients of one section, as numbers, tables and charts."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.figures import figure, quantity
from bemfem.base.result import Chart, Column, Conclusion, Curve, Plot, Result, Table
from bemfem.bem2d.solver import MOTIONS, SectionSolution
from bemfem.geometry.sections.section import Section

HEADINGS = (90.0, 270.0)
SIDES = ("port", "starboard")

_MASS_UNITS = ("kg/m", "kg m/m", "kg m²/m")  # by the number of rolls among the two indices
_DAMPING_UNITS = ("kg/s/m", "kg m/s/m", "kg m²/s/m")
_FORCE_UNITS = ("N/m²", "N/m²", "N m/m²")
_WAVE_UNITS = ("m/m", "m/m", "m/rad")
_OMEGA = "ω [rad/s]"


@dataclass(frozen=True, eq=False)
class SectionResult(Result):
    """Per metre of length, with motions in the order sway, heave, roll.

    `checks` holds the estimated error and each self-check's value, over `omega`.
    """

    covers = "none"
    section: Section
    solution: SectionSolution
    checks: Mapping[str, Array]

    @property
    def omega(self) -> Array:
        return self.solution.omega

    @property
    def added_mass(self) -> Array:
        """(omega, force, motion)."""
        return self.solution.added_mass

    @property
    def damping(self) -> Array:
        """(omega, force, motion)."""
        return self.solution.damping

    @property
    def excitation(self) -> Array:
        """(heading, omega, force), complex, for unit waves at the headings 90° and 270°."""
        return self.solution.excitation.transpose(1, 0, 2)

    @property
    def far_field(self) -> Array:
        """(side, omega, motion): complex wave elevation per unit motion, to port and starboard."""
        return self.solution.far_field.transpose(1, 0, 2)

    @property
    def error(self) -> Array:
        """The estimated relative error of the coefficients at each frequency."""
        return self.checks["error"]

    def summary(self) -> dict[str, Any]:
        def by_name(matrices: Array) -> dict[str, Any]:
            return {
                force: {motion: matrices[:, i, j] for j, motion in enumerate(MOTIONS)}
                for i, force in enumerate(MOTIONS)
            }

        def polar(values: Array) -> dict[str, Any]:
            return {
                name: {"amplitude": np.abs(values[..., i]), "phase": _phase(values[..., i])}
                for i, name in enumerate(MOTIONS)
            }

        return {
            "omega": self.omega,
            "headings": list(HEADINGS),
            "area": self.section.area,
            "waterline_beam": self.section.waterline_beam,
            "draught": self.section.draught,
            "panels": len(self.solution.panels),
            "added_mass": by_name(self.added_mass),
            "damping": by_name(self.damping),
            "excitation": polar(self.excitation),
            "far_field": polar(self.far_field),
            "error": self.error,
            "checks": {name: values for name, values in self.checks.items() if name != "error"},
        }

    def conclusions(self) -> list[Conclusion]:
        top = int(self.omega.argmax())
        sway, heave = (quantity(self.added_mass[top, k, k], "kg/m") for k in (0, 1))
        at = "infinite frequency" if np.isinf(self.omega[top]) else "the highest frequency"
        details = [f"The numerical error is estimated at {self.error.max():.2%} at most."]
        if (damping := self.damping[:, 1, 1]).max() > 0:
            period = figure(2 * np.pi / self.omega[damping.argmax()])
            details.insert(0, f"Of the periods solved, heave is damped most at {period} s.")
        headline = f"The section's added mass at {at}: {heave} in heave and {sway} in sway."
        return [Conclusion("plain", headline, details)]

    def tables(self) -> list[Table]:
        omega = Column("omega", "rad/s", self.omega)
        diagonal = [
            Column(f"{letter} {name}", units[2 * (i == 2)], values[:, i, i])
            for letter, values, units in self._matrices("A", "B")
            for i, name in enumerate(MOTIONS)
        ]
        every = [
            Column(f"{word} {force} {motion}", units[(i == 2) + (j == 2)], values[:, i, j])
            for word, values, units in self._matrices("added mass", "damping")
            for i, force in enumerate(MOTIONS)
            for j, motion in enumerate(MOTIONS)
        ]
        headings = [f"{heading:g}°" for heading in HEADINGS]
        return [
            Table(
                "section",
                "Section: added mass A and damping B",
                [omega, *diagonal],
                headline=True,
                caption=f"{len(self.solution.panels)} panels; "
                f"estimated error at most {self.error.max():.2%}.",
            ),
            Table("section_coefficients", "Section: every coefficient", [omega, *every]),
            Table(
                "section_excitation",
                "Section: forces in beam waves of unit amplitude",
                [omega, *_polar_columns(self.excitation, headings, _FORCE_UNITS)],
            ),
            Table(
                "section_far_field",
                "Section: radiated waves per unit motion",
                [omega, *_polar_columns(self.far_field, list(SIDES), _WAVE_UNITS)],
            ),
        ]

    def charts(self) -> list[Chart]:
        charts = [Chart("section_shape", "Section", [self._outline()])]
        shown = np.argsort(self.omega)[: np.isfinite(self.omega).sum()]
        if len(shown) < 2:
            return charts
        symmetric = self.solution.panels.mirror is not None
        entries = [(i, i) for i in range(3)] + [
            (i, j)
            for i, j in combinations_with_replacement(range(3), 2)
            if i != j and not (symmetric and 1 in (i, j))
        ]
        for word, values, units in self._matrices("added mass", "damping"):
            plots = [self._coefficient(word, values, units, entry, shown) for entry in entries]
            charts.append(Chart(f"section_{word.replace(' ', '_')}", f"Section: {word}", plots))
        sides = 1 if symmetric else 2
        waves = [
            Plot(
                f"{name.capitalize()}: {word}",
                _OMEGA,
                f"Amplitude [{units[i]}]",
                [
                    Curve(label, self.omega[shown], np.abs(side[shown, i]))
                    for label, side in zip(labels[:sides], values, strict=False)
                ],
            )
            for word, values, labels, units in (
                ("exciting force", self.excitation, ("heading 90°", "heading 270°"), _FORCE_UNITS),
                ("radiated wave", self.far_field, SIDES, _WAVE_UNITS),
            )
            for i, name in enumerate(MOTIONS)
        ]
        return [*charts, Chart("section_waves", "Section: waves and their forces", waves)]

    def _matrices(self, mass: str, damping: str) -> list[tuple[str, Array, tuple[str, ...]]]:
        return [(mass, self.added_mass, _MASS_UNITS), (damping, self.damping, _DAMPING_UNITS)]

    def _coefficient(
        self, word: str, values: Array, units: tuple[str, ...], entry: tuple[int, int], shown: Array
    ) -> Plot:
        i, j = entry
        x, y = self.omega[shown], values[shown, i, j]
        curves = [Curve(word, x, np.where(np.isfinite(y), y, np.nan))]
        if len(shown) < len(self.omega) and values is self.added_mass:
            limit = values[np.argmax(self.omega), i, j]
            curves.append(Curve("infinite frequency", x[[0, -1]], [limit, limit], "dashed"))
        title = MOTIONS[i] if i == j else f"{MOTIONS[i]} from {MOTIONS[j]}"
        unit = units[(i == 2) + (j == 2)]
        return Plot(title.capitalize(), _OMEGA, f"{word.capitalize()} [{unit}]", curves)

    def _outline(self) -> Plot:
        gap = np.full((1, 2), np.nan)
        y, z = np.vstack([part for contour in self.section.contours for part in (contour, gap)]).T
        nodes = self.solution.panels.nodes
        reach = np.array([nodes.real.min(), nodes.real.max()])
        reach += 0.1 * max(np.ptp(reach), self.section.draught) * np.array([-1, 1])
        curves = [
            Curve("free surface", reach, [0, 0], "dashed"),
            Curve("section", y, z),
            Curve("nodes", nodes.real, nodes.imag, "points"),
        ]
        return Plot("Seen from ahead", "y [m]", "z above the water [m]", curves, equal_axes=True)


def _phase(values: Array) -> Array:
    return np.angle(values, deg=True)


def _polar_columns(values: Array, labels: list[str], units: tuple[str, ...]) -> list[Column]:
    return [
        column
        for label, side in zip(labels, values, strict=True)
        for name, unit, series in zip(MOTIONS, units, side.T, strict=True)
        for column in (
            Column(f"{name} {label} amplitude", unit, np.abs(series)),
            Column(f"{name} {label} phase", "deg", _phase(series), ".1f"),
        )
    ]
