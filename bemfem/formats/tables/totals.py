"""Finding the rows of a weight list that are sums of other rows.

A total's mass is that of a run of items beside it, to the rounding of the figures. Chance does that
often among round numbers, so the row must also lie where its items do, or be given no place at all.
Words such as "Total" only add weight to the arithmetic.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array
from bemfem.formats.tables.heads import words
from bemfem.formats.tables.rows import TOTAL_WORDS

_TOTAL = re.compile(rf"(?<![a-z])(?:{TOTAL_WORDS})(?![a-z])", re.IGNORECASE)
_WHOLE = re.compile(r"\b(light ?(ship|weight)|dead ?weight|dwt|displacement|net|all)\b", re.I)
_ONE_PLACE = {"p", "s", "c", "ps", "sb", "port", "stbd", "starboard", "centre", "ctr", "cl", "mid"}
_ROUNDED = 0.005  # the most that a total is taken to have been rounded by
_STALE = 0.15  # a worded total this near to its items' sum was not brought up to date
_ANYWHERE = 300  # rows: in a longer list, a total stands beside its items


class Odds(IntEnum):
    """How a row's claim to be a total stands. From LIKELY up, it is left out."""

    NONE = 0
    POSSIBLE = 1
    LIKELY = 2
    SURE = 3


@dataclass(frozen=True, eq=False)
class Claim:
    odds: Odds
    items: Array  # their rows


