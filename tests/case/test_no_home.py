"""A user whom the system does not know, as in many containers."""

import os

import pytest

from bemfem.base.child import Child
from bemfem.base.compiled import kernel

pwd = pytest.importorskip("pwd")


@pytest.fixture(autouse=True)
def no_home(monkeypatch):
    for name in ("HOME", "BEMFEM_CACHE", "XDG_CACHE_HOME", "LOCALAPPDATA", "NUMBA_CACHE_DIR"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(pwd, "getpwuid", {}.__getitem__)


def test_a_case_runs_and_says_that_nothing_is_kept(dry_barge, command):
    status, _, errors = command("run", dry_barge())
    assert status == 0 and errors.count("BEMFEM_CACHE") == 1


def test_a_child_is_lent_a_home():
    with Child("os", "getenv") as child:
        child.begin("HOME")
        assert os.access(home := child.finish(), os.W_OK)
    assert not os.path.exists(home)


def test_no_kernel_is_kept_in_a_folder_called_tilde(monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # a read-only installation
    assert kernel(lambda: 1).stats.cache_path is None
