"""What every analysis returns: numbers to store, and tables and charts to show.

Tables and charts are plain data, so the terminal, the CSV files and the report serve a new
analysis without knowing of it. Give them in SI units, as the CSV files hold them: a reader is shown
tonnes, knots, MN m and periods (see `base.figures`).
"""

import math
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from html import escape
from typing import Any, ClassVar, Literal

from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.fields import HullField as HullField, ModelField as ModelField
from bemfem.base.figures import figures, measure

Tone = Literal["bad", "unsure", "good", "plain"]


@dataclass(frozen=True)
class Conclusion:
    """What a result means, in a `headline` sentence and those that bear it out.

    It is "good" or "bad" only when judged against a limit, and "unsure" when the model cannot
    tell. A finding that passes no judgement is "plain". A headline is stressed up to any colon.
    """

    tone: Tone
    headline: str
    details: Sequence[str] = ()

    def __str__(self) -> str:
        return " ".join([self.headline, *self.details])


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
        numbers = iter(figures([v for v in self.values if _is_number(v)], self.format))
        return [
            next(numbers) if _is_number(value) else value if isinstance(value, str) else ""
            for value in self.values
        ]

    def for_reader(self) -> list["Column"]:
        """Itself in the unit that suits its size, and the period beside a wave's frequency."""
        sizes = [abs(v) for v in self.values if _is_number(v) and math.isfinite(v)]
        size, unit = measure(self.name, self.unit, max(sizes, default=0.0))
        if unit != self.unit:
            values = [v / size if _is_number(v) else v for v in self.values]
            style = self.format if self.format.endswith("g") else ".4g"
            return [Column(self.name, unit, values, ".3g" if unit == "kn" else style)]
        if (self.name.lower(), unit) == ("omega", "rad/s"):
            periods = [math.tau / v if v and 0 < v < math.inf else None for v in self.values]
            return [
                self,
                Column("Period" if self.name.istitle() else "period", "s", periods, ".3g"),
            ]
        return [self]


def _is_number(value: Any) -> bool:
    return not (isinstance(value, str) or is_blank(value))


def is_blank(value: Any) -> bool:
    return value is None or value != value


def in_row_units(columns: Sequence[Column], label: str, scaled: Sequence[str]) -> list[Column]:
    """For a reader, where each row's `label` ends with the [unit] of its `scaled` columns."""
    values = {c.name: list(c.values) for c in columns if c.name in (label, *scaled)}
    numbers = [row for name, row in values.items() if name != label]
    for row, text in enumerate(values[label]):
        name, bracket, unit = text.removesuffix("]").rpartition("[")
        own = [column for column in numbers if _is_number(column[row])]
        size, unit = measure("", unit, max((abs(column[row]) for column in own), default=0.0))
        if bracket:
            values[label][row] = f"{name}[{unit}]"
            for column in own:
                column[row] /= size
    return [replace(column, values=values.get(column.name, column.values)) for column in columns]


@dataclass(frozen=True)
class Table:
    """Stored as `<name>.csv`. One marked `headline` is also printed and shown in full.

    `marks` has a tone for each row, or is empty. A row's words must say why it is marked.
    `shown` is what a reader sees in place of the `columns` of the CSV file. One that is
    `unfolded` stands in full in the report, but is not printed in the terminal. `condition` names
    its own, in a result that covers several.
    """

    name: str
    title: str
    columns: Sequence[Column]
    headline: bool = False
    caption: str = ""
    marks: Sequence[Tone] = ()
    shown: Sequence[Column] = ()
    unfolded: bool = False
    condition: str = ""

    def for_reader(self) -> "Table":
        columns = [new for column in self.shown or self.columns for new in column.for_reader()]
        return replace(self, columns=columns, shown=())

    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.texts() for column in self.columns), strict=True))

    def __repr__(self) -> str:
        columns = self.for_reader().columns
        cells = [[c.name, f"[{c.unit}]" * bool(c.unit), *c.texts()] for c in columns]
        padded = [
            [(str.ljust if c.is_text else str.rjust)(cell, max(map(len, texts))) for cell in texts]
            for c, texts in zip(columns, cells, strict=True)
        ]
        lines = ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]
        return "\n".join(filter(None, [self.title, *lines, textwrap.fill(self.caption, 80)]))

    def _repr_html_(self) -> str:
        def row(tag: str, cells: Sequence[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        read = self.for_reader()
        rows = [row("th", [c.heading for c in read.columns]), *(row("td", r) for r in read.rows())]
        title, caption = escape(self.title), escape(self.caption)
        return f"<h4>{title}</h4><table>{''.join(rows)}</table><p>{caption}</p>"


@dataclass(frozen=True)
class Curve:
    """Curves with the same `colour` number share a colour; by default each has its own.

    A `tone` colours it in place of that, and a `tag` is written at its last point.
    """

    label: str
    x: ArrayLike
    y: ArrayLike
    style: Literal["line", "dashed", "points", "area", "bar"] = "line"
    colour: int | None = None
    tone: Tone | None = None
    tag: str = ""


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
    y_range: tuple[float, float] | None = None


@dataclass(frozen=True)
class Chart:
    """A figure of one or more plots, in as many `columns` as suit their number unless it says."""

    name: str
    title: str
    plots: Sequence[Plot]
    caption: str = ""
    columns: int = 0


def _once(method: Callable[[object], list[object]]) -> Callable[[object], list[object]]:
    @wraps(method)
    def kept(self: object) -> list[object]:
        if (key := method.__qualname__) not in vars(self):
            vars(self)[key] = method(self)
        return list(vars(self)[key])

    return kept


class Result(ABC):
    """The outcome of one analysis. A terminal or a notebook shows its headline tables.

    It `covers` the first of a case's loading conditions, or every one, or it needs none.
    """

    covers: ClassVar[Literal["first", "every", "none"]] = "first"

    def __init_subclass__(cls) -> None:
        """Tables and charts are made once, however many ask. No dataclass replaces the repr."""
        for name in {"tables", "charts"} & vars(cls).keys():
            setattr(cls, name, _once(vars(cls)[name]))
        cls.__repr__ = Result.__repr__  # type: ignore[method-assign]

    def __repr__(self) -> str:
        tables = [repr(table) for table in self.tables() if table.headline]
        return "\n\n".join(tables + [textwrap.fill(str(said), 80) for said in self.conclusions()])

    def _repr_html_(self) -> str:
        tables = [table._repr_html_() for table in self.tables() if table.headline]
        return "".join(tables + [f"<p>{escape(str(said))}</p>" for said in self.conclusions()])

    @property
    def status(self) -> int:
        """The exit status that it calls for: not 0 if parts of it failed."""
        return 0

    @abstractmethod
    def summary(self) -> dict[str, Any]:
        """Its entry in summary.json. Arrays and infinities are converted when it is stored."""

    @abstractmethod
    def tables(self) -> list[Table]: ...

    def conclusions(self) -> list[Conclusion]:
        """What the report opens with, and the terminal ends with."""
        return []

    def charts(self) -> list[Chart]:
        return []

    def fields(self) -> list[HullField]:
        """States of the hull, for VTK files and the viewer."""
        return []
