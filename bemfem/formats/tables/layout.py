"""The columns that a kind of table has, and the heads that people give them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from bemfem.base import units
from bemfem.base.errors import InputError
from bemfem.formats.tables.heads import COUNTED, Head, spellings, words

ALONG = ("x", "start", "end", "centre", "extent")  # positions along the ship

# For a column of this name in any table, unless its reader gives others.
SYNONYMS = {
    "x": "x position, x coordinate, x coord, position, pos, distance, dist, location, "
    "longitudinal position, long pos, longitudinal, frame, station",
    "y": "y coordinate, y coord, half breadth, half breadths, half beam, half width, hb, b/2, "
    "offset, transverse",
    "z": "z coordinate, z coord, height, heights, vertical, waterline, wl",
    "time": "t, elapsed time",
    "force": "f, load, impact force, contact force",
    "thickness": "t, thk, thick, plate thickness",
    "start": "aft, aft end, after end, from, x aft, xa, x1, x start, x from, x min, begin, ae, "
    "aft limit, aft extent, aft bound, aft bulkhead, aft bhd, aft position, aft pos, aftmost, von",
    "end": "fwd, fore, forward, fwd end, fore end, forward end, to, x fwd, x fore, x forward, xf, "
    "x2, x end, x to, x max, fe, fwd limit, fore limit, forward limit, fwd extent, fore extent, "
    "forward extent, fwd bound, fwd bulkhead, fwd bhd, fwd position, fwd pos, foremost, bis",
}


@dataclass(frozen=True, eq=False)
class Layout:
    """`required` and `optional` map names to SI units. `read_table` explains the next four.

    `instead` gives sets of columns that can stand for required ones. The cells of `ranges` hold
    two values each, as "12 to 40". `summed` columns hold amounts, of which a dash is none.
    With `in_hull_axes`, a datum such as "from AP" must be a known place on the hull.
    """

    required: Mapping[str, str]
    optional: Mapping[str, str] = field(default_factory=dict)
    others: str | None = None
    text: Sequence[str] = ()
    blanks: Collection[str] = ()
    synonyms: Mapping[str, str] = field(default_factory=dict)
    instead: Mapping[tuple[str, ...], Sequence[Mapping[str, str]]] = field(default_factory=dict)
    ranges: Collection[str] = ()
    summed: Collection[str] = ()
    in_hull_axes: bool = False

    @cached_property
    def units(self) -> dict[str, str]:
        spare = {k: unit for forms in self.instead.values() for f in forms for k, unit in f.items()}
        return {**self.required, **self.optional, **spare}

    @cached_property
    def keys(self) -> list[str]:
        return [*self.units, *self.text]

    def names_of(self, key: str) -> list[str]:
        listed = self.synonyms.get(key, SYNONYMS.get(key, ""))
        return [key, *filter(None, (name.strip() for name in listed.split(",")))]

    @cached_property
    def _names(self) -> dict[str, list[str]]:
        names: dict[str, list[str]] = {}
        for key in self.keys:
            for spelling in {form for name in self.names_of(key) for form in spellings(name)}:
                names.setdefault(spelling, []).append(key)
        return names

    def meanings(self, label: str) -> list[str]:
        """The columns that a head with this name could be."""
        joined, unordered = spellings(label)
        return self._names.get(joined) or self._names.get(unordered, [])

    @cached_property
    def vocabulary(self) -> set[str]:
        """Every word of every name, and each name as one word."""
        names = [name for key in self.keys for name in self.names_of(key)]
        return {word for name in names for word in (*words(name), spellings(name)[0])}

    def hinted(self, label: str) -> Iterator[str]:
        """The columns that one word of a label could name."""
        return (key for word in words(label) if len(word) > 1 for key in self.meanings(word))

    def fits(self, key: str, head: Head) -> bool:
        """Whether the column `key` can be in the head's unit."""
        if not head.unit or key not in self.units:
            return not head.unit
        if head.unit in COUNTED:
            return key in ALONG
        try:
            unit_factor(head, self.units[key])
        except InputError:
            return False
        return True


def unit_factor(head: Head, target: str) -> float:
    """As `units.factor`, but a weight may be given as a force, and a force in tonnes."""
    if not head.unit:
        return 1.0
    gravity = units.STANDARD_GRAVITY
    if target.startswith("kg") and "mass" not in words(head.label):
        if units.converts(head.unit, as_force := target.replace("kg", "N", 1)):
            return units.factor(head.unit, as_force) / gravity
    elif target == "N" and units.converts(head.unit, "kg"):
        return units.factor(head.unit, "kg") * gravity
    return units.factor(head.unit, target)
