"""The note that says what was read from a table, and what was left out."""

from dataclasses import dataclass, field

from bemfem.base.messages import note, warn
from bemfem.formats.numerals import as_text
from bemfem.formats.tables.sheets import Row, Sheet
from bemfem.formats.tables.source import TableFile

ASKED, REPEATED = "as asked", "repeated heads"
_NAMED = 6  # rows of one kind that are quoted; the rest are given by their lines


@dataclass
class Account:
    sheet: Sheet
    taken: list[str] = field(default_factory=list)
    rows: dict[str, list[Row]] = field(default_factory=dict)
    columns: list[str] = field(default_factory=list)

    @property
    def source(self) -> TableFile:
        return self.sheet.file

    @property
    def left_rows(self) -> list[Row]:
        """Those that may hold titles."""
        return [
            row for why, rows in self.rows.items() if why not in (ASKED, REPEATED) for row in rows
        ]

    def take(self, how: str) -> None:
        """Record a reading that the file did not spell out, such as "'LCG' as centre"."""
        if how not in self.taken:
            self.taken.append(how)

    def leave(self, row: Row, why: str) -> None:
        self.rows.setdefault(why, []).append(row)

    def doubt(self, text: str) -> None:
        warn(f"{self.sheet.short_name}: {text}")

    def named(self, rows: list[Row]) -> str:
        """Such as "line 9 'Lightship total'"."""
        quoted = [f"{self.sheet.lines([line])} '{_gist(cells)}'" for line, cells in rows[:_NAMED]]
        rest = [self.sheet.lines(line for line, _ in rows[_NAMED:])] if rows[_NAMED:] else []
        return ", ".join(quoted + rest)

    def close(self, read: str) -> None:
        """`read` is such as "7 weights, which sum to 2,255 t"."""
        left = [
            f"{self.named(sorted(rows, key=lambda row: row[0]))} ({why})"
            for why, rows in self.rows.items()
        ]
        for kind, names in (
            ("column", self.columns),
            ("sheet", [*map(repr, self.sheet.other_sheets)]),
        ):
            if names:
                left.append(f"the {kind}{'s' * (len(names) > 1)} {', '.join(names)}")
        took = f" Took {', '.join(self.taken)}." if self.taken else ""
        note(
            f"{self.sheet.short_name}: read {read}.{took} Left out: {'; '.join(left) or 'nothing'}."
        )


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _gist(cells: list[str | float]) -> str:
    """A row's first words, or else its first values."""
    texts = [as_text(cell) for cell in cells if cell != ""]
    worded = next((text for text in texts if any(map(str.isalpha, text))), ", ".join(texts))
    shown = "".join(c if c.isprintable() else " " for c in worded)
    return shown if len(shown) <= 40 else shown[:39] + "…"
