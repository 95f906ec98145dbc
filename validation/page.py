"""The validation page: an index of every check, and one page a comparison."""

import re
from pathlib import Path

from bemfem.base.result import Table
from bemfem.formats.exports.plain import markdown_table
from bemfem.views.plots import save_chart
from validation.comparison import Comparison

_INTRODUCTION = """\
# Validation

`python -m validation` reruns every comparison, writes these pages, and fails if a check leaves
its tolerance. One marked NO is a known miss, which its page explains: it fails the run if it grows.
Each heading leads to the source, the published and assumed inputs, and the tables
and plots. Comparisons that need [other people's files](data.md) are skipped without them.
"""


def _table(table: Table) -> str:
    body = markdown_table([column.heading for column in table.columns], table.rows())
    return f"## {table.title}\n\n{body}\n\n{table.caption}".strip()


def write(docs: Path, name: str, comparison: Comparison) -> None:
    folder = docs / "validation"
    folder.mkdir(parents=True, exist_ok=True)
    checks = [
        [c.name, f"{c.value:.3g}{c.unit}", f"{c.tolerance:g}{c.unit}", "yes" if c.holds else "NO"]
        for c in comparison.checks
    ]
    parts = [
        f"# {comparison.title}",
        f"Written by `python -m validation {name}`.",
        f"- **Source:** {comparison.source}\n- **Published inputs:** {comparison.published}\n"
        f"- **Assumed inputs:** {comparison.assumed}",
        markdown_table(["Check", "Found", "Tolerance", "Holds"], checks),
        comparison.remarks.strip(),
        *map(_table, comparison.tables),
    ]
    for old in folder.glob(f"{name}-*.png"):
        old.unlink()
    for chart in comparison.charts:
        picture = f"{name}-{chart.name}.png"
        save_chart(chart, folder / picture, dpi=80)
        parts.append(f"## {chart.title}\n\n![{chart.title}]({picture})")
    (folder / f"{name}.md").write_text("\n\n".join(filter(None, parts)) + "\n", encoding="utf-8")
    _write_index(docs)


def _write_index(docs: Path) -> None:
    parts = [_INTRODUCTION]
    for path in sorted((docs / "validation").glob("*.md")):
        text = path.read_text(encoding="utf-8")
        title = text.partition("\n")[0].removeprefix("# ")
        checks = re.findall(r"^\| Check \|.*\n(?:\|.*\n)+", text, re.MULTILINE)[0]
        parts.append(f"## [{title}](validation/{path.name})\n\n{checks}")
    (docs / "validation.md").write_text("\n".join(parts), encoding="utf-8")
