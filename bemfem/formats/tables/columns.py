"""Which column of a table a stack of header cells stands for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product

from bemfem.base import units
from bemfem.formats.tables.heads import COUNTED, Head, qualifier, readings, spellings, words
from bemfem.formats.tables.layout import Layout
from bemfem.formats.tables.source import TableOptions

MAPPED, EXACT, SYNONYM, DOUBTFUL = 4, 3, 2, 1

# Above a name, these make it another quantity: "Moment" over "LCG" is no position.
_CHANGES_MEANING = {
    *("moment", "moments", "mom", "horizontal", "lateral", "transverse", "torsion", "torsional"),
    *("max", "maximum", "capacity", "unit", "surface", "added", "cumulative", "buoyancy"),
}
_GROUPS = {
    *("extent", "position", "location", "centre", "cg", "cog", "lever", "arm", "limit", "range"),
    *("coordinate", "dimension", "distance", "height", "weight", "mass", "inertia", "area"),
    *("frame", "station", "end", "length", "span", "boundaries", "start", "point", "load"),
}
# Beneath a name, these change nothing.
_IDLE = {"lever", "arm", "value", "position", "no", "number"}


@dataclass(frozen=True)
class Part:
    """One cell of a header. A `borrowed` one stands to the left, over a group of columns."""

    text: str
    borrowed: bool = False
    among_units: bool = False


@dataclass(frozen=True)
class Column:
    """The header cells of one column, from the top. `index` counts from 0."""

    index: int
    parts: tuple[Part, ...]

    @property
    def text(self) -> str:
        return " ".join(" ".join(part.text for part in self.parts if not part.borrowed).split())

    @property
    def shown(self) -> str:
        return f"'{self.text[:60]}'" if self.text else f"number {self.index + 1}"

    def is_called(self, name: str | int) -> bool:
        if isinstance(name, int):
            return name == self.index + 1
        labels = [text for text, _, _ in self.heads()] + [head.label for _, head, _ in self.heads()]
        wanted = spellings(name)[0]
        return (
            any(spellings(label)[0] == wanted for label in labels) if wanted else name == self.text
        )

    def heads(self) -> Iterator[tuple[str, Head, list[Part]]]:
        """Each way to read it: the text that is its name, what all its cells then say, and the
        cells above that are left unexplained. The longest name comes first, then the lowest."""
        count = len(self.parts)
        for size in range(count, 0, -1):
            for named in reversed(list(combinations(range(count), size))):
                if all(self.parts[n].borrowed or self._is_unit(self.parts[n]) for n in named):
                    continue
                text = " ".join(self.parts[n].text for n in named)
                above = [p for n, p in enumerate(self.parts[: named[-1]]) if n not in named]
                own = [part for part in above if not part.borrowed]
                for over, head in product((above, own) if own != above else (own,), readings(text)):
                    if said := _qualified(head, over, self.parts[named[-1] + 1 :]):
                        yield text, said, above

    def _is_unit(self, part: Part) -> bool:
        """An "m" alone may name the mass, but beneath a name it is metres."""
        names = [p for p in self.parts if not p.borrowed and qualifier(p.text) is None]
        return part.among_units and bool(names) and part not in names

    def plain_head(self) -> Head:
        """For a column that is known by no name of ours."""
        own = [part for part in self.parts if not part.borrowed]
        names = [part for part in own if not part.among_units and qualifier(part.text) is None]
        text = (names or own or [Part("")])[-1].text
        heads = [head for name, head, _ in self.heads() if name == text and head.label]
        return next((head for head in heads if head.unit not in COUNTED), Head(text))


@dataclass(frozen=True)
class Match:
    """`fits` says whether the unit suits the key, and `level` how sure the name is."""

    column: Column
    key: str
    head: Head
    fits: bool
    level: int

    @property
    def rank(self) -> tuple[bool, ...] | tuple[int, ...]:
        """Of two columns for one key, a length outranks a frame, and a plain one a far datum."""
        usual = self.head.origin not in ("midships", "forward_perpendicular")
        return self.level == MAPPED, self.fits, self.head.unit not in COUNTED, self.level, usual


def matches(column: Column, layout: Layout, options: TableOptions) -> list[Match]:
    """The best reading of a column for each key that it could have."""
    if any(map(column.is_called, options.ignore)):
        return []
    mapped = [key for key, name in options.columns.items() if column.is_called(name)]
    found = []
    for key in mapped:
        heads = [head for _, head, _ in column.heads()]
        with_unit = [head for head in heads if head.unit and layout.fits(key, head)]
        found.append((key, (with_unit or [column.plain_head()])[0], MAPPED))
    for _, head, above in () if mapped else column.heads():
        label = head.label or ("x" if head.origin not in ("", "baseline", "centreline") else "")
        if head.origin == "baseline" and words(label) == ("height",) and "z" in layout.units:
            head, label = replace(head, label="z"), "z"
        for key in layout.meanings(label):
            if key not in options.columns and (level := _level(key, head.label, above)):
                found.append((key, _with_named_unit(head, layout.units.get(key, "")), level))
    best: dict[str, Match] = {}
    for key, head, level in found:
        if key in options.units:
            given = qualifier(options.units[key]) or Head(unit=options.units[key])
            head = replace(given, label=head.label).filled_from(head)
        match = Match(column, key, head, layout.fits(key, head), level)
        if key not in best or match.fits > best[key].fits:
            best[key] = match
    # "Horizontal" over "Inertia" is the longer name, and so is not the plain inertia too.
    first = next((match for match in best.values() if match.fits), None)
    return [m for m in best.values() if mapped or not first or m.head.label == first.head.label]


def _level(key: str, label: str, above: Sequence[Part]) -> int:
    if spellings(label)[0] == spellings(key)[0]:
        return EXACT
    changing = [part for part in above if _CHANGES_MEANING.intersection(words(part.text))]
    if not changing:
        return SYNONYM
    return DOUBTFUL if all(part.borrowed for part in changing) else 0


def _with_named_unit(head: Head, target: str) -> Head:
    """A column headed only "Tonnes" has that for its unit too."""
    named = target and not head.unit and units.converts(head.label, target)
    return replace(head, unit=head.label) if named and head.label else head


def _is_group(head: Head) -> bool:
    """Whether a cell above the names is "Extent [ft]" or the like, and no piece of a title."""
    return any({word, word.removesuffix("s")} & _GROUPS for word in words(head.label))


def _qualified(head: Head, above: Sequence[Part], below: Sequence[Part]) -> Head | None:
    """A name with the unit and datum of the cells round it. None if those below rename it."""
    for part in below:
        if said := qualifier(part.text):
            head = head.filled_from(said)
        elif set(words(readings(part.text)[0].label)) <= _IDLE:
            head = head.filled_from(readings(part.text)[0])
        elif part.among_units:
            head = head.filled_from(Head(unit=part.text.strip("#[]() ")))
        else:
            return None
    for part in reversed(above):
        said = qualifier(part.text) or next(
            (h for h in readings(part.text) if h.unit and qualifier(h.unit) and _is_group(h)),
            replace(readings(part.text)[0], unit=""),
        )
        if part.among_units and not part.borrowed and qualifier(part.text) is None:
            said = Head(unit=part.text.strip("#[]() "))
        head = head.filled_from(said)
    return head
