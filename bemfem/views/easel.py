"""The painter's own process, which shares the charts out among copies of itself."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import matplotlib.backends.backend_svg  # noqa: F401  (loaded while the case is being solved)

from bemfem.base.ahead import Ahead, can_work_ahead
from bemfem.base.child import ChildError
from bemfem.base.result import Chart
from bemfem.views.plots import chart_svgs

_MOST_PROCESSES = 4


def paint(charts: Sequence[Chart], threads: int) -> list[str | ChildError]:
    shares = _shares(charts, min(threads, _MOST_PROCESSES) if can_work_ahead() else 1)
    jobs = [partial(chart_svgs, [charts[index] for index in share]) for share in shares]
    helpers = {}
    with suppress(OSError):  # no room for another process
        for number in range(1, len(jobs)):
            helpers[number] = Ahead({"charts": jobs[number]})
    pictures: dict[int, str | ChildError] = {}
    for number, share in enumerate(shares):
        drawn = helpers[number].take("charts") if number in helpers else None
        pictures.update(zip(share, drawn or jobs[number](), strict=True))
    for helper in helpers.values():
        helper.close()
    return [pictures[index] for index in range(len(charts))]


def _shares(charts: Sequence[Chart], count: int) -> list[list[int]]:
    """The charts' numbers, in groups with about as many plots each."""
    shares: list[list[int]] = [[] for _ in range(min(count, len(charts)))]
    for index in sorted(range(len(charts)), key=lambda index: -len(charts[index].plots)):
        min(shares, key=lambda share: sum(len(charts[i].plots) for i in share)).append(index)
    return shares
