import subprocess
import sys

import bemfem


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, bemfem; print({'numpy', 'scipy', 'pydantic'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_result_shows_its_headline_tables():
    result = bemfem.hydrostatics(bemfem.box(60, 10, 4))
    assert "2400" in repr(result) and len(repr(result)) < 500
    assert "<td>2400</td>" in result._repr_html_()
    assert result.tables()[0] is result.tables()[0]
