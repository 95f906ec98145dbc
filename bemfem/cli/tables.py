"""Tables and conclusions in the terminal, within its width or else 80 columns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.table import Table as Grid
from rich.text import Text

from bemfem.base.result import Column, Result, Table, Tone
from bemfem.cli.terminal import printable
from bemfem.views.reading import BADGES, conclusions, conditions_of, in_parts

_GAP = 2
_NARROWEST, _WIDEST_WORD = 14, 28  # of a column of words
_STYLES: dict[Tone, str] = {"bad": "bold red", "unsure": "yellow", "good": "green", "plain": ""}


def show_results(results: Mapping[str, Result], conditions: Sequence[str]) -> None:
    """The conclusions come last, where a terminal leaves them in sight."""
    for result in results.values():
        for table in result.tables():
            if table.headline:
                show_table(table, conditions_of(result, conditions))
    if found := conclusions(results, conditions):
        grid = Grid.grid(padding=(0, _GAP))
        grid.add_column(no_wrap=True, min_width=max(map(len, BADGES.values())))
        grid.add_column(overflow="fold")
        for _, said in found:
            words = Text(printable("\n".join([said.headline, *said.details])))
            words.stylize("bold", 0, len(said.headline.partition(": ")[0]))
            grid.add_row(Text(BADGES[said.tone].upper(), _STYLES[said.tone]), words)
        _print(Text("Conclusions", "bold"), grid)


def show_table(table: Table, conditions: Sequence[str] = ()) -> None:
    """No number is ever cut to fit: words are wrapped, and then the table is shown in parts."""
    table, room = table.for_reader(), _console().width + _GAP
    title = table.title
    named = {"condition", *conditions} & {column.name for column in table.columns}
    if conditions and not named:
        title += f" ({table.condition or ', '.join(conditions)})"
    shown: list[RenderableType] = [Text(printable(title), "bold")]
    for part in in_parts(table, room, lambda column: _least(column) + _GAP):
        shown += [""] * (len(shown) > 1) + [_grid(part, _widths(part.columns, room))]
    _print(*shown, *[Text(printable(table.caption))] * bool(table.caption))


def _least(column: Column) -> int:
    """Its width with its heading and its words wrapped."""
    texts = column.texts()
    longest = max(map(cell_len, texts), default=0)
    words = [*column.name.split(), f"[{column.unit}]" * bool(column.unit)]
    if column.is_text:
        words += [word for text in texts for word in text.split()]
        longest = min(longest, _NARROWEST)
    return max(longest, min(max(map(cell_len, words)), _WIDEST_WORD))


def _widths(columns: Sequence[Column], room: int) -> list[int]:
    """Room is taken from whichever column has the fewest cells to wrap."""
    cells = [[cell_len(text) for text in column.texts()] for column in columns]
    least = [_least(column) for column in columns]
    names = [cell_len(column.name) for column in columns]
    widths = [
        min(max(low, name * (name <= _NARROWEST), *sizes), room)
        for low, name, sizes in zip(least, names, cells, strict=True)
    ]
    while sum(widths) + _GAP * len(widths) > room:
        loose = [k for k, width in enumerate(widths) if width > least[k]]
        if not loose:
            break
        widths[min(loose, key=lambda k: sum(size >= widths[k] for size in cells[k]))] -= 1
    return widths


def _grid(table: Table, widths: Sequence[int]) -> Grid:
    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column, width in zip(table.columns, widths, strict=True):
        heading = Text(printable(column.name + f"\n[{column.unit}]" * bool(column.unit)))
        side = "left" if column.is_text else "right"
        grid.add_column(heading, justify=side, width=width, overflow="fold")  # type: ignore[arg-type]
    for index, row in enumerate(table.rows()):
        style = _STYLES[table.marks[index]] if table.marks else ""
        grid.add_row(*(Text(printable(cell)) for cell in row), style=style)
    return grid


def _console() -> Console:
    """Output to a file or a pipe is 80 columns wide, whatever the window."""
    console = Console(highlight=False)
    console.width = max(console.width, 80) if console.is_terminal else 80
    return console


def _print(*parts: RenderableType) -> None:
    console = _console()
    for part in parts:
        console.print(part)
    console.print()
