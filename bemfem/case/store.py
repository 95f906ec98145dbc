"""Writing a case's results, and opening them again."""

import json
import re
from os import PathLike
from pathlib import Path
from typing import Any

from bemfem.base.errors import InputError
from bemfem.base.result import HullField
from bemfem.case.folder import SUMMARY, file_names, recover, replacing, require_writable
from bemfem.case.run import RESULTS_FORMAT, Outcome, open_case, solve_case
from bemfem.case.schema import described
from bemfem.formats.exports.plain import json_text, plain, write_csv
from bemfem.formats.exports.vtk import read_field, write_field
from bemfem.views.painter import Painter


def run_case(case: str | PathLike[str], out: str | PathLike[str] | None = None) -> dict[str, Any]:
    """Run a case directory, write its results to `out` or CASE/results, and return the summary."""
    inputs = open_case(case)
    folder = Path(out) if out else inputs.document.file.parent / "results"
    require_writable(folder)
    with Painter() as painter:
        outcome = solve_case(inputs)
        summary = store(outcome, folder, painter)
    outcome.messages.repeat()
    return summary


def store(outcome: Outcome, folder: Path, painter: Painter) -> dict[str, Any]:
    from bemfem.views.report import report_html

    charts = {key: result.charts() for key, result in outcome.results.items()}
    painter.begin([chart for group in charts.values() for chart in group])
    summary: dict[str, Any] = outcome.summary() | {"fields": []}
    with replacing(folder) as new:
        for key, result in outcome.results.items():
            for table in result.tables():
                write_csv(table, _unused(new, table.name, ".csv"))
            for field in result.fields():
                path = _unused(new / "vtk", field.name, ".vtu")
                entry = write_field(field, path) | {"analysis": key, "file": f"vtk/{path.name}"}
                summary["fields"].append(plain(entry))
            if key in outcome.inputs.analyses:
                outcome.inputs.analyses[key].export(result, new)
        settings = [row for key, table in outcome.tables.items() for row in described(key, table)]
        html = report_html(summary, outcome.results, charts, painter.finish(), settings)
        (new / "report.html").write_text(html, encoding="utf-8")
        summary["files"] = [*file_names(new), SUMMARY]
        (new / SUMMARY).write_text(json_text(summary) + "\n", encoding="utf-8")
    return summary


def results_folder(path: Path) -> Path:
    """Where the results are, given a case, its case.toml or the results folder itself."""
    if path.is_file():
        return path.parent if path.name == SUMMARY else path.parent / "results"
    return path / "results" if (path / "case.toml").exists() else path


def read_summary(path: str | PathLike[str]) -> dict[str, Any]:
    """The stored summary.json of a case directory or a results folder."""
    folder = results_folder(Path(path))
    recover(folder)
    file, remedy = folder / SUMMARY, "Run the case with `bemfem run`"
    try:
        summary = json.loads(file.read_text(encoding="utf-8"))
        newer = summary["format"] > RESULTS_FORMAT
    except OSError:
        raise InputError("there are no results", remedy, folder) from None
    except (ValueError, KeyError, TypeError):
        raise InputError("this is not a summary that bemfem wrote", remedy, file) from None
    if newer:
        problem = (
            f"it has format {summary['format']}, and this version reads up to {RESULTS_FORMAT}"
        )
        raise InputError(problem, "Upgrade bemfem", file)
    return summary


def read_fields(path: str | PathLike[str]) -> list[HullField]:
    """The stored mode shapes and pressures of a case directory or a results folder."""
    folder = results_folder(Path(path))
    fields = []
    for entry in read_summary(folder)["fields"]:
        try:
            fields.append(read_field(folder / entry["file"], entry))
        except Exception:  # meshio raises many kinds
            problem = "this result is missing or damaged"
            raise InputError(problem, "Run the case again", folder / entry["file"]) from None
    return fields


def _unused(folder: Path, name: str, suffix: str) -> Path:
    """A safe file name from one that may hold a user's text."""
    folder.mkdir(exist_ok=True)
    stem = re.sub(r"[^\w.-]+", "-", name).strip(".-")[:100] or "result"
    path, count = folder / f"{stem}{suffix}", 1
    while path.exists():
        count += 1
        path = folder / f"{stem}-{count}{suffix}"
    return path
