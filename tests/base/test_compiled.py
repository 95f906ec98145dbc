"""Compiled code on disk is a convenience: no state of it stops a run or changes a number."""

import errno
import struct

import numba
import pytest

from bemfem.base.compiled import kernel


def scale(x):
    return 1.2345 * x


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    return tmp_path


def was_loaded():
    fresh = kernel(scale)
    assert fresh(2.0) == 2.469
    return bool(fresh.stats.cache_hits)


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        ("nbi", lambda content: b""),
        ("nbi", lambda content: content[: len(content) // 2]),
        ("nbc", lambda content: b""),
        ("nbc", lambda content: bytes(len(content))),
        ("nbc", lambda content: content.replace(struct.pack("d", 1.2345), struct.pack("d", 7))),
    ],
)
def test_a_damaged_file_is_compiled_afresh_and_mended(folder, suffix, damage):
    assert not was_loaded()
    (file,) = folder.rglob(f"*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    assert [was_loaded(), was_loaded()] == [False, True]


def test_a_full_disk_costs_only_the_wait(folder, monkeypatch):
    def replace(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.replace", replace)
    assert [was_loaded(), was_loaded()] == [False, False]
