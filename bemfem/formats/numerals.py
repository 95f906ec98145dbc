"""Numbers as people, spreadsheets and Fortran write them."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from bemfem.base.errors import InputError

Cell = str | float  # a workbook's numbers need no reading
BLANKS = " \t\n\u00a0\u202f\u200b\u3000"

_PLAIN_SIGNS = str.maketrans(
    "−–‐‑－＋．，０１２３４５６７８９\u00a0\u202f\u2009’", "-----+.,0123456789   '"
)
# Fortran writes D for E, and drops the letter before an exponent of three digits.
_NUMBER = re.compile(r"([+-]?)([0-9.,][0-9.,' ]*)(?:[eEdD]([+-]?[0-9]+)|([+-][0-9]{3}))?")
_SIMPLE = re.compile(r"[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+")
_PLAIN = re.compile(r"-?[0-9]+\.?[0-9]*")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)([.,])([0-9]*))?")
_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_OTHER = {".": ",", ",": "."}


@dataclass(frozen=True)
class _Numeral:
    """A number read with its mark as a decimal one, and what it shows of the file's habits."""

    value: float
    decimal: str = ""
    grouping: str = ""
    doubtful: str = ""  # the mark in a number such as 1,234


@dataclass(frozen=True)
class Notation:
    """The decimal and thousands marks that a file's unmistakable numbers use."""

    decimals: frozenset[str]
    groupings: frozenset[str]

    @classmethod
    def of(cls, cells: Iterable[Cell], usual: str = ".") -> "Notation":
        """`usual` is the decimal mark to take, if any, where no number shows one."""
        numerals = [n for cell in set(cells) if isinstance(cell, str) and (n := _numeral(cell))]
        decimals = {n.decimal for n in numerals} - {""}
        groupings = {n.grouping for n in numerals} & set(_OTHER)
        decimals |= {_OTHER[mark] for mark in groupings}
        return cls(frozenset(decimals or usual), frozenset(groupings))

    @classmethod
    def with_decimal(cls, mark: str) -> "Notation":
        return cls(frozenset(mark), frozenset(_OTHER[mark]))

    def within(self, column: Iterable[Cell]) -> "Notation":
        """A column's own decimal mark outranks those of the rest of the file."""
        own = Notation.of(column, usual="")
        return own if own.decimals and len(self.decimals) > 1 else self

    def read(self, cell: Cell) -> float:
        numeral = _numeral(cell) if isinstance(cell, str) else _Numeral(cell)
        if numeral is None or not math.isfinite(numeral.value):
            if cell == "":
                raise InputError("The value is missing", "Fill it in, or remove the row")
            if str(cell).startswith("="):
                raise InputError(
                    f"The formula '{str(cell)[:40]}' has no saved value",
                    "Open the file in a spreadsheet program, and save it again",
                )
            raise InputError(
                f"'{str(cell)[:40]}' is not a number", "Write a finite number, such as 12.5 or 1e6"
            )
        mark = numeral.doubtful
        if not mark or self.decimals == {mark}:
            return numeral.value
        if mark in self.groupings and mark not in self.decimals:
            return float(round(numeral.value * 1000))
        raise InputError(
            f"'{cell}' is ambiguous: it may be {numeral.value:g} or {numeral.value * 1000:.0f}",
            "Save the table with one kind of decimal mark and no thousands separators, "
            "or add a fourth decimal",
        )


def as_cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).strip(BLANKS)


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_PLAIN.fullmatch(cell) or _numeral(cell))


def _numeral(text: str) -> _Numeral | None:
    match = _NUMBER.fullmatch(text if text.isascii() else text.translate(_PLAIN_SIGNS))
    if match is None:
        return None
    sign, digits = match[1], match[2]
    exponent = match[3] or match[4]
    mark = "," if "," in digits else "." if "." in digits else ""
    if match[4] and not mark:
        return None
    if _SIMPLE.fullmatch(digits):
        value = float(f"{sign}{digits.replace(',', '.')}e{exponent or 0}")
        if not exponent and _TWO_WAYS.fullmatch(digits):
            return _Numeral(value, doubtful=mark)
        return _Numeral(value, decimal=mark)
    if grouped := _GROUPED.fullmatch(digits):
        whole, grouping, decimal, fraction = grouped.groups("")
        value = float(f"{sign}{whole.replace(grouping, '')}.{fraction}e{exponent or 0}")
        return _Numeral(value, decimal, grouping)
    return None
