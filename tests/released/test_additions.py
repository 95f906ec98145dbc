"""What version 0.2 added to the interface, and the heads of tables that programs read."""

import bemfem
from tests.released.test_released import HERE, interface


def test_the_interface_of_version_0_2_remains(command):
    added = set((HERE / "interface-0.2.txt").read_text("utf-8").splitlines())
    assert added - set(interface(command)) == set()


def test_the_table_of_frequencies_keeps_its_heads_in_plain_text(barge, tmp_path):
    bemfem.run_case(barge(), tmp_path / "out")
    heads = "nodes,dry [Hz],dry [cpm],strip [Hz],strip [cpm],bem [Hz],bem [cpm],J,error [%]"
    assert (tmp_path / "out" / "modes_vertical.csv").read_text("ascii").startswith(heads)
