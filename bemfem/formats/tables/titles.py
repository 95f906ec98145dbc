"""What the text round a table says of its numbers: "All dimensions in mm", or a frame spacing."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from bemfem.base import units
from bemfem.formats.numerals import as_text
from bemfem.formats.tables.heads import COUNTED, Head, as_unit, without_datum, words
from bemfem.formats.tables.sheets import Row

# Subjects that cover any column of the unit's kind.
_GENERAL = {
    *("all", "dimension", "dim", "unit", "value", "length", "measurement", "coordinate"),
    *("offset", "figure", "position", "distance", "lever", "extent", "measured", "centre"),
    *("drawn", "given"),
}
_CLAUSE = re.compile(r"[;|\t]|,\s|\.\s|,(?=[^\W\d])|\s[-–]\s")
_FEET = r"(?:feet|ft)[-., ]+(?:and )?in(?:ches|s)?\b"
_UNIT = re.compile(
    rf"(?:\bin\s+|[\[(:=]\s*)({_FEET}|(?:metric|long|short) ton\w*|[^\W\d][\w/^]*)(?=\s*(?:[\])]|$|"
    r"[-.,]|and\b|unless\b|from\b|above\b|except\b))",
    re.IGNORECASE,
)
_QUANTITY = (
    r"\W{0,4}?(?:[\[(](\w+)[\])])?[\s:=,;|]*(?:is\s+)?(\d+(?:[.,]\d+)?)[\s,;|]*([a-z]+\b)?(.*)"
)
_STATEMENT = re.compile(
    r"\b(all|dimensions|lengths|weights|masses|offsets|values)\b.*\bin\b|^units?\s*[:=]\s*\S|"
    r"\bspacing\b",
    re.IGNORECASE,
)
_VARYING = re.compile(r"^\W*\d|\b(fr|frames?|aft|fwd|fore|forward|peaks?|to|from|else\w*)\b", re.I)


@dataclass(frozen=True)
class Titles:
    """The lines above, among and beneath a table's rows that are not part of it."""

    lines: Sequence[str]

    @classmethod
    def of(cls, rows: Sequence[Row], delimiter: str) -> "Titles":
        texts = ([as_text(cell) for cell in cells if cell != ""] for _, cells in rows[:500])
        return cls([(delimiter or " ").join(cells)[:300].lstrip("#!%/ ") for cells in texts])

    @cached_property
    def statements(self) -> list[Head]:
        """Each unit or datum that is stated, with its subject as the label."""
        return [head for line in self.lines for head in _statements(line)]

    def about(self, is_named: Callable[[str], bool], general: bool) -> list[list[Head]]:
        """The statements that name a column, and then, if `general`, those that cover any."""
        subjects = [(head, _subjects(head.label)) for head in self.statements]
        named = [head for head, names in subjects if any(map(is_named, names))]
        broad = [head for head, names in subjects if not names or _GENERAL.intersection(names)]
        return [named, broad] if general else [named]

    def length(self, name: str) -> float | None:
        """In metres, if just one value is given for the pattern `name`, as in "Lpp = 180 m"."""
        values: set[float | None] = set()
        for line in self.lines:
            for start in re.finditer(rf"(?:^|(?<=[,;|(.:\t])\s*)(?:{name})", line, re.IGNORECASE):
                found = re.match(_QUANTITY, line[start.end() :], re.IGNORECASE)
                unit = found and (found[1] or found[3])
                if found and unit and units.converts(unit, "m") and not _VARYING.search(found[4]):
                    values.add(float(found[2].replace(",", ".")) * units.factor(unit, "m"))
                else:
                    values.add(None)
        return values.pop() if len(values) == 1 else None

    def mention(self, pattern: str) -> bool:
        return any(re.search(pattern, line, re.IGNORECASE) for line in self.lines)


def is_statement(text: str) -> bool:
    """Whether a cell speaks of the whole table, and so is no head of a column."""
    return bool(_STATEMENT.search(text))


def _statements(line: str) -> Iterator[Head]:
    listing = re.match(r"units?\b\W*", line, re.IGNORECASE)
    line = re.sub(rf"{_FEET}[-, ]*(and )?(eighths|sixteenths|8ths)?", "ft", line, flags=re.I)
    for clause in _CLAUSE.split(line[listing.end() if listing else 0 :]):
        clause, datum = without_datum(clause.strip())
        found = [match for match in _UNIT.finditer(clause) if as_unit(match[1])]
        start = 0
        for match in found:
            if (unit := as_unit(match[1]) or "") not in COUNTED:
                yield replace(datum, label=clause[start : match.start()], unit=unit)
            start = match.end()
        if listing and not found:
            bare = (as_unit(word) for word in re.split(r"\s+and\s+|\s+", clause))
            yield from (Head(unit=unit) for unit in bare if unit and unit not in COUNTED)
        if not found and (datum.origin or datum.sense) and not re.search(r"\d", clause):
            yield replace(datum, label=clause)


def _subjects(label: str) -> list[str]:
    """Its words and pairs of words, each also without a plural ending."""
    single = words(label)
    phrases = [*single, *map(" ".join, pairwise(single))]
    return [form for p in phrases for form in (p, p.removesuffix("s"), p.removesuffix("es"))]
