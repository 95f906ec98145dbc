"""Progress of long work, on standard error."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import Any

from bemfem.case.cache import KeepingRunner
from bemfem.cli.terminal import say

_LOG_INTERVAL = 10.0  # seconds between lines, where there is no terminal for a bar


class WatchedRunner(KeepingRunner):
    def __init__(self) -> None:
        super().__init__()
        self.may_fork = True  # the process is ours
        self._said: set[str] = set()
        self._bars: Any = None

    def announce(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            say(text)

    def track(self, items: Iterable[Any], total: int, description: str) -> Iterator[Any]:
        show = self._with_bar if sys.stderr.isatty() else self._with_lines
        return show(items, total, description)

    def _with_lines(self, items: Iterable[Any], total: int, description: str) -> Iterator[Any]:
        last = time.monotonic()
        for count, item in enumerate(items, start=1):
            yield item
            if time.monotonic() - last > _LOG_INTERVAL:
                last = time.monotonic()
                say(f"{description}: {count} of {total}")

    def _with_bar(self, items: Iterable[Any], total: int, description: str) -> Iterator[Any]:
        from rich import progress
        from rich.console import Console

        if self._bars is None:
            self._bars = progress.Progress(
                progress.TextColumn("{task.description}", markup=False),
                progress.BarColumn(),
                progress.MofNCompleteColumn(),
                progress.TimeElapsedColumn(),
                console=Console(stderr=True),
                transient=True,
                redirect_stdout=False,
            )
        bars = self._bars
        task = bars.add_task(description, total=total)
        bars.start()
        try:
            for item in items:
                yield item
                bars.advance(task)
        finally:
            bars.remove_task(task)
            if not bars.tasks:
                bars.stop()
