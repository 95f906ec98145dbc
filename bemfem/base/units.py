"""Units as people write them, such as t/m, ft or kg·m²/m, and their factors to SI."""

import math
import re
import unicodedata
from collections.abc import Mapping

from bemfem.base.errors import InputError
from bemfem.base.figures import KNOT

Dimension = tuple[int, int, int, int]  # powers of length, mass, time and angle
Unit = tuple[float, tuple[int, ...]]  # its size in SI, and its dimension

STANDARD_GRAVITY = 9.80665  # m/s², which defines the tonne-force and the pound-force
_POUND = 0.45359237
_POUND_FORCE = _POUND * STANDARD_GRAVITY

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
    (0, 1, 0, 0): {
        "kg kgs kilogram kilograms": 1.0,
        "g": 1e-3,
        "t te tonne tonnes Mg MT": 1e3,
        "lb lbs lbm pound pounds": _POUND,
        "LT lton ltons": 2240 * _POUND,
        "ST ston stons": 2000 * _POUND,
    },
    (0, 0, 1, 0): {
        "s sec secs second seconds": 1.0,
        "ms msec": 1e-3,
        "min minute minutes": 60.0,
        "h hr hour hours": 3600.0,
    },
    (0, 0, -1, 0): {"Hz": 1.0, "rpm cpm": 1 / 60},
    (1, 0, -1, 0): {"kn kt kts knot knots": KNOT},
    (0, 0, 0, 1): {"rad": 1.0, "deg degree degrees °": math.pi / 180},
    (1, 1, -2, 0): {
        "N": 1.0,
        "kN": 1e3,
        "MN": 1e6,
        "GN": 1e9,
        "kgf": STANDARD_GRAVITY,
        "tf": 1e3 * STANDARD_GRAVITY,
        "lbf": _POUND_FORCE,
        "kip kips": 1e3 * _POUND_FORCE,
        "LTf": 2240 * _POUND_FORCE,
    },
    (-1, 1, -2, 0): {
        "Pa": 1.0,
        "kPa": 1e3,
        "bar": 1e5,
        "MPa": 1e6,
        "GPa": 1e9,
        "psi": _POUND_FORCE / 0.0254**2,
        "ksi": 1e3 * _POUND_FORCE / 0.0254**2,
    },
    (2, 1, -3, 0): {"W": 1.0, "kW": 1e3, "MW": 1e6},
    (0, 0, 0, 0): {"%": 0.01},
}
_UNITS: dict[str, Unit] = {
    name: (size, dimension)
    for dimension, sizes in _SIZES.items()
    for names, size in sizes.items()
    for name in names.split()
}
# Headers come in any letter case, but a megagram must not be taken for a milligram.
_ONE_CASE = ("Mg", "MN", "MW", "ST", "kn")
_ANY_CASE = {name.lower(): unit for name, unit in _UNITS.items() if name not in _ONE_CASE}
# Second meanings, for where the first has the wrong dimension. A cycle is a whole turn.
_TURNS: dict[str, Unit] = {
    name: (2 * math.pi * _UNITS[name][0], (0, 0, -1, 1)) for name in ("Hz", "rpm", "cpm")
}
_SECOND = {**_TURNS, "kn": _UNITS["kN"]}
_PHRASES = {
    r"metric[ _-]?ton(ne)?s?|\bm\.t\b\.?": "t",
    r"long[ _-]?tons?|\bl\.\s?t(ons?)?\b\.?": "LT",
    r"short[ _-]?tons?": "ST",
    r"\b(tonnes?|t)[ -]force": "tf",
    r"\br(ev)?/min": "rpm",
    r"\bsq\.? ?(m|cm|mm|ft|in)\b": r"\g<1>2",
    r" per ": "/",
}
_ANY_PHRASE = re.compile("|".join(_PHRASES), re.IGNORECASE)
_RUN_TOGETHER = re.compile(r"(?<![a-z])(kg|t|[kMG]?N)(m)(?![a-z])", re.IGNORECASE)
_FACTOR = re.compile(r"\s*([a-zA-Z°%]+)(?:\^?(-?[1-9]))?\s*[*·⋅.×-]?")


def factor(unit: str, target: str) -> float:
    """What to multiply a value in `unit` by, to have it in `target`."""
    given, wanted = _parse(unit), _parse(target)
    if wanted is None:
        raise ValueError(f"unknown target unit {target!r}")
    advice = f"Give the values in {target}" if target else "Give the values without a unit"
    if given is None and names_tons(unit):
        raise InputError(
            f"The unit '{unit}' is not known: a ton has three sizes",
            "Write t for tonnes, LT for long tons or ST for short tons",
        )
    if given is None:
        raise InputError(
            f"The unit '{unit}' is not known",
            f"{advice}, or build the unit from m, cm, mm, ft, in, kg, t, lb, s and N",
        )
    readings = (given, wanted), (_parse(unit, _SECOND), wanted), (given, _parse(target, _TURNS))
    for source, goal in readings:
        if source and goal and source[1] == goal[1]:
            return source[0] / goal[0]
    raise InputError(
        f"The unit '{unit}' cannot be converted to {target or 'a pure number'}", advice
    )


def converts(unit: str, target: str) -> bool:
    try:
        factor(unit, target)
    except InputError:
        return False
    return True


def names_tons(text: str) -> bool:
    """Whether the text would be a unit if it said which ton it means."""
    settled = re.sub(r"\btons?\b", "t", text, flags=re.IGNORECASE)
    return settled != text and not is_unit(text) and is_unit(settled)


def is_unit(text: str) -> bool:
    return _parse(text) is not None


def _parse(unit: str, meanings: Mapping[str, Unit] | None = None) -> Unit | None:
    """Size and dimension. Everything after a slash divides."""
    text = unicodedata.normalize("NFKC", unit).replace("−", "-").replace("**", "^").strip()
    size, dimension = 1.0, [0, 0, 0, 0]
    if text in ("", "-", "1"):
        return size, tuple(dimension)
    if len(text) > 40:
        return None
    for phrase, symbol in _PHRASES.items() if _ANY_PHRASE.search(text) else ():
        text = re.sub(phrase, symbol, text, flags=re.IGNORECASE)
    for index, part in enumerate(_RUN_TOGETHER.sub(r"\1 \2", text).split("/")):
        part = part.strip(" ()")
        if index == 0 and part == "1":
            continue
        if not part or _FACTOR.sub("", part):
            return None
        for name, exponent in _FACTOR.findall(part):
            known = (meanings or {}).get(name) or _UNITS.get(name) or _ANY_CASE.get(name.lower())
            if known is None:
                return None
            power = int(exponent or 1) * (-1 if index else 1)
            size *= known[0] ** power
            dimension = [a + power * b for a, b in zip(dimension, known[1], strict=True)]
    return size, tuple(dimension)
