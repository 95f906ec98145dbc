import os
import sys
from dataclasses import dataclass

import numpy as np
import pytest

import bemfem
from bemfem.base.fingerprint import fingerprint
from bemfem.base.messages import collect, warn
from bemfem.base.work import ahead, each, kept, shared
from bemfem.case.cache import KeepingRunner
from bemfem.case.computing import running

SOLVED = []
STOP_AT = []


@dataclass(frozen=True)
class Problem:
    factors: np.ndarray


def scaled(problem, items):
    for item in items:
        if item in STOP_AT:
            raise KeyboardInterrupt
        SOLVED.append(item)
        if item == 2:
            warn("two is doubtful")
        yield item * problem.factors.sum()


def doubled(value):
    SOLVED.append(value)
    return 2 * value


def solve(factors, items):
    SOLVED.clear()
    with bemfem.computing(), collect() as messages:
        return each(scaled, Problem(np.array(factors)), items, ""), messages.warnings


def test_an_interrupted_run_resumes_with_its_warnings():
    STOP_AT.append(3)
    with pytest.raises(KeyboardInterrupt):
        solve([1.0, 2.0], [1, 2, 3, 4])
    STOP_AT.clear()
    assert solve([1.0, 2.0], [4, 3, 2, 1]) == ([12, 9, 6, 3], ["two is doubtful"])
    assert SOLVED == [4, 3]


def test_the_least_change_of_input_is_solved_afresh():
    solve([1.0, 2.0], [1])
    solve([1.0, np.nextafter(2.0, 3)], [1])
    assert SOLVED == [1]


def test_a_change_of_code_is_solved_afresh(monkeypatch):
    solve([1.0], [1])
    monkeypatch.setattr("bemfem.case.cache.code_fingerprint", lambda: "other")
    solve([1.0], [1])
    assert SOLVED == [1]


def test_a_damaged_entry_is_solved_afresh(cache_folder):
    solve([5.0], [1])
    (entry,) = cache_folder.iterdir()
    entry.write_bytes(entry.read_bytes().replace(np.float64(5).tobytes(), np.float64(6).tobytes()))
    assert solve([5.0], [1])[0] == [5] and SOLVED == [1]


def test_the_cache_keeps_to_its_size(cache_folder, monkeypatch):
    monkeypatch.setattr("bemfem.case.cache._DISK_BYTES", 1000)
    solve([1.0], list(range(20)))
    assert 0 < sum(path.stat().st_size for path in cache_folder.iterdir()) <= 1000


def test_shared_work_is_done_once():
    SOLVED.clear()
    with bemfem.computing(cache=False):
        assert [shared(doubled, value) for value in (1, 2, 1)] == [2, 4, 2]
    assert SOLVED == [1, 2]


def test_fingerprints_tell_apart_what_differs():
    values = [1, 1.0, "1", b"1", True, None, [1], [[1]], [[], 1], [1, []], {"a": 1}, ["a", 1]]
    values += [np.zeros((2, 3)), np.zeros((3, 2)), np.zeros((2, 3), int), scaled, doubled]
    assert len({fingerprint(value) for value in values}) == len(values)
    for opaque in (object(), lambda: 0, [].append):
        with pytest.raises(TypeError):
            fingerprint(opaque)


def doubted(value):
    warn("doubtful")
    return doubled(value), os.getpid()


def test_kept_work_serves_a_later_run_with_its_warnings():
    SOLVED.clear()
    for value in (1, 2, 1):
        with bemfem.computing(), collect() as messages:
            assert kept(doubted, value)[0] == 2 * value
        assert messages.warnings == ["doubtful"]
    assert SOLVED == [1, 2]


def test_kept_work_pushes_out_no_frequencies(cache_folder, monkeypatch):
    solve([1.0], [1])
    monkeypatch.setattr("bemfem.case.cache._KEPT_BYTES", 0)
    with bemfem.computing():
        kept(doubled, 1)
    assert [path.suffix for path in cache_folder.iterdir()] == [".bemfem"]


def only_here(process, value):
    return value if os.getpid() == process else os._exit(1)


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
def test_work_begun_ahead_arrives_or_is_done_again(monkeypatch):
    monkeypatch.setattr("bemfem.case.cache.can_work_ahead", lambda: True)
    runner = KeepingRunner()
    runner.may_fork = True
    with running(runner, False, None, None), collect() as messages:
        ahead(doubted, [(1,), (2,)])
        (four, there), (six, here) = kept(doubted, 2), kept(doubted, 3)
        ahead(only_here, [(here, 5)])
        assert kept(only_here, here, 5) == 5
    assert (four, six, messages.warnings) == (4, 6, ["doubtful"])
    assert here == os.getpid() != there
    with pytest.raises(ProcessLookupError):
        os.kill(there, 0)


def test_a_changed_girder_meshes_nothing_and_a_changed_hull_is_meshed(tmp_path, monkeypatch):
    from bemfem.bem3d.limit import dense
    from bemfem.geometry.remeshing import remesh

    def frequency(stiffness, waterline=4.0, cache=True):
        SOLVED.clear()
        x, y, z = np.array([(x, *p) for x in (0, 30, 60) for p in ((0, 0), (5, 0), (5, 8))]).T
        with bemfem.computing(cache=cache), collect():
            hull = bemfem.Hull.from_offsets(x, y, z, waterline, panels=200)
            columns = {"mass": 41e3, "vertical_inertia": stiffness, "vertical_shear_area": 0.1}
            girder = bemfem.Girder([0, 60], **{k: [value] * 2 for k, value in columns.items()})
            modes = bemfem.wet_modes(hull, girder, nodes=[2], methods=["bem"])
        return modes.summary()["vertical"]["frequency_hz"]["bem"][0], set(SOLVED)

    for module, name in ((remesh, "_prepared"), (dense, "sweep_rows")):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *a, f=real, n=name: SOLVED.append(n) or f(*a))
    first, all_work = frequency(3.0)
    stiffer, work = frequency(3.3)
    assert all_work == {"_prepared", "sweep_rows"} and not work
    assert first < stiffer == pytest.approx(frequency(3.3, cache=False)[0], rel=1e-7)
    assert frequency(3.3, waterline=4.01)[1] == all_work
