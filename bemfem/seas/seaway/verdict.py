"""The statistics in words."""

from __future__ import annotations

import numpy as np

from bemfem.base.figures import figure, in_words, knots
from bemfem.base.result import Conclusion
from bemfem.seas.elastic.courses import title_of
from bemfem.seas.elastic.showing import amount, on_course
from bemfem.seas.seaway.spectra import described
from bemfem.seas.seaway.statistics import Seaway, Source

_LINEAR = "Linear theory leaves out whipping, and makes sagging equal to hogging."
_LONG_LIFE = 1000  # years


def conclusions(result: Seaway) -> list[Conclusion]:
    """Of the elastic ship, if there is one."""
    source = result.sources[max(result.sources)]
    found = [_short_term(result, source)] if result.seas else []
    if source.heading_shares is not None:
        found.append(_long_term(result.years, source))
    if source.counted:
        found.append(_fatigue(result.years, source))
    return found


def _main(source: Source) -> list[str]:
    names: list[str] = [
        name for name in ("bending_moment", "heave", "pitch", "roll") if name in source.shown
    ]
    return names or source.shown[:1]


def _place(source: Source, x: float, speed: int) -> str:
    pace = source.speeds[speed]
    return f"at x = {x:.4g} m, " * bool(x == x) + (f"at {knots(pace)}" if pace else "at rest")


def _short_term(result: Seaway, source: Source) -> Conclusion:
    first, *others = _main(source)
    values = source.responses[first].maximum
    at = np.unravel_index(values.argmax(), values.shape)
    x, course = source.x_of(at, 3), on_course(source.speeds[at[1]], source.headings[at[2]])
    place = f"at x = {x:.4g} m, " * bool(x == x)
    details = [f"That is {place}{course}, in the sea of {described(result.seas[int(at[0])])}."]
    every = [part.responses for part in result.sources.values()]
    worst = {n: max(part[n].maximum.max() for part in every if n in part) for n in others}
    if sizes := [f"{amount(name, value)} in {name}" for name, value in worst.items()]:
        details.append(f"At their worst, the motions reach {in_words(sizes)}.")
    headline = (
        f"In a seaway: the most probable greatest {title_of(first).lower()} in "
        f"{result.duration / 3600:.3g} h is {amount(first, values.max())}."
    )
    return Conclusion("plain", headline, details)


def _long_term(years: float, source: Source) -> Conclusion:
    name = _main(source)[0]
    values = np.asarray(source.responses[name].long_term)
    at = np.unravel_index(values.argmax(), values.shape)
    details = [f"That is {_place(source, source.x_of(at, 1), int(at[0]))}."]
    if source.rigid:
        rigid = np.asarray(source.rigid[name].long_term)[at]
        details.append(f"A rigid ship would have {amount(name, rigid)}.")
    headline = (
        f"Over the ship's life: the wave {title_of(name).lower()} passes "
        f"{amount(name, values[at])} once in {years:g} years."
    )
    return Conclusion("plain", headline, details + [_LINEAR] * (name == "bending_moment"))


def _fatigue(years: float, source: Source) -> Conclusion:
    damages = {name: s.damage for name, s in source.responses.items() if s.damage is not None}
    name = max(damages, key=lambda key: damages[key].max())
    speed, cut = np.unravel_index(damages[name].argmax(), damages[name].shape)
    life, share = years / damages[name].max(), source.springing_share(name)[speed, cut]
    lasts = figure(life, 2) if life < _LONG_LIFE else f"over {figure(_LONG_LIFE)}"
    verdict = "short of" if life < years else "more than"
    details = [
        f"That is at the {name.split('_')[0]}, {_place(source, source.cuts[cut], int(speed))}.",
        f"Springing does {share:.0%} of the damage."
        if share > 0
        else f"Bending relieves the load: a rigid ship would have {-share:.0%} more damage.",
        "Whipping, corrosion and any factor of safety are left out.",
    ]
    headline = f"Fatigue: the detail lasts {lasts} years, {verdict} the {years:g} asked for."
    return Conclusion("bad" if life < years else "good", headline, details)
