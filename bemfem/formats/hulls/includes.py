"""Decks that take in other files."""

from collections.abc import Sequence
from pathlib import Path

from bemfem.base.errors import InputError
from bemfem.formats.hulls.lines import Line
from bemfem.formats.text import read_text

_MOST_FILES = 10_000


class Includes:
    def __init__(self) -> None:
        self._count = 0

    def read(self, name: str, line: Line, within: Sequence[Path]) -> tuple[Path, str]:
        """The file that `line` names, and its text. `within` runs from the deck to that line.

        Programs differ on the folder that a name starts from, so both are tried, the deck's first.
        """
        relative = name.strip().replace("\\", "/")
        self._count += 1
        if self._count > _MOST_FILES or len(within) > 50:
            raise line.error("The deck includes too many files", "Export it as one file")
        try:
            tried = [file.parent / relative for file in (within[0], within[-1])]
            path = next(file for file in tried if file.is_file())
        except (StopIteration, OSError):
            raise line.error(
                f"The included file '{name}' is not there", "Put it beside the deck"
            ) from None
        if any(path.samefile(file) for file in within):
            raise line.error(f"The file '{name}' includes itself", "Remove this line")
        try:
            return path, read_text(path)
        except InputError as error:
            raise line.error(f"'{name}': {error.problem}", error.remedy) from None
