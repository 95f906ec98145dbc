import io
import pickle
from pathlib import PurePath

import pytest

from bemfem.case.run import open_case
from bemfem.case.tables.conditions import modes_by_condition
from bemfem.case.tables.modes import TABLE as MODES
from bemfem.case.variants import Workshop, pack, solve_variants

pytestmark = pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")


@pytest.mark.parametrize("count", [17, 40])
def test_each_loading_condition_is_solved_once(barge, monkeypatch, count):
    solved = []
    monkeypatch.setattr(MODES, "run", lambda _, inputs: solved.append(inputs.girder.total_mass))
    item = "[conditions.c{0}]\nitems = [{{ name = 'ore', mass = {0}e3, start = 10, end = 50 }}]\n"
    inputs = open_case(barge("".join(item.format(n) for n in range(count))))
    for _ in ("conditions", "resonance", "response"):
        assert len(modes_by_condition(inputs)) == count
    assert solved == pytest.approx([60 * 41e3 + 1e3 * n for n in range(count)])


def test_a_sweep_task_holds_no_path(barge):
    class Portable(pickle.Pickler):
        def persistent_id(self, value):
            assert not isinstance(value, PurePath)

    inputs = open_case(
        barge(changes=[("[modes]\nnodes = [2, 3]", "[sweep.vary]\nhull.beam = [8]")])
    )
    task = (
        solve_variants,
        Workshop(inputs.memo),
        pack(inputs, [{"hull.beam": b} for b in (8, -1)]),
    )
    Portable(sent := io.BytesIO()).dump(task)
    solve, workshop, variants = pickle.loads(sent.getvalue())
    narrow, impossible = solve(workshop, variants)
    assert narrow.summary["hydrostatics"]["volume"] == pytest.approx(60 * 8 * 4)
    assert "case.toml, line 15, hull.beam" in impossible.error
