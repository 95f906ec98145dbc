"""Long work, in a form that a caller can watch, keep and spread over machines.

The numerical layers hand their work to `each` and `shared`. These simply do it, unless a caller
has installed another `Runner` with `using`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

Inputs = TypeVar("Inputs")
Item = TypeVar("Item")
Value = TypeVar("Value")


class Runner:
    """Does the work here and now, in silence."""

    def track(self, items: Iterable[Item], total: int, description: str) -> Iterable[Item]:
        return items

    def announce(self, text: str) -> None:
        """Explain a wait."""

    def each(
        self,
        solve: Callable[[Inputs, Sequence[Item]], Iterable[Value]],
        inputs: Inputs,
        items: Sequence[Item],
        description: str,
    ) -> list[Value]:
        return list(self.track(solve(inputs, items), len(items), description))

    def shared(self, function: Callable[..., Value], *arguments: Any) -> Value:
        return function(*arguments)

    def kept(self, function: Callable[..., Value], *arguments: Any) -> Value:
        return function(*arguments)

    def ahead(self, function: Callable[..., Any], calls: Sequence[tuple[Any, ...]]) -> None:
        """These calls of `kept` will follow."""


_runner: ContextVar[Runner] = ContextVar("runner", default=Runner())  # noqa: B039


@contextmanager
def using(runner: Runner) -> Iterator[None]:
    token = _runner.set(runner)
    try:
        yield
    finally:
        _runner.reset(token)


def track(items: Sequence[Item], description: str) -> Iterable[Item]:
    """Iterate, showing progress."""
    return _runner.get().track(items, len(items), description)


def announce(text: str) -> None:
    _runner.get().announce(text)


def each(
    solve: Callable[[Inputs, Sequence[Item]], Iterable[Value]],
    inputs: Inputs,
    items: Sequence[Item],
    description: str,
) -> list[Value]:
    """One value an item, such as a frequency, from a module-level generator.

    `solve(inputs, items)` may be given any subset of the items, in any process. A value must
    depend, to the solver's tolerance, on `inputs` and its own item alone.
    """
    return _runner.get().each(solve, inputs, items, description)


def shared(function: Callable[..., Value], *arguments: Any) -> Value:
    """Call a pure module-level function whose value may serve other variants of a case."""
    return _runner.get().shared(function, *arguments)


def kept(function: Callable[..., Value], *arguments: Any) -> Value:
    """Call a pure module-level function whose value may serve later runs. It is pickled.

    `shared(kept, function, ...)` does both.
    """
    return _runner.get().kept(function, *arguments)


def ahead(function: Callable[..., Any], calls: Sequence[tuple[Any, ...]]) -> None:
    """Say that `kept(function, *call)` will be wanted for each call, so that it can be begun."""
    _runner.get().ahead(function, calls)
