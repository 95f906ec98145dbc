import base64
from html.parser import HTMLParser

import pytest

import bemfem
from bemfem.base.child import ChildError
from bemfem.base.result import Chart, Curve, Plot
from bemfem.views.painter import Painter

pytestmark = pytest.mark.charts

MARKUP = "<script>alert(1)</script> $x^{ & co"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_report_stands_alone_and_keeps_text_as_text(barge):
    case = barge("[water]\ndensity = 800.0", changes=[("Barge", MARKUP)])
    with pytest.warns(bemfem.ModelWarning):
        summary = bemfem.run_case(case)
    page = Page((case / "results/report.html").read_text("utf-8"))
    assert "script" not in page.tags and MARKUP in page.text
    assert all(link.startswith(("#", "data:")) for link in page.links)
    assert page.text.index(summary["warnings"][0]) < page.text.index("Hydrostatics")
    assert f"{summary['modes']['vertical']['frequency_hz']['bem'][0]:.3f}" in page.text
    assert "Body plan" in page.text and "could not be drawn" not in page.text
    pictures = [base64.b64decode(link.split(",")[1]) for link in page.links if "data:" in link]
    assert len(pictures) >= 3 and all(b"<svg" in picture for picture in pictures)


def paint(curve):
    with Painter() as painter:
        painter.begin([Chart("chart", "", [Plot("", "x", "y", [curve])])])
        return painter.finish()[0]


def test_a_label_in_a_chart_stays_text():
    page = Page(paint(Curve(MARKUP, [0, 1], [0, 1])))
    assert "script" not in page.tags and MARKUP in page.text


def test_a_chart_that_cannot_be_drawn_costs_only_the_pictures():
    assert isinstance(paint(Curve("uneven", [0, 1], [0, 1, 2])), ChildError)
