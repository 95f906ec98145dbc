"""Choosing among the states of a hull, and saying what one is."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from bemfem.base.errors import InputError
from bemfem.base.fields import HullField
from bemfem.base.figures import figure

Groups = dict[str, list[HullField]]


@dataclass(frozen=True)
class Choice:
    """`mode` is a place in the list, from 1. `nodes` and `name` pick the first that fits both."""

    mode: int | None = None
    method: str | None = None
    nodes: int | None = None
    name: str | None = None
    condition: str | None = None

    def among(self, groups: Groups, group: str, index: int) -> tuple[str, int]:
        """The group and the place in it, starting from those now shown."""
        group, *others = self._groups(groups, group)
        fields = groups[group]
        if self.mode is not None and (self.nodes, self.name) != (None, None):
            raise InputError("a mode is chosen twice", "Give its number, or its nodes and name")
        if self.mode is not None:
            if not 1 <= self.mode <= len(fields):
                remedy = f"Choose from 1 to {len(fields)}, or by name from: {_listed(fields)}"
                raise InputError(f"there is no mode {self.mode}", remedy)
            return group, self.mode - 1
        if (self.nodes, self.name) == (None, None):
            return group, index % len(fields)
        asked = f"{self.nodes}-node " * (self.nodes is not None) + (self.name or "")
        words = _words(asked) - {"mode"}
        listed = [
            (name, n, _words(name_of(f)))
            for name in (group, *others)
            for n, f in enumerate(groups[name])
        ]
        fitting = [(name, n, own) for name, n, own in listed if words and words <= own]
        if not fitting:
            known = _listed([field for name in (group, *others) for field in groups[name]])
            raise InputError(f'there is no "{asked.strip()}" mode', f"Choose from: {known}")
        return min(fitting, key=lambda one: (one[0] != fitting[0][0], one[2] != words))[:2]

    def _groups(self, groups: Groups, current: str) -> list[str]:
        """Those that fit, the most like the current one first."""
        names = list(groups)
        if self.condition is not None:
            conditions = {name: groups[name][0].condition or "design" for name in names}
            if not (names := [name for name in names if conditions[name] == self.condition]):
                known = ", ".join(dict.fromkeys(conditions.values()))
                problem = f"there are no results for the condition `{self.condition}`"
                raise InputError(problem, f"Choose from: {known}")
        if self.method is not None:
            known = ", ".join(names)
            if not (names := [name for name in names if self.method in (name, *name.split())]):
                problem = f"there are no results for `{self.method}`"
                raise InputError(problem, f"Choose from: {known}")
        now = groups[current][0]

        def likeness(name: str) -> tuple[bool, bool]:
            field = groups[name][0]
            return field.condition == now.condition, _method(field) == _method(now)

        return sorted(names, key=likeness, reverse=True)


def grouped(fields: Sequence[HullField]) -> tuple[Groups, str]:
    """The groups, and the one to start with: the 3D method, in the condition of the tables."""
    groups: Groups = {}
    for field in fields:
        groups.setdefault(field.group, []).append(field)
    first = [name for name, members in groups.items() if name == _method(members[0])]
    return groups, "bem" if "bem" in groups else (first or list(groups))[0]


def name_of(field: HullField) -> str:
    """Such as "2-node vertical" or "heave": the label without its number and frequency."""
    return re.sub(r"^(.*: )?| mode, [^,]* Hz$", "", field.label)


def caption(field: HullField) -> str:
    where, omega = _method(field), _omega(field)
    if omega is not None and 0 < omega < math.inf:
        where += f", period {figure(math.tau / omega)} s"
    condition = f", condition {field.condition}" * bool(field.condition)
    return f"{field.label} ({where}{condition})"


def pressure_basis(field: HullField) -> str:
    """The amplitude that the field's pressure is for."""
    if (omega := _omega(field)) is None:
        where = "in the model" if field.model else "of the wetted hull"
        return f"a greatest displacement of 1 m {where}; read Pa for 1 mm"
    if not field.displacement.any():
        return "waves of 1 m amplitude on the fixed hull"
    name = name_of(field)
    if name not in ("surge", "sway", "heave", "roll", "pitch", "yaw"):
        return "the shape as given, " + (
            "a unit acceleration" if omega == math.inf else "in metres"
        )
    unit = "rad" if name in ("roll", "pitch", "yaw") else "m"
    return f"an acceleration of 1 {unit}/s^2" if omega == math.inf else f"an amplitude of 1 {unit}"


def _method(field: HullField) -> str:
    """Its group, less the name of its condition."""
    method, _, rest = field.group.partition(" ")
    return method if rest == field.condition else field.group


def _omega(field: HullField) -> float | None:
    found = re.fullmatch(r"([\d.e+-]+|inf) rad/s", field.group)
    return float(found[1]) if found else None


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\s_°,]+", text.lower()))


def _listed(fields: Sequence[HullField]) -> str:
    return ", ".join(dict.fromkeys(map(name_of, fields)))
