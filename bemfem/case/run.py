"""Running a case."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

from bemfem import __version__
from bemfem.base.errors import InputError
from bemfem.base.inputs import (
    Settings,
)
from bemfem.base.messages import Messages, collect
from bemfem.base.result import Result
from bemfem.case.document import Document, read_document
from bemfem.case.inputs import Inputs, file_hash
from bemfem.case.overview import with_overview
from bemfem.case.schema import PLAIN_KEYS, table_class, table_names
from bemfem.case.tables.base import AnalysisTable, analyses
from bemfem.formats.exports.plain import plain

RESULTS_FORMAT = 1
RESULTS = {
    "format": "The number of this layout.",
    "version": "Of bemfem.",
    "title": "The case's title, or else its directory's name.",
    "warnings": "Each doubt about a result, with its remedy.",
    "notes": "What was done to the inputs unasked, such as repairs.",
    "settings": "Every table of the case, with its defaults filled in.",
    "inputs": "The SHA-256 of each file read.",
    "case": "The path of the case file, from the folder of the results.",
    "fields": "For each VTK file: its analysis, label, method or frequency, and nodes.",
    "files": "Every file of these results.",
    "checksums": "Of each of those files, by which a later run knows any that was changed.",
}


@dataclass(frozen=True)
class Outcome:
    """The results of a case, by the names of its tables, and what was said on the way."""

    inputs: Inputs
    results: Mapping[str, Result]
    messages: Messages

    @property
    def title(self) -> str:
        return self.inputs.document.title

    @property
    def tables(self) -> dict[str, Settings]:
        return {"water": self.inputs.settings("water")} | self.inputs.tables

    @cached_property
    def shown(self) -> dict[str, Result]:
        """What the terminal and the report show."""
        return with_overview(self.inputs, self.results)

    def summary(self) -> dict[str, Any]:
        return plain(
            {
                "format": RESULTS_FORMAT,
                "version": __version__,
                "title": self.title,
                "warnings": self.messages.warnings,
                "notes": self.messages.notes,
                **{key: result.summary() for key, result in self.results.items()},
                "settings": {
                    k: table.model_dump(by_alias=True) for k, table in self.tables.items()
                },
                "inputs": self.inputs.hashes,
            }
        )


def open_case(case: str | PathLike[str], only: Sequence[str] = ()) -> Inputs:
    """Read and check case.toml. `only` names the analyses to run in place of the case's own."""
    document = read_document(Path(case))
    if only:
        kept = {
            k: v for k, v in document.values.items() if k == "conditions" or not _is_analysis(k)
        }
        asked = {key: document.values.get(key, {}) for key in only}
        document = Document(document.file, kept | asked, document.lines)
    inputs = Inputs(document)
    inputs.hashes[document.file.name] = file_hash(document.file)
    return inputs


def check_inputs(inputs: Inputs) -> None:
    """Raise InputError for whatever can be found wrong without solving."""
    if not analyses(inputs) and "hull" not in inputs.tables:
        raise InputError(
            "the case has no hull and asks for no analysis",
            "Add tables such as [hull], [girder] and [modes]; `bemfem new` writes an example",
            inputs.document.file,
        )
    for key, table in inputs.tables.items():
        with inputs.document.blaming(key):
            if isinstance(table, AnalysisTable):
                table.check(inputs)
            elif key == "hull" and "structure" in inputs.tables:
                inputs.hull  # noqa: B018  (at the model's waterline)
            else:
                inputs.built(key)


def solve_case(inputs: Inputs) -> Outcome:
    """Hydrostatics, if there is a hull, and every analysis that has a table."""
    with collect(), suppress(InputError):
        for table in analyses(inputs).values():
            table.prepare(inputs)
    with collect() as messages:
        check_inputs(inputs)
        results = {"hydrostatics": inputs.hydrostatics()} if inputs.has_hull else {}
        results |= {key: inputs.result(key) for key in analyses(inputs)}
    return Outcome(inputs, results, messages)


def _is_analysis(key: str) -> bool:
    known = key not in PLAIN_KEYS and key in table_names()
    return known and issubclass(table_class(key), AnalysisTable)
