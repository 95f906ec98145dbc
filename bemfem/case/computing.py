"""Choosing where work is done, on how many threads, and whether it is kept."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from bemfem.base.errors import InputError
from bemfem.base.threads import limit_linear_algebra, limited_threads
from bemfem.base.work import using
from bemfem.case.cache import KeepingRunner, default_folder


@contextmanager
def computing(
    *, cache: bool = True, scheduler: str | None = None, threads: int | None = None
) -> Iterator[None]:
    """Within this block, meshes, finished frequencies and variants are kept on disk and reused.

    `scheduler` is the address of a Dask cluster to do them on; `threads` limits local work.
    """
    with running(KeepingRunner(), cache, scheduler, threads):
        yield


@contextmanager
def running(
    runner: KeepingRunner, cache: bool, scheduler: str | None, threads: int | None
) -> Iterator[None]:
    runner.folder = default_folder() if cache else None
    if cache and runner.folder is None:
        runner.announce(
            "With no home folder, finished work is not kept. Set BEMFEM_CACHE to keep it."
        )
    with ExitStack() as stack:
        if threads is not None:
            if threads < 1:
                raise InputError(f"the number of threads is {threads}", "Give 1 or more")
            stack.enter_context(limit_linear_algebra(threads))
            stack.enter_context(limited_threads(threads))
        if scheduler:
            from bemfem.case.cluster import Cluster

            cluster = Cluster(scheduler)
            stack.callback(cluster.close)
            runner.compute = cluster.compute
        stack.callback(runner.close)
        stack.enter_context(using(runner))
        yield
