"""What version 0.2 added to the interface, and the heads of tables that programs read."""

import csv

import bemfem
from tests.released.test_released import HERE, interface


def test_the_interface_of_version_0_2_remains(command):
    added = set((HERE / "interface-0.2.txt").read_text("utf-8").splitlines())
    assert added - set(interface(command)) == set()


def test_the_table_of_frequencies_keeps_its_heads_in_plain_text(tmp_path):
    bemfem.run_case(HERE / "format-1", tmp_path)
    stored, fresh = (
        next(csv.reader((folder / "modes_vertical.csv").read_text("ascii").splitlines()))
        for folder in (HERE / "format-1" / "stored", tmp_path)
    )
    assert fresh[: len(stored)] == stored
