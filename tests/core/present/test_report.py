import re

import pytest

import flashpoint
from support import EXAMPLES, alcohol


def test_the_page_holds_everything_and_needs_nothing(cli, tmp_path):
    path = tmp_path / "report.html"
    assert cli("report", EXAMPLES / "methanol-butanol.toml", "-o", path).code == 0
    page = path.read_text(encoding="utf-8")
    for part in ("22.5 °C", "95 % interval", "H225", "straddles", "not a test result", "a12 = -988.94", "CRC Handbook"):
        assert part in page
    assert f"flashpoint {flashpoint.__version__}" in page
    assert re.findall(r'(?:src|href)="(\w+):', page) == ["data", "data"]
    assert "As it dries" in page


def test_users_text_is_never_markup():
    name = '<script>alert("$x^$")</script>'
    calculator = flashpoint.compose([alcohol("methanol") | {"name": name}, alcohol("ethanol")], activity="ideal")
    page = flashpoint.report(calculator, [1, 1])
    assert "<script" not in page
    assert "&lt;script&gt;" in page


@pytest.mark.parametrize(
    "names", [["water"], ["ethanol", "water", "sodium chloride"], ["water", "DCM"], ["water", "DCM", "chloroform"]]
)
def test_liquids_with_no_flash_point(names):
    page = flashpoint.report(flashpoint.compose(names), [name != "ethanol" for name in names], basis="mass")
    assert "No flash point" in page
