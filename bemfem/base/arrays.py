"""Array types, and read-only copies for immutable inputs."""

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Array = NDArray[Any]


def frozen(values: ArrayLike, dtype: DTypeLike = float) -> Array:
    """A contiguous copy that cannot be written to."""
    array = np.array(values, dtype=dtype, order="C")
    array.setflags(write=False)
    return array


def by_fields(value: Any) -> tuple[type, tuple[Any, ...]]:
    """A dataclass's `__reduce__`: it is pickled without derived values, and frozen anew."""
    return type(value), tuple(getattr(value, field.name) for field in dataclasses.fields(value))
