"""The layout of summary.json."""

from typing import Any, TypedDict

Entry = dict[str, Any]  # nested numbers and text, whose keys docs/reference.md lists


class Summary(TypedDict):
    """The stored results of a case. An analysis has its entry only if the case asks for it."""

    format: int
    version: str
    title: str
    warnings: list[str]
    notes: list[str]
    settings: dict[str, Entry]
    inputs: dict[str, str]
    case: str
    fields: list[Entry]
    files: list[str]
    checksums: dict[str, str]

    hydrostatics: Entry
    conditions: Entry
    section_properties: Entry
    modes: Entry
    structure: Entry
    resonance: Entry
    response: Entry
    sensitivity: Entry
    j_factors: Entry
    estimates: Entry
    section: Entry
    radiation: Entry
    seakeeping: Entry
    comparison: Entry
    collision: Entry
    springing: Entry
    seaway: Entry
    whipping: Entry
    sweep: Entry
