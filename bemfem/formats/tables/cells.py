"""The value of a cell: a number, one with its unit, feet and inches, or a frame."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from bemfem.base import units
from bemfem.base.errors import InputError
from bemfem.formats.numerals import Cell, Notation, as_text, is_number
from bemfem.formats.tables.heads import Head, as_unit
from bemfem.formats.tables.layout import unit_factor
from bemfem.formats.tables.sheets import Sheet

DASHES = ("-", "–", "—", "--", "---")
SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|#{3,}")

_DIGITS = r"[-+−]?[.,]?\d(?:[\d.,' \u00a0\u202f]*\d)?(?:[eE][-+]?\d+)?"
_WITH_UNIT = re.compile(rf"({_DIGITS})\s*([^\W\d_].*)")
_DEDUCTION = re.compile(r"\((\d[\d.,' ]*)\)")
_COUNT = re.compile(
    r"(?:(?P<frames>#|(?:fr|frm|frame)[.\s]*#?)|(?P<stations>(?:st|stn|sta|station)[.\s]*))?\s*"
    r"(?P<number>[-−]?\d+(?:[.,]\d+)?|[-−]?(?=[½¼¾]))(?P<part>\s?[½¼¾]| [13]/[24])?"
    r"(?:\s*(?P<offset>[-+−]\s*\d+(?:[.,]\d+)?)\s*(?P<unit>mm|cm|m|ft|in)?)?",
    re.IGNORECASE,
)
_PARTS = {"½": 0.5, "¼": 0.25, "¾": 0.75, "1/2": 0.5, "1/4": 0.25, "3/4": 0.75}
_LOFTSMAN = re.compile(r"(-?)(\d{1,3})[-–](\d{1,2})(?:[-–](\d{1,2})([-+]?))?")
_MARKED = re.compile(
    r"(-?)(?:(\d+)\s*(?:['′’]|ft\.?)[-\s]*)?"
    r"(?:(\d+(?:\.\d+)?)?(?:[-\s]*\b(\d+)/([1-9]\d*))?\s*(?:[\"″”]|''|in\.?))?"
)
_RANGE = re.compile(r"(.*?[\w'\"])\s*(?:\.{2,3}|…|[-–—~;]|\bto\b)\s*(\S.*)", re.IGNORECASE)
_SIDES = {"f": 1, "fwd": 1, "forward": 1, "a": -1, "aft": -1}
_LANDMARKS = {"AP": "aft_perpendicular", "FP": "forward_perpendicular", "MS": "midships"}


def holds_value(cell: Cell) -> bool:
    """Whether a cell is meant for a number, even if it cannot be read as one."""
    if not isinstance(cell, str) or is_number(cell):
        return True
    if cell.startswith("=") or SPREADSHEET_ERROR.fullmatch(cell):
        return bool(cell.strip("=#")) or cell.startswith("#")
    if found := _WITH_UNIT.fullmatch(cell):
        return bool(as_unit(found[2])) or not re.search(r"[^\W\d]{2}", cell)
    worded = re.search(r"[^\W\d]{2}", cell)
    return bool(counted_in(cell) or (re.match(r"[(\-+−]?[.,]?\d", cell) and not worded))


def counted_in(cell: Cell) -> str:
    """Says "frames" of "Fr 12" or "#12", and "stations" of "St 5"."""
    found = _COUNT.fullmatch(cell) if isinstance(cell, str) else None
    return next((kind for kind in ("frames", "stations") if found and found[kind]), "")


def in_feet_and_inches(cell: Cell) -> bool:
    found = _LOFTSMAN.fullmatch(cell) if isinstance(cell, str) else None
    return bool(found and found[4])


def split_range(cell: Cell) -> tuple[Cell, Cell]:
    """The two ends of "12-40" or "Fr 12 to Fr 40". One value is both."""
    found = _RANGE.fullmatch(cell) if isinstance(cell, str) else None
    if not found:
        return cell, cell
    kind = counted_in(found[1])
    return found[1], f"{kind[:-1]} {found[2]}" if kind and is_number(found[2]) else found[2]


def notation_of(sheet: Sheet, cells: Iterable[Cell]) -> Notation:
    if mark := sheet.file.options.decimal:
        return Notation.with_decimal(mark)
    texts = {cell for cell in cells if isinstance(cell, str)}
    inner = (_WITH_UNIT.fullmatch(t) or _DEDUCTION.fullmatch(t) for t in texts if not is_number(t))
    return Notation.of([*texts, *(found[1] for found in inner if found)], sheet.usual_decimal)


@dataclass(frozen=True)
class Scale:
    """Reads the cells of one column in the SI unit `target`, as `zero + sense × factor × number`.

    For a position along the ship, `counted` gives the x of a frame or station, and `landmark`
    that of a perpendicular.
    """

    head: Head
    target: str
    notation: Notation
    factor: float = 1.0
    zero: float = 0.0
    sense: int = 1
    counted: Callable[[str, float], float] | None = None
    landmark: Callable[[str], float] | None = None
    parts_of_inch: int = 8

    def read(self, cell: Cell) -> float:
        if self.counted and (kind := counted_in(cell) or self.head.unit) in ("frames", "stations"):
            if found := _COUNT.fullmatch(as_text(cell)):
                return self.counted(kind, _count(found)) + _offset(found)
            if is_number(cell):
                return self.counted(kind, self.notation.read(cell))
        if isinstance(cell, str) and not is_number(cell):
            if self.landmark and (name := _LANDMARKS.get(cell.replace(".", "").upper())):
                return self.landmark(name)
            return self._worded(cell)
        return self.zero + self.sense * self.factor * self.notation.read(cell)

    def _worded(self, cell: str) -> float:
        if self.target == "m" and (length := self._feet(cell)) is not None:
            return self.zero + self.sense * length
        if found := _DEDUCTION.fullmatch(cell):
            return self.zero - self.sense * self.factor * self.notation.read(found[1])
        if found := _WITH_UNIT.fullmatch(cell):
            if self.head.origin and self.counted and (side := _SIDES.get(found[2].lower())):
                return self.zero + side * self.factor * self.notation.read(found[1])
            if units.is_unit(found[2]) or units.names_tons(found[2]):
                factor = unit_factor(Head(self.head.label, found[2]), self.target)
                return self.zero + self.sense * factor * self.notation.read(found[1])
        if re.fullmatch(r"\d{4}-\d\d-\d\d( [\d:]+)?", cell):
            raise InputError(
                f"'{cell[:10]}' is a date, as a spreadsheet makes of 2-6-4 or 1.5",
                "Format the cells as text or as numbers, and type them again",
            )
        return self.notation.read(cell)

    def _feet(self, cell: str) -> float | None:
        """In metres, from 2'6 1/2" or from a loftsman's 2-6-4, where + adds half an eighth."""
        if self.factor == units.factor("in", "m") and re.search(r"\d/\d+$", cell):
            cell += '"'
        found = _LOFTSMAN.fullmatch(cell)
        if found and (found[4] or self.factor == units.factor("ft", "m")):
            sign, feet, inches, parts, nudge = found.groups("")
            if int(inches) > 11 or int(parts or 0) >= self.parts_of_inch:
                raise InputError(
                    f"'{cell}' is not in feet, inches and eighths",
                    "Give under 12 inches and under 8 eighths, or say 'sixteenths' in a title",
                )
            fraction = (int(parts or 0) + float(f"{nudge}0.5") * bool(nudge)) / self.parts_of_inch
        elif (found := _MARKED.fullmatch(cell)) and any(found.groups()[1:]):
            sign, feet, inches, above, below = found.groups("")
            fraction = int(above or 0) / int(below or 1)
        else:
            return None
        return float(f"{sign}0.0254") * (12 * int(feet or 0) + float(inches or 0) + fraction)


def _plain(text: str) -> float:
    return float(text.replace("−", "-").replace(",", ".").replace(" ", ""))


def _count(found: re.Match[str]) -> float:
    whole = found["number"].lstrip("-−")
    size = _plain(whole or "0") + _PARTS.get((found["part"] or "").strip(), 0.0)
    return size if whole == found["number"] else -size


def _offset(found: re.Match[str]) -> float:
    """In metres, of "Fr 12+300" or "Fr 12+0.3"."""
    if not found["offset"]:
        return 0.0
    value = _plain(found["offset"])
    if found["unit"]:
        return value * units.factor(found["unit"], "m")
    if abs(value) < 1 or value >= 50 or (value <= -50 and value % 50 == 0):
        return value if abs(value) < 1 else value / 1000
    raise InputError(
        f"'{found[0]}' is ambiguous: it may be a range, or a frame and a distance from it",
        "Give the distance a unit, as in 12+300 mm",
    )
