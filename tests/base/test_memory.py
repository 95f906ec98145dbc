"""A job too large for a limit is refused in one line, and is not killed."""

import subprocess
import sys

import pytest

from bemfem.base import memory
from bemfem.base.errors import InputError
from bemfem.base.limits import require_memory
from bemfem.cli.terminal import report_failure

MB = 1_000_000
needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces ulimit -v")
VERSIONS = {
    1: ("4:cpu,memory:", "cgroup", "limit_in_bytes", "usage_in_bytes", "total_", 2**63 - 4096),
    2: ("0::", "cgroup2", "max", "current", "", "max"),
}


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize(
    ("own", "shown", "limited"),
    [("/", "/", ""), ("/docker/abc", "/docker/abc", ""), ("/job/step", "/", "job")],
    ids=["own namespace", "part of the host's tree", "limit on a parent"],
)
def test_a_control_group_s_limit_counts(tmp_path, monkeypatch, version, own, shown, limited):
    line, kind, limit, usage, total, unlimited = VERSIONS[version]
    (tmp_path / "cgroup").write_text(f"5:pids:/elsewhere\n{line}{own}\n")
    (tmp_path / "mountinfo").write_text(f"36 32 0:33 {shown} {tmp_path} rw - {kind} {kind} rw\n")
    for name, size in ((f"{limited}/step", unlimited), (limited, 300 * MB)):
        (group := tmp_path / name.lstrip("/")).mkdir(parents=True, exist_ok=True)
        (group / f"memory.{limit}").write_text(f"{size}\n")
        (group / f"memory.{usage}").write_text(f"{280 * MB}\n")
        (group / "memory.stat").write_text(f"anon 1\n{total}inactive_file {30 * MB}\n")
    monkeypatch.setattr(memory, "_OWN", tmp_path)
    require_memory(49 * MB, "It", "Shrink it")
    with pytest.raises(InputError, match=r"0\.05 GB is free under the container's"):
        require_memory(51 * MB, "It", "Shrink it")


@needs_linux
def test_address_space_already_in_use_counts_against_ulimit(monkeypatch):
    import psutil

    limit = psutil.Process().memory_info().vms + 200 * MB
    monkeypatch.setattr(memory, "process_limits", lambda: {"ulimit -v": limit})
    require_memory(50 * MB, "It", "Shrink it")
    with pytest.raises(InputError, match="free under `ulimit -v`"):
        require_memory(200 * MB, "It", "Shrink it")


@needs_linux
def test_too_little_to_load_the_libraries_is_one_line_and_no_hang(barge):
    script = 'ulimit -v 250000; exec "$0" -m bemfem run "$1"'
    arguments = ["sh", "-c", script, sys.executable, barge()]
    run = subprocess.run(arguments, capture_output=True, text=True, timeout=120)
    (line,) = run.stderr.splitlines()
    assert run.returncode == 1 and "`ulimit -v` is 0.26 GB" in line


def test_a_library_that_finds_no_room_is_no_fault_of_ours(monkeypatch, capsys):
    monkeypatch.setattr(memory, "process_limits", lambda: {"ulimit -v": 500 * MB})
    error = OSError("Could not find/load shared object file")
    error.__context__ = OSError("libllvmlite.so: failed to map segment from shared object")
    assert report_failure(error) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "the memory ran out" in line
