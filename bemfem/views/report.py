"""report.html: one self-contained file with everything that a run found."""

import base64
import datetime
import re
from collections.abc import Iterator, Mapping, Sequence
from importlib.resources import files
from typing import Any

import jinja2

from bemfem.base.figures import figure, tonnes
from bemfem.base.result import Chart, Column, Result, Table
from bemfem.views.reading import BADGES, conclusions, conditions_of, in_parts

_LONGEST_TABLE = 60  # rows; a longer one is left to its CSV file
_PAGE = 118  # characters across a printed table
_HEADINGS = {
    "overview": "Weights and stability",
    "j_factors": "J factors",
    "modes": "Natural frequencies",
    "structure": "Natural frequencies",
    "conditions": "Loading conditions",
    "comparison": "Strip theory against 3D",
    "response": "Forced response",
    "radiation": "Added mass, damping and wave forces",
    "seakeeping": "Motions in regular waves",
    "seaway": "Irregular seas",
    "sweep": "Variants",
}


def report_html(
    summary: Mapping[str, Any],
    results: Mapping[str, Result],
    charts: Mapping[str, Sequence[Chart]],
    pictures: Sequence[str | Exception],
    settings: Sequence[tuple[str, str, str]],
) -> str:
    """`pictures` are the `charts` in order, as SVG. A setting is (key, value, meaning)."""
    remaining = iter(pictures)
    drawn = {key: [(c, *_picture(next(remaining))) for c in group] for key, group in charts.items()}
    states, sections = _states(summary), []
    for key, result in results.items():
        names, tables = conditions_of(result, list(states)), result.tables()
        full = [t for t in tables if t.headline] + [t for t in tables if t.unfolded > t.headline]
        more = [table for table in tables if not (table.headline or table.unfolded)]
        short = [table for table in more if len(table.columns[0].values) <= _LONGEST_TABLE]
        sections.append(
            {
                "key": key,
                "title": _HEADINGS.get(key, key.replace("_", " ").capitalize()),
                "condition": _named(names, states),
                "tables": [_shown(table, names, states) for table in full],
                "charts": drawn.get(key, []),
                "folded": [_shown(table, names, states) for table in short],
                "more": more,
            }
        )
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    template = files("bemfem.views").joinpath("report.html.j2").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        summary=summary,
        conclusions=conclusions(results, list(states)),
        badges=BADGES,
        sections=sections,
        settings=list(_settings(settings)),
        date=datetime.date.today().isoformat(),
    )


def _states(summary: Mapping[str, Any]) -> dict[str, str]:
    """Each loading condition in a few words. A case that names none has the one, "design"."""
    if conditions := summary.get("conditions"):
        return {
            name: f"{tonnes(one['mass'])}, draughts {one['draught_aft']:.2f} m "
            f"aft and {one['draught_fore']:.2f} m forward"
            for name, one in conditions.items()
        }
    if afloat := summary.get("hydrostatics"):
        mass = tonnes(afloat["displacement"])
        return {"design": f"{mass}, draught {figure(afloat['draught'])} m"}
    return {}


def _named(names: Sequence[str], states: Mapping[str, str]) -> str:
    if len(names) == 1:
        return f"Condition: {names[0]} ({states[names[0]]})"
    return f"Conditions: {', '.join(names)}" if names else ""


def _shown(table: Table, names: Sequence[str], states: Mapping[str, str]) -> dict[str, Any]:
    read = table.for_reader()
    parts = [
        (part.columns, [column.is_text for column in part.columns], part.rows())
        for part in in_parts(read, _PAGE, _width)
    ]
    condition = _named([table.condition] if table.condition else names, states)
    return {"table": read, "condition": condition, "parts": parts}


def _width(column: Column) -> int:
    """With its padding, and with its words wrapped."""
    longest = max(map(len, column.texts()), default=0)
    words = map(len, [*column.name.split(), f"[{column.unit}]"])
    return 3 + max(min(longest, 16) if column.is_text else longest, *words)


def _settings(rows: Sequence[tuple[str, str, str]]) -> Iterator[tuple[str, str, str]]:
    """In a list of like items, the first alone has its keys explained."""
    keys = {row[0] for row in rows}
    for key, value, meaning in rows:
        first = re.sub(r"\.\d+\.", ".1.", key)
        explained = first != key and first in keys
        meaning = "" if explained else re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", meaning)
        yield key, _written_out(value), meaning


def _written_out(text: str) -> str:
    """A setting's numbers with no exponents. Spaces group their digits, as commas part them."""
    return re.sub(
        r"(?<!\S)-?(\d(\.\d+)?e[-+]\d+|[1-9]\d{4,5})(?=,|$)",
        lambda found: figure(float(found[0]), 6).replace(",", "\u202f"),
        text,
    )


def _picture(svg: str | Exception) -> tuple[str, str]:
    """(source, why there is none). As an image, an SVG can run nothing and fetch nothing."""
    if isinstance(svg, Exception):
        return "", str(svg)
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode(), ""
