"""From a table's frames and datums to the hull's axes."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from bemfem.base.errors import InputError
from bemfem.formats.numerals import Cell, Notation
from bemfem.formats.tables.account import Account
from bemfem.formats.tables.cells import Scale
from bemfem.formats.tables.heads import COUNTED, Head
from bemfem.formats.tables.layout import unit_factor
from bemfem.formats.tables.titles import Titles

_PLACES = {
    "aft_perpendicular": "the aft perpendicular",
    "forward_perpendicular": "the forward perpendicular",
    "midships": "midships",
    "frame_zero": "frame 0",
    "baseline": "the baseline",
}
_NEAR = 0.1  # of the length: how far a perpendicular or midships can be from where the hull puts it


@dataclass
class Axes:
    """Without `in_hull_axes`, a table sets its own axes, and a datum is by default their origin."""

    account: Account
    titles: Titles
    in_hull_axes: bool
    _found: dict[str, float] = field(default_factory=dict)

    def scale(
        self, head: Head, target: str, notation: Notation, cells: Sequence[Cell], along: bool
    ) -> Scale:
        factor = 1.0 if along and head.unit in COUNTED else unit_factor(head, target)
        parts = 16 if self.titles.mention("sixteenth|16ths") else 8
        scale = Scale(head, target, notation, factor, parts_of_inch=parts)
        if not along:
            upward = head.origin == "baseline" and target == "m"
            return replace(scale, zero=self.origin("baseline")) if upward else scale
        scale = replace(scale, counted=self.counted, landmark=self.landmark)
        if head.unit in COUNTED:
            return scale
        sense = head.sense or self._sense(scale, cells)
        lengthwise = head.origin in _PLACES and head.origin != "baseline"
        if sense < 0 and not lengthwise and self.in_hull_axes:
            raise InputError(
                "Positions are positive aft, but it is not said from where",
                "Add that to the head, as in [m aft of FP]",
            )
        return replace(scale, zero=self.origin(head.origin) if lengthwise else 0.0, sense=sense)

    def counted(self, kind: str, number: float) -> float:
        """The x of a frame or station."""
        key = f"{kind[:-1]}_spacing"
        spacing = getattr(self.account.source.options, key) or self._stated_spacing(kind)
        zero = self.origin("frame_zero" if kind == "frames" else "aft_perpendicular")
        if not isinstance(spacing, list):
            return zero + spacing * number
        starts, steps = np.transpose(spacing)
        bounds = np.r_[-np.inf, starts[1:]], np.r_[starts[1:], np.inf]
        return zero + float(steps @ (np.clip(number, *bounds) - np.clip(0, *bounds)))

    def landmark(self, name: str) -> float:
        """The x of a place that a cell names, such as "FP"."""
        if name != "aft_perpendicular" and self._given(name) is None:
            raise self._unknown(name)
        return self.origin(name)

    def origin(self, name: str) -> float:
        if name not in self._found:
            given = self._given(name)
            self._found[name] = self._assumed(name) if given is None else given
            axis = "z" if name == "baseline" else "x"
            self.account.take(f"{_PLACES[name]} at {axis} = {self._found[name]:.6g} m")
        return self._found[name]

    def _given(self, name: str) -> float | None:
        options = self.account.source.options
        aft, middle, fore = (
            options.aft_perpendicular,
            options.midships,
            options.forward_perpendicular,
        )
        if (given := getattr(options, name)) is not None or name == "baseline":
            return given
        if aft is None and middle is not None and fore is not None:
            aft = 2 * middle - fore
        if name in ("aft_perpendicular", "frame_zero"):
            return aft
        if not self.in_hull_axes and (aft, middle, fore) == (None, None, None):
            return None
        length = self.titles.length(r"l\.?pp\b|l\.?b\.?p\b\.?|length between perp\w*")
        if middle is None and fore is None and (length is None or self._is_at_zero("midships")):
            return None
        aft = self.origin("aft_perpendicular") if aft is None else aft
        if fore is None:
            fore = aft + (length or 0.0) if middle is None else 2 * middle - aft
        return fore if name == "forward_perpendicular" else (aft + fore) / 2

    def _is_at_zero(self, name: str) -> bool:
        if not self.in_hull_axes or not (extent := self.account.source.hull_extent()):
            return False
        aft, fore = extent[:2]
        place = {"midships": (aft + fore) / 2, "forward_perpendicular": fore}.get(name, aft)
        return abs(place) < _NEAR * (fore - aft)

    def _assumed(self, name: str) -> float:
        """Zero, unless the hull shows that its axes start elsewhere."""
        source = self.account.source
        if not self.in_hull_axes:
            return 0.0
        if not (extent := source.hull_extent()):
            if name in ("midships", "forward_perpendicular"):
                self.account.doubt(
                    f"positions are measured from {_PLACES[name]}, which is taken to be x = 0. "
                    f"If the hull's axes start elsewhere, {source.advice(f'{name} = ...')}."
                )
            return 0.0
        if name != "baseline":
            if not self._is_at_zero(name):
                raise self._unknown(name)
            return 0.0
        keel, water = extent[2:]
        if abs(keel) < 0.5 * (water - keel):
            return 0.0
        self.account.doubt(
            f"heights are measured from the baseline, which is taken as the hull's lowest point, "
            f"z = {keel:.6g} m. To settle it, {source.advice('baseline = ...')}."
        )
        return keel

    def _unknown(self, name: str) -> InputError:
        source = self.account.source
        extent = source.hull_extent() if self.in_hull_axes else None
        hull = f": the hull runs from x = {extent[0]:.5g} to {extent[1]:.5g} m" if extent else ""
        return InputError(
            f"Positions are measured from {_PLACES[name]}, whose x is not known{hull}",
            f"To place it, {source.advice(f'{name} = ...')}",
        )

    def _sense(self, scale: Scale, cells: Sequence[Cell]) -> int:
        """Forward, except that a ship lies aft of its forward perpendicular."""
        if scale.head.origin != "forward_perpendicular":
            return 1
        total = 0.0
        for cell in cells:
            with suppress(InputError):
                total += replace(scale, counted=None, landmark=None).read(cell)
        return -1 if total > 0 else 1

    def _stated_spacing(self, kind: str) -> float:
        word = kind[:-1]
        if word not in self._found:
            short = "fr" if kind == "frames" else "stn?"
            spacing = self.titles.length(rf"(?:{word}|{short}\.?) ?(?:spac\w*|interval|distance)")
            if not spacing:
                source = self.account.source
                raise InputError(
                    f"Positions are given as {word} numbers, and the {word} spacing is not known",
                    f"Give them as lengths with a unit in the head, or "
                    f"{source.advice(f'{word}_spacing = ...')}",
                )
            self._found[word] = spacing
            self.account.take(f"the {word} spacing as {spacing:.6g} m, from its title")
        return self._found[word]
