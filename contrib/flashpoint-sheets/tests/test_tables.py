"""Section 3, in each layout of layouts.txt, as text and as a PDF."""

from pathlib import Path

import pytest

from flashpoint_sheets import read_text

BLOCKS = (Path(__file__).parent / "layouts.txt").read_text(encoding="utf-8").split("\n## ")[1:]
LAYOUTS = {block.split("\n")[0]: block.split("\n")[1:] for block in BLOCKS}


def table_of(title):
    return "\n".join(line for line in LAYOUTS[title] if not line.startswith("=>"))


def assert_read_rightly(sheet, title):
    rows = [[cell.strip() for cell in line[2:].split("|")] for line in LAYOUTS[title] if line.startswith("=>")]
    right = [row for row in rows if row != ["?"]]
    found = [(each.cas or "", each.least, each.most) for each in sheet.ingredients]
    assert found == [(cas, float(least), float(most)) for _, cas, least, most in right]
    for ingredient, (name, *_) in zip(sheet.ingredients, right, strict=True):
        assert name in ingredient.name
    assert sheet.is_complete == (["?"] not in rows), sheet.not_understood


@pytest.mark.parametrize("title", LAYOUTS)
def test_a_pasted_table(title):
    assert_read_rightly(read_text(table_of(title)), title)
