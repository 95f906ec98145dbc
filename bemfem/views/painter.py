"""Charts drawn in a child process, which loads matplotlib while the case is being solved."""

from collections.abc import Sequence

from bemfem.base.child import Child, ChildError
from bemfem.base.result import Chart
from bemfem.base.threads import thread_count


class Painter(Child):
    def __init__(self) -> None:
        super().__init__("bemfem.views.easel", "paint")
        self._charts: Sequence[Chart] = ()

    def begin(self, charts: Sequence[Chart]) -> None:  # type: ignore[override]
        self._charts = charts
        super().begin(charts, thread_count())

    def finish(self) -> list[str | ChildError]:
        """An SVG picture a chart. A failure costs the pictures, and never the numbers."""
        try:
            return super().finish()
        except ChildError as error:
            return [error] * len(self._charts)
