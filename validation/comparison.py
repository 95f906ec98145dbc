"""What a comparison with a published or independent result returns."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bemfem.base.result import Chart, Table

ROOT = Path(__file__).resolve().parents[1]


class MissingDataError(Exception):
    """A comparison needs other people's files, and they are not here."""


def data(name: str) -> Path:
    """A file of other people's hulls and results: in BEMFEM_DATA, or else ../shared/data."""
    path = Path(os.environ.get("BEMFEM_DATA", ROOT.parent / "shared" / "data"), name)
    if not path.exists():
        raise MissingDataError(f"{name} is absent: set BEMFEM_DATA to the folder that holds it")
    return path


@dataclass(frozen=True)
class Check:
    """Holds when |value| ≤ tolerance. Both are in `unit`, such as "%".

    A miss that its page explains has the size that is `known`. It is shown as missed, and fails the
    run only if it grows past that.
    """

    name: str
    value: float
    tolerance: float
    unit: str = ""
    known: float = 0.0

    @property
    def holds(self) -> bool:
        return bool(abs(self.value) <= self.tolerance)

    @property
    def fails(self) -> bool:
        return not abs(self.value) <= max(self.tolerance, self.known)


@dataclass(frozen=True)
class Comparison:
    """`published` and `assumed` say where the inputs came from; `remarks` is Markdown."""

    title: str
    source: str
    published: str
    assumed: str
    checks: Sequence[Check]
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()
    remarks: str = ""
