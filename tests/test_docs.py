"""The manual's snippets run and print what they say, and its links lead somewhere."""

import re
import shutil
import tomllib

import pytest

from bemfem.case.document import Document
from bemfem.case.reference import reference_page
from bemfem.case.schema import parse_tables
from tests.transcripts import NUMBER, PAGES, ROOT, assert_printed, blocks, transcripts


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    for name in ("cases", "meshes"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("results"))
    monkeypatch.chdir(tmp_path)


@pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")
@pages_with("python")
def test_python_prints_the_stated_numbers(page, checkout):
    checked = []

    def stated(expected):
        def check(*values):
            found = float(re.search(NUMBER, " ".join(map(str, values)))[0])
            assert found == pytest.approx(expected, rel=0.01)
            checked.append(found)

        return check

    namespace = {"stated": stated}
    for block in blocks(page, "python"):
        before = len(checked)
        exec(re.sub(rf"print(\(.*\))  # about ({NUMBER}).*", r"stated(\2)\1", block), namespace)
        assert len(checked) > before, f"no number is checked in:\n{block}"


@pages_with("console")
def test_commands_print_the_stated_lines(page, checkout, command):
    """Plain runs of the examples are checked where those are run."""
    for arguments, lines in transcripts(page):
        if arguments[0] == "run" and len(arguments) == 2:
            assert (ROOT / arguments[1] / "case.toml").exists() and arguments[1].startswith(
                "cases/"
            )
        else:
            status, output, errors = command(*arguments)
            assert status == 0, errors
            assert_printed(lines, output + errors)


@pages_with("toml")
def test_toml_fits_the_schema(page):
    for block in blocks(page, "toml"):
        assert parse_tables(Document(page, tomllib.loads(block)))


def test_the_reference_matches_the_schema():
    assert (ROOT / "docs/reference.md").read_text("utf-8") == reference_page()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
