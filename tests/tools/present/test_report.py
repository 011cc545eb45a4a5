import re

import pytest

import flashpoint
from support import EXAMPLES, alcohol


def first_page(page):
    return " ".join(re.sub(r"<[^>]+>", " ", page[page.index("<body>") : page.index('id="appendix"')]).split())


def test_the_page_holds_everything_and_needs_nothing(cli, tmp_path):
    path = tmp_path / "report.html"
    assert cli("report", EXAMPLES / "methanol-butanol.toml", "-o", path).code == 0
    page = path.read_text(encoding="utf-8")
    for part in (
        "22.5 °C",
        "95 % interval",
        "H225",
        "Close to a class limit",
        "not a test result",
        "a12 = -988.94",
        "CRC Handbook",
    ):
        assert part in page
    assert f"flashpoint {flashpoint.__version__}" in page
    assert re.findall(r'(?:src|href)="(\w+):', page) == ["data"]
    assert page.count("<svg") == 1
    assert "As it dries" in page


def test_users_text_is_never_markup():
    name = '<script>alert("$x^$")</script>'
    calculator = flashpoint.compose(
        [alcohol("methanol") | {"name": name}, alcohol("ethanol")], activity="ideal", basis="mole"
    )
    page = flashpoint.report(calculator, [1, 1])
    assert "<script" not in page
    assert "&lt;script&gt;" in page


@pytest.mark.parametrize(
    "names", [["water"], ["ethanol", "water", "sodium chloride"], ["water", "DCM"], ["water", "DCM", "chloroform"]]
)
def test_liquids_with_no_flash_point(names):
    page = flashpoint.report(flashpoint.compose(names), [name != "ethanol" for name in names], basis="mass")
    assert "No flash point" in page


def test_the_first_page_stands_alone():
    amounts = {"ethanol": "10-25", "water": "rest"}
    calculator = flashpoint.compose(list(amounts)).calibrated([(amounts, "36 C"), ([40, 60], "25 C")], "mass")
    page = flashpoint.report(calculator, amounts, basis="mass", product="Screenwash 7", remarks=["Batch 12."])
    estimate = calculator.estimate(amounts, "mass")
    middle, worst = estimate.flash_point_C, estimate.worst_case.flash_point_C
    assert middle == pytest.approx(36, abs=0.3) and worst < 33
    text = first_page(page)
    assert re.search(rf'class="result">{middle:.1f} °C<', page)
    assert f"Worst case within the ranges: {worst:.1f} °C" in text
    for part in ("Screenwash 7", "Batch 12.", "ethanol 10 to 25 %", "water rest", "GHS category 3, H226"):
        assert part in text
    assert "This mixture 36.0 °C" in text
    assert re.search(r"ethanol 40 %, water 60 %, by mass[^°]* 25.0 °C", text)
    assert f"flashpoint {flashpoint.__version__}" in text
    assert "unifac" not in text


def test_a_test_leaves_the_measured_pure_value_as_it_is():
    plain = flashpoint.compose(["ethanol", "water"])
    page = flashpoint.report(plain.calibrated([([40, 60], "22 C")], "mass"), [40, 60], basis="mass")
    listed = f"{plain.components[0].value('flash_point') - 273.15:.1f} °C"
    assert re.findall(r"<td>flash point</td><td>([^<]*)</td><td>(\w+)", page) == [(listed, "measured")]
    assert f"{listed}, from the literature" in first_page(page)
    assert f"Tested: 22.0 °C, where the calculation gives {plain.flash_point([40, 60], 'mass') - 273.15:.1f}" in page


def test_each_doubt_has_something_to_do_and_fahrenheit_reaches_the_whole_page():
    page = flashpoint.report(flashpoint.compose(["white spirit", "ethanol"]), [999, 1], basis="mass", unit="F")
    text = first_page(page)
    assert "closed-cup test" in text
    assert "supplier&#39;s data sheet" in text
    assert not re.search(r"\d (°C|K\b)", text)


def test_the_command_takes_the_products_name(cli, tmp_path):
    cli("report", "toluene=1", "--basis", "mass", "--product", "Thinner 4", "-o", tmp_path / "report.html")
    assert "<h1>Thinner 4</h1>" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_premix_shows_its_parts_and_a_named_rest_is_told():
    premix = {"name": "Tincture", "parts": {"vanillin": "10 %", "ethanol": "80-90 %"}, "basis": "mass"}
    text = first_page(flashpoint.report(flashpoint.compose([premix], rest="water"), [20], basis="mass"))
    assert re.search(r"Tincture 20 .* vanillin 10 % .* ethanol 80 to 90 % .* 80 % is taken as water", text)
