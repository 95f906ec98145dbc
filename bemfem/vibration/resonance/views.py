"""The table of critical speeds, and the Campbell diagram."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from bemfem.base.result import Chart, Column, Curve, Plot, Table, Tone
from bemfem.vibration.resonance.crossings import Crossing, Mode
from bemfem.vibration.shaft import Span

_HEADLINE_ROWS = 12
_TONES: dict[str, Tone] = {"resonant": "bad", "uncertain": "unsure"}
_ORDER_COLOURS = (0, 4, 9, 5, 6)  # none that could be taken for a tone


def speed_tables(
    near: Sequence[Crossing], every: Sequence[Crossing], service: float, margin: float
) -> list[Table]:
    """`near` holds the crossings in or near the shaft's range, the gravest first."""
    title = "Critical speeds in or near the shaft's range"
    if len(near) > _HEADLINE_ROWS:
        title += f": the nearest {_HEADLINE_ROWS} of {len(near)}"
    caption = (
        f"Margin: from the service speed of {service:g} rpm. Model band: where the real ship's "
        "critical speed may lie, through the limits of the model and not its numerical error. "
        f"Resonant: within {100 * margin:g}% of the service speed. Uncertain: only its band is. "
        "In range: it may be met at another speed."
    )
    shown = sorted(near[:_HEADLINE_ROWS], key=lambda c: c.critical_speed)
    return [
        _table("critical_speeds", title, shown, True, caption if shown else "There are none."),
        _table("margins", "Every mode against every excitation", every, False, caption),
    ]


def _table(name: str, title: str, met: Sequence[Crossing], headline: bool, caption: str) -> Table:
    columns = [
        speed := Column("critical speed", "rpm", [c.critical_speed for c in met], ".1f"),
        margin := Column("margin", "%", [100 * c.margin for c in met], "+.1f"),
        condition := Column("condition", "", [c.condition for c in met]),
        mode := Column("mode", "", [f"{c.mode} {c.direction}" for c in met]),
        Column("frequency", "Hz", [c.frequency_hz for c in met], ".3f"),
        excitation := Column("excitation", "", [c.excitation for c in met]),
        state := Column("state", "", [c.state for c in met]),
        Column("from", "rpm", [c.critical_band[0] for c in met], ".0f"),
        Column("to", "rpm", [c.critical_band[1] for c in met], ".0f"),
    ]
    band = Column("model band", "rpm", ["{:.0f}–{:.0f}".format(*c.critical_band) for c in met])
    shown = [replace(speed, name="speed"), band, margin, condition, mode, excitation, state]
    marks = [_TONES.get(c.state, "plain") for c in met]
    return Table(name, title, columns, headline, caption, marks, shown)


def campbell_diagram(
    modes: Sequence[Mode],
    crossings: Sequence[Crossing],
    orders: Mapping[str, float],
    speeds: Span,
    service: float,
    margin: float,
) -> Chart:
    """A plot for each condition, all to one scale."""
    low, high = speeds
    reached = [c.frequency_hz for c in crossings if c.state in _TONES]
    lowest = min((mode.frequency_hz for mode in modes), default=0)
    ceiling = 1.08 * max([*reached, lowest, high * max(orders.values()) / 60])
    lines = [
        Curve(name, speeds, [order * low / 60, order * high / 60], "line", _ORDER_COLOURS[n % 5])
        for n, (name, order) in enumerate(orders.items())
    ]
    band = (f"service ± {100 * margin:g}%", service * (1 - margin), service * (1 + margin))
    plots = []
    for condition in dict.fromkeys(mode.condition for mode in modes):
        met = [c for c in crossings if c.condition == condition and c.state != "clear"]
        own = [m for m in modes if m.condition == condition and m.frequency_hz < ceiling]
        curves = [*_mode_lines(own, met, speeds), *lines, *_crossing_marks(met, speeds)]
        labels = "shaft speed [rpm]", "frequency [Hz]"
        plots.append(Plot(condition, *labels, curves, bands=[band], y_range=(0, ceiling)))
    caption = (
        "Dashed lines are the modes, named with their frequencies in Hz, and sloping lines the "
        "excitations. A dot is a critical speed. Its bar is the model band, within which the real "
        "ship's may lie."
    )
    return Chart("campbell", "Campbell diagram", plots, caption, columns=1 + (len(plots) > 2))


def _mode_lines(modes: Sequence[Mode], met: Sequence[Crossing], speeds: Span) -> list[Curve]:
    """Local modes come in crowds, so those of one kind and one tone share a name."""
    crowds: dict[tuple[str, Tone], list[Mode]] = {}
    for mode in sorted(modes, key=lambda mode: mode.frequency_hz):
        states = {c.state for c in met if c.frequency_hz == mode.frequency_hz}
        tone: Tone = next((_TONES[state] for state in _TONES if state in states), "plain")
        name = mode.name + f" {mode.direction}" * mode.name.endswith("-node")
        crowds.setdefault((name, tone), []).append(mode)
    curves = []
    for (name, tone), crowd in crowds.items():
        hertz = [mode.frequency_hz for mode in crowd]
        tags = [f"{mode.name} {mode.direction}, {mode.frequency_hz:#.3g}" for mode in crowd]
        if len(crowd) > 2:
            tags = [""] * len(crowd)
            tags[len(crowd) // 2] = f"{name} ({len(crowd)} modes), {hertz[0]:#.3g}–{hertz[-1]:#.3g}"
        curves += [
            Curve("", speeds, [one] * 2, "dashed", tone=tone, tag=tag)
            for one, tag in zip(hertz, tags, strict=True)
        ]
    return curves


def _crossing_marks(met: Sequence[Crossing], speeds: Span) -> list[Curve]:
    """A dot and a bar for each crossing, as far as they lie within the speeds."""
    (low, high), curves = speeds, []
    labels = {"in range": "at another speed", "uncertain": "may be met at service"}
    for state in ("in range", "uncertain", "resonant"):
        tone, some = _TONES.get(state, "plain"), [c for c in met if c.state == state]
        ends = [min(max(end, low), high) for c in some for end in (*c.critical_band, math.nan)]
        heights = [c.frequency_hz for c in some for _ in range(3)]
        curves.append(Curve("", ends, heights, "bar", tone=tone))
        some = [c for c in some if low <= c.critical_speed <= high]
        dots = [c.critical_speed for c in some], [c.frequency_hz for c in some]
        curves.append(Curve(labels.get(state, "resonant at service"), *dots, "points", tone=tone))
    return curves
