"""What every analysis returns: numbers to store, and tables and charts to show.

Tables and charts are plain data, so the terminal, the CSV files and the report serve a new
analysis without knowing of it.
"""

import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import wraps
from html import escape
from typing import Any, Literal

from numpy.typing import ArrayLike

from bemfem.base.arrays import Array


@dataclass(frozen=True)
class Column:
    """Numbers or text. None and NaN are shown as blanks."""

    name: str
    unit: str
    values: Sequence[Any] | Array
    format: str = ".4g"

    @property
    def heading(self) -> str:
        return f"{self.name} [{self.unit}]" if self.unit else self.name

    @property
    def is_text(self) -> bool:
        return len(self.values) > 0 and isinstance(self.values[0], str)

    def texts(self) -> list[str]:
        """The values as a reader is shown them."""
        return [
            value if isinstance(value, str) else "" if is_blank(value) else f"{value:{self.format}}"
            for value in self.values
        ]


def is_blank(value: Any) -> bool:
    return value is None or value != value


@dataclass(frozen=True)
class Table:
    """Stored as `<name>.csv`. One marked `headline` is also printed and shown in full."""

    name: str
    title: str
    columns: Sequence[Column]
    headline: bool = False
    caption: str = ""

    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.texts() for column in self.columns), strict=True))

    def __repr__(self) -> str:
        cells = [[c.name, f"[{c.unit}]" * bool(c.unit), *c.texts()] for c in self.columns]
        padded = [
            [(str.ljust if c.is_text else str.rjust)(cell, max(map(len, texts))) for cell in texts]
            for c, texts in zip(self.columns, cells, strict=True)
        ]
        lines = ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]
        return "\n".join(filter(None, [self.title, *lines, textwrap.fill(self.caption, 80)]))

    def _repr_html_(self) -> str:
        def row(tag: str, cells: Sequence[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        rows = [row("th", [c.heading for c in self.columns]), *(row("td", r) for r in self.rows())]
        title, caption = escape(self.title), escape(self.caption)
        return f"<h4>{title}</h4><table>{''.join(rows)}</table><p>{caption}</p>"


@dataclass(frozen=True)
class Curve:
    """Curves with the same `colour` number share a colour; by default each has its own."""

    label: str
    x: ArrayLike
    y: ArrayLike
    style: Literal["line", "dashed", "points", "area"] = "line"
    colour: int | None = None


@dataclass(frozen=True)
class Plot:
    """One pair of axes. Labels carry their units; `bands` shades named ranges of x."""

    title: str
    x_label: str
    y_label: str
    curves: Sequence[Curve]
    log_x: bool = False
    log_y: bool = False
    equal_axes: bool = False
    bands: Sequence[tuple[str, float, float]] = ()


@dataclass(frozen=True)
class Chart:
    """A figure of one or more plots."""

    name: str
    title: str
    plots: Sequence[Plot]


@dataclass(frozen=True, eq=False)
class ModelField:
    """A whole finite-element model in one state: `faces` of four vertices, and `beams` of two."""

    vertices: Array
    faces: Array
    beams: Array
    displacement: Array


@dataclass(frozen=True, eq=False)
class HullField:
    """One state of the whole wetted surface, in water axes, such as a mode of vibration.

    `group` is what a viewer steps between apart from `label`: a method, or a frequency.
    `displacement` is (vertices, 3), `pressure` is in Pa at each face and may be complex, and
    `nodes` holds the x of the points that stand still. `model` is the whole structure in that
    state, where its plates are known.
    """

    name: str
    group: str
    label: str
    vertices: Array
    faces: Array
    displacement: Array
    pressure: Array | None = None
    nodes: Sequence[float] = ()
    details: Mapping[str, float] = field(default_factory=dict)
    model: ModelField | None = None


def _once(method: Callable[[object], list[object]]) -> Callable[[object], list[object]]:
    @wraps(method)
    def kept(self: object) -> list[object]:
        if (key := method.__qualname__) not in vars(self):
            vars(self)[key] = method(self)
        return list(vars(self)[key])

    return kept


class Result(ABC):
    """The outcome of one analysis. A terminal or a notebook shows its headline tables."""

    def __init_subclass__(cls) -> None:
        """Tables and charts are made once, however many ask. No dataclass replaces the repr."""
        for name in {"tables", "charts"} & vars(cls).keys():
            setattr(cls, name, _once(vars(cls)[name]))
        cls.__repr__ = Result.__repr__  # type: ignore[method-assign]

    def __repr__(self) -> str:
        return "\n\n".join(repr(table) for table in self.tables() if table.headline)

    def _repr_html_(self) -> str:
        return "".join(table._repr_html_() for table in self.tables() if table.headline)

    @property
    def status(self) -> int:
        """The exit status that it calls for: not 0 if parts of it failed."""
        return 0

    @abstractmethod
    def summary(self) -> dict[str, Any]:
        """Its entry in summary.json. Arrays and infinities are converted when it is stored."""

    @abstractmethod
    def tables(self) -> list[Table]: ...

    def charts(self) -> list[Chart]:
        return []

    def fields(self) -> list[HullField]:
        """States of the hull, for VTK files and the viewer."""
        return []
