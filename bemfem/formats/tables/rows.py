"""Telling a table's entries from its comments, headings, repeated heads and footnotes."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from bemfem.base.errors import InputError
from bemfem.formats.numerals import Cell, as_text, is_number
from bemfem.formats.tables.account import ASKED, REPEATED, Account
from bemfem.formats.tables.cells import (
    DASHES,
    SPREADSHEET_ERROR,
    counted_in,
    holds_value,
    split_range,
)
from bemfem.formats.tables.heads import spellings
from bemfem.formats.tables.sheets import Row, cell_at

ABOVE, TEXT, COMMENT = "above the heads", "no values", "comment"
TOTAL_WORDS = (
    r"(?:grand|sub|zwischen|sous)?[- ]?(?:totals?|totaal|total[et]|sum|summ[ae]|suma|somme|gesamt)"
    r"|итого|всего|[合小总総][计計]|[합소총]계|[Σ∑]"
)
_FOOT = re.compile(rf"\W*(?:{TOTAL_WORDS}|mean|average|max(imum)?|min(imum)?)\W*", re.IGNORECASE)
_MARK = re.compile(r"[#!%]|//")
_RULE = re.compile(r"[-=_:+*]{3,}|")


def is_listed(row: Row, choices: Sequence[int | str]) -> bool:
    """Whether `skip` or `keep` names a row."""
    line, cells = row
    for choice in choices:
        if span := re.fullmatch(r"(\d+)(?:\s*[-–:]\s*(\d*))?", str(choice)):
            last = span[1] if span[2] is None else span[2] or line
            if int(span[1]) <= line <= int(last):
                return True
        elif str(choice).strip().casefold() in (as_text(cell).casefold() for cell in cells):
            return True
    return False


@dataclass(frozen=True, eq=False)
class Body:
    """The rows beneath a header, which is the sheet's rows from `top` up to `stop`.

    `used` are the columns that are read as numbers, of which `needed` are in a whole entry and
    `vital` in any entry at all.
    `counted` says that the first column holds frames, so that "#45" is a value there.
    Rows from `end` on belong to another table.
    """

    account: Account
    top: int
    stop: int
    width: int
    used: Collection[int]
    needed: Collection[int]
    vital: Collection[int]
    counted: bool = False
    end: int | None = None

    def entries(self) -> list[Row]:
        """Every other row goes into the account."""
        account, sheet, options = self.account, self.account.sheet, self.account.source.options
        for row in sheet.rows[: self.top]:
            account.leave(row, ABOVE)
        rows = []
        for row in self._rows:
            why = ASKED if is_listed(row, options.skip) else self._reason(row)
            if why:
                account.leave(row, why)
            else:
                self._require_width(row)
                rows.append(row)
        if not rows:
            raise InputError("The table has a header but no rows", "Add the values", sheet.file)
        self._question(rows)
        return rows

    @cached_property
    def _rows(self) -> list[Row]:
        rows = self.account.sheet.rows[self.stop : self.end]
        return [r for r in rows if not all(isinstance(c, str) and _RULE.fullmatch(c) for c in r[1])]

    def _is_whole(self, cells: Sequence[Cell]) -> bool:
        """Whether a row has all that an entry needs, under any comment mark."""
        cells = [as_text(cells[0]).lstrip("#!%/ "), *cells[1:]]
        return all(holds_value(split_range(cell_at(cells, n))[0]) for n in self.needed)

    def _reason(self, row: Row) -> str:
        """Why a row is no entry, if it is not."""
        cells = row[1]
        if all(is_number(cell_at(cells, column)) for column in self.needed) and not _mark(cells):
            return REPEATED if self._repeats_heads(cells) else ""
        if self._repeats_heads(cells):
            return REPEATED
        if is_listed(row, self.account.source.options.keep):
            return ""
        if _mark(cells) and not self._is_marked_entry(cells):
            return COMMENT
        if not any(holds_value(cell_at(cells, column)) for column in self.used):
            return TEXT
        footing = any(isinstance(cell, str) and _FOOT.fullmatch(cell) for cell in cells)
        lacking = not all(holds_value(cell_at(cells, n)) for n in self.vital or self.needed)
        return "a total" if footing and lacking else ""

    def _repeats_heads(self, cells: list[Cell]) -> bool:
        heads = [head for _, head in self.account.sheet.rows[self.top : self.stop]]
        if cells in heads or holds_value(cell_at(cells, min(self.needed, default=0))):
            return cells in heads
        mine, *theirs = (
            [spellings(as_text(cell_at(row, column)))[0] for column in self.used]
            for row in (cells, *heads)
        )
        return any(mine) and mine in theirs

    @cached_property
    def _firsts(self) -> tuple[list[str], list[Cell], set[str]]:
        """The first cells of whole rows with a mark and without, and the marks of prose."""
        marked, plain, prose = [], [], set()
        for _, cells in self.account.sheet.rows[: self.top] + self._rows:
            if not self._is_whole(cells):
                prose.add(_mark(cells))
            elif _mark(cells):
                marked.append(str(cells[0]))
            else:
                plain.append(cells[0])
        return marked, plain, prose

    def _is_marked_entry(self, cells: list[Cell]) -> bool:
        """Tells "#1 hold" and the frame "#45" from a row that was commented out."""
        first, sheet = str(cells[0]), self.account.sheet
        marked, plain, prose = self._firsts
        if sheet.delimiter and len(cells) > self.width:
            return False
        if 0 in self.used:
            return bool(counted_in(first)) and len(cells) > 1 and (self.counted or not plain)
        if not any(holds_value(cell_at(cells, column)) for column in self.used):
            return False
        if sheet.name or not (plain or self._numbered_names):
            return self._is_whole(cells) or bool(re.match(r"# ?-?\d", first))
        if is_number(first[1:].strip()):  # among plain numbers, it was one of them
            return len(marked) >= len(plain) or not all(map(is_number, plain))
        if re.match(r"# ?\d", first):
            return True
        names_have_marks = self._numbered_names and re.match(r"#\w", first)
        unusual = first[0] in "%!" and first[0] not in prose
        return self._is_whole(cells) and bool(names_have_marks or unusual)

    @cached_property
    def _numbered_names(self) -> bool:
        return any(re.match(r"#\d", name) for name in self._firsts[0])

    def _require_width(self, row: Row) -> None:
        """In text, a surplus or missing separator moves values into the wrong columns."""
        (line, cells), sheet = row, self.account.sheet
        surplus = sheet.delimiter and any(map(is_number, cells[self.width :]))
        if surplus or (sheet.is_spaced and len(cells) < self.width):
            raise InputError(
                f"The row has {len(cells)} values, and the header {self.width} names",
                "Give one value a column, and each column a head. With decimal commas, separate "
                "values by semicolons",
                sheet.file,
                sheet.place(line),
            )

    def _question(self, entries: list[Row]) -> None:
        """Warn of each choice that could be wrong, and refuse a second table."""
        account, sheet, source = self.account, self.account.sheet, self.account.source
        keep, skip = (source.advice(f"{key} = [...]") for key in ("keep", "skip"))
        worded = [row for row in account.rows.get(TEXT, []) if self._has_words(row[1])]
        for line, cells in worded:
            full = len(cells) == self.width or not sheet.is_spaced
            heads = full and all(cell_at(cells, n) not in ("", *DASHES) for n in self.needed)
            if heads and len(self.needed) > 1 and entries[0][0] < line < entries[-1][0]:
                raise InputError(
                    f"The row has text where numbers belong: {account.named([(line, cells)])}",
                    f"If it heads another table, give that a sheet of its own, or {skip}",
                    source,
                    sheet.place(line),
                )

        def is_footnote(row: Row) -> bool:
            """Prose beneath the table, which a comma has split, and not "Crane,TBD"."""
            pieces = (as_text(cell_at(row[1], column)) for column in self.needed)
            return row[0] > entries[-1][0] and not any(0 < len(piece) < 5 for piece in pieces)

        doubts = [
            (
                [row for row in account.rows.get(COMMENT, []) if self._is_whole(row[1])],
                f"left out as a comment, though it has values: {{}}. To read it, {keep}.",
            ),
            (
                [
                    row
                    for row in account.rows.get(ABOVE, [])
                    if self._is_whole(row[1]) and sum(map(holds_value, row[1])) > 1
                ],
                "left out for standing above the heads, though it has values: {}.",
            ),
            (
                [row for row in worded if not sheet.is_spaced and not is_footnote(row)],
                "left out for having text in place of numbers: {}.",
            ),
            (
                [
                    row
                    for row in entries
                    if _mark(row[1])
                    and not re.match(r"#-?\d", str(row[1][0]))
                    and not is_listed(row, source.options.keep)
                ],
                f"read, though it starts as a comment does: {{}}. To leave it out, {skip}.",
            ),
            (
                [row for row in entries if row[0] in sheet.hidden],
                f"read, though it is hidden: {{}}. To leave it out, {skip}.",
            ),
        ]
        for rows, text in doubts:
            if rows:
                account.doubt(text.replace("{}", account.named(rows)))

    def _has_words(self, cells: list[Cell]) -> bool:
        """Whether there is text in a needed column, other than a heading that starts there."""
        start = next(column for column, cell in enumerate(cells) if cell != "")
        return any(cell_at(cells, n) not in ("", *DASHES) for n in self.needed if n != start)


def _mark(cells: list[Cell]) -> str:
    """The comment mark that a row starts with. A spreadsheet's #REF! is none."""
    first = cells[0]
    if not isinstance(first, str) or not (found := _MARK.match(first)):
        return ""
    return "" if SPREADSHEET_ERROR.fullmatch(first) and len(cells) > 1 else found[0]
