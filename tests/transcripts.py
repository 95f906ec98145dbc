"""The code blocks of the manual, and the check of its transcripts."""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
NUMBER = r"(?<![\w.])-?\d+\.?\d*(?:e[-+]?\d+)?"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def transcripts(page):
    """The arguments of each command, and the lines that it is said to print."""
    for block in blocks(page, "console"):
        for transcript in block.split("$ bemfem ")[1:]:
            arguments, *lines = transcript.splitlines()
            yield shlex.split(arguments), lines


def assert_printed(lines, output):
    """A transcript may leave lines out. Those that it shows must appear, with numbers within 1%."""
    printed = " ".join(output.split())
    for line in (" ".join(line.split()) for line in lines if re.search(r"\w", line)):
        pattern = f"({NUMBER})".join(map(re.escape, re.split(NUMBER, line)))
        expected = pytest.approx([float(n) for n in re.findall(NUMBER, line)], 0.01, 0.02)
        found = [m.groups() for m in re.finditer(f"(?={pattern})", printed)]
        assert any([float(n) for n in row] == expected for row in found), (line, printed)
