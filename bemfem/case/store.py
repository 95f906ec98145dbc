"""Writing a case's results, and opening them again."""

import json
import re
from os import PathLike
from pathlib import Path
from typing import Any, cast

from bemfem.base.errors import InputError
from bemfem.base.messages import collect
from bemfem.base.result import HullField
from bemfem.case.clashes import REPORT, input_files, make_way, require_room
from bemfem.case.fields import stored_fields, with_files_renamed, write_fields
from bemfem.case.folder import SUMMARY, checksums, earlier_results, holding, is_summary, replacing
from bemfem.case.run import RESULTS_FORMAT, Outcome, open_case, solve_case
from bemfem.case.schema import described
from bemfem.case.staleness import case_reference
from bemfem.case.summary import Summary
from bemfem.case.tables.base import analyses
from bemfem.formats.exports.plain import json_text, write_csv
from bemfem.views.painter import Painter

_STEM_BYTES = 200  # file systems allow 255 in a name


def run_case(case: str | PathLike[str], out: str | PathLike[str] | None = None) -> Summary:
    """Run a case directory, write its results to `out` or CASE/results, and return the summary."""
    inputs = open_case(case)
    folder = Path(out) if out else inputs.document.file.parent / "results"
    require_room(inputs, folder)
    with Painter() as painter:
        outcome = solve_case(inputs)
        summary = store(outcome, folder, painter)
    outcome.messages.repeat()
    return cast(Summary, summary)


def store(outcome: Outcome, folder: Path, painter: Painter) -> dict[str, Any]:
    """Whatever is said in writing the files joins the outcome's messages."""
    from bemfem.views.report import report_html

    charts = {key: result.charts() for key, result in outcome.results.items()}
    painter.begin([chart for group in charts.values() for chart in group])
    read = input_files(outcome.inputs, folder)
    with replacing(folder, read) as new:
        with collect() as messages:
            outcome.messages.repeat()
            fields = _write_files(outcome, new)
            renamed = make_way(new, folder, read)
        outcome.messages.notes, outcome.messages.warnings = messages.notes, messages.warnings
        summary = outcome.summary() | {
            "case": case_reference(outcome.inputs.document.file, folder),
            "fields": [with_files_renamed(entry, renamed) for entry in fields],
        }
        settings = [row for key, table in outcome.tables.items() for row in described(key, table)]
        html = report_html(summary, outcome.shown, charts, painter.finish(), settings)
        (new / renamed.get(REPORT, REPORT)).write_text(html, encoding="utf-8", errors="replace")
        written = checksums(new)
        summary |= {"files": [*written, SUMMARY], "checksums": written}
        (new / SUMMARY).write_text(json_text(summary) + "\n", encoding="utf-8")
    return summary


def _write_files(outcome: Outcome, new: Path) -> list[dict[str, Any]]:
    """Tables, fields and exports. Returns the summary's entries for the fields."""
    fields = []
    for key, result in outcome.results.items():
        for table in result.tables():
            write_csv(table, _unused(new, table.name, ".csv"))
        fields += write_fields(key, result.fields(), lambda *name: _unused(new / "vtk", *name))
        if key in analyses(outcome.inputs):
            analyses(outcome.inputs)[key].export(result, new)
    return fields


def results_folder(path: Path) -> Path:
    """Where the results are, given a case, its case.toml or the results folder itself.

    A case that was run with `--out .` has them beside it. If it has both, the later count.
    """
    if path.is_file() and path.name == SUMMARY:
        return path.parent
    if not (path.is_file() or (path / "case.toml").exists()):
        return path
    home = path.parent if path.is_file() else path
    beside, usual = home / SUMMARY, home / "results" / SUMMARY
    if earlier_results(home) and (
        not usual.exists() or usual.stat().st_mtime < beside.stat().st_mtime
    ):
        return home
    return usual.parent


def read_summary(path: str | PathLike[str]) -> Summary:
    """The stored summary.json of a case directory or a results folder."""
    folder = results_folder(Path(path))
    with holding(folder):
        return cast(Summary, _summary(folder))


def read_fields(path: str | PathLike[str]) -> list[HullField]:
    """The stored mode shapes and pressures of a case directory or a results folder."""
    return read_results(results_folder(Path(path)))[1]


def read_results(folder: Path) -> tuple[dict[str, Any], list[HullField]]:
    """The summary and the fields, both of one run."""
    with holding(folder):
        summary = _summary(folder)
        return summary, stored_fields(summary, folder)


def _summary(folder: Path) -> dict[str, Any]:
    file, remedy = folder / SUMMARY, "Run the case with `bemfem run`"
    try:
        summary = json.loads(file.read_text(encoding="utf-8"))
        newer = summary["format"] > RESULTS_FORMAT
    except OSError:
        raise InputError("there are no results", remedy, folder) from None
    except (ValueError, KeyError, TypeError):
        summary, newer = None, False
    if newer:
        problem = (
            f"it has format {summary['format']}, and this version reads up to {RESULTS_FORMAT}"
        )
        raise InputError(problem, "Upgrade bemfem", file)
    if not is_summary(summary):
        raise InputError("this is not a summary that bemfem wrote", remedy, file)
    return summary


def _unused(folder: Path, name: str, suffix: str) -> Path:
    """A safe file name from one that may hold a user's text."""
    folder.mkdir(exist_ok=True)
    stem = re.sub(r"[^\w.-]+", "-", name).strip(".-")[:100] or "result"
    stem = stem.encode()[:_STEM_BYTES].decode(errors="ignore")
    path, count = folder / f"{stem}{suffix}", 1
    while path.exists():
        count += 1
        path = folder / f"{stem}-{count}{suffix}"
    return path
