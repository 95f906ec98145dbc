"""The values of simple formulas, for workbooks that a script wrote and no spreadsheet has saved.

Only arithmetic, references, SUM and SUMPRODUCT are worked out. As in Excel, a leading minus binds
more tightly than a power, and powers are taken from the left.
"""

import math
import operator
import re
from collections.abc import Callable

from bemfem.formats.numerals import Cell

Lookup = Callable[[str | None, int, int], Cell]  # by sheet, or None for its own, row and column

_CELL = r"\$?[A-Za-z]{1,3}\$?\d+"
_REFERENCE = re.compile(rf"(?:'((?:[^']|'')+)'!|([\w.]+)!)?({_CELL}(?::{_CELL})?)(?![\w(])")
_TOKEN = re.compile(rf"{_REFERENCE.pattern}|[A-Za-z]+\(|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|\S")
_LEVELS: tuple[dict[str, Callable[[float, float], float]], ...] = (
    {"+": operator.add, "-": operator.sub},
    {"*": operator.mul, "/": operator.truediv},
    {"^": math.pow},
)
_LARGEST_RANGE = 100_000  # cells


def evaluate(formula: str, lookup: Lookup) -> Cell:
    """The formula's value, or else the formula itself, which no reader takes for a number."""
    tokens = [found[0] for found in _TOKEN.finditer(formula[1:])]
    parser = _Parser([*tokens, ""], lookup)
    try:
        if len(tokens) == 1 and _REFERENCE.fullmatch(tokens[0]):
            (value,) = parser.cells()
            return value or 0.0
        number = parser.expression()
    except (ValueError, ArithmeticError, IndexError):
        return formula
    return number if parser.tokens == [""] else formula


class _Parser:
    """Raises ValueError for whatever it does not know."""

    def __init__(self, tokens: list[str], lookup: Lookup) -> None:
        self.tokens, self.lookup = tokens, lookup

    def expression(self, level: int = 0) -> float:
        if level == len(_LEVELS):
            return self._operand()
        value = self.expression(level + 1)
        while self.tokens[0] in _LEVELS[level]:
            value = _LEVELS[level][self.tokens.pop(0)](value, self.expression(level + 1))
        return value

    def cells(self) -> list[Cell]:
        from openpyxl.utils import range_boundaries

        quoted, bare, area = _REFERENCE.findall(self.tokens.pop(0))[0]
        sheet = quoted.replace("''", "'") or bare or None
        left, top, right, bottom = range_boundaries(area.upper())
        if not (left <= right and 0 < (bottom - top + 1) * (right - left + 1) <= _LARGEST_RANGE):
            raise ValueError(area)
        rows, columns = range(top, bottom + 1), range(left - 1, right)
        cells = [self.lookup(sheet, row, column) for row in rows for column in columns]
        if any(isinstance(cell, str) and re.match(r"=|#[A-Z]", cell) for cell in cells):
            raise ValueError(area)
        return cells

    def _operand(self) -> float:
        if _REFERENCE.fullmatch(self.tokens[0]):
            (cell,) = self.cells()
            value = float(cell or 0)
        elif (token := self.tokens.pop(0).upper()) in ("-", "+"):
            value = float(f"{token}1") * self._operand()
        elif token == "SUM(":
            value = sum(map(sum, self._arguments()))
        elif token == "SUMPRODUCT(":
            value = sum(map(math.prod, zip(*self._arguments(), strict=True)))
        elif token == "(":
            ((value,),) = self._arguments()
        else:
            value = float(token)
        if self.tokens[0] == "%":
            self.tokens.pop(0)
            return value / 100
        return value

    def _arguments(self) -> list[list[float]]:
        """Up to the closing bracket. Text in a range counts for nothing."""
        arguments = []
        while True:
            if ":" in self.tokens[0] and self.tokens[1] in (",", ")"):
                arguments.append([0.0 if isinstance(c, str) else c for c in self.cells()])
            else:
                arguments.append([self.expression()])
            if (mark := self.tokens.pop(0)) == ")":
                return arguments
            if mark != ",":
                raise ValueError(mark)
