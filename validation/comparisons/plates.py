"""Whole ships as plates, against the girder from scantlings and the plain beam."""

from collections import defaultdict
from functools import partial

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.result import Chart, Column, Curve, Plot, Table
from bemfem.structure.girder.uncertainty import ERRORS, entry
from validation.comparison import Check, Comparison
from validation.plating import ships
from validation.plating.mesh import meshed
from validation.plating.solvers import by_opensees, by_scipy
from validation.plating.study import COUNTS, FAMILIES, NODES, SIZE, Pair, Study, studied
from validation.plating.tapered import tapered

REFERENCED = {"open": "open hull", "container": "container ship", "gas": "gas carrier"}
THEORIES = {"beam": "plain beam", "sections": "scantlings"}
HEADINGS = [f"{n} nodes" for n in NODES] + [f"lateral {n}" for n in range(1, 5)]
# The plain beam's errors on five ships, from the notes that came with the reference solutions.
FIVE_SHIPS = {2: (-0.01, 0.01), 3: (0.03, 0.12), 4: (0.12, 0.34), 5: (0.28, 0.66)}

REMARKS = """\
| Ship | L × B × T [m] | Structure |
|---|---|---|
| Open hull, container ship, gas carrier | 180 × 28 × 6, 240 × 32 × 11, 270 × 42 × 10 | Double \
hulls: open, with decked ends, and with a double deck |
| Tanker | 264 × 48 × 16 | Double hull; its deck and two lengthwise bulkheads on deep frames |
| Bulk carrier | 198 × 32 × 12 | Open holds, hoppers, wing tanks, a single side on frames |
| Ro-ro | 180 × 28 × 6 | Three laden double decks; no bulkhead over 120 m |
| Car carrier | 180 × 28 × 5 | Single skin, five laden decks, pillars |
| Ship with a house | 150 × 24 × 7 | Six tiers, 14 m broad, on two bulkheads |
| Large tanker, barge, coaster, ferry | 300 × 56 × 20, 120 × 32 × 4, 111 × 16 × 6, 150 × 26 × 6 | \
Double skins: with two lengthwise bulkheads; open and shallow; with one long hold; with two decks |
| Tapered ship | 120 × 20 × 7 | Fine ends, flare and a counter; single skin on frames, two decks \
on beams, girders and pillars. Its girder is given only the midship section and the offsets |

All but the last are boxes. The plates are four-node membranes of about 2 m or less, with real webs,
frames and bulkheads. The tapered ship is solved in OpenSees. The other cases, and that ship with
its pillars far apart, are solved by a membrane code in `validation/plating`, which is checked
against OpenSees and against the three references.
Each half ship's lowest 110 dry modes in each plane are wetted as an imported model. The same 2,000
panels wet all three models, so the differences are the structure's.

The tapered ships and the house were used to find faults in the girder, which were mended by
mechanics. So they are no blind test. The large tanker, barge, coaster and ferry were
solved after the girder's last change. Nothing in the girder was fitted.

**What the bands rest on.** They are the envelope below, widened by 1% or more for the plates' mesh.

- **They are an envelope, and no bound.** Drawn first from ten cases, they missed 16 of the beam's
  rows on the barge and the ferry, and one of the girder from scantlings. They were widened to suit.
- Vertical modes of up to six nodes, the lowest lateral ones and the first axial one have a row from
  each of the 14 cases. Twelve of those are boxes, and two are the same tapered hull.
- **Deckhouse** bands rest on one house on a hull, and on [houses alone](deckhouse.md). One on a
  soft deck can lie outside. **Higher axial** modes have a few rows, and for the beam none.
- **High modes** crowd and mix, so that their pairing is loose where the likeness is low. Nothing
  is checked above the 24th mode of a plane, which is at some 4 to 16 Hz, or above the beam's
  eighth. The last entries serve there without evidence.
- **Local** modes are those of whole hold bottoms, decks and sides. There are none of single panels.
- No band covers a wrong input. The plates have the thicknesses that the girder was given, to the
  very ends, and no openings. Their cargo is a mass on the plating. No ship here was measured.
"""


