"""Limits on the size of a job, set well above real use."""

from bemfem.base.errors import InputError
from bemfem.base.memory import free_memory

FILE_BYTES = 1_000_000_000  # packed or unpacked
MODEL_BYTES = 8_000_000_000  # a file of modes, which is read piece by piece
SURFACE_FACES = 10_000_000
PANELS = 1_000_000
TABLE_ROWS = 1_000_000
FREQUENCIES = 10_000
MOST_NODES = 40
VARIANTS = 10_000


def require_within(count: int, limit: int, what: str, remedy: str) -> None:
    if count > limit:
        raise InputError(f"{count:,} {what} is past the limit of {limit:,}", remedy)


def available_memory() -> int:
    """Bytes that this process can still use, within `ulimit` and any container's limit."""
    return free_memory()[0]


def require_memory(needed: float, what: str, remedy: str) -> None:
    free = available_memory()
    if needed > free:
        limit = free_memory()[1]
        raise InputError(
            f"{what} needs about {needed / 1e9:.2f} GB of memory, and {free / 1e9:.2f} GB is free"
            + (f" under {limit}" if limit else ""),
            f"{remedy}, or raise that limit" if limit else remedy,
        )
