"""Checking the tables of case.toml. The table [name] is the module `tables.name`."""

import ast
import copy
import dataclasses
import difflib
import importlib
import inspect
import pkgutil
import re
import sys
import typing
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise
from typing import Any

from pydantic import BaseModel, RootModel, ValidationError
from pydantic.fields import FieldInfo

from bemfem.base.errors import InputError
from bemfem.base.inputs import (
    Settings,
)
from bemfem.case import tables
from bemfem.case.document import Document

_UNKNOWN = ("extra_forbidden", "unexpected_keyword_argument")
PLAIN_KEYS = ("format", "title")
_UNIT = re.compile(
    r"(?:^|, | in |^In )((?:kg|m|Pa|N|s|rad|Hz|rpm|degrees)\b[^\s.,:;]*|m[²³⁴])[.,:;]"
)


@cache
def table_names() -> tuple[str, ...]:
    return tuple(m.name for m in pkgutil.iter_modules(tables.__path__) if m.name != "base")


def table_class(name: str) -> type[Settings]:
    return importlib.import_module(f"{tables.__name__}.{name}").TABLE


def parse_tables(document: Document) -> dict[str, Settings]:
    """Every table of the case, checked, in the order of the file."""
    parsed = {}
    for name, values in document.values.items():
        if name in PLAIN_KEYS:
            continue
        if name not in table_names():
            remedy = suggestion(name, (*PLAIN_KEYS, *table_names()))
            raise document.error(name, "unknown key", _home(name) or remedy)
        if not isinstance(values, dict):
            raise document.error(name, "this is a table", f"Write [{name}], with its keys below")
        parsed[name] = parse_table(document, name, values)
    return parsed


def parse_table(document: Document, name: str, values: dict[str, Any]) -> Settings:
    try:
        return table_class(name).model_validate(values)
    except ValidationError as error:
        # A misspelt key also shows as a missing one, and the misspelling is the better clue.
        first = min(error.errors(), key=lambda fault: fault["type"] not in _UNKNOWN)
        # A key that takes a number or a word fails once for each.
        words = [
            f", or {fault['ctx']['expected']}"
            for fault in error.errors()
            if fault["type"] == "literal_error" != first["type"]
            and (fault["loc"][:-1], fault["input"]) == (first["loc"][:-1], first["input"])
        ]
        fault = {**first, "msg": "".join([first["msg"], *words])}
        raise _explained(document, name, values, fault) from None


def suggestion(word: str, known: Iterable[str]) -> str:
    known = list(known)
    if near := difflib.get_close_matches(word.lower(), known, n=1, cutoff=0.6):
        return f"The nearest known one is `{near[0]}`"
    nearest = difflib.get_close_matches(word.lower(), known, n=1, cutoff=0)
    return f"The nearest known one is `{nearest[0]}`, of: {', '.join(known)}" if known else ""


def nested_tables(annotation: Any) -> Iterator[type]:
    """The tables that a key of this type can hold."""
    if isinstance(annotation, type) and _is_table(annotation):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from nested_tables(argument)


def declaration(table: Any) -> Any:
    """The class that declares a table's keys."""
    return table.model_fields["root"].annotation if issubclass(table, RootModel) else table


@cache
def keys_of(table: Any) -> dict[str, FieldInfo]:
    """The fields of a table, each described by the docstring under it."""
    table = declaration(table)
    if issubclass(table, BaseModel):
        fields = {name: copy.copy(field) for name, field in table.model_fields.items()}
    else:
        hints = typing.get_type_hints(table, include_extras=True)
        fields = {
            key.name: FieldInfo.from_annotated_attribute(hints[key.name], key)
            for key in dataclasses.fields(table)
        }
    for owner in reversed(table.__mro__):
        if owner.__module__.startswith("bemfem."):
            for name, text in _docstrings(owner.__module__)[owner.__name__].items():
                if name in fields:
                    fields[name].description = text
    return fields


@cache
def _docstrings(module: str) -> dict[str, dict[str, str]]:
    """Those under the attributes of each class in a module."""
    tree = ast.parse(inspect.getsource(sys.modules[module]))
    return {
        node.name: {
            ast.unparse(key.target): str(text.value.value)
            for key, text in pairwise(node.body)
            if isinstance(key, ast.AnnAssign)
            and isinstance(text, ast.Expr)
            and isinstance(text.value, ast.Constant)
        }
        for node in tree.body
        if isinstance(node, ast.ClassDef)
    }


