"""Charts of motions, of the theories' coefficients side by side, and of wave loads."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.figures import knots
from bemfem.base.result import Chart, Curve, Plot
from bemfem.seas.seakeeping.answers import LOAD_UNITS, UNITS, Answers

_MOST_CURVES = 10
_MOST_HEADINGS = 7
_WAVELENGTH = "Wavelength / L"
_FREQUENCY = "Wave frequency [rad/s]"

# Each coefficient's name, its powers of length and of 1/time beyond mass, and that scale.
_TWELVE = {
    "a": ("Heave added mass", 0, 0, "M"),
    "b": ("Heave damping", 0, 1, "(M √(g/L))"),
    "c": ("Heave stiffness", 0, 2, "(M g/L)"),
    "d": ("Heave force from pitch acceleration", 1, 0, "(M L)"),
    "e": ("Heave force from pitch rate", 1, 1, "(M √(gL))"),
    "h": ("Heave force from pitch", 1, 2, "(M g)"),
    "A": ("Pitch added inertia", 2, 0, "(M L²)"),
    "B": ("Pitch damping", 2, 1, "(M L √(gL))"),
    "C": ("Pitch stiffness", 2, 2, "(M g L)"),
    "D": ("Pitch moment from heave acceleration", 1, 0, "(M L)"),
    "E": ("Pitch moment from heave rate", 1, 1, "(M √(gL))"),
    "H": ("Pitch moment from heave", 1, 2, "(M g)"),
}


def charts(result: Answers) -> list[Chart]:
    """A selection: the tables and the netCDF file hold every speed and heading."""
    speeds = result.conditions.speeds
    found = [_motions(result, s) for s in spread(speeds, 3 if len(speeds) <= 3 else 2)]
    if result.compares_theories:
        found += _coefficients(result)
    if result.loads:
        found.append(_loads(result))
    return found


def spread(values: Array, count: int) -> list[int]:
    """The places of up to `count` values, from the greatest to the least."""
    order = np.argsort(-values, kind="stable")
    picks = np.linspace(0, len(order) - 1, min(count, len(order))).round().astype(int)
    return order[picks].tolist()


def _at_speed(result: Answers, speed: int) -> str:
    conditions = result.conditions
    return f"{knots(conditions.speeds[speed])} (Fn {conditions.froude_numbers[speed]:.2f})"


def _motions(result: Answers, speed: int) -> Chart:
    conditions, methods = result.conditions, len(result.motions)
    count = min(_MOST_HEADINGS, max(1, _MOST_CURVES // methods))
    headings = spread(np.abs((conditions.headings + 180) % 360 - 180), count)
    x = conditions.wavelength_ratios if result.compares_theories else conditions.omega
    order = np.argsort(x)
    plots = []
    for name in result.dofs:
        turning = UNITS[name] != "m/m"
        curves = []
        for number, (method, motions) in enumerate(result.motions.items()):
            if name not in motions.dofs:
                continue
            y = np.abs(motions[name][speed]) / (conditions.wavenumbers if turning else 1)
            y[conditions.flagged[speed]] = np.nan
            for place, heading in enumerate(headings):
                label = [method] * (methods > 1) + [f"{conditions.headings[heading]:g}°"]
                label = label[:1] if len(headings) == 1 else label
                colour = number * len(headings) + place
                curves.append(Curve(", ".join(label), x[order], y[heading, order], colour=colour))
        if name in ("heave", "pitch") or any(np.any(np.asarray(c.y) > 1e-6) for c in curves):
            over = "wave slope" if turning else "wave amplitude"
            across = _WAVELENGTH if result.compares_theories else _FREQUENCY
            plots.append(Plot(name.capitalize(), across, f"Amplitude / {over}", curves))
    title = f"Motions at {_at_speed(result, speed)}"
    if len(headings) == 1:
        title += f", heading {conditions.headings[headings[0]]:g}°"
    if conditions.flagged[speed, headings].any():
        title += "; gaps are where the ship keeps pace with the waves"
    return Chart(f"seakeeping_motions_{speed + 1}", title, plots)


def _coefficients(result: Answers) -> list[Chart]:
    """At the top speed against wavelength, and in the wave nearest the ship's length by speed."""
    conditions = result.conditions
    ratios = conditions.wavelength_ratios
    speed, wave = int(conditions.speeds.argmax()), int(np.abs(np.log(ratios)).argmin())
    heading = int(np.cos(np.radians(conditions.headings)).argmin())
    sea = f"heading {conditions.headings[heading]:g}°"
    found = [
        Chart(
            "seakeeping_coefficients",
            f"Coefficients against wavelength at {_at_speed(result, speed)}, {sea}",
            _twelve(result, _WAVELENGTH, ratios, lambda values: values[speed, heading]),
        )
    ]
    if len(conditions.speeds) > 1:
        froude = conditions.froude_numbers
        plots = _twelve(result, "Froude number", froude, lambda values: values[:, heading, wave])
        title = f"Coefficients against speed in waves of {ratios[wave]:.3g} L, {sea}"
        found.append(Chart("seakeeping_coefficients_by_speed", title, plots))
    return found


def _twelve(result: Answers, x_label: str, x: Array, pick: Callable[[Array], Array]) -> list[Plot]:
    length = result.conditions.length
    rate = math.sqrt(result.conditions.water.gravity / length)
    order = np.argsort(x)
    terms = {method: motions.coefficients for method, motions in result.motions.items()}
    plots = []
    for letter, (title, lengths, rates, divisor) in _TWELVE.items():
        scale = result.loading.mass * length**lengths * rate**rates
        # Theories often coincide, so every other one is dashed to let both show.
        curves = [
            Curve(
                method,
                x[order],
                (pick(values[letter])[order] / scale).round(9),
                "dashed" if number % 2 else "line",
            )
            for number, (method, values) in enumerate(terms.items())
        ]
        plots.append(Plot(title, x_label, f"{letter} / {divisor}", curves))
    return plots


def _loads(result: Answers) -> Chart:
    plots, by_method = [], result.loads_by_method
    for name, unit in LOAD_UNITS.items():
        curves = [
            Curve(
                f"{method}, " * (len(by_method) > 1) + _at_speed(result, speed),
                loads.x,
                result.greatest(getattr(loads, name), (1, 2))[speed],
            )
            for method, loads in by_method.items()
            for speed in spread(result.conditions.speeds, _MOST_CURVES)
        ]
        title = name.replace("_", " ").capitalize()
        plots.append(Plot(title, "x [m]", f"Amplitude [{unit}]", curves))
    return Chart("seakeeping_loads", "Greatest vertical wave loads along the hull", plots)
