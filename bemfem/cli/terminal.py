"""What the commands print: results on standard output, all else on standard error."""

from __future__ import annotations

import os
import sys
import traceback
from typing import TYPE_CHECKING

from bemfem.base.errors import BemfemError, InputError
from bemfem.base.memory import is_out_of_memory, process_limits
from bemfem.base.messages import Messages

if TYPE_CHECKING:
    from bemfem.base.result import Table


def _printable(text: str) -> str:
    """Users' text with no control characters."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)


def say(text: str) -> None:
    print(_printable(text), file=sys.stderr, flush=True)


def show_title(title: str) -> None:
    print(_printable(f"{title}\n{'=' * min(len(title), 80)}\n"))


def show_table(table: Table) -> None:
    """Units stand under the headings, and no number is ever cut to fit."""
    from rich import box
    from rich.console import Console
    from rich.table import Table as Grid
    from rich.text import Text

    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    needed = 0
    for column in table.columns:
        unit = f"\n[{column.unit}]" if column.unit else ""
        heading = _printable(column.name + unit)
        longest = max(map(len, [*column.texts(), *column.name.split(), unit.strip()]))
        width = max(min(longest, 60), min(len(column.name), 10))
        grid.add_column(Text(heading), justify="left" if column.is_text else "right", width=width)
        needed += width + 2
    for row in table.rows():
        grid.add_row(*(Text(_printable(cell)) for cell in row))
    console = Console(highlight=False)
    console.width = max(console.width, needed + 2)
    console.print(Text(_printable(table.title), style="bold"))
    console.print(grid)
    if table.caption:
        console.print(Text(_printable(table.caption)))
    console.print()


def show_messages(messages: Messages) -> None:
    for text in messages.notes:
        say(f"note: {text}")
    for text in messages.warnings:
        say(f"warning: {text}")


def report_failure(error: Exception) -> int:
    """Say what went wrong, and return the exit status."""
    if isinstance(error, BrokenPipeError):  # whoever read our output has stopped
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    elif is_out_of_memory(error):
        limits = [f"`{name}` is {size / 1e9:.2f} GB" for name, size in process_limits().items()]
        remedy = "raise the limit" if limits else "close other programs"
        under = f" ({' and '.join(limits)})" if limits else ""
        say(f"error: the memory ran out{under}. Lower hull.panels or --threads, or {remedy}.")
    elif isinstance(error, BemfemError | OSError):
        say(f"error: {error}")
    else:
        traceback.print_exception(error)
        say("error: this is a fault in bemfem. Please report it, with the case.")
    return 2 if isinstance(error, InputError) else 1