def entry_table(table: type) -> type | None:
    """The kind of sub-table, in a table whose sub-tables the user names."""
    return getattr(table, "entry", None)


def meaning(field: Any) -> str:
    """The docstring under a key, on one line."""
    return " ".join((field.description or "").split()) if field else ""


def unit_of(key: str) -> str:
    """The unit that the reference gives for a dotted key, if any."""
    name, *parts = key.split(".")
    table: Any = table_class(name)
    field = None
    for part in parts:
        if table and not part.isdigit():
            field = keys_of(table).get(part)
            table = next(nested_tables(field.annotation), None) if field else entry_table(table)
    unit = _UNIT.search(meaning(field))
    return unit[1] if unit else ""


def described(key: str, value: Any, text: str = "") -> Iterator[tuple[str, str, str]]:
    """(dotted key, value, first sentence of its meaning) for everything that a table sets."""
    if isinstance(value, RootModel):
        yield from described(key, value.root)
    elif _is_table(type(value)):
        kind: type = type(value)
        fields = keys_of(kind)
        for name, item in value if isinstance(value, BaseModel) else vars(value).items():
            if name in fields or isinstance(value, BaseModel):  # not a cached property
                yield from described(f"{key}.{name}", item, meaning(fields.get(name)))
    elif isinstance(value, dict):
        for name, item in value.items():
            yield from described(f"{key}.{name}", item, text)
    elif isinstance(value, list | tuple) and any(_is_table(type(item)) for item in value):
        yield from described(key, dict(enumerate(value, start=1)), text)
    elif value not in (None, [], (), "") and value == value:
        yield key, _shown(value), text.partition(". ")[0].rstrip(".").replace("`", "")


def _is_table(kind: type) -> bool:
    return issubclass(kind, BaseModel) or hasattr(kind, "__pydantic_config__")


def _shown(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(_shown, value))
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def _home(key: str) -> str:
    """Where a key belongs, if it is known elsewhere."""
    if key in PLAIN_KEYS:
        return "It belongs at the top of the file, before any table"
    homes = [f"[{name}]" for name in table_names() if key in keys_of(table_class(name))]
    return f"It belongs in {' or '.join(homes)}" if homes else ""


def _explained(document: Document, name: str, values: Any, fault: dict[str, Any]) -> InputError:
    path, table = [name], table_class(name)
    owner: type = table
    for part in fault["loc"]:
        if isinstance(values, list) and isinstance(part, int) and part < len(values):
            path, values = [*path, str(part + 1)], values[part]
        elif isinstance(values, dict) and part in values:
            path, values = [*path, part], values[part]
            field = keys_of(owner).get(part)
            inner = next(nested_tables(field.annotation), None) if field else entry_table(owner)
            owner = inner or owner
    key, kind = ".".join(path), fault["type"]
    if kind in _UNKNOWN:
        near = suggestion(path[-1], keys_of(owner))
        return document.error(key, "unknown key", ". ".join(filter(None, (near, _home(path[-1])))))
    if kind == "missing" and isinstance(absent := fault["loc"][-1], str):
        remedy = f"Add it. {meaning(keys_of(owner).get(absent))}"
        return document.error(key, f"`{absent}` is missing", remedy.strip())
    if isinstance(cause := fault.get("ctx", {}).get("error"), InputError):
        return document.error(cause.place or key, cause.problem, cause.remedy)
    if kind == "value_error":
        return document.error(key, str(cause), "")
    wanted = (
        fault["msg"]
        .split(" or instance of")[0]
        .split(" or an instance of")[0]
        .replace("dictionary", "table")
    )
    for word in ("Input", "Tuple", "List"):
        wanted = wanted.replace(f"{word} should", "It should")
    wanted = wanted.replace("valid tuple", "list").replace(" after validation", "")
    if kind == "missing":
        wanted = "It needs more entries"
    return document.error(key, f"{str(values)[:60]!s} is not allowed here", wanted)
