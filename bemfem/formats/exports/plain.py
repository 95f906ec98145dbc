"""Results as strict JSON, CSV and Markdown."""

import csv
import json
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from bemfem.base.result import Table, is_blank

_UNFIT = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def plain(value: Any) -> Any:
    """Only what strict JSON holds: NaN becomes null, and infinity the text "inf" or "-inf"."""
    if isinstance(value, np.ndarray) and value.dtype.kind == "f" and np.isfinite(value).all():
        return value.tolist()
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


def json_text(value: Any, indent: str = "") -> str:
    """One key a line, and one line a list of numbers."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        items = (f"{inner}{json.dumps(k)}: {json_text(v, inner)}" for k, v in value.items())
        return "{\n" + ",\n".join(items) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        return "[\n" + ",\n".join(inner + json_text(v, inner) for v in value) + f"\n{indent}]"
    return json.dumps(value, allow_nan=False)


def write_csv(table: Table, path: Path) -> None:
    """ASCII if it can be; else UTF-8 with the byte-order mark by which spreadsheets know it."""
    columns = [
        column.values.tolist() if isinstance(column.values, np.ndarray) else column.values
        for column in table.columns
    ]
    rows = [[_cell(column.heading) for column in table.columns]]
    rows += [[_cell(value) for value in row] for row in zip(*columns, strict=True)]
    ascii_only = all(cell.isascii() for row in rows for cell in row)
    with path.open("w", newline="", encoding="ascii" if ascii_only else "utf-8-sig") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def one_line(text: str) -> str:
    """A user's text, with a space for each run of blanks, control codes and undecoded bytes."""
    return " ".join(_UNFIT.sub(" ", text).split())


def _cell(value: Any) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if isinstance(value, str):
        text = one_line(value).replace(";", ",")
        return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
    if is_blank(value):
        return ""
    return str(value).lower() if isinstance(value, bool | np.bool_) else f"{value:.9g}"


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |" for line in lines
    )