def run() -> Comparison:
    given = {title: ships.referenced(name) for name, title in REFERENCED.items()}
    references = {title: np.ravel(found[1:]) for title, found in given.items()}
    studies = {title: studied(found[0]) for title, found in given.items()}
    own = ships.tanker, ships.bulk_carrier, ships.ro_ro, ships.car_carrier, ships.with_house
    studies |= {ship.name: studied(ship) for ship in (make() for make in own)}
    for ship, solver in ((tapered(), by_opensees), (tapered(pillars=10.0), by_scipy)):
        studies[ship.name] = studied(ship, solver)
    studies |= {ship.name: studied(ship) for ship in ships.blind()}

    plates = {name: _hertz(study, "sections", "plates_hz") for name, study in studies.items()}
    ours = {name: 100 * (plates[name] / hertz - 1) for name, hertz in references.items()}
    errors = {
        theory: {
            name: 100 * (_hertz(study, theory) / (plates | references)[name] - 1)
            for name, study in studies.items()
        }
        for theory in THEORIES
    }
    rows = _rows(list(studies.values()))
    outside = sum(not _covers(pair, pair.plates_hz) for found in rows.values() for pair in found)
    limits = ERRORS["beam", "vertical"]
    outside += sum(not limits[n][0] <= e <= limits[n][1] for n in NODES for e in FIVE_SHIPS[n])
    convergence, refined, solvers = _convergence()
    return Comparison(
        title="Whole ships as plates",
        source="Three reference ships, solved apart from bemfem as plates in OpenSees with "
        "Capytaine 3.0's added mass, and read from `acceptance/ship-*` beside the data folder. "
        "Eleven more cases are solved here.",
        published="The three ships' scantlings, weights and wet frequencies; and the range of the "
        "plain beam's vertical errors on five such ships.",
        assumed="The other ships' scantlings, which are plausible but no real ship's.",
        checks=[
            Check("Girder from scantlings, worst of 112 modes", _worst(errors["sections"]), 3, "%"),
            Check("Our plates against the three references, worst", _worst(ours), 2, "%"),
            Check("Our membranes against OpenSees, worst", solvers, 1, "%"),
            Check("Change on refining the plates, worst", refined, 2, "%"),
            Check("Rows outside their mode's band", outside, 0),
            Check("Plates' lowest modes in no band", sum(map(_missed, studies.values())), 0),
        ],
        tables=[_side_by_side(plates | references, ours, errors), _envelope(rows), convergence],
        charts=[_chart(errors)],
        remarks=REMARKS,
    )


def _hertz(study: Study, theory: str, which: str = "hertz") -> Array:
    return np.array([getattr(pair, which) for pair in study.headline(theory)])


def _worst(errors: dict[str, Array]) -> float:
    return float(np.abs(list(errors.values())).max())


def _covers(pair: Pair, hertz: float) -> bool:
    return pair.about.band[0] <= hertz / pair.hertz <= pair.about.band[1]


def _missed(study: Study) -> int:
    """A mode of the ship in no band would let a verdict call a resonance clear."""
    count = 0
    for theory in THEORIES:
        for family, covered in zip(FAMILIES, (("vertical", "axial"), ("horizontal",)), strict=True):
            pairs = [pair for name in covered for pair in study.pairs.get((theory, name), [])]
            lowest = study.plates[family][: COUNTS[theory]]
            count += sum(not any(_covers(pair, hertz) for pair in pairs) for hertz in lowest)
    return count


def _rows(studies: list[Study]) -> dict[tuple[str, str, int], list[Pair]]:
    """Under each entry of the bands: the pairs by likeness, and any others of the first table."""
    rows = defaultdict(list)
    for study in studies:
        for theory in THEORIES:
            pairs = [p for (own, _), found in study.pairs.items() if own == theory for p in found]
            known = {(pair.hertz, pair.plates_hz) for pair in pairs}
            pairs += [p for p in study.headline(theory) if (p.hertz, p.plates_hz) not in known]
            for pair in pairs:
                about = pair.about
                key = entry(theory, about.kind, about.direction, about.named_nodes or 0)
                rows[theory, *key].append(pair)
    return rows


def _side_by_side(
    plates: dict[str, Array], ours: dict[str, Array], errors: dict[str, dict[str, Array]]
) -> Table:
    rows = []
    for name, hertz in plates.items():
        label = "reference [Hz]" if name in ours else "plates [Hz]"
        rows.append([name, label, *(f"{value:.3f}" for value in hertz)])
        others = {"our plates": ours} | {THEORIES[t]: found for t, found in errors.items()}
        rows += [
            ["", f"{title} [%]", *(f"{value:+.1f}" for value in found[name])]
            for title, found in others.items()
            if name in found
        ]
    named = zip(["ship", "model", *HEADINGS], zip(*rows, strict=True), strict=True)
    caption = (
        "Vertical modes are paired by their shapes, and lateral ones by their order. The plain "
        "beam has the same section properties and weights, and sections that keep their shape."
    )
    columns = [Column(heading, "", values) for heading, values in named]
    return Table("plates", "Wet frequencies, and each model's error", columns, caption=caption)


