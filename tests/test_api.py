import inspect
import re
import subprocess
import sys

import bemfem
from bemfem.case.run import RESULTS
from bemfem.case.schema import table_class, table_names
from bemfem.case.summary import Summary


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, bemfem; print({'numpy', 'scipy', 'pydantic'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_result_shows_its_headline_tables():
    result = bemfem.hydrostatics(bemfem.box(60, 10, 4))
    assert "2400" in repr(result) and len(repr(result)) < 500
    assert "<td>2400</td>" in result._repr_html_()
    assert result.tables()[0] is result.tables()[0]


def test_no_public_signature_takes_or_gives_any():
    for name in bemfem.__all__:
        if inspect.isfunction(function := getattr(bemfem, name)):
            hints = map(inspect.formatannotation, function.__annotations__.values())
            assert not [hint for hint in hints if re.search(r"^'?Any|, Any\]'?$", hint)], name


def test_the_summary_s_type_names_every_key():
    analyses = {name for name in table_names() if hasattr(table_class(name), "run")}
    assert analyses | set(RESULTS) <= set(Summary.__annotations__)
