"""The reference page, from the schema: `python -m bemfem.case.reference > docs/reference.md`."""

import inspect
import json
import math
import sys
import typing
from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import BaseModel

from bemfem.case.run import RESULTS
from bemfem.case.schema import (
    declaration,
    entry_table,
    keys_of,
    meaning,
    nested_tables,
    table_class,
    table_names,
)
from bemfem.case.tables.base import AnalysisTable
from bemfem.formats.exports.plain import markdown_table
from bemfem.loading import hydrostatics

_INTRODUCTION = """\
# Reference: case keys and results

Written from the schema by `python -m bemfem.case.reference > docs/reference.md`.

A case starts with `format = 1` and, if you like, `title = "..."`. Each analysis table present is
run. A bare number is in the unit stated for its key; any other unit goes with it in quotes, as in
`mass = "2300 t"`. Paths are relative to the case. A range `{ start = 0.2, stop = 2.0, count = 10 }`
may stand for a list of frequencies, speeds or headings.
"""
_KINDS = {float: "number", int: "whole number", str: "text", bool: "true or false"}


def reference_page() -> str:
    names = sorted(table_names(), key=lambda name: issubclass(table_class(name), AnalysisTable))
    parts = [_INTRODUCTION, " · ".join(f"[`{name}`](#{name})" for name in names) + "\n"]
    seen: dict[type, str] = {}
    for name in names:
        table = table_class(name)
        parts += _sections(f"[{name}]", name, table, seen)
        if issubclass(table, AnalysisTable):
            parts.append(_results({f"{name}.{key}": text for key, text in table.results.items()}))
    afloat = {f"hydrostatics.{key}": text for key, text in hydrostatics.RESULTS.items()}
    parts += ["## Every summary\n", _results(RESULTS | afloat)]
    return "\n".join(parts)


def _sections(title: str, path: str, table: type, seen: dict[type, str]) -> Iterator[str]:
    level = "###" if "." in path else "##"
    if table in seen:
        yield f"{level} `{title}`\n\nThe same keys as `{seen[table]}`.\n"
        return
    seen[table] = title
    yield f"{level} `{title}`\n\n{inspect.cleandoc(declaration(table).__doc__ or '')}\n"
    fields = keys_of(table)
    if fields:
        rows = [(f"`{k}`", _kind(f.annotation), _default(f), meaning(f)) for k, f in fields.items()]
        yield markdown_table(("Key", "Value", "Default", "Meaning"), rows) + "\n"
    for key, field in fields.items():
        for inner in nested_tables(field.annotation):
            many = "list of" in _kind(field.annotation)
            inner_title = f"[[{path}.{key}]]" if many else f"[{path}.{key}]"
            yield from _sections(inner_title, f"{path}.{key}", inner, seen)
    if entry := entry_table(table):
        yield from _sections(f"[{path}.<name>]", f"{path}.<name>", entry, seen)


def _results(results: dict[str, str]) -> str:
    rows = [(f"`{key}`", " ".join(text.split())) for key, text in results.items()]
    return markdown_table(("Key in `summary.json`", "Meaning"), rows) + "\n"


def _kind(annotation: Any) -> str:
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is typing.Annotated:
        return _kind(arguments[0])
    if origin is typing.Literal:
        return ", ".join(f"`{json.dumps(choice)}`" for choice in arguments)
    if origin is tuple and ... not in arguments:
        return f"{len(arguments)} numbers"
    if origin in (list, tuple, Sequence):
        inner = _kind(arguments[0])
        return f"list of {inner}" + "s" * inner.endswith(("number", "table"))
    if origin is not dict and arguments:
        return " or ".join(dict.fromkeys(_kind(a) for a in arguments if a is not type(None)))
    return _KINDS.get(annotation, "table")


def _default(field: Any) -> str:
    if field.is_required():
        return "required"
    value = field.get_default(call_default_factory=True)
    if value in (None, (), [], {}, "", math.nan) or isinstance(value, BaseModel):
        return ""
    return f"`{value:g}`" if isinstance(value, float) else f"`{json.dumps(value)}`"


if __name__ == "__main__":
    sys.stdout.buffer.write(reference_page().encode())
