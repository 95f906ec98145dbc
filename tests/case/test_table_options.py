import openpyxl
import pytest
from pytest import approx

from bemfem import InputError
from bemfem.case.run import open_case, solve_case

STEEL = 60 * 41e3
NO_MODES = [("[modes]\nnodes = [2, 3]", "")]


def solved(case):
    return solve_case(open_case(case)).summary()


@pytest.fixture
def loaded(barge):
    def write(weights, more="", changes=()):
        condition = '[conditions.laden]\nweights = "w.csv"\n'
        case = barge(condition + more, [*NO_MODES, *changes])
        (case / "w.csv").write_text(weights)
        return case

    return write


def test_sheets_and_their_options_reach_a_sweep(barge):
    more = """
    [conditions.a]
    weights = "ship.xlsx#Laden"
    [tables."*"]
    frame_spacing = "500 mm"
    [tables."ship.xlsx"]
    columns = { mass = "Dep." }
    [tables."ship.xlsx#Ballast"]
    columns = { mass = "Arr." }
    [tables."ship.xlsx#Ladn"]
    skip = 2
    [sweep.vary]
    conditions.a.weights = ["ship.xlsx#Laden", "ship.xlsx#Ballast"]
    tables."ship.xlsx".frame_spacing = [0.5, 0.6]
    """
    case, book = barge(more, NO_MODES), openpyxl.Workbook()
    for name, masses in ("Laden", [900, 800]), ("Ballast", [300, 200]):
        page = book.create_sheet(name)
        page.append(["Item", "Dep. [t]", "Arr. [t]", "Aft frame", "Fwd frame"])
        page.append(["#1 hold", *masses, 20, 100])
    book.save(case / "ship.xlsx")
    summary = solved(case)
    assert set(summary["inputs"]) == {"case.toml", "girder.csv", "ship.xlsx"}
    assert "ship.xlsx#Laden: read 1 weight, 900 t in all" in " ".join(summary["notes"])
    (unused,) = [text for text in summary["warnings"] if "no effect" in text]
    assert "#Ladn" in unused
    variants = [variant["conditions"]["a"] for variant in summary["sweep"]["variants"]]
    expected = [(mass, x) for mass in (900e3, 200e3) for x in (30, 36)]
    for variant, (mass, x) in zip(variants, expected, strict=True):
        assert variant["mass"] == approx(STEEL + mass)
        assert variant["centre_of_gravity_x"] == approx((30 * STEEL + x * mass) / (STEEL + mass))


def test_a_datum_must_be_a_known_place_on_the_hull(loaded):
    weights = "Item,Weight [t],Aft [m from midships],Fwd [m]\nore,2460,0,20"
    with pytest.raises(
        InputError, match=r'x = 0 to 60 m.* midships = \.\.\. in \[tables."w.csv"\]'
    ):
        solved(loaded(weights))
    summary = solved(loaded(weights, '[tables."w.csv"]\nmidships = 30'))
    assert summary["conditions"]["laden"]["centre_of_gravity_x"] == approx(35)


def test_datums_of_a_hull_whose_origin_is_amidships_on_the_waterline(loaded):
    box = 'shape = "box"\nlength = 60.0\nbeam = 10.0\ndraught = 4.0'

    def case(weights):
        folder = loaded(weights, changes=[(box, 'file = "lines.csv"')])
        (folder / "lines.csv").write_text("x,-4,2\n-30,5,5\n30,5,5")
        (folder / "girder.csv").write_text("x,mass,I,As\n-30,1,1,1\n30,1,1,1")
        return open_case(folder)

    with pytest.warns(match="the hull's lowest point"):
        (ore,) = case("mass [t],Aft from midships,Fwd,KG\n2000,0,20,3").girder.weights
    assert (ore.start, ore.z) == approx((0, -1))
    with pytest.raises(InputError, match="aft perpendicular, whose x is not known"):
        _ = case("mass [t],Aft from AP,Fwd\n2000,0,20").girder


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("frame_spaceing = 0.5", "line 18.*unknown key.*`frame_spacing`"),
        ("frame_spacing = [[9, 0.5], [0, 0.6]]", "do not rise"),
        ('columns = { weight = "Wt" }', "names 'weight'.*Use mass, start"),
        ('columns = { z = "KG" }', "no column 'KG'"),
    ],
)
def test_bad_options_are_refused(loaded, option, message):
    with pytest.raises(InputError, match=message):
        solved(loaded("mass,start,end\n1,0,9", f'[tables."w.csv"]\n{option}'))
