"""Ship-like lines that meet given form coefficients.

Sections are superellipses, |y/b|^p + |z/t|^p = 1, from a V (p = 1) to nearly a rectangle. The
waterline b, the keel t and the sections' fullness each fall from midships to the ends along
(exp(kξ²) − 1)/(exp k − 1), where a greater k gives a longer parallel body.
"""

from dataclasses import dataclass, replace
from functools import cache
from math import gamma

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.geometry.forms.lines import Lines

_END_FULLNESS = 0.52  # area coefficient of the end sections: nearly a V
_TRANSOM_IMMERSION = 0.25  # of the draught


@dataclass(frozen=True)
class ShipLines(Lines):
    midship: float
    transom: float
    bluntness: float  # the power of the waterline at its ends: 1 is a wedge, 1/2 is round
    waterline_k: float = 0.0
    section_k: float = 0.0
    skew: float = 0.0  # makes the fore body fuller and the aft body finer

    double_ended = False

    def curves(self, xs: Array) -> tuple[Array, Array, Array]:
        """Breadth over beam, keel depth over draught, and area coefficient at each x."""
        xi = np.clip(2 * xs / self.length - 1, -1, 1)
        aft = xi < 0

        def fall(k: float) -> Array:
            skewed = np.clip(k + np.sign(xi) * self.skew * np.hypot(2, k / 2), -200, 200) + 1e-9
            return np.expm1(skewed * xi**2) / np.expm1(skewed)

        taper, fining = 1 - fall(self.waterline_k), fall(self.section_k)
        breadth = np.maximum(taper, 0) ** self.bluntness
        keel = np.ones(len(xs))
        if self.transom:
            breadth = np.where(aft, self.transom + (1 - self.transom) * taper, breadth)
            keel -= aft * (1 - _TRANSOM_IMMERSION) * fining * xi**2
        end = np.where(aft & (self.transom > 0), min(0.75, self.midship), _END_FULLNESS)
        return breadth, keel, self.midship + (end - self.midship) * fining

    def half_sections(self, xs: Array) -> Array:
        breadth, keel, fullness = (curve[:, None] for curve in self.curves(xs))
        power = 1 / np.interp(fullness, *_superellipse_areas())
        even = np.linspace(-1, 1, 97)
        angle = np.pi / 4 * (1 + even * (0.4 + 0.6 * even**2))  # closest at the bilge
        sin, cos = np.sin(angle), np.sin(angle[::-1])
        radius = (sin**power + cos**power) ** (-1 / power)
        y = self.beam / 2 * breadth * radius * sin
        z = self.draught * (1 - keel * radius * cos)
        z = np.maximum.accumulate(z, axis=1)  # against rounding on the flat of bottom
        return np.dstack([np.c_[y, y[:, -1]], np.c_[z, np.full(len(xs), self.depth)]])

    def coefficients(self) -> Array:
        """Block and waterplane coefficients, and the centre of buoyancy over the length."""
        angle = (np.arange(400) + 0.5) * np.pi / 400
        x, weights = (1 - np.cos(angle)) / 2, np.sin(angle) * np.pi / 800
        breadth, keel, fullness = self.curves(x * self.length)
        area = weights * breadth * keel * fullness
        return np.array([area.sum(), weights @ breadth, area @ x / area.sum()])


@cache
def _superellipse_areas() -> tuple[Array, Array]:
    """Rising area coefficients Γ(1 + q)²/Γ(1 + 2q), and their q = 1/p."""
    inverse = np.linspace(1, 0.01, 400)
    return np.array([gamma(1 + q) ** 2 / gamma(1 + 2 * q) for q in inverse]), inverse


def fit_ship(
    dimensions: tuple[float, float, float, float],
    block: float,
    midship: float | None,
    waterplane: float | None,
    lcb: float | None,
    transom: float,
) -> ShipLines:
    from scipy.optimize import least_squares

    _require_range("block_coefficient", block, 0.35, 0.95)
    _require_range("transom", transom, 0.0, 1.0)
    if midship is None:
        midship = min(1 / (1 + (1 - block) ** 3.5), 0.997)
    _require_range("midship_coefficient", midship, 0.55, 0.999)
    # A waterplane coefficient that was not asked for gives way to those that were.
    firm = np.array([True, waterplane is not None] + ([] if lcb is None else [True]))
    if waterplane is None:
        prismatic = block / midship
        waterplane = prismatic + (1 - prismatic) * (0.3 + 0.15 * transom)
    _require_range("waterplane_coefficient", waterplane, 0.45, 0.99)
    length = dimensions[0]
    if lcb is not None:
        _require_range("lcb (in metres from the aft end)", lcb, 0.35 * length, 0.65 * length)

    bluntness = float(np.interp(block, [0.6, 0.8], [1.0, 0.5]))
    start = ShipLines(*dimensions, midship, float(transom), bluntness)
    wanted = np.array([block, waterplane] + ([] if lcb is None else [lcb / length]))

    def shaped(unknowns: Array) -> ShipLines:
        waterline_k, section_k, skew = [*unknowns.tolist(), 0.0][:3]
        return replace(start, waterline_k=waterline_k, section_k=section_k, skew=skew)

    count = len(wanted)
    fit = least_squares(
        lambda unknowns: (shaped(unknowns).coefficients()[:count] - wanted) * (firm + 0.003),
        np.ones(count) / 10,
        bounds=([-6, -12 if firm[1] else -3, -3][:count], [80, 80, 3][:count]),
        gtol=1e-13,
    )
    if np.abs(fit.fun[firm]).max() > 1e-5:
        nearest = shaped(fit.x).coefficients()
        raise InputError(
            f"no fair hull has a block coefficient of {block:.3f} with midship and waterplane "
            f"coefficients of {midship:.3f} and {waterplane:.3f}"
            + ("" if lcb is None else f" and its centre of buoyancy at x = {lcb:.4g}")
            + f"; the nearest has block {nearest[0]:.3f}, waterplane {nearest[1]:.3f} and its "
            f"centre at x = {nearest[2] * length:.4g}",
            "Keep the block coefficient below the product of the other two, or leave those out",
        )
    return shaped(fit.x)


def _require_range(name: str, value: float, low: float, high: float) -> None:
    if not low <= value <= high:
        raise InputError(
            f"the ship's {name} is {value:g}", f"Give a value from {low:g} to {high:g}"
        )
