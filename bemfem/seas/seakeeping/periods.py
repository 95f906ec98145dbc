"""Natural periods of heave, pitch and roll, from the added mass at each encounter frequency.

Each solves ω² (M + A(ω)) = C for its own motion, undamped. Roll leaves the ship free to sway,
which takes A₂₄ A₄₂ / (M + A₂₂) from its inertia.
"""

import math
from typing import NamedTuple

import numpy as np

from bemfem.base.figures import figure, in_words, knots
from bemfem.base.result import Column, Conclusion, Table
from bemfem.geometry.motions import NAMES
from bemfem.seas.seakeeping.answers import Answers


class Period(NamedTuple):
    """In s. One beyond the frequencies that were run is only known to be "over" or "under"."""

    seconds: float
    bound: str = ""

    def __str__(self) -> str:
        return f"{self.bound} {figure(self.seconds)}".strip()


def natural_periods(answers: Answers, method: str) -> dict[str, Period]:
    """At the lowest speed, in the waves nearest to head seas."""
    conditions, motions = answers.conditions, answers.motions[method]
    at = conditions.speeds.argmin(), np.cos(np.radians(conditions.headings)).argmin()
    omega = np.abs(conditions.solved_encounter[at])
    order, places = np.argsort(omega), [NAMES.index(name) for name in motions.dofs]
    inertia = answers.loading.inertia[np.ix_(places, places)] + motions.added_mass[at][order]
    omega, found = omega[order], {}
    for name in filter(motions.dofs.__contains__, ("heave", "pitch", "roll")):
        k = motions.dofs.index(name)
        own, stiffness = inertia[:, k, k], motions.stiffness[at][order, k, k]
        if name == "roll":
            sway = motions.dofs.index("sway")
            own = own - inertia[:, k, sway] * inertia[:, sway, k] / inertia[:, sway, sway]
        if not (stiffness > 0).any():
            continue
        excess = np.sign(own) * omega * np.sqrt(np.abs(own)) - np.sqrt(stiffness.clip(0))
        if excess[0] > 0:
            found[name] = Period(math.tau / omega[0], "over")
        elif not (excess > 0).any():
            found[name] = Period(math.tau / omega[-1], "under")
        else:
            pair = slice((above := int((excess > 0).argmax())) - 1, above + 1)
            found[name] = Period(math.tau / float(np.interp(0, excess[pair], omega[pair])))
    return found


def period_table(answers: Answers, metacentric_height: float) -> Table:
    periods = [natural_periods(answers, method) for method in answers.motions]
    columns = [
        Column("Method", "", list(answers.motions)),
        Column("GM", "m", [metacentric_height] * len(periods), ".2f"),
        *(
            Column(f"{name.capitalize()} period", "s", [str(p.get(name, "")) for p in periods])
            for name in dict.fromkeys(name for found in periods for name in found)
        ),
    ]
    caption = (
        f"Each motion alone and undamped, with its added mass at that period. The centre of "
        f"gravity, as given or assumed, is at z = {answers.loading.centre_of_gravity[2]:.2f} m."
    )
    title = f"Natural periods in waves, at {knots(answers.conditions.speeds.min())}"
    return Table("seakeeping_periods", title, columns, True, caption)


def conclusions(answers: Answers, metacentric_height: float) -> list[Conclusion]:
    periods = natural_periods(answers, next(iter(answers.motions)))
    listed = in_words([f"{name} {period} s" for name, period in periods.items()])
    detail = (
        f"GM is {metacentric_height:.2f} m, with the centre of gravity given or assumed at "
        f"z = {answers.loading.centre_of_gravity[2]:.2f} m."
    )
    return [Conclusion("plain", f"Natural periods in waves: {listed}.", [detail])] * bool(periods)
