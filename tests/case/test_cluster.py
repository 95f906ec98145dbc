"""A real scheduler and two worker processes, on loopback."""

import os
import signal
import time

import numpy as np
import pytest
from threadpoolctl import threadpool_info

import bemfem
from bemfem.base.threads import core_count, thread_count
from bemfem.base.work import each
from bemfem.case.cache import KeepingRunner
from bemfem.case.computing import running

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")
pytestmark = [
    pytest.mark.filterwarnings("ignore::bemfem.ModelWarning"),
    pytest.mark.filterwarnings("ignore:Port 8787 is already in use"),
    pytest.mark.xdist_group("dask"),
]
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}


@pytest.fixture(scope="module")
def cluster():
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as cluster:
        yield cluster


def numbers(value):
    if isinstance(value, dict):
        return [x for key, item in value.items() if "error" not in key for x in numbers(item)]
    if isinstance(value, list):
        return [x for item in value for x in numbers(item)]
    return [value] if isinstance(value, float) else []


def test_variants_equal_local_ones_with_no_shared_files(barge, cluster, monkeypatch):
    case = barge("[sweep.vary]\nhull.beam = [9.0, 10.0, 11.0]")
    monkeypatch.chdir(case)  # the workers stay elsewhere, so the case's paths mean nothing there
    local = bemfem.run_case(".")["sweep"]
    with bemfem.computing(scheduler=cluster.scheduler_address, cache=False):
        remote = bemfem.run_case(".")["sweep"]
    assert [variant["error"] for variant in remote["variants"]] == [None] * 3
    assert numbers(remote) == pytest.approx(numbers(local), rel=1e-5, abs=1e-6)


def test_frequencies_equal_local_ones_when_a_worker_is_killed(cluster):
    class KillOne(distributed.SchedulerPlugin):
        killed = None

        def transition(self, key, start, finish, *args, **kwargs):
            busy = [worker for worker in cluster.scheduler.workers.values() if worker.processing]
            if finish == "memory" and busy and not self.killed:
                self.killed = cluster.workers[busy[0].name].pid
                os.kill(self.killed, signal.SIGKILL)

    hull, omega = bemfem.box(20, 6, 2, panels=400), np.linspace(0.5, 1.5, 12)
    local = bemfem.radiation(hull, omega)
    cluster.scheduler.add_plugin(killer := KillOne(), name="killer")
    with bemfem.computing(scheduler=cluster.scheduler_address, cache=False):
        remote = bemfem.radiation(hull, omega)
    assert killer.killed
    for name in ("added_mass", "damping"):
        expected = getattr(local, name)
        assert getattr(remote, name) == pytest.approx(expected, abs=1e-5 * expected.max())


def test_workers_on_one_host_share_its_cores(cluster):
    def threads(_, items):
        time.sleep(0.1)
        return [
            (os.getpid(), thread_count(), *(p["num_threads"] for p in threadpool_info()))
        ] * len(items)

    with distributed.Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(2)
    with bemfem.computing(scheduler=cluster.scheduler_address, cache=False):
        reports = each(threads, None, range(6), "")
    assert os.getpid() not in {report[0] for report in reports}
    assert {count for report in reports for count in report[1:]} == {max(1, core_count() // 2)}


def test_a_worker_with_other_code_is_refused(cluster, monkeypatch):
    monkeypatch.setattr("bemfem.case.cluster.code_fingerprint", lambda: "other")
    refusal = pytest.raises(bemfem.BemfemError, match="another version")
    with bemfem.computing(scheduler=cluster.scheduler_address, cache=False), refusal:
        bemfem.radiation(bemfem.box(20, 6, 2, panels=100), [0.5])


@pytest.mark.parametrize("lost", ["scheduler", "worker"])
def test_a_lost_scheduler_or_last_worker_ends_the_run_in_one_line(lost, monkeypatch):
    def slow(_, items):
        time.sleep(0.2)
        return items

    class Losing(KeepingRunner):
        def track(self, items, *_):
            yield next(items)
            part = cluster.scheduler if lost == "scheduler" else cluster.workers[0]
            cluster.sync(part.close)
            monkeypatch.setattr("bemfem.case.cluster._WAIT", 1.0)
            yield from items

    monkeypatch.setattr("bemfem.case.cluster.limit_linear_algebra", lambda count: None)
    options = {"n_workers": 1, "threads_per_worker": 1, "processes": False, "protocol": "tcp"}
    with (
        dask.config.set({"distributed.comm.timeouts.connect": "1s"}),
        distributed.LocalCluster(**options, **LOOPBACK) as cluster,
    ):
        refusal = pytest.raises(bemfem.BemfemError, match=f"Dask {lost}.* was lost")
        with refusal, running(Losing(), True, cluster.scheduler_address, None):
            each(slow, None, range(3), "")