def _envelope(rows: dict[tuple[str, str, int], list[Pair]]) -> Table:
    lines = []
    for (theory, group), entries in ERRORS.items():
        for count, (low, high) in entries.items():
            pairs = rows.get((theory, group, count), [])
            errors = [100 * pair.error for pair in pairs]
            lines.append(
                (
                    THEORIES[theory],
                    group
                    if len(entries) == 1
                    else f"{group}, from {count} node{'s' * (count > 1)}",
                    str(len(pairs)),
                    f"{np.median([pair.likeness for pair in pairs]):.2f}" if pairs else "",
                    f"{min(errors):+.1f} to {max(errors):+.1f}" if pairs else "no evidence",
                    f"{100 * low:+.0f} to {100 * high:+.0f}",
                )
            )
    names = "girder", "modes", "rows", "median likeness", "errors [%]", "band allows [%]"
    columns = [Column(n, "", own) for n, own in zip(names, zip(*lines, strict=True), strict=True)]
    caption = (
        "The rows are the lowest 24 modes in each plane (8 for the beam), and the first axial and "
        "deckhouse modes. Each is paired with the plates' mode that is most like it, one to one. "
        "Likeness is the squared cosine between the shapes, weighted by mass."
    )
    return Table("plates_bands", "The bands of uncertainty", columns, caption=caption)


def _convergence() -> tuple[Table, float, float]:
    """The table, the worst change on refining, and the worst gap between the two solvers."""
    rows, refined, solvers = [], [], []
    for ship in (ships.bulk_carrier(), ships.with_house(), tapered()):
        coarse = meshed(ship, SIZE)
        variants = [
            ("halved round the girth", meshed(ship, SIZE, across=2), by_scipy, refined),
            ("halved along the ship", meshed(ship, SIZE, along=2), by_scipy, refined),
        ]
        if ship.lines:
            variants.append(("in thirds round it", meshed(ship, SIZE, across=3), by_scipy, refined))
            variants += [
                (
                    f"OpenSees, {share:g} of bending",
                    coarse,
                    partial(by_opensees, bending=share),
                    kept,
                )
                for share, kept in ((0.01, solvers), (1e-4, []), (1.0, []))
            ]
        base = np.ravel([by_scipy(coarse, symmetric, 7)[0][3:] for symmetric in (True, False)])
        for label, plating, solver, kept in variants:
            found = np.ravel([solver(plating, symmetric, 7)[0][3:] for symmetric in (True, False)])
            kept.append(change := 100 * (found / base - 1))
            rows.append((ship.name, label, len(plating.points), *change))
    names, labels, nodes, *changes = zip(*rows, strict=True)
    headings = [f"{family} {n}" for family in ("vertical", "lateral") for n in range(1, 5)]
    columns = [
        Column("ship", "", names),
        Column("mesh", "", labels),
        Column("nodes", "", nodes, ",d"),
    ]
    columns += [Column(h, "%", own, "+.1f") for h, own in zip(headings, changes, strict=True)]
    caption = (
        "Of the lowest dry modes, from the membranes on the mesh used above. Nodes lie only on "
        "frames, so halving along the ship shares each frame between two. OpenSees's shells are "
        "used with 0.01 of their own bending stiffness. With all of it they lock at the folds, and "
        "with almost none their warped elements go soft. That choice was made against the "
        "membranes, and the last two rows show what hangs on it."
    )
    table = Table("plates_mesh", "How the plates' own frequencies change", columns, caption=caption)
    return table, float(np.abs(refined).max()), float(np.abs(solvers).max())


def _chart(errors: dict[str, dict[str, Array]]) -> Chart:
    plots = []
    for title, label, x, part in (
        ("Vertical", "nodes", np.array(NODES), slice(4)),
        ("Lateral", "mode, by order", np.arange(1, 5), slice(4, 8)),
    ):
        curves = [
            Curve(
                THEORIES[t], np.tile(x, len(e)), np.array([*e.values()])[:, part].ravel(), "points"
            )
            for t, e in errors.items()
        ]
        plots.append(Plot(title, label, "girder less plates [%]", curves))
    return Chart("errors", "The errors in all 14 cases", plots)
