"""Numbers as a reader wants them: in tonnes, knots and MN m, and never with an exponent."""

import math
import re
from collections.abc import Sequence

KNOT = 1852 / 3600  # m/s

# The multiples of each SI unit, rising. Past the last come millions of it.
_MULTIPLES = {
    "kg": ((1.0, "kg"), (1e3, "t")),
    "N": ((1.0, "N"), (1e3, "kN"), (1e6, "MN")),
    "Pa": ((1.0, "Pa"), (1e3, "kPa"), (1e6, "MPa"), (1e9, "GPa")),
    "J": ((1.0, "J"), (1e3, "kJ"), (1e6, "MJ")),
}
_POWERS = ((1e9, "10⁹"), (1e6, "10⁶"))
_MOST_DECIMALS = 9  # whatever is smaller is rounding error, and is shown as 0


def measure(name: str, unit: str, largest: float) -> tuple[float, str]:
    """The unit that suits values up to `largest`, and its size in the SI `unit` given.

    Any "speed" in m/s is taken to be a ship's.
    """
    if unit == "m/s" and "speed" in name.lower():
        return KNOT, "kn"
    head, rest = re.split(r"(?=[ /]|$)", unit, maxsplit=1)
    if head not in _MULTIPLES:
        return 1.0, unit
    size, word = max(m for m in _MULTIPLES[head] if m[0] <= max(largest, 1.0))
    for power, text in _POWERS:
        if largest >= size * power:
            return size * power, f"{text} {word}{rest}"
    return size, word + rest


def figures(values: Sequence[float], style: str = ".4g") -> list[str]:
    """In a format such as ".4g", with any exponent written out and its thousands grouped.

    A value that is negligible beside the largest gets no more decimals than that needs.
    """
    texts, sign = [f"{value:{style}}" for value in values], "+" * ("+" in style)
    if any("e" in text for text in texts):
        digits = int(found[1]) if (found := re.search(r"\.(\d+)", style)) else 6
        digits += style.endswith("e")
        largest = max(abs(value) for value in values if math.isfinite(value))
        most = int(min(max(digits + 1 - _exponent(largest), 0), _MOST_DECIMALS))
        texts = [
            _written_out(value, digits, most if "e-" in text else _MOST_DECIMALS, sign)
            for value, text in zip(values, texts, strict=True)
        ]
    return [sign + text[1:] if re.fullmatch(r"-0\.?0*", text) else text for text in texts]


def figure(value: float, digits: int = 3) -> str:
    """One number for a sentence."""
    return _written_out(value, digits, _MOST_DECIMALS, "")


def quantity(value: float, unit: str, name: str = "", digits: int = 3) -> str:
    """An SI value for a sentence: `quantity(1.883e8, "N m")` is "188 MN m"."""
    size, shown = measure(name, unit, abs(value))
    return f"{figure(value / size, digits)} {shown}".rstrip()


def tonnes(mass: float) -> str:
    """A ship's mass, to the nearest tonne or better."""
    return f"{mass / 1e3:,.0f} t" if abs(mass) >= 1e6 else quantity(mass, "kg", digits=4)


def knots(speed: float) -> str:
    return quantity(speed, "m/s", "speed")


def in_words(items: Sequence[str]) -> str:
    """Such as "heave, pitch and roll"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def _exponent(value: float) -> int:
    return math.floor(math.log10(abs(value))) if value else 0


def _written_out(value: float, digits: int, most: int, sign: str) -> str:
    if not math.isfinite(value):
        return str(value)
    decimals = min(digits - 1 - _exponent(value), most)
    text = f"{round(value, decimals) + 0.0:{sign},.{max(decimals, 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
