"""The text of case.toml: parsing it, and finding the line of a key."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bemfem.base.errors import InputError
from bemfem.formats.text import read_text

FORMAT = 1

_HEADER = re.compile(r"\s*(\[\[?)([^\[\]=,]+)\]\]?\s*(#.*)?$")
_KEY = re.compile(r"""\s*((?:"[^"]*"|'[^']*'|[\w\-. ])+?)\s*=""")
_SLIPS = (
    (r"[^\x00-\x7f]\\", "Save the file as UTF-8, and write paths with /"),
    (r'"[^"]*\\[^"]*"', "Write paths with /, or put them in single quotes"),
    (r"[“”‘’„]", "Use straight quotes"),
    (r"=\s*[-+]?\d+,\d", "Write decimals with a point, and no separator of thousands"),
    (r"\d[dD][-+]?\d", "Write exponents with e"),
    (r"[^\w.]\.\d|\d\.(?![\w])", "Put a digit on each side of a decimal point"),
    (r"=\s*[-+\d.e]+\s+[A-Za-z]", 'Put a number and its unit in quotes, as in "2300 t"'),
    (r"=\s*(True|False|TRUE|FALSE|Inf|INF)\b", "Write true, false and inf in lower case"),
    (r"=\s*\[?\s*[A-Za-z./]", "Put text in quotes"),
)


@dataclass(frozen=True)
class Document:
    """The values in a case file, unchecked, and the line on which each dotted key stands."""

    file: Path
    values: dict[str, Any]
    lines: dict[str, int] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return self.values.get("title") or self.file.resolve().parent.name

    def place(self, key: str) -> str:
        """Such as "line 7, hull.waterline". An absent key gets the line of its table."""
        parts = key.replace("[", ".").replace("]", "").split(".")
        for count in range(len(parts), 0, -1):
            if line := self.lines.get(".".join(parts[:count])):
                return f"line {line}, {key}"
        return key

    def error(self, key: str, problem: str, remedy: str) -> InputError:
        return InputError(problem, remedy, self.file, self.place(key))

    @contextmanager
    def blaming(self, key: str) -> Iterator[None]:
        """Name this file, and a line, in any InputError that names no file."""
        try:
            yield
        except InputError as error:
            if error.file is None:
                named = error.place or key
                if named.partition(".")[0] not in (*self.values, key):
                    named = f"{self.place(key)}, {named}"
                error.file, error.place = self.file, self.place(named)
            raise


def read_document(case: Path) -> Document:
    """Read a case directory, or the case file itself."""
    file = case / "case.toml" if case.is_dir() else case
    if not file.is_file():
        raise InputError(
            "there is no such case",
            "Give a directory that holds a case.toml; `bemfem new DIRECTORY` makes one",
            file,
        )
    text = read_text(file).replace("\xa0", " ")
    try:
        values = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise _syntax_error(file, text, str(error)) from None
    document = Document(file, values, _key_lines(text))
    version = values.get("format")
    if type(version) is not int or version < 1:
        problem = (
            "the case has no format number" if version is None else f"{version!r} is no format"
        )
        raise document.error("format", problem, f"Start the file with: format = {FORMAT}")
    if version > FORMAT:
        problem = f"the case has format {version}, and this version reads up to {FORMAT}"
        raise document.error("format", problem, "Upgrade bemfem")
    if not isinstance(values.get("title", ""), str):
        raise document.error("title", "the title is not text", "Put it in quotes")
    return document


def texts_in(value: Any) -> Iterator[str]:
    """Every text among a case's values, any of which may name a file."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from texts_in(item)


def _syntax_error(file: Path, text: str, message: str) -> InputError:
    lines = text.split("\n")
    found = re.search(r"at line (\d+)", message)
    number = int(found[1]) if found else len(text.rstrip().split("\n"))
    line = lines[number - 1].strip()
    remedy = next(
        (remedy for pattern, remedy in _SLIPS if re.search(pattern, line.partition("#")[0])),
        "Write each line as [table] or key = value, and each of them once",
    )
    reason = message.partition(" (at ")[0]
    problem = f"`{line[:80]}` is not valid TOML ({reason[:1].lower()}{reason[1:]})"
    return InputError(problem, remedy, file, f"line {number}")


def _key_lines(text: str) -> dict[str, int]:
    """Entries of an array of tables are numbered from 1: girder.tiers.2.height."""
    lines: dict[str, int] = {}
    entries: dict[str, int] = {}
    table = ""
    for number, line in enumerate(text.split("\n"), start=1):
        if header := _HEADER.match(line):
            table = _dotted(header[2])
            lines.setdefault(table, number)
            if header[1] == "[[":
                entries[table] = entries.get(table, 0) + 1
                table += f".{entries[table]}"
                lines[table] = number
        elif key := _KEY.match(line[:300]):
            lines.setdefault(f"{table}.{_dotted(key[1])}".lstrip("."), number)
    return lines


def _dotted(key: str) -> str:
    return ".".join(part.strip().strip("\"'") for part in key.split("."))
