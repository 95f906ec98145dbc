"""report.html: one self-contained file with everything that a run found."""

import base64
import datetime
from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any

import jinja2

from bemfem.base.result import Chart, Result

_LONGEST_TABLE = 60  # rows; a longer one is left to its CSV file
_HEADINGS = {
    "j_factors": "J factors",
    "modes": "Natural frequencies",
    "conditions": "Loading conditions",
    "comparison": "Strip theory against 3D",
    "response": "Forced response",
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
    sections = [
        {
            "key": key,
            "title": _HEADINGS.get(key, key.replace("_", " ").capitalize()),
            "tables": [
                table
                for table in result.tables()
                if table.headline or len(table.columns[0].values) <= _LONGEST_TABLE
            ],
            "charts": [(chart.title, *_picture(next(remaining))) for chart in charts[key]],
        }
        for key, result in results.items()
    ]
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    template = files("bemfem.views").joinpath("report.html.j2").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        summary=summary,
        sections=sections,
        settings=settings,
        date=datetime.date.today().isoformat(),
    )


def _picture(svg: str | Exception) -> tuple[str, str]:
    """(source, why there is none). As an image, an SVG can run nothing and fetch nothing."""
    if isinstance(svg, Exception):
        return "", str(svg)
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode(), ""
