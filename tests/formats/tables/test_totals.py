import random

import pytest
from pytest import approx

from bemfem import InputError, read_weights

HEADS = "name,mass [t],start,end,centre\n"
LIGHT = "Engine,330,14,24,19\nAuxiliaries,520,8,32,21\nHatch covers,560,34,168,101\n"  # 1410
CARGO = "Hold 2,7600,116,144,130\nHold 1,5400,144,170,156\n"  # 13000
FUEL = "HFO,1300,22,32,27\n"


@pytest.fixture
def read(reading):
    return reading(read_weights)


def tonnes(items):
    return sum(item.mass for item in items) / 1e3


@pytest.mark.parametrize(
    ("rows", "total"),
    [
        (LIGHT + "Lightship total,1410,8,168,52.3\n", 1410),
        (LIGHT + "Total:,1410,,,\n", 1410),
        (LIGHT + "Kevytpaino,1410,8,168,52.3\n" + CARGO, 14410),
        (LIGHT + ",1410,,,\n" + CARGO + ",13000,,,\n,14410,,,\n", 14410),
        (LIGHT + "Lightship,1410,0,180,52.3\n" + FUEL, 2710),
        (LIGHT + "Lightship,1410,,,52.3\n" + FUEL, 2710),
        (CARGO + "A,13000,,,140.8\n" + FUEL, 14300),
        (LIGHT + "A,1410,0,0,0\n" + FUEL, 2710),
        (LIGHT + "合计,1410,0,180,90\n", 1410),
        (LIGHT + "Subtotal,1410,,,\n" + FUEL + "Subtotal,1300,22,32,27\nSum,2710,,,\n", 2710),
        (
            "Ship,14410,8,170,\nLight,1410,8,168,\n" + LIGHT + "Cargo,13000,116,170,\n" + CARGO,
            14410,
        ),
        ("Displacement,14410,,,\n" + LIGHT + "L,1410,,,\n" + CARGO + "C,13000,,,\n", 14410),
        ("Fuel,1300,,,\n" + FUEL + "Cargo,13000,,,\n" + CARGO, 14300),
        (LIGHT + CARGO + FUEL + "\nLightship,1410,,,\nDeadweight,14300,,,\nTotal,15710,,,", 15710),
        (LIGHT + "L,1410,8,168,\n" + CARGO + "C,13000,116,170,\nL again,1410,8,168,\n", 14410),
        ("A,10.4,0,9,\nB,20.4,9,20,\nC,30.4,20,30,\nGroup,61,0,30,\n", 61.2),
        ("A,10,0,9,\nB,20,9,20,\nC,30,20,30,\nGroup,61,0,30,\n", 60),
        ("A,1234,0,9,\nB,1021,9,20,\nTotal steel,2260,0,20,\n", 2255),
        ("WB 1 P,500,10,30,\nWB 1 S,500,10,30,\nWB 1,1000,10,30,\n", 1000),
        ("WB 1 P,500,10,30,\nWB 1 S,500,10,30,\nWB 1 P+S,1000,10,30,\n", 1000),
        ("Steel,900,0,90,\nOpenings,-40,10,20,\nNet steel,860,0,90,\n", 860),
    ],
)
def test_totals_are_left_out(read, rows, total):
    assert tonnes(read(HEADS + rows)) == approx(total)
    assert "(the sum of line" in read.notes


@pytest.mark.parametrize(
    "rows",
    [
        LIGHT + "Total Lubmarine oil,45,20,24,22\n",
        "Paint,10,170,175,\nRope,35,160,165,\nTotal Lubmarine oil,45,20,24,\n",
        "Sludge,45,20,24,\nTotal Lubmarine oil,45,24,28,\n",
        "Sludge,45,20,24,\nTotal Lubmarine oil,45,20,24,\n",
        "Sludge,20,10,20,\nBilge,25,12,24,\nTotal Lubmarine oil,42,10,24,\n",
        "Sump tank,12,14,20,\nSummer stores,12,14,20,\n",
        "Lightship total,1410,8,168,52.3\n",
        "Lightship,9000,0,180,85\n" + CARGO,
        "WB P,500,10,30,\nWB S,500,10,30,\n",
        "WB 1 P,500,10,30,\nWB 1 S,500,10,30,\nWB 1 C,1000,10,30,\n",
        "Hold 1,100,0,10,\nHold 2,200,10,20,\nHold 3,300,20,30,\nHold 4,600,30,40,\n",
        "A,300,30,60,45\nB,300,60,90,75\nDeck cargo,600,20,170,120\nC,7,1,2,\n",
        "Winch,10,5,5,\nBoat,20,50,50,\nAnchor,30,95,95,\n",
        "Ballast,0,10,30,0\nFuel,0,10,30,0\nStores,0,10,30,0\nCrew,3,10,30,\n",
        "Steel,900,0,90,\nOld crane,-40,10,20,\nNew crane,40,10,20,\nOutfit,900,0,90,\n",
    ],
)
def test_items_are_kept(read, rows):
    assert len(read(HEADS + rows)) == rows.count("\n")
    assert "left out" not in read.warnings


def test_a_close_call_is_warned_of_and_can_be_settled(read):
    tiers = HEADS + "Tier 1,100,10,30,\nTier 2,200,10,30,\nTier 3,300,10,30,\n"
    assert tonnes(read(tiers)) == 600 and "If it is their total" in read.warnings
    assert tonnes(read(tiers, skip=4)) == 300 and not read.warnings
    deck = HEADS + "A,300,30,60,\nB,400,60,90,\nOn deck,700,30,90,\n"
    assert tonnes(read(deck)) == 700 and "If it is an item" in read.warnings
    assert tonnes(read(deck, keep="On deck")) == 1400 and not read.warnings


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (LIGHT + "Lightship total,1480,8,168,52\n", "1,480, but lines 2 to 4 sum to 1,410"),
        (LIGHT + "Total,9000,0,180,85\n", "no run of rows has that sum"),
        (LIGHT + "Displacement,9000,,,85\n", "looks like a total"),
        (LIGHT + "Margin,77,,,\n", "missing"),
    ],
)
def test_a_total_that_does_not_add_up_is_refused(read, rows, message):
    with pytest.raises(InputError, match=message):
        read(HEADS + rows)


def nested_list(rng, depth, above, placed):
    """Rows, and the items among them, with totals that no word gives away."""
    if not depth:
        start = rng.randrange(170)
        end = start + rng.randrange(2, 30)
        item = (rng.randrange(10, 9000) / 10, start, end, (start + end) / 2)
        return [item], [item]
    groups = [nested_list(rng, depth - 1, above, placed) for _ in range(rng.randrange(2, 5))]
    rows, items = ([row for group in groups for row in group[n]] for n in (0, 1))
    mass = sum(item[0] for item in items)
    centre = round(sum(item[0] * item[3] for item in items) / mass, 1)
    place = (min(i[1] for i in items), max(i[2] for i in items), centre) if placed else ("",) * 3
    total = [(round(mass, 1), *place)]
    return (total + rows if above[depth - 1] else rows + total), items


@pytest.mark.parametrize("seed", range(12))
def test_nested_totals_above_or_below_their_items(read, seed):
    rng = random.Random(seed)
    above = [rng.random() < 0.5 for _ in range(3)]
    rows, items = nested_list(rng, rng.randrange(1, 4), above, placed=seed % 2)
    text = "".join(f"row {n},{','.join(map(str, row))}\n" for n, row in enumerate(rows))
    assert [w.mass / 1e3 for w in read(HEADS + text)] == approx([item[0] for item in items])
