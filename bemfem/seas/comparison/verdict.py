"""What the comparison comes to, for each kind of quantity."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from bemfem.base.figures import in_words
from bemfem.base.result import Column, Conclusion, Table, Tone
from bemfem.seas.comparison.pairs import Pair

_KINDS = {
    "motion": "motions",
    "loads": "wave loads",
    "excitation": "wave forces",
    "added_mass": "added mass",
    "damping": "damping",
    "along_length": "added mass along the hull",
    "modes": "vibration",
}


def _by_kind(pairs: Sequence[Pair]) -> Mapping[str, list[Pair]]:
    kinds = {name: [p for p in pairs if p.group == group] for group, name in _KINDS.items()}
    return {name: members for name, members in kinds.items() if members}


def _agreement(pairs: Sequence[Pair], tolerance: float) -> str:
    """Where every one of these is within the tolerance."""
    close = np.all([np.abs(pair.difference) <= tolerance for pair in pairs], axis=0)
    return pairs[0].axis.for_reader().spans(close)


def _worst(pairs: Sequence[Pair]) -> Pair:
    return max(pairs, key=lambda pair: abs(pair.worst))


def summary_table(pairs: Sequence[Pair], tolerance: float) -> Table:
    kinds, percent = _by_kind(pairs), f"{100 * tolerance:g}%"
    where = [_agreement(members, tolerance) for members in kinds.values()]
    worst = [_worst(members) for members in kinds.values()]
    columns = [
        Column("Kind", "", list(kinds)),
        Column(f"All within {percent}", "", where),
        Column("Worst quantity", "", [pair.title for pair in worst]),
        Column("Strips differ by", "%", [100 * pair.worst for pair in worst], "+.1f"),
    ]
    marks: list[Tone] = ["good" if text == "everywhere" else "bad" for text in where]
    caption = "For the ship at rest. Waves are named by their periods."
    return Table("comparison_summary", "Strip theory against 3D", columns, True, caption, marks)


def conclusions(pairs: Sequence[Pair], tolerance: float) -> list[Conclusion]:
    kinds, percent = _by_kind(pairs), f"{100 * tolerance:g}%"
    poor = [name for name, members in kinds.items() if abs(_worst(members).worst) > tolerance]
    found = []
    if poor:
        headline = f"Strip theory is more than {percent} from 3D on this hull: in {in_words(poor)}."
        details = []
        for name in filter(poor.__contains__, ("motions", "wave loads", "vibration")):
            pair, where = _worst(kinds[name]), _agreement(kinds[name], tolerance)
            agree = "" if where == "nowhere" else f" All agree at {where}."
            way = "high" if pair.worst > 0 else "low"
            details.append(
                f"{name.capitalize()}: the worst is {pair.title[0].lower()}{pair.title[1:]}, "
                f"{abs(pair.worst):.0%} too {way} by strips.{agree}"
            )
        details.append('Where that matters, use the 3D method, "bem".')
        found.append(Conclusion("bad", headline, details))
    close = [name for name in kinds if name not in poor]
    close += [
        pair.title.lower()
        for pair in kinds.get("motions", [])
        if "motions" in poor and abs(pair.worst) <= tolerance
    ]
    if close:
        headline = (
            f"Strip theory is within {percent} of 3D at every point compared: in {in_words(close)}."
        )
        found.append(Conclusion("good", headline))
    return found
