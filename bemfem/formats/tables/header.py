"""Finding a table's header, which may take several rows, and the columns that it names."""

import difflib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from bemfem.base.errors import InputError
from bemfem.formats.numerals import Cell, as_text, is_number
from bemfem.formats.tables.cells import holds_value, split_range
from bemfem.formats.tables.columns import EXACT, Column, Match, Part, matches
from bemfem.formats.tables.heads import COUNTED, qualifier, spellings, words
from bemfem.formats.tables.layout import Layout
from bemfem.formats.tables.sheets import Row, Sheet, cell_at
from bemfem.formats.tables.titles import is_statement

_MOST_ROWS = 4


@dataclass(frozen=True, eq=False)
class Header:
    """The rows `top` up to but not including `stop` of a sheet, counted without its empty ones."""

    sheet: Sheet
    top: int
    stop: int
    layout: Layout

    @property
    def rows(self) -> list[Row]:
        return self.sheet.head[self.top : self.stop]

    @property
    def line(self) -> int:
        return self.sheet.head[self.top][0]

    @cached_property
    def columns(self) -> list[Column]:
        return stacked(self.sheet, self.rows) if self.rows else _bare(self.sheet, self.top)

    @cached_property
    def candidates(self) -> dict[str, list[Match]]:
        """For each key, the columns that have the best claim to it."""
        found: dict[str, list[Match]] = {}
        for column in self.columns:
            for match in matches(column, self.layout, self.sheet.file.options):
                found.setdefault(match.key, []).append(match)
        ranks = {key: max(match.rank for match in claims) for key, claims in found.items()}
        return {key: [m for m in claims if m.rank == ranks[key]] for key, claims in found.items()}

    @cached_property
    def needed(self) -> list[str]:
        """The required columns, or those that this table has in their place."""
        keys = list(self.layout.required)
        fitting = {key for key, claims in self.candidates.items() if claims[0].fits}
        for usual, forms in self.layout.instead.items():
            form = next((form for form in (usual, *forms) if fitting.issuperset(form)), usual)
            keys = [key for key in keys if key not in usual] + list(form) if form != usual else keys
        return keys

    @cached_property
    def chosen(self) -> dict[str, Match]:
        """A column whose unit does not fit is kept only where that must be reported."""
        keys = {*self.needed, *self.layout.optional, *self.layout.text}
        return {
            key: match
            for key, (match, *_) in self.candidates.items()
            if key in keys and (match.fits or key in self.needed or match.level >= EXACT)
        }

    @property
    def missing(self) -> list[str]:
        asked = [*self.needed, *self.sheet.file.options.columns]
        return [key for key in dict.fromkeys(asked) if key not in self.candidates]

    def is_entry(self, cells: Sequence[Cell]) -> bool:
        """Whether a row has a value under each needed head."""
        needed = (match for key, match in self.chosen.items() if key in self.needed)
        return all(holds_value(split_range(cell_at(cells, m.column.index))[0]) for m in needed)

    @cached_property
    def score(self) -> tuple[float, ...]:
        """First by being whole, then by our own names, by any names, and by its units."""
        chosen = self.chosen.values()
        below = [cells for _, cells in self.sheet.head[self.stop : self.stop + 8]]
        even = sum(len(cells) == len(self.columns) for cells in below if any(map(is_number, cells)))
        places = [match.column.index for match in chosen if match.key in self.needed]
        beneath = [cell_at(cells, n) for cells in below[:1] for n in places if _is_wordy(cells)]
        return (
            not self.sheet.is_spaced or any(map(self.is_entry, below)),
            sum(key in self.chosen for key in self.layout.required if key in self.needed)
            + len(set(self.layout.required) - set(self.needed)),
            sum(match.level >= EXACT for match in chosen if match.key in self.layout.required),
            not _has_a_unit(beneath),  # which this header would leave behind
            len(chosen),
            -sum(len(self.candidates[key]) > 1 for key in self.chosen),
            sum(bool(m.head.unit) + bool(m.head.origin) + bool(m.head.sense) for m in chosen),
            sum(_holds_units(cells) for _, cells in self.rows[1:]),
            -len(self.rows),
            bool(below) and any(map(is_number, below[0])),
            even if self.sheet.is_spaced else len(below),
        )

    def require_columns(self) -> None:
        """Name all that is missing or ambiguous at once."""
        source, problems, settings = self.sheet.file, [], []
        used = {match.column.index for match in self.chosen.values()}
        spare = {c.text: c for c in self.columns if c.index not in used and c.text}
        remedies = []
        if missing := self.missing:
            names = " or ".join(f"'{source.options.columns.get(key, key)}'" for key in missing)
            unknown = ", ".join(column.shown for column in list(spare.values())[:12])
            problems.append(f"There is no column {names}")
            labels = {
                spellings(column.plain_head().label)[0]: text for text, column in spare.items()
            }
            for key in missing:
                if near := difflib.get_close_matches(key, labels, 1, cutoff=0.75):
                    remedies.append(f"Rename '{labels[near[0]]}' if that is {key}")
                settings.append(f'{key} = "..."')
            remedies.append(f"The table needs {', '.join(self.layout.required)}")
            remedies += [f"Its other heads are {unknown}"] * bool(unknown)
        for key in self.chosen:
            if len(claims := self.candidates[key]) > 1 and key not in self.layout.text:
                heads = " and ".join(
                    f"{m.column.shown} (column {m.column.index + 1})" for m in claims
                )
                called = "are called" if claims[0].level == EXACT else "could be"
                problems.append(
                    f"{'Two' if len(claims) == 2 else 'Several'} columns {called} '{key}': {heads}"
                )
                settings.append(f"{key} = ...")
        if problems:
            advice = source.advice(f"columns = {{ {', '.join(settings)} }}")
            remedies.append(f"Change the heads, or {advice}, by head or by number")
            place = self.sheet.place(self.line)
            raise InputError(". ".join(problems), ". ".join(remedies), source, place)


