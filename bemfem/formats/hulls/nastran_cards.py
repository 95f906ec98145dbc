"""The cards of a Nastran deck: small, large and free fields, continuations and INCLUDE."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

from bemfem.formats.hulls.includes import Includes
from bemfem.formats.hulls.lines import Line

_BARE_EXPONENT = re.compile(r"(?<=[\d.])(?=[-+]\d)")
_INCLUDE = re.compile(r"\s*INCLUDE\b", re.IGNORECASE)
_BEGIN = re.compile(r"\s*BEGIN\b(.*)", re.IGNORECASE)


class Card(Line):
    """`words` are the name and then the data fields, of which any may be blank."""

    def field(self, index: int) -> str:
        return self.words[index] if index < len(self.words) else ""

    def real(self, index: int) -> float:
        """A blank is zero, and 1.5-3 is 0.0015."""
        word = self.field(index)
        try:
            value = float(_BARE_EXPONENT.sub("E", word.replace("D", "E")) or 0)
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self._misfit(index, "a number")
        return value

    def integer(self, index: int, blank: int | None = None) -> int:
        word = self.field(index)
        if not word and blank is not None:
            return blank
        if not re.fullmatch(r"\+?[0-9]{1,15}", word):
            raise self._misfit(index, "a whole number")
        return int(word)

    def _misfit(self, index: int, what: str) -> Exception:
        return self.error(
            f"Field {index + 1} of {self.words[0]} is '{self.field(index)}', and must be {what}",
            "Keep fields within their 8 or 16 columns, or put commas between them",
        )


def read_cards(text: str, path: Path) -> list[Card]:
    """The bulk data. A file without BEGIN BULK is taken to hold nothing else."""
    lines = list(_lines(text, [path], Includes()))
    begins = [index for index, line in enumerate(lines) if _BEGIN.match(line.words[0])]
    cards: list[Card] = []
    for line in lines[begins[0] if begins else 0 :]:
        row = line.words[0].upper()
        if begin := _BEGIN.match(row):
            if not re.fullmatch(r"\s*(BULK|SUPER\s*=?\s*0)?\s*", begin[1]):
                raise line.error(
                    f"The deck has a separate part, '{row.strip()}'", "Export the hull as one model"
                )
            continue
        name, *fields = _fields(row)
        if name == "ENDDATA":
            break
        if name.startswith("="):
            raise line.error("The card repeats another, by '='", "Export the deck in full")
        if name[:1] not in ("", "+", "*"):
            cards.append(Card(line.number, [name.rstrip("* "), *fields], line.file))
        elif cards:
            cards[-1].words.extend(fields)
    return cards


def _fields(row: str) -> list[str]:
    """A line's first field and its data fields, without the mark for a continuation."""
    free = "," in row[:72]
    row = row.expandtabs(8)
    first = row.split(",")[0] if free else row[:8]
    count = 4 if "*" in first else 8
    if not free:
        width = 64 // count
        return [first.strip(), *(row[n : n + width].strip() for n in range(8, 72, width))]
    name, *fields = (word.strip() for word in row.split(","))
    if len(fields) == count + 1 and not re.fullmatch(r"[-+]?\d*\.\d*([ED]?[-+]?\d+)?", fields[-1]):
        fields.pop()
    return [name, *fields, *[""] * (-len(fields) % count)]


def _lines(text: str, within: list[Path], includes: Includes) -> Iterator[Line]:
    """Each line that holds anything, as one word, and included files in their places."""
    rows = enumerate(text.split("\n"), 1)
    for number, row in rows:
        line = Line(number, [row.partition("$")[0].rstrip()], within[-1])
        if include := _INCLUDE.match(row):
            name = row[include.end() :].strip()
            if (quote := name[:1]) in ("'", '"'):
                while name.count(quote) < 2:  # a long name goes on over several lines
                    name += next(rows, (0, quote))[1].strip()
                name = name.split(quote)[1]
            else:
                name = name.partition("$")[0]
            path, content = includes.read(name, line, within)
            yield from _lines(content, [*within, path], includes)
        elif line.words[0] and not row.startswith(("#", "//")):
            yield line
