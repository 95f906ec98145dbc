"""The memory that this process can still take, under every limit that binds it."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from bemfem.base.errors import BemfemError
from bemfem.base.threads import thread_count

_SIGNS = ("failed to map segment", "cannot map zero-fill", "can't start new thread", "bad_alloc")
# Bytes of address space: to load numpy and scipy at all; the limit that affords one more thread,
# whose stack, heap and buffers take a quarter of this; and what BLAS takes at its first call.
_TO_START = {"ulimit -v": 350_000_000, "ulimit -d": 200_000_000}
_A_THREAD = 600_000_000
_BUFFERS = 70_000_000
_OWN = Path("/proc/self")
# By the type of a control group's file system: its limit, its use, and its statistics of files
# that are only cached, which give way when memory is wanted.
_GROUP_FILES = {
    "cgroup2": ("memory.max", "memory.current", ("inactive_file", "active_file")),
    "cgroup": (
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        ("total_inactive_file", "total_active_file"),
    ),
}


def free_memory() -> tuple[int, str]:
    """Bytes, and the limit that sets them in words: none, if it is the machine's own memory."""
    import psutil

    found = [(int(psutil.virtual_memory().available), "")]
    found += [(free, "the container's or job's limit") for free in _free_in_groups()]
    found += _free_under_ulimit()
    free, limit = min(found)
    return max(free, 0), limit


def process_limits() -> dict[str, int]:
    """Bytes, by the shell command that sets each limit. Only Linux enforces them."""
    if sys.platform != "linux":
        return {}
    import resource

    kinds = {"ulimit -v": resource.RLIMIT_AS, "ulimit -d": resource.RLIMIT_DATA}
    limits = {name: resource.getrlimit(kind)[0] for name, kind in kinds.items()}
    return {name: size for name, size in limits.items() if size != resource.RLIM_INFINITY}


def is_out_of_memory(error: BaseException | None) -> bool:
    """Under `ulimit`, a library that cannot be loaded or a thread that cannot start means this."""
    while error is not None and not isinstance(error, BemfemError):
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
            return True
        if process_limits() and any(sign in str(error) for sign in _SIGNS):
            return True
        error = error.__cause__ or error.__context__
    return False


def fit_to_ulimit() -> None:
    """Call before numpy loads: OpenBLAS may try for ever to get the buffers for its threads."""
    for name, size in process_limits().items():
        if size < _TO_START[name]:
            raise MemoryError
        if (threads := max(1, size // _A_THREAD)) < thread_count():
            os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = str(threads)


def _free_under_ulimit() -> Iterator[tuple[int, str]]:
    import psutil

    for name, size in process_limits().items():
        used = psutil.Process().memory_info()
        yield size - (used.vms if name == "ulimit -v" else used.data) - _BUFFERS, f"`{name}`"


def _free_in_groups() -> Iterator[int]:
    for kind, group in _control_groups():
        limit, usage, cached = _GROUP_FILES[kind]
        with suppress(OSError, ValueError):  # this group has no limit, or "max"
            free = int((group / limit).read_text()) - int((group / usage).read_text())
            with suppress(OSError):
                rows = (line.split() for line in (group / "memory.stat").read_text().splitlines())
                free += sum(int(size) for name, size in rows if name in cached)
            yield free


def _control_groups() -> Iterator[tuple[str, Path]]:
    """The folders of this process's groups, and of those above: Slurm limits a job, not a step."""
    with suppress(OSError, ValueError):
        paths = {}
        for line in (_OWN / "cgroup").read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or "memory" in controllers.split(","):
                paths["cgroup" if controllers else "cgroup2"] = Path(path)
        for line in (_OWN / "mountinfo").read_text(errors="replace").splitlines():
            mount, _, system = line.partition(" - ")
            if (kind := system.partition(" ")[0]) in paths:
                # A container may be shown only its own part of the tree.
                root, folder = mount.split()[3:5]
                inside = paths[kind].is_relative_to(root)
                own = paths[kind].relative_to(root) if inside else Path()
                yield from ((kind, folder / part) for part in (own, *own.parents))
