"""Models out of CalculiX and VTK, and the water back into them."""

import shutil

import numpy as np
import pytest
from scipy import linalg

import bemfem
from bemfem.formats.hulls.nastran_cards import read_cards
from tests.imported import files
from tests.imported.files import KEYS, NUMBERS
from tests.imported.models import HULL, model
from validation.shell_models import PONTOON_DRAUGHT, calculix_deck, pontoon, solve

pytestmark = pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")
needs_calculix = pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")


def pontoon_model(folder, **options):
    return bemfem.read_model(solve(calculix_deck(pontoon(6), 16, **options), folder / "a.inp"))


def wet(made):
    return bemfem.model_modes(bemfem.model_hull(made, PONTOON_DRAUGHT, panels=200), made, count=1)


@needs_calculix
def test_expanded_shells_in_a_binary_file_are_the_flat_ones(tmp_path):
    flat, expanded = pontoon_model(tmp_path), pontoon_model(tmp_path, output="NODE OUTPUT")
    assert len(expanded.points) == len(flat.points)
    found, wanted = (np.abs(m.dry_modes().displacement(flat.points)) for m in (expanded, flat))
    assert found == pytest.approx(wanted, abs=1e-3 * wanted.max())
    with pytest.raises(bemfem.InputError, match="OUTPUT=2D"):
        bemfem.write_nodal_masses(wet(expanded), tmp_path / "water.inp")


@needs_calculix
def test_calculix_finds_the_wet_frequency_with_the_point_masses(tmp_path):
    result = wet(pontoon_model(tmp_path))
    bemfem.write_nodal_masses(result, tmp_path / "water.inp")
    again = pontoon_model(tmp_path, more="*INCLUDE, INPUT=water.inp")
    assert again.frequency_hz[0] == pytest.approx(result.frequency_hz()[0], rel=0.01)


def test_the_dmig_is_the_added_mass_in_the_grids_own_systems(tmp_path):
    (tmp_path / "a.op2").write_bytes(files.op2())
    result = bemfem.model_modes(HULL, bemfem.read_model(tmp_path / "a.op2"), count=2)
    bemfem.write_dmig(result, path := tmp_path / "water.bdf")
    first = {number: 3 * row - 1 for row, number in enumerate(NUMBERS)}
    water = np.zeros((3 * len(NUMBERS),) * 2)
    for card in read_cards(path.read_text(), path)[1:]:
        column = first[card.integer(2)] + card.integer(3)
        for n in range(5, len(card.words), 4):
            row = first[card.integer(n)] + card.integer(n + 1)
            water[row, column] = water[column, row] = card.real(n + 2)
    modes = files.local_modes().reshape(12, -1)
    found, wanted = (linalg.eigvalsh(m) for m in (modes @ water @ modes.T, result.added_mass))
    assert found == pytest.approx(wanted, rel=0.01)


def test_a_vtu_file_is_its_arrays(tmp_path):
    import pyvista

    grid = pyvista.UnstructuredGrid({pyvista.CellType.QUAD: KEYS["cells"]["quad"]}, KEYS["points"])
    grid.save(path := tmp_path / "a.vtu")
    with pytest.raises(bemfem.InputError, match="no modes"):
        bemfem.read_model(path)
    grid.point_data.update({f"mode_{n}": mode for n, mode in enumerate(KEYS["modes"], 1)})
    grid.point_data["mass"], grid.field_data["frequency_hz"] = KEYS["masses"], KEYS["frequency_hz"]
    grid.save(path)
    assert np.array_equal(bemfem.read_model(path).basis.nodal.modes, model(KEYS).basis.nodal.modes)
