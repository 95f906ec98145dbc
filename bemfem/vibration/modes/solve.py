"""Natural frequencies and mode shapes of a hull girder in the water."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from bemfem.base import limits, work
from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.base.water import Water
from bemfem.geometry.convergence import expect_panels
from bemfem.geometry.hull import Hull
from bemfem.structure.girder.dry import dry_modes
from bemfem.structure.girder.girder import Girder
from bemfem.structure.girder.nodes import Label
from bemfem.vibration.modes import classical
from bemfem.vibration.modes.basis import ModeSet, solve_in_basis
from bemfem.vibration.modes.checks import check_girder, check_modes, checked_names, checked_nodes
from bemfem.vibration.modes.direction import DirectionModes
from bemfem.vibration.modes.panels import panel_errors, solve_flow
from bemfem.vibration.modes.result import ModesResult
from bemfem.vibration.modes.strip import WetSections
from bemfem.vibration.modes.waves import at_own_frequencies

METHODS = ("dry", "strip", *classical.METHODS, "bem")
# The motion by whose nodes each direction's modes are named.
DIRECTIONS = {
    "vertical": "deflection",
    "horizontal": "deflection",
    "torsional": "twist",
    "axial": "stretch",
}
MOST_BASIS, MOST_ELEMENTS = 400, 2000
_NODE_KEYS = {"deflection": "nodes", "twist": "torsional_nodes", "stretch": "axial_nodes"}
_BASIS_TOLERANCE = {"beam": 2e-4, "sections": 3e-3}  # which have many more modes to a hertz
_DOUBLINGS = 2
_CROWDED = 100  # dry modes of a hull that gives way: past these, more only add local ones


@dataclass(frozen=True)
class _Request:
    """`nodes` has the counts wanted in each direction."""

    nodes: dict[str, tuple[int, ...]]
    methods: tuple[str, ...]
    own_frequency: bool
    elements: int | None
    basis: int | None

    @property
    def labels(self) -> list[Label]:
        return [(DIRECTIONS[d], n) for d, counts in self.nodes.items() for n in counts]


def wet_modes(
    hull: Hull,
    girder: Girder,
    *,
    water: Water = Water(),
    nodes: Sequence[int] = (2, 3, 4, 5),
    directions: Sequence[str] = ("vertical",),
    methods: Sequence[str] = ("dry", "strip", "bem"),
    torsional_nodes: Sequence[int] = (1, 2, 3),
    own_frequency: bool = False,
    elements: int | None = None,
    basis: int | None = None,
    axial_nodes: Sequence[int] = (1,),
) -> ModesResult:
    """The modes with these numbers of nodes, in each direction and by each method.

    `directions` are "vertical" and "horizontal", and "torsional" and "axial" with their own nodes.
    `methods` are "dry", "strip", "bem", "lewis", "kumai", "strip_" before the name of a classical
    J, or "all". The added mass is that of infinite frequency, unless `own_frequency` asks "strip"
    and "bem" for each mode's own. `elements` is the least number of beam elements, and `basis`
    the number of dry modes that wet ones are made of; both are chosen if not given.

    A `FiniteElementModel` in place of the girder is passed on to `model_modes`, with `water` alone.
    """
    if not isinstance(girder, Girder):
        options = {key: value for key, value in locals().items() if key not in ("hull", "girder")}
        from bemfem.vibration.imported.solve import in_place_of_a_girder

        return in_place_of_a_girder(hull, girder, options, wet_modes.__kwdefaults__)
    directions = checked_names("directions", directions, DIRECTIONS)
    methods = checked_names("methods", methods, (*METHODS, "all"))
    bending = checked_nodes("nodes", nodes, 2)
    counts = {
        "torsional": checked_nodes("torsional_nodes", torsional_nodes, 1),
        "axial": checked_nodes("axial_nodes", axial_nodes, 1),
    }
    for name, size, most in (("elements", elements, MOST_ELEMENTS), ("basis", basis, MOST_BASIS)):
        if size is not None:
            if not size >= 3 or size != int(size):
                raise InputError(f"{name} is {size}", "Give a whole number, 3 or more")
            limits.require_within(size, most, f"as the {name}", "Ask for fewer")
    check_girder(hull, girder, water, directions)
    if set(methods) - {"dry", "bem"}:
        hull.warn_of_sheets("the strip and classical methods")
    if {"bem", "all"} & set(methods):
        expect_panels(hull)
    girder = girder.afloat(hull.waterline)

    strips = WetSections(hull, water)
    found: dict[str, DirectionModes] = {}
    for family, covered in girder.families.items():
        if wanted := {name: counts.get(name, bending) for name in directions if name in covered}:
            chosen = METHODS if "all" in methods else methods
            request = _Request(wanted, chosen, own_frequency, elements, basis)
            found |= _Plane(family, girder, strips, request).solve()
    for modes in found.values():
        check_modes(strips, modes, own_frequency)
    return ModesResult(hull, girder, water, {name: found[name] for name in directions}, strips)


class _Plane:
    """The work on one plane of the girder, which serves one direction or two coupled ones."""

    def __init__(self, family: str, girder: Girder, strips: WetSections, request: _Request) -> None:
        self.strips, self.request = strips, request
        self.model = partial(girder.model, family)
        self.wet = request.methods != ("dry",)
        highest = max(count for _, count in request.labels)
        self.most = {"deflection": highest + 1}
        if "torsional" in girder.families[family]:
            self.most["twist"] = highest + 1
        count = request.basis or (20 + 2 * highest) * len(self.most)
        if "axial" in request.nodes:
            self.most["stretch"] = max(request.nodes["axial"])
        for _ in range(1 if request.basis else 1 + _DOUBLINGS):
            self.dry = dry_modes(self.model(int(request.elements or max(40, count))), int(count))
            self.sets = self._first_sets()
            if self._converged(count) or len(self.dry.omega_squared) < count:
                break
            count *= 2

    def _first_sets(self) -> dict[str, ModeSet]:
        """The methods that are cheap enough to choose the basis by."""
        dry, strips = self.dry, self.strips
        nothing = np.zeros((len(dry.omega_squared),) * 2)
        sets = {"dry": solve_in_basis(dry, nothing, nothing, self.most)}
        if self.wet:
            added_mass = strips.project(dry, strips.added_mass)
            sets["strip"] = solve_in_basis(dry, added_mass, strips.spring(dry), self.most)
        return sets

    def _converged(self, count: int) -> bool:
        labels = set(self.request.labels)
        if not all(labels <= set(modes.labels) for modes in self.sets.values()):
            return False
        if self.dry.model.theory == "sections" and count >= _CROWDED:
            return True
        tolerance = _BASIS_TOLERANCE[self.dry.model.theory]
        return not self.wet or self._basis_errors(self.sets["strip"]).max() < tolerance

    def _columns(self, modes: ModeSet) -> list[int]:
        for motion, count in self.request.labels:
            if (motion, count) not in modes.labels:
                raise InputError(
                    f"none of the girder's lowest {len(modes.omega_squared)} modes is one of "
                    f"{motion} with {count} nodes",
                    "Ask for fewer nodes, or raise modes.basis",
                    place=f"modes.{_NODE_KEYS[motion]}",
                )
        return [modes.labels[label] for label in self.request.labels]

    def _basis_errors(self, modes: ModeSet) -> Array:
        """The change on dropping the last third of the basis, which is more than what is left."""
        size, columns = modes.trial_size, self._columns(modes)
        fewer = [modes.followed(column, modes.added_mass[:size, :size])[0] for column in columns]
        return np.abs(np.sqrt(np.abs(fewer / modes.omega_squared[columns])) - 1)

    def _element_errors(self) -> Array:
        """The change in the dry frequencies with elements one degree higher."""
        model, columns = self.dry.model, self._columns(self.sets["dry"])
        finer = self.model(model.elements, model.degree + 1)
        fine = dry_modes(finer, max(columns) + 3)
        # Among crowded modes the order may change, so each is matched by its shape.
        own, others = (
            np.vstack([m.model.surveyed(name, model.points) @ m.vectors for name in model.motions])
            for m in (self.dry, fine)
        )
        likeness = np.abs(own[:, columns].T @ others) / np.linalg.norm(others, axis=0)
        gaps = np.sqrt(self.dry.omega_squared[columns, None] / fine.omega_squared.clip(1e-30)) - 1
        alike = likeness > 0.9 * likeness.max(axis=1, keepdims=True)
        return np.where(alike, np.abs(gaps), np.inf).min(axis=1)

    def _solved(self, added_mass: Array) -> ModeSet:
        return solve_in_basis(self.dry, added_mass, self.sets["strip"].spring, self.most)

    def _classical(self, method: str) -> ModeSet:
        """Modes that were not asked for share the added mass of the highest that was."""
        added_mass = classical.added_mass_by_nodes(method, self.strips, self.dry)
        counts = [count for _, count in self.request.labels]
        highest = added_mass(max(counts))
        assert highest is not None  # every method covers bending
        modes = self._solved(highest)
        own = dict(zip(self._columns(modes), counts, strict=True))
        own |= {
            c: classical.RIGID_NODES[n] for n, c in modes.rigid.items() if n in ("heave", "pitch")
        }
        unanswered = set()
        for column, count in own.items():
            if (matrix := added_mass(count)) is None:
                unanswered.add(column)
            else:
                modes = modes.with_own(column, matrix)
        return replace(modes, unanswered=frozenset(unanswered))

    def _covered_by(self, method: str) -> bool:
        return classical.covers(method, self.dry) and "axial" not in self.request.nodes

    def _methods(self) -> list[str]:
        methods = self.request.methods
        left = [m for m in methods if m in classical.METHODS and not self._covered_by(m)]
        if left:
            names = " and ".join(self.request.nodes)
            if len(left) == len(methods):
                raise InputError(
                    f"{', '.join(left)} cannot give this girder's {names} modes",
                    "Add strip or bem",
                    place="modes.methods",
                )
            note(f"The {names} modes are not found by {', '.join(left)}, which do not cover them.")
        return [method for method in methods if method not in left]

    def solve(self) -> dict[str, DirectionModes]:
        hull, water, dry = self.strips.hull, self.strips.water, self.dry
        methods, sets = self._methods(), dict(self.sets)
        errors, flow, j = {"elements": self._element_errors()}, None, None
        if "bem" in methods:
            (flow,) = (solve_flow(hull, water, dry) for _ in work.track([dry], "Added mass"))
            modes = sets["bem"] = self._solved(flow.added_mass)
            errors["panels"] = panel_errors(hull, water, dry, modes, self._columns(modes))
            shapes = modes.coordinates[:, self._columns(modes)]
            by_panels, by_strips = (sets[m].added_mass @ shapes for m in ("bem", "strip"))
            j = np.sum(shapes * by_panels, axis=0) / np.sum(shapes * by_strips, axis=0)
        if self.wet:
            errors["basis"] = self._basis_errors(sets.get("bem", sets["strip"]))
        for method in methods:
            if method in classical.METHODS:
                sets[method] = self._classical(method)
            elif self.request.own_frequency and method != "dry":
                columns = list(dict.fromkeys(self._columns(sets[method])))
                sets[method] = at_own_frequencies(
                    self.strips, dry, sets[method], columns, by_panels=method == "bem"
                )

        found, start = {}, 0
        for direction, counts in self.request.nodes.items():
            part = slice(start, start := start + len(counts))
            found[direction] = DirectionModes(
                direction,
                counts,
                {m: replace(sets[m], motion=DIRECTIONS[direction]) for m in methods},
                {cause: values[part] for cause, values in errors.items()},
                None if j is None else j[part],
                flow,
                (self.strips.x, self.strips.added_mass) if self.wet else None,
                classical.kumai_factors(self.strips) if "kumai" in methods else None,
                self.request.own_frequency,
            )
        return found
