"""One process at a time in a folder, by a lock that the system lifts when its holder dies.

The lock's file is there only while it is held, so that a folder of results holds nothing else.
"""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from bemfem.base.work import announce

LOCK = ".bemfem-lock"
_PAUSE = 0.05  # seconds between tries


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait for the folder. One that is absent or read-only, or has no locks, is used unlocked."""
    path = folder / LOCK
    while (handle := _opened(path)) is not None:
        try:
            while _is_held(handle):
                announce(f"Waiting for another run, which is using {folder}.")
                time.sleep(_PAUSE)
            if _is_at(handle, path):  # else its last holder removed it, and there is a new one
                break
        except BaseException:
            os.close(handle)
            raise
        os.close(handle)
    try:
        yield
    finally:
        if handle is not None:
            _release(handle, path)


def _opened(path: Path) -> int | None:
    for flags in (os.O_RDWR | os.O_CREAT, os.O_RDONLY):  # another user's file may be read-only
        with suppress(OSError):
            return os.open(path, flags, 0o666)
    return None


def _is_held(handle: int) -> bool:
    """Take the lock, unless another has it."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(handle, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno in (errno.EAGAIN, errno.EACCES)
    return False


def _is_at(handle: int, path: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(handle), path.stat())
    except FileNotFoundError:
        return False


def _release(handle: int, path: Path) -> None:
    """Windows removes no open file, so there it is left to whoever has it open last."""
    if sys.platform == "win32":
        os.close(handle)
    with suppress(OSError):
        path.unlink()
    if sys.platform != "win32":
        os.close(handle)