@dataclass(frozen=True, eq=False)
class WeightList:
    """`mass` is in the table's own unit, so that its rounding shows. What is not given is NaN.

    `labels` holds all the text of each row, and `lines` its line in the file.
    """

    mass: Array
    start: Array
    end: Array
    centre: Array
    labels: Sequence[str]
    lines: Array

    def claims(self, kept: Sequence[bool]) -> dict[int, Claim]:
        """By row. Inner totals are found first, and then no longer count towards outer ones."""
        found: dict[int, Claim] = {}
        is_item = np.ones(len(self.mass), bool)
        rows = [row for row in range(len(self.mass)) if not kept[row] and self.mass[row]]
        for least in (Odds.SURE, Odds.LIKELY):
            changed = True
            while changed:
                changed = False
                for row in rows:
                    if is_item[row] and (claim := self._best(row, is_item, found)):
                        found[row] = claim
                        if claim.odds >= least:
                            is_item[row], changed = False, True
                    elif is_item[row]:
                        found.pop(row, None)
                rows.reverse()  # totals above their items are found best from the foot
                if not found:
                    return found
        return found

    def is_worded(self, row: int) -> bool:
        return bool(_TOTAL.search(self.labels[row]))

    def is_only_worded(self, row: int) -> bool:
        """Whether "Total", or the like, is all that a row is called."""
        rest = set(words(_TOTAL.sub("", self.labels[row]))) - {"weight", "mass"}
        return self.is_worded(row) and not rest

    def may_be_a_brand(self, row: int) -> bool:
        """As "Total Lubmarine oil" is, and "Lightship total" and "Total steel" are not."""
        name = words(self.labels[row])
        return len(name) > 2 and name[0] == "total" and not self.names_a_whole(row)

    def names_a_whole(self, row: int) -> bool:
        return bool(_WHOLE.search(self.labels[row]))

    def has_extent(self, row: int) -> bool:
        return bool(self.end[row] > self.start[row])

    def nearly_summed(self, row: int, is_item: Array) -> Array | None:
        """The items that a worded row all but sums, and lies over."""
        gaps = [
            (abs(self.mass[items].sum() / self.mass[row] - 1), items)
            for side in self._sides(row, is_item)
            for count in np.flatnonzero(
                np.abs(np.cumsum(self.mass[side]) / self.mass[row] - 1) < _STALE
            )
            if count
            and self._is_whole_group(row, items := side[: count + 1], is_item)
            and self._cover(row, items) != "apart"
        ]
        return min(gaps, key=lambda gap: gap[0])[1] if gaps else None

    @cached_property
    def _steps(self) -> Array:
        """The last decimal place of each mass."""
        steps = np.zeros(len(self.mass))
        for places in range(6, -1, -1):
            exact = np.isclose(np.round(self.mass, places), self.mass, rtol=1e-12, atol=0)
            steps[exact] = 10.0**-places
        return steps

    @cached_property
    def _middles(self) -> Array:
        return np.where(np.isnan(self.centre), (self.start + self.end) / 2, self.centre)

    def _sides(self, row: int, is_item: Array) -> tuple[Array, Array]:
        """The items above and those below, each from the nearest."""
        return np.flatnonzero(is_item[:row])[::-1], row + 1 + np.flatnonzero(is_item[row + 1 :])

    def _best(self, row: int, is_item: Array, found: dict[int, Claim]) -> Claim | None:
        sides = self._sides(row, is_item)
        claims = [
            Claim(self._odds(row, items, exact, is_item), items)
            for side in sides
            for items, exact in self._runs(row, side)
        ]
        # A summary at the head or foot of the list stands apart from its items.
        named = self.is_worded(row) or self.names_a_whole(row) or np.isnan(self._middles[row])
        again = any(self.mass[n] == self.mass[row] and not is_item[n] for n in found)
        if (named or again) and len(self.mass) <= _ANYWHERE and not any(c.odds for c in claims):
            claims = [
                Claim(min(self._odds(row, items, exact, is_item), Odds.LIKELY), items)
                for side in sides
                for skipped in range(1, len(side))
                for items, exact in self._runs(row, side[skipped:])
                if exact and len(items) > 1
            ]
        best = max(claims, key=lambda claim: claim.odds, default=None)
        return best if best and best.odds else None

    def _runs(self, row: int, side: Array) -> Iterator[tuple[Array, bool]]:
        """The first items of `side` that sum to the row, and whether they do to the last place."""
        mass = self.mass[row]
        error = np.abs(np.cumsum(self.mass[side]) - mass)
        near = np.flatnonzero(error <= 0.02 * abs(mass))
        for count in near[np.argsort(error[near], kind="stable")][:5]:
            items = side[: count + 1]
            # Rounding errors add as a root sum of squares, and seldom reach twice that.
            rounding = (self._steps[row] + np.linalg.norm(self._steps[items]) * 2) / 2
            exact = error[count] <= min(
                rounding, self._steps[[row, *items]].sum() / 2
            ) + 1e-9 * abs(mass)
            if exact or error[count] <= _ROUNDED * abs(mass):
                yield items, bool(exact)

    def _cover(self, row: int, items: Array) -> str:
        """How a row's extent lies to that of the items."""
        if not self.has_extent(row):
            at_a_point = not np.isnan(self._middles[row]) and self._middles[row] != 0
            return "point" if at_a_point else "nowhere"
        starts, ends = (
            np.fmin(self.start, self._middles)[items],
            np.fmax(self.end, self._middles)[items],
        )
        if np.isnan(starts).any():
            return "apart"
        aft, fore = self.start[row] - starts.min(), ends.max() - self.end[row]
        length = self.end[row] - self.start[row]
        if max(abs(aft), abs(fore)) <= 0.005 * length:
            return "same" if max(np.ptp(starts), np.ptp(ends)) <= 0.005 * length else "envelope"
        return "over" if max(aft, fore) <= 0.1 * length else "apart"

    def _is_centred(self, row: int, items: Array) -> bool | None:
        """Whether a row's centre is that of the items, or None if that cannot be told."""
        centre = self.centre[row] if self.has_extent(row) else self._middles[row]
        middles, mass = self._middles[items], self.mass[items]
        if np.isnan(centre) or np.isnan(middles).any():
            return None
        span = np.fmax(self.end[items], middles).max() - np.fmin(self.start[items], middles).min()
        return bool(abs(mass @ middles / mass.sum() - centre) <= 0.01 * span + 0.05)

    def _is_whole_group(self, row: int, items: Array, is_item: Array) -> bool:
        """Whether the far end of a run is the list's, or meets a total, a heading or a gap."""
        far = int(items[-1])
        beyond = far + (1 if far > row else -1)
        if not 0 <= beyond < len(self.mass):
            return True
        return not is_item[beyond] or abs(self.lines[beyond] - self.lines[far]) > 1

    def _odds(self, row: int, items: Array, exact: bool, is_item: Array) -> Odds:
        cover, centred = self._cover(row, items), self._is_centred(row, items)
        whole, count = (
            self._is_whole_group(row, items, is_item),
            int(np.count_nonzero(self.mass[items])),
        )
        if (self.mass[items] == self.mass[row]).any():  # the others cancel, or are empty
            count = 1
        if self.is_only_worded(row):
            return Odds.SURE
        if self.is_worded(row):
            placed = centred or cover not in ("apart", "point")
            if count > 1 and placed and (exact or whole):
                # "Total Lubmarine oil" may have the extent of the engine room's other stores.
                return Odds.LIKELY if cover == "same" and not whole else Odds.SURE
            if count == 1:
                if not (exact and whole and placed) or cover == "over":
                    return Odds.NONE
                if cover == "nowhere" or np.isnan(self.start[row]):
                    return Odds.SURE
                return Odds.POSSIBLE if self.may_be_a_brand(row) else Odds.LIKELY
            return Odds.LIKELY if count > 2 and exact and whole else Odds.NONE
        if cover == "nowhere":
            return Odds.SURE if exact and count > 1 else Odds.LIKELY if whole else Odds.NONE
        if count < 2 or not (exact or (whole and count > 2)):
            return Odds.NONE
        return self._odds_by_place(row, items, cover, centred, whole, exact)

    def _odds_by_place(
        self, row: int, items: Array, cover: str, centred: bool | None, whole: bool, exact: bool
    ) -> Odds:
        """For a row with no such word as "Total", whose mass is that of two or more items."""
        many, name = len(items) > 2, set(words(self.labels[row]))
        shared = set.intersection(*(set(words(self.labels[item])) for item in items))
        # "WBT 1" after "WBT 1 P" and "WBT 1 S", or no name at all, or "Lightship".
        alike = all(set(words(self.labels[item])) == name for item in items)
        covering = not alike and (name <= shared or name - shared == {"p", "s"})
        hinted = covering or self.names_a_whole(row)
        if np.isnan(self.start[row]) and not np.isnan(self.start[items]).all():  # only a centre
            if centred:
                return Odds.SURE if exact else Odds.LIKELY
            return Odds.LIKELY if exact and whole and (many or hinted) else Odds.NONE
        if cover in ("point", "apart"):
            if cover == "point" and centred and whole and np.ptp(self._middles[items]) > 0:
                return Odds.LIKELY if many or hinted else Odds.POSSIBLE
            return Odds.LIKELY if centred and whole and many and exact and hinted else Odds.NONE
        if cover == "same":  # as of a centre tank that holds as much as its two wing tanks
            if not hinted and (not exact or name & _ONE_PLACE):
                return Odds.NONE
            sibling = bool(name & shared)
            return Odds.LIKELY if hinted or (many and whole and not sibling) else Odds.POSSIBLE
        if cover == "envelope" and centred is not False:
            if exact and (many or centred or hinted):
                return Odds.SURE
            return Odds.LIKELY if whole else Odds.POSSIBLE
        if (centred and (many or whole)) or (hinted and whole):
            return Odds.LIKELY
        if exact and whole and many and (centred is None or cover == "envelope"):
            return Odds.LIKELY
        return Odds.POSSIBLE if exact and (whole or centred or cover == "envelope") else Odds.NONE
