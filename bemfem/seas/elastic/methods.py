"""Choosing the method, the mesh and the frequencies at which the water is solved."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.geometry.panels.mesh import Mesh
from bemfem.seas.elastic.panels import PanelWater
from bemfem.seas.elastic.ship import Ship
from bemfem.seas.elastic.strips import StripWater
from bemfem.seas.radiation.checks import LONGEST_PANEL, panel_lengths
from bemfem.strip.radiation import check_slenderness

PANELS, MOST_UNASKED = 2500, 6000

_STEP = 0.07  # in ln ω, between solves by panels in waves as long as the ship, or shorter
_FADE = 6  # the power of ω with which the panels' damping gives way to that of strips


class Hydrodynamics(Protocol):
    """The water's part in [−ω²(M + m) + C] ξ = F, over the rows and modes of a `Ship`."""

    @property
    def stiffness(self) -> Array: ...

    def mass(self, speed: float, encounter: Array) -> Array: ...

    def force(self, speed: float, heading: float, omega: Array, encounter: Array) -> Array: ...

    def terms(self, omega: Array) -> tuple[Array, Array]:
        """(omega, powers, rows, modes): the factors of each power of iU/ω in `mass`, from none.
        Also their limits at infinite frequency."""


def checked_method(method: str | None, speeds: ArrayLike) -> str:
    """By default panels for a ship at rest, and strips for one under way."""
    if method not in (None, "bem", "strip"):
        raise InputError(f'there is no method "{method}"', 'Choose "bem" or "strip"')
    if method == "bem" and np.any(speeds):
        raise InputError(
            f'the method "bem" is for a ship at rest, but a speed is {np.max(speeds):.4g} m/s',
            'Set the speed to 0, or use method = "strip"',
        )
    return method or ("strip" if np.any(speeds) else "bem")


def by_strips(ship: Ship, lowest: float, highest: float) -> StripWater:
    check_slenderness(ship.hull)
    ship.hull.warn_of_sheets("strip theory")
    return StripWater(ship, lowest, highest)


def resolved_frequency(mesh: Mesh, water: Water) -> float:
    """Up to which the panels that the waves reach are short enough for them."""
    length = np.ptp(mesh.whole.vertices, axis=0).max()
    omega = np.sqrt(2 * np.pi * water.gravity / length) * np.geomspace(0.1, 30, 300)
    coarse = np.append(panel_lengths(mesh, water, omega) > LONGEST_PANEL, True)
    return float(omega[max(coarse.argmax() - 1, 0)])


def mesh_for(hull: Hull, water: Water, omega: float) -> Mesh:
    """The user's panels; or ours, made finer if a moderate number would then resolve `omega`."""
    if hull.ready or hull.panels:
        return hull.mesh()
    mesh = hull.mesh(PANELS)
    reach = water.wavenumber(resolved_frequency(mesh, water))
    needed = 1.2 * PANELS * (water.wavenumber(omega) / reach) ** 2
    return hull.mesh(round(needed)) if 1.2 * PANELS < needed <= MOST_UNASKED else mesh


class AtRest:
    """Panels in the waves that they resolve, up to `reach`, and strips in shorter ones.

    Strips overstate a bending ship's added mass by a quarter or so, which would misplace every
    resonance. So theirs is corrected by the gap to the panels', which is known at `reach` and at
    infinite frequency, and taken as linear in 1/ω² between.
    """

    def __init__(
        self, ship: Ship, mesh: Mesh, span: tuple[float, float], asked: Array, headings: Array
    ) -> None:
        self.ship, self.span = ship, span
        self.reach = resolved_frequency(mesh, ship.water)
        lowest, highest = (min(end, self.reach) for end in span)
        self.panels = PanelWater(ship, mesh, self._nodes(lowest, highest, asked), headings)
        self.stiffness = self.panels.stiffness

    def _nodes(self, lowest: float, highest: float, asked: Array) -> Array:
        """The ends, those asked for unless they crowd, and more in the gaps."""
        usual = math.sqrt(2 * np.pi * self.ship.water.gravity / self.ship.hull.length)

        def step(omega: float) -> float:
            return _STEP * min(max(usual / omega, 1), 4)

        nodes = [lowest]
        for omega in [*np.unique(asked[(asked > lowest) & (asked < highest)]), highest]:
            while (gap := math.log(omega / nodes[-1])) > step(nodes[-1]):
                nodes.append(nodes[-1] * math.exp(gap / math.ceil(gap / step(nodes[-1]))))
            if gap > 0.3 * _STEP:
                nodes.append(omega)
        nodes[-1] = highest
        return np.array(nodes)

    def say(self, highest: float) -> None:
        """Note how waves up to this frequency are solved."""
        text = f"{len(self.panels.mesh.whole):,} panels"
        if highest <= self.reach:
            note(f"The elastic ship is solved in 3D, on {text}.")
            return
        check_slenderness(self.ship.hull)
        length = 2 * np.pi / self.ship.water.wavenumber(self.reach)
        note(
            f"The elastic ship is solved in 3D, on {text}, up to {self.reach:.3g} rad/s. Waves "
            f"shorter than {length:.3g} m take their force and damping from strips, and their "
            "added mass from strips corrected to 3D."
        )

    @cached_property
    def strips(self) -> StripWater:
        return StripWater(self.ship, self.reach, max(self.span[1], self.reach))

    def terms(self, omega: Array) -> tuple[Array, Array]:
        return self.mass(0.0, omega)[:, None], self.panels.limit[None]

    def mass(self, speed: float, encounter: Array) -> Array:
        found = self.panels.mass(speed, encounter)
        if (short := encounter > self.reach).any():
            own = self.strips.mass(0.0, np.append(self.reach, encounter[short]))
            last, near = self.panels.masses[-1], (self.reach / encounter[short])[:, None, None]
            gap = near**2 * (last - own[0]).real
            gap += (1 - near**2) * (self.panels.limit - self.strips.limits[0])
            damping = own[1:].imag + near**_FADE * (last.imag - own[1:].imag)
            found[short] = own[1:].real + gap + 1j * damping
        return found

    def force(self, speed: float, heading: float, omega: Array, encounter: Array) -> Array:
        found, short = np.zeros((len(omega), self.ship.rows), complex), omega > self.reach
        if short.any():
            found[short] = self.strips.force(0.0, heading, omega[short], omega[short])
        if not short.all():
            found[~short] = self.panels.force(0.0, heading, omega[~short], omega[~short])
        return found
