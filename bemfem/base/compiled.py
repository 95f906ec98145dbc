"""The one door to numba, which is not loaded until a kernel is called."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_lock = threading.RLock()


def kernel(function: Function) -> Function:
    """Compile on first use, keep the code on disk, and run without the interpreter's lock."""
    return cast(Function, _Deferred(function, is_part=False))


def inline(function: Function) -> Function:
    """Compile a small function into the kernels that call it."""
    return cast(Function, _Deferred(function, is_part=True))


class _Deferred:
    """Stands for numba's dispatcher, both to Python and inside other kernels."""

    def __init__(self, function: Callable[..., Any], is_part: bool) -> None:
        self._function, self._is_part = function, is_part
        self._made: Any = None
        self.__doc__ = function.__doc__

    def _dispatcher(self) -> Any:
        if self._made is None:
            with _lock:
                from bemfem.base import compiler

                make = compiler.part if self._is_part else compiler.cached
                self._made = self._made or make(self._function)
        return self._made

    def __call__(self, *arguments: Any) -> Any:
        return (self._function if self._is_part else self._dispatcher())(*arguments)

    @property
    def _numba_type_(self) -> Any:
        return self._dispatcher()._numba_type_

    @property
    def stats(self) -> Any:
        return self._dispatcher().stats
