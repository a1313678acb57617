"""The manual's Python samples run, in order, and give the results that they show after `# =>`."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SAMPLE = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [
    page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if SAMPLE.search(page.read_text("utf-8"))
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_samples(page):
    variables = {}
    for sample in SAMPLE.findall(page.read_text("utf-8")):
        *lines, last = sample.splitlines()
        expression, shows, result = last.partition("  # => ")
        assert "# =>" not in "".join(lines), "Only a sample's last line can show a result."
        exec("\n".join(lines) if shows else sample, variables)
        if shows:
            assert repr(eval(expression, variables)) == result, sample
