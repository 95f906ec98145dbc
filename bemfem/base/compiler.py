"""How numba compiles, caches and announces the kernels of `compiled`."""

import hashlib
import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numba
from numba.core import event, serialize
from numba.core.runtime import rtsys

from bemfem.base.work import announce

# Every fast-math licence but those that assume away NaN and infinity.
_OPTIONS = {
    "nogil": True,
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "fastmath": {"nsz", "arcp", "contract", "afn", "reassoc"},
}


def cached(function: Callable[..., Any]) -> Any:
    compiled = numba.njit(**_OPTIONS)(function)
    if _has_a_folder(function):
        with suppress(RuntimeError, AttributeError):  # no folder to write to, or numba is off
            compiled.enable_caching()
            compiled._cache._cache_file = _CheckedFiles(compiled._cache._cache_file)
            compiled._cache.load_overload = partial(_load, compiled._cache)
    return compiled


def part(function: Callable[..., Any]) -> Any:
    return numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


def _load(cache: Any, signature: Any, context: Any) -> Any:
    """numba's own first imports the whole compiler, which finished code does not need."""
    try:
        rtsys.initialize(context)
        return cache._load_overload(signature, context)
    except Exception:  # another version of numba may need it after all
        return type(cache).load_overload(cache, signature, context)


def _has_a_folder(function: Callable[..., Any]) -> bool:
    """With no home, numba's last resort is a folder called ~ wherever the user happens to be."""
    source = os.path.dirname(function.__code__.co_filename)
    named = any(os.environ.get(name) for name in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME"))
    return named or os.path.expanduser("~") != "~" or os.access(source, os.W_OK)


class _CheckedFiles:
    """A kernel's index and data files, in which anything damaged counts as absent.

    numba itself raises at an index that a crash left empty, and runs whatever code it reads.
    """

    def __init__(self, files: Any) -> None:
        self._files = files

    def flush(self) -> None:
        self._files.flush()

    def load(self, key: Any) -> Any:
        try:
            check, content = self._files.load(key)
            if check == hashlib.sha256(content).digest():
                # Two processes that compile at once can give one data file to two keys.
                own_key, code = pickle.loads(content)
                return code if own_key == key else None
        except Exception:  # absent, or a damaged pickle, which can raise anything
            pass
        return None

    def save(self, key: Any, code: Any) -> None:
        content = serialize.dumps((key, code))
        entry = hashlib.sha256(content).digest(), content
        with suppress(OSError):  # a full disk costs only the next run's wait
            try:
                self._files.save(key, entry)
            except Exception:  # saving reads the index too
                self._files.flush()
                self._files.save(key, entry)


class _Announcer(event.Listener):
    def on_start(self, compiling: event.Event) -> None:
        dispatcher = compiling.data["dispatcher"]
        if not dispatcher.targetoptions.get("nogil") or dispatcher.targetoptions.get("forceinline"):
            return  # a part of a kernel
        ending = "Later runs skip this wait."
        if dispatcher.stats.cache_path is None:
            ending = "To skip this wait in later runs, set NUMBA_CACHE_DIR to a folder of yours."
        announce(f"Compiling the solver for this machine. {ending}")

    def on_end(self, _: event.Event) -> None:
        pass


event.register("numba:compile", _Announcer())