def find_headers(sheets: Sequence[Sheet], layout: Layout) -> list[Header]:
    """The best header of each sheet that has one, and the best of those first."""
    found = [
        _best(headers)
        for sheet in sheets
        if (headers := [header for header in _possible(sheet, layout) if header.chosen])
    ]
    return sorted(found, key=lambda header: header.score, reverse=True)


def _best(headers: Sequence[Header]) -> Header:
    """Where the heads are repeated further down, the table starts at their first appearance."""
    best = max(headers, key=lambda header: header.score)
    earlier = [
        header
        for header in headers
        if header.score[:2] == best.score[:2]
        and len(header.chosen) >= len(best.chosen)
        and any(header.is_entry(cells) for _, cells in header.sheet.head[header.stop : best.top])
    ]
    return _best(earlier) if earlier and not best.missing else best


def _possible(sheet: Sheet, layout: Layout) -> Iterator[Header]:
    """Runs of rows with no numbers. The first may have some, as the head of a scatter diagram."""
    rows, numbered = sheet.head, sheet.file.options.columns
    wordy = [_is_wordy(cells) for _, cells in rows]
    if all(isinstance(numbered.get(key), int) for key in layout.required):
        # Any row would do, so the header is whatever stands just above the numbers.
        places = [int(numbered[key]) - 1 for key in layout.required]
        full = (all(holds_value(cell_at(cells, n)) for n in places) for _, cells in rows)
        stop = next((index for index, whole in enumerate(full) if whole), 0)
        tops = [top for top in range(max(0, stop - _MOST_ROWS), stop) if all(wordy[top:stop])]
        tops = [top for top in tops if len(rows[top][1]) > max(places)]
        yield from (Header(sheet, top, stop, layout) for top in tops or [stop] * bool(rows))
        return
    hinted = [bool(numbered) or _has_a_name(cells, layout) for _, cells in rows]
    for top, row in enumerate(rows):
        values = sum(map(holds_value, row[1]))
        if not any(hinted[top : top + _MOST_ROWS]):
            continue
        entry = values and len(row[1]) - values <= len(layout.required) // 2
        if hinted[top] and (layout.others is not None or not entry):
            yield Header(sheet, top, top + 1, layout)
        for stop in range(top + 2, min(top + _MOST_ROWS, len(rows)) + 1):
            below = rows[stop - 1]
            if not wordy[stop - 1] or _is_title(sheet, row, below):
                break
            if not (wordy[top] or _holds_units(below[1])) or _is_title(sheet, below, row):
                break
            if any(hinted[top:stop]):
                yield Header(sheet, top, stop, layout)


