"""The statistics of each response, in sea states and over a life."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.seas.elastic.courses import excited
from bemfem.seas.seaway.spectra import Sea, SeaState


class Statistics(NamedTuple):
    """Of one response. The first three are (seas, speeds, headings), and the others (speeds,).

    Each has a last axis of cuts, where the response has one.
    """

    std: Array
    mean_period: Array
    maximum: Array
    long_term: Array | None
    damage: Array | None


class Counted(NamedTuple):
    """The spectral damage over that by rainflow counting, and the places where it was found."""

    response: str
    sea: SeaState
    speed: int
    heading: int
    cut: int
    seconds: float
    ratio: float


@dataclass(frozen=True, eq=False)
class Source:
    """The statistics of one result in regular waves. `rigid` is empty unless its ship bends."""

    speeds: Array
    headings: Array
    cuts: Array
    heading_shares: Array | None
    responses: Mapping[str, Statistics]
    rigid: Mapping[str, Statistics]
    counted: Counted | None

    @cached_property
    def shown(self) -> list[str]:
        parts = [s.std if s.long_term is None else s.long_term for s in self.responses.values()]
        return excited([dict(zip(self.responses, parts, strict=True))])

    def x_of(self, index: Sequence[Any], axes: int) -> float:
        return float(self.cuts[index[axes]]) if len(index) > axes else np.nan

    def springing_share(self, name: str) -> Array:
        """Of the damage: what the rigid ship would not have."""
        own, rigid = (np.asarray(part[name].damage) for part in (self.responses, self.rigid))
        return 1 - rigid / np.where(own > 1e-12 * own.max(), own, np.nan)


@dataclass(frozen=True, eq=False)
class Seaway:
    """`result["bending_moment"].std` picks a statistic: springing's, if it was given."""

    seas: Sequence[Sea]
    duration: float
    years: float
    sources: Mapping[str, Source]

    def __getitem__(self, response: str) -> Statistics:
        known = {
            k: v for name in sorted(self.sources) for k, v in self.sources[name].responses.items()
        }
        if response not in known:
            raise InputError(f'there is no response "{response}"', f"Use {', '.join(known)}")
        return known[response]
