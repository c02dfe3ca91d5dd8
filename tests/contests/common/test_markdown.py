import re

import pytest

from contests.common.markdown import markdown


@pytest.mark.parametrize(
    "text",
    [
        "<script>alert(1)</script> <img src=x onerror=alert(1)> <iframe src='https://example.org/'>",
        "![a picture](https://example.org/a.png) ![b](data:image/png;base64,AAAA)",
        "[a](javascript:alert(1)) [b](JaVa&#x53;cript:alert(1)) [c](data:text/html,x) <vbscript:x>",
        "| a |\n|:-:|\n| b |",
        '```"><script>\nx\n```',
    ],
)
def test_nothing_runs_or_loads(text):
    tags = " ".join(re.findall("<[^>]*>", markdown(text)))
    assert not re.search("script|img|iframe|src|style|data:", tags, re.I)


def test_ordinary_text_is_kept():
    html = markdown("# A\n### B\nSO <100 W & [rules](/rulebooks/)\n\n|km|\n|-:|\n|812|", 3)
    for part in ("<h3>A</h3>", "<h4>B</h4>", "SO &lt;100 W &amp;", 'href="/rulebooks/"', '"num">812'):
        assert part in html


def test_a_picture_becomes_a_link_to_it():
    assert re.fullmatch("<p><a [^>]*>Our mast</a></p>\n", markdown("![Our mast](https://example.org/a.png)"))


def test_lines_stay_as_typed():
    assert markdown("Radio club\nBox 69") == "<p>Radio club<br>\nBox 69</p>\n"
