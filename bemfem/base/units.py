"""Units in table headers, such as t/m, ft or kg·m²/m, and their factors to SI."""

import math
import re
import unicodedata

from bemfem.base.errors import InputError

Dimension = tuple[int, int, int, int]  # powers of length, mass, time and angle

# The foot, inch and pound are the international ones. "Ton" is left out: it has three meanings.
_SIZES: dict[Dimension, dict[str, float]] = {
    (1, 0, 0, 0): {
        "m metre metres meter meters": 1.0,
        "mm millimetre millimetres millimeter millimeters": 1e-3,
        "cm": 1e-2,
        "dm": 0.1,
        "km": 1e3,
        "ft foot feet": 0.3048,
        "in inch inches": 0.0254,
    },
    (0, 1, 0, 0): {"kg": 1.0, "g": 1e-3, "t te tonne tonnes Mg": 1e3, "lb lbs lbm": 0.45359237},
    (0, 0, 1, 0): {"s sec": 1.0, "ms": 1e-3, "min": 60.0},
    (0, 0, -1, 0): {"Hz": 1.0},
    (0, 0, 0, 1): {"rad": 1.0, "deg degree degrees °": math.pi / 180},
    (1, 1, -2, 0): {"N": 1.0, "kN": 1e3, "MN": 1e6, "GN": 1e9, "lbf": 0.45359237 * 9.80665},
    (-1, 1, -2, 0): {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9},
    (0, 0, 0, 0): {"%": 0.01},
}
_UNITS = {
    name: (size, dimension)
    for dimension, sizes in _SIZES.items()
    for names, size in sizes.items()
    for name in names.split()
}
# Headers come in any letter case, but a megagram must not be taken for a milligram.
_ANY_CASE = {name.lower(): unit for name, unit in _UNITS.items() if name not in ("Mg", "MN")}
_RUN_TOGETHER = re.compile(r"(?<![a-z])(kg|t|[kMG]?N)(m)(?![a-z])", re.IGNORECASE)
_FACTOR = re.compile(r"\s*([a-zA-Z°%]+)(?:\^?(-?[1-9]))?\s*[*·⋅.×-]?")


def factor(unit: str, target: str) -> float:
    """What to multiply a value in `unit` by, to have it in `target`."""
    given, wanted = _parse(unit), _parse(target)
    if wanted is None:
        raise ValueError(f"unknown target unit {target!r}")
    advice = f"Give the values in {target}" if target else "Give the values without a unit"
    if given is None:
        raise InputError(
            f"The unit '{unit}' is not known",
            f"{advice}, or build the unit from m, cm, mm, ft, in, kg, t, lb, s and N",
        )
    if given[1] != wanted[1]:
        raise InputError(
            f"The unit '{unit}' cannot be converted to {target or 'a pure number'}", advice
        )
    return given[0] / wanted[0]


def is_unit(text: str) -> bool:
    return _parse(text) is not None


def _parse(unit: str) -> tuple[float, tuple[int, ...]] | None:
    """Size and dimension. Everything after a slash divides."""
    text = unicodedata.normalize("NFKC", unit).replace("−", "-").replace("**", "^").strip()
    size, dimension = 1.0, [0, 0, 0, 0]
    if text in ("", "-", "1"):
        return size, tuple(dimension)
    if len(text) > 40:
        return None
    for index, part in enumerate(_RUN_TOGETHER.sub(r"\1 \2", text).split("/")):
        part = part.strip(" ()")
        if index == 0 and part == "1":
            continue
        if not part or _FACTOR.sub("", part):
            return None
        for name, exponent in _FACTOR.findall(part):
            known = _UNITS.get(name) or _ANY_CASE.get(name.lower())
            if known is None:
                return None
            power = int(exponent or 1) * (-1 if index else 1)
            size *= known[0] ** power
            dimension = [a + power * b for a, b in zip(dimension, known[1], strict=True)]
    return size, tuple(dimension)