def _has_a_name(cells: Sequence[Cell], layout: Layout) -> bool:
    """A quick test, which spares most rows the search for their columns."""
    labels = (words(cell[:200]) for cell in cells if isinstance(cell, str) and not is_number(cell))
    return any(
        not layout.vocabulary.isdisjoint("".join(label[:n]) for n in range(1, 5))
        or not layout.vocabulary.isdisjoint(label[:3])
        for label in labels
        if len(label) < 12 and sum(map(str.isdecimal, label)) < 3
    )


def _is_title(sheet: Sheet, row: Row, neighbour: Row) -> bool:
    """A statement, or one cell at the table's left edge that is no unit and heads no group."""
    line, cells = row
    column = len(cells) - 1
    listing = re.fullmatch(r"units?:?", as_text(cells[0]), re.IGNORECASE) and len(cells) == 2
    first = next(as_text(cell) for cell in cells if cell != "")
    if is_statement(first) or (listing and len(neighbour[1]) > 2):
        return True
    if any(cell != "" for cell in (*cells[:column], *neighbour[1][:column])):
        return False
    span = sheet.span(line, column)
    grouped = span and column < span[3] < len(neighbour[1]) - 1
    return not (grouped or qualifier(as_text(cells[column])) or len(neighbour[1]) <= len(cells))


def _is_wordy(cells: Sequence[Cell]) -> bool:
    return not any(map(holds_value, cells))


def _has_a_unit(cells: Sequence[Cell]) -> bool:
    said = [head for cell in cells if isinstance(cell, str) and (head := qualifier(cell))]
    return any((head.unit and head.unit not in COUNTED) or head.origin for head in said)


def _holds_units(cells: Sequence[object]) -> bool:
    """Whether at least half of a row's cells are units."""
    texts = [cell for cell in cells if isinstance(cell, str) and cell]
    said, real = [text for text in texts if qualifier(text)], _has_a_unit(texts)
    return bool(texts) and (len(said) == len(texts) or (real and 2 * len(said) >= len(texts)))


def stacked(sheet: Sheet, rows: Sequence[Row]) -> list[Column]:
    """A merged cell stands over each of its columns. In text, which shows no merging, a cell in an
    upper row is taken to reach over the empty ones to its right."""
    width = max(len(cells) for _, cells in rows)
    parts: list[list[Part]] = [[] for _ in range(width)]
    for number, (line, cells) in enumerate(rows):
        among_units = len(rows) > 1 and (_holds_units(cells) or (number > 0 and _has_a_unit(cells)))
        reaching = ""
        for index in range(width):
            text, span = as_text(cell_at(cells, index)), sheet.span(line, index)
            if span and span[0] == line and (len(rows) > 1 or index == span[2]):
                text = as_text(cell_at(cells, span[2]))
            beneath = [as_text(cell_at(lower, index)) for _, lower in rows[number + 1 :]]
            named = any(cell and (among_units or not qualifier(cell)) for cell in beneath)
            if text:
                parts[index].append(Part(text, among_units=among_units))
                reaching = text if named and not span else ""
            elif reaching and named and not span:
                parts[index].append(Part(reaching, True, among_units))
            else:
                reaching = ""
    return [Column(index, tuple(column)) for index, column in enumerate(parts)]


def _bare(sheet: Sheet, top: int) -> list[Column]:
    return [Column(index, ()) for index in range(max(len(cells) for _, cells in sheet.head[top:]))]
