"""What the terminal and the report share: the order of conclusions, and tables cut to a page."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import get_args

from bemfem.base.result import Column, Conclusion, Result, Table, Tone

# A word beside each colour, for paper and for readers who cannot tell red from green.
BADGES: dict[Tone, str] = {"bad": "Problem", "unsure": "Unsure", "good": "Good", "plain": "Found"}
_AT_REST = ("hydrostatics", "overview", "section_properties")
_MOST_KEYS = 4


def conclusions(
    results: Mapping[str, Result], names: Sequence[str]
) -> list[tuple[str, Conclusion]]:
    """Each with its result's key: the bad first, then the doubtful, the good and the rest.

    What is said of the ship at rest comes last, and the verdict's advice is not repeated.
    `names` are the loading conditions.
    """
    found = [(key, said) for key, result in results.items() for said in result.conclusions()]
    found.sort(key=lambda one: (get_args(Tone).index(one[1].tone), one[0] in _AT_REST))
    earlier: set[str] = set()
    for index, (key, said) in enumerate(found):
        details = [text for text in said.details if text not in earlier]
        if len(conditions_of(results[key], names)) == 1 < len(names):
            details.append(f"This is for the condition {names[0]}.")
        found[index] = key, replace(said, details=details)
        earlier.update(said.details if key == "resonance" else ())
    return found


def conditions_of(result: Result, names: Sequence[str]) -> Sequence[str]:
    """Those of a case's loading conditions that a result is for."""
    return {"first": names[:1], "every": names, "none": []}[result.covers]


def in_parts(table: Table, room: int, width: Callable[[Column], int]) -> list[Table]:
    """Tables side by side that each fit the `room`. Each repeats the columns that name a row."""
    columns = list(table.columns)
    if sum(map(width, columns)) <= room:
        return [table]
    keys = _keys(table)
    while keys and 2 * sum(map(width, keys)) > room + room // 3:
        keys.pop()
    rest, spare = columns[len(keys) :], room - sum(map(width, keys))
    # The least room that takes no more parts makes them even.
    fewest = len(_packed(rest, spare, width))
    while spare > 1 and len(_packed(rest, spare - 1, width)) == fewest:
        spare -= 1
    return [replace(table, columns=keys + part) for part in _packed(rest, spare, width)]


def _keys(table: Table) -> list[Column]:
    """The fewest leading columns that tell the rows apart."""
    rows, columns = table.rows(), list(table.columns)
    counts = range(1, min(_MOST_KEYS, len(columns) - 1) + 1)
    count = next((n for n in counts if len({row[:n] for row in rows}) == len(rows)), len(counts))
    period = count < len(columns) - 1 and columns[count].name.lower() == "period"
    return columns[: count + period]


def _packed(columns: list[Column], room: int, width: Callable[[Column], int]) -> list[list[Column]]:
    parts: list[list[Column]] = [[]]
    used = 0
    for column in columns:
        if parts[-1] and used + width(column) > room:
            parts.append([])
            used = 0
        parts[-1].append(column)
        used += width(column)
    return parts
