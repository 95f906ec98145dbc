"""A value as one file of the store. Its arrays lie beside the pickle, so that none is copied.

The file holds a SHA-256 of the rest, the number of pieces, their lengths, and the pieces.
"""

import hashlib
import os
import pickle
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

_DIGEST = 32  # bytes
_ALIGNMENT = 16


def write_entry(path: Path, value: Any) -> int:
    """All at once or not at all. Returns its size."""
    buffers: list[pickle.PickleBuffer] = []
    stream = pickle.dumps(value, protocol=5, buffer_callback=buffers.append)
    pieces = [memoryview(stream), *(buffer.raw() for buffer in buffers)]
    index = np.array([len(pieces), *map(len, pieces)], "<i8").tobytes()
    padded: list[Any] = [
        part for piece in (index, *pieces) for part in (piece, bytes(_gap(len(piece))))
    ]
    digest = hashlib.sha256()
    for part in padded:
        digest.update(part)
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    with tempfile.NamedTemporaryFile(dir=path.parent, suffix=path.suffix, delete=False) as file:
        file.writelines([digest.digest(), *padded])
    os.replace(file.name, path)
    return sum(map(len, padded))


def read_entry(path: Path) -> Any:
    """None if it is absent or damaged, or was made with other libraries."""
    try:
        content = np.fromfile(path, np.uint8).data
        rest = content[_DIGEST:]
        if hashlib.sha256(rest).digest() != content[:_DIGEST]:
            return None
        path.touch()
        count = int.from_bytes(rest[:8], "little")
        pieces, start = [], 0
        for size in [8 * (count + 1), *np.frombuffer(rest, "<i8", count, 8).tolist()]:
            pieces.append(rest[start : start + size])
            start += size + _gap(size)
        return pickle.loads(pieces[1], buffers=pieces[2:])
    except (OSError, ImportError, AttributeError):
        return None


def _gap(size: int) -> int:
    return -size % _ALIGNMENT
