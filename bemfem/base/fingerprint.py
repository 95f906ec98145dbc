"""A hash of the content of inputs, the same in every process."""

import dataclasses
import hashlib
import os
from collections.abc import Iterator, Mapping
from functools import cache, partial
from pathlib import Path, PurePath
from typing import Any

import numpy as np


def fingerprint(value: Any) -> str:
    """Raises TypeError for anything whose whole content cannot be seen."""
    digest = hashlib.sha256()
    for piece in _pieces(value):
        digest.update(len(piece).to_bytes(8, "little"))
        digest.update(piece)
    return digest.hexdigest()


@cache
def code_fingerprint() -> str:
    """Changes with any change to this package's source."""
    package, digest = str(Path(__file__).resolve().parents[1]), hashlib.sha256()
    for folder, subfolders, names in os.walk(package):
        subfolders[:] = sorted(set(subfolders) - {"__pycache__"})
        for name in sorted(name for name in names if name.endswith(".py")):
            with open(os.path.join(folder, name), "rb") as file:
                digest.update(file.read().replace(b"\r", b"") + b"\0")
    return digest.hexdigest()


def _pieces(value: Any) -> Iterator[bytes]:
    if isinstance(value, np.generic):
        value = value.item()
    yield type(value).__qualname__.encode()
    if value is None or isinstance(value, int | float | complex | str | PurePath):
        yield repr(value).encode()
    elif isinstance(value, bytes):
        yield value
    elif isinstance(value, np.ndarray) and value.dtype != object:
        yield f"{value.dtype.str}{value.shape}".encode()
        yield value.tobytes()
    else:
        parts = _parts(value)
        yield str(len(parts)).encode()
        for part in parts:
            yield from _pieces(part)


def _parts(value: Any) -> list[Any]:
    if isinstance(value, list | tuple | range):
        return list(value)
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        # A field left out of comparisons is a store of derived values.
        return [getattr(value, field.name) for field in dataclasses.fields(value) if field.compare]
    name = getattr(value, "__qualname__", "<")
    if callable(value) and "<" not in name and not hasattr(value, "__self__"):
        return [value.__module__, name]
    raise TypeError(f"cannot take a fingerprint of {type(value).__qualname__}")
