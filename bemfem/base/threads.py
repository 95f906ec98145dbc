"""Threads for compiled kernels that release the interpreter's lock."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from functools import lru_cache
from typing import Any, TypeVar

Item = TypeVar("Item")
Value = TypeVar("Value")

_limit: ContextVar[int | None] = ContextVar("threads", default=None)


def thread_count() -> int:
    """The limit in force, else OMP_NUM_THREADS, else the cores that this process may use."""
    if limit := _limit.get():
        return limit
    setting = os.environ.get("OMP_NUM_THREADS", "")
    if setting.isdigit() and int(setting) > 0:
        return int(setting)
    return core_count()


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def limited_threads(count: int) -> Iterator[None]:
    """Hold our kernels to `count` threads. The linear algebra library has its own limit."""
    token = _limit.set(count)
    try:
        yield
    finally:
        _limit.reset(token)


def limit_linear_algebra(count: int) -> AbstractContextManager[Any]:
    """Hold BLAS to `count` threads in the whole process, until the returned context is left."""
    import scipy.linalg  # noqa: F401  (its BLAS must be loaded to be limited)
    from threadpoolctl import threadpool_limits

    return threadpool_limits(count)


def one_blas_thread() -> AbstractContextManager[Any]:
    """Keep BLAS's threads from competing with ours, or with each other over small matrices."""
    if thread_count() == 1:
        return nullcontext()
    return _libraries(len(sys.modules)).limit(limits=1, user_api="blas")


@lru_cache(maxsize=1)
def _libraries(modules: int) -> Any:
    """The search for them is slow, so it is repeated only when more has been imported."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def in_parallel(function: Callable[[Item], Value], items: Iterable[Item]) -> list[Value]:
    """`map` on threads. Calls nested in `function` run on one thread each."""
    items = list(items)
    count = min(thread_count(), len(items))
    if count <= 1:
        return [function(item) for item in items]
    pool = ThreadPoolExecutor(count, initializer=_limit.set, initargs=(1,))
    try:
        return list(pool.map(function, items))
    finally:
        pool.shutdown(cancel_futures=True)
