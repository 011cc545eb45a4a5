import csv
import io
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import httpx
import numpy as np
import openpyxl
import pytest

import flashpoint
from flashpoint_web import schema

STREAMED = {"Accept": "application/x-ndjson"}


def config(basis="mass", **amounts):
    return {"mixture": {"basis": basis, "amounts": amounts}}


def document(amounts, **more):
    return {"rows": [{"id": name, "name": name, "amount": amount} for name, amount in amounts.items()], **more}


def cell(client, **parameters):
    return client.get("/api/flash-point", params={"basis": "mass"} | parameters).text


@pytest.fixture(scope="module")
def client(address):
    with httpx.Client(base_url=address, timeout=120, trust_env=False) as opened:
        yield opened


@pytest.mark.parametrize(
    "document",
    [
        config("volume", ethanol=40, water=60),
        config("volume", ethanol="10-25", water="rest"),
        config(Toluene=5, water=95) | {"components": ["toluene", "water"], "models": {"activity": "ideal"}},
    ],
)
def test_its_answer_is_the_commands(client, document):
    command = [sys.executable, "-m", "flashpoint", "run", "-", "--json"]
    printed = json.loads(subprocess.run(command, input=json.dumps(document), capture_output=True, text=True).stdout)
    assert [client.post("/api/estimate", json=document).json() for _ in range(2)] == [printed, printed]


def test_one_number_for_a_spreadsheet(client):
    estimate = flashpoint.compose(["ethanol", "water"]).estimate([40, 60], "volume")
    asked = "/api/flash-point?ethanol=40&water=60&basis=volume"
    assert float(client.get(asked).text) == pytest.approx(estimate.flash_point_C, abs=0.005)
    assert float(client.get(f"{asked}&unit=K&value=low").text) == pytest.approx(estimate.interval_K[0], abs=0.005)
    assert client.get(f"{asked}&value=rcra").text == "D001"
    assert client.get("/api/flash-point?water=1&basis=mass").text == "none"
    assert client.get("/api/flash-point?House Solvent=1&basis=mass").text == "44.00"
    assert client.get("/api/flash-point?ethanol=40&ethanol=1&basis=mass").status_code == 400


@pytest.mark.parametrize("amount", ["0.4", "0,4", "4E-01", "1", "0.1-0.4", "<0.4"])
@pytest.mark.parametrize("rest", ["rest", "q.s.", "ad 100"])
def test_what_looks_like_a_fraction_is_refused_beside_the_rest(client, amount, rest):
    answer = client.get("/api/flash-point", params={"basis": "mass", "ethanol": amount, "water": rest})
    assert (answer.status_code, answer.json()["code"]) == (400, "ambiguous-amounts")


def test_small_amounts_are_taken_once_their_unit_is_stated(client):
    in_water = partial(cell, client, water="rest")
    forty = f"{flashpoint.compose(['ethanol', 'water']).flash_point([40, 60], 'mass') - 273.15:.2f}"
    assert in_water(ethanol="40") == in_water(ethanol="0.4", water="0.6") == forty
    assert in_water(ethanol="0.4", amounts_in="fraction") == in_water(ethanol="0,3-0,5", amounts_in="fraction") == forty
    assert in_water(ethanol="0,1-0,4", amounts_in="fraction", value="worst_case") == forty
    assert in_water(ethanol="0.4", amounts_in="percent") == in_water(ethanol="0.4%") == in_water(ethanol="0") == "none"
    assert "bad-amount" in in_water(ethanol="40", amounts_in="fraction")


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        (config(ethanol=1) | {"library": "own.toml"}, 400, "may name no file"),
        ("own.toml", 400, "JSON object"),
        (config(etanool=1), 400, "Did you mean 'ethanol'"),
        (config(ethanol=-1, water=2), 400, "negative"),
        (config(ethanol=[1], water=True), 400, "not a number"),
        (config(**{f"c{i}": 1 for i in range(51)}), 413, "50 components"),
        ({"components": ["ethanol"]}, 400, "no [mixture]"),
        ({"note": "x" * 600_000}, 413, "500 kB"),
        (b"[" * 50_000, 400, "not valid JSON"),
        (b'{"mixture": {"basis": "mass", "amounts": {"ethanol": NaN, "\\ud800": 1}}}', 400, "finite"),
    ],
    ids=range(10),
)
def test_a_fault(client, body, status, cause):
    answer = client.post("/api/estimate", content=body if isinstance(body, bytes) else json.dumps(body))
    assert (answer.status_code, cause in answer.json()["error"]) == (status, True)


@pytest.mark.parametrize(
    ("method", "path", "sent", "code", "suggestions"),
    [
        ("get", "/api/flash-point?ethanol=1&basis=mass&activity=idael", {}, "unknown-model", ["ideal"]),
        ("get", "/api/flash-point?ethanol=1&water=1", {}, "missing-basis", []),
        ("get", "/api/nothing", {}, "unknown-route", []),
        ("get", "/api/models", {"headers": {"Origin": "null"}}, "origin-not-allowed", []),
        ("post", "/api/estimate", {"content": "{"}, "bad-syntax", []),
        ("post", "/api/table?bases=mass", {}, "unknown-key", ["basis"]),
        ("post", "/api/table?format=pdf", {}, "unknown-format", []),
        ("post", "/api/table?leave_out_unknown=perhaps", {}, "wrong-type", []),
        ("post", "/api/ask/view", {"json": {"document": {}, "unit": "R"}}, "unknown-unit", []),
        ("post", "/api/ask/view", {"json": {"document": {"tests": [{"flash_point": "9 C"}] * 21}}}, "over-limit", []),
        ("post", "/api/estimate", {"json": {"components": [None] * 51}}, "over-limit", []),
        ("post", "/api/table", {"content": "ethanol,water\n4,6\n"}, "missing-basis", []),
        ("post", "/api/table", {"content": "ethanol,water\n4,6\n", "headers": STREAMED}, "missing-basis", []),
    ],
)
def test_every_kind_of_refusal_has_a_code_and_suggestions(client, method, path, sent, code, suggestions):
    answer = json.loads(client.request(method, path, **sent).text.splitlines()[-1])
    assert (answer["code"], answer["suggestions"]) == (code, suggestions)


def test_an_unknown_solvent_is_told_from_other_unknown_names(client):
    asked = {"document": document({"Solvent Q": 1, "unobtainium": 1, "etanool": 1})}
    solvent, other, misspelt = client.post("/api/ask/view", json=asked).json()["lines"].values()
    assert (solvent["is_cut"], other["is_cut"], misspelt["suggestions"][0].lower()) == (True, False, "ethanol")


def test_a_question_cannot_name_a_file_either(client):
    for asked in ("own.toml", document({"ethanol": 1}, more={"library": "own.toml"})):
        assert client.post("/api/ask/view", json={"document": asked}).status_code == 400
    assert client.get("/page/..%2Fapp.py").status_code == client.post("/api/ask/table", json={}).status_code == 404


@pytest.mark.parametrize("headers", [{"Host": "other.example"}, {"Origin": "http://other.example"}, {"Origin": "null"}])
def test_other_hosts_and_origins(client, headers):
    assert client.get("/api/models", headers=headers).status_code == 403


def test_a_table(client):
    expected = flashpoint.compose(["ethanol", "water"]).flash_point([40, 60], "mass") - 273.15
    table = "id,ethanol,water\n=a,40,60\nb,-1,1\n"
    answer = client.post("/api/table?basis=mass", content=table)
    first = next(csv.DictReader(answer.text.splitlines()))
    assert (first["id"], float(first["predicted_C"]), answer.headers["x-failed-rows"]) == (
        "'=a",
        round(expected, 1),
        "1",
    )
    book = openpyxl.load_workbook(io.BytesIO(client.post("/api/table?basis=mass&format=xlsx", content=table).content))
    assert book.active["D2"].value == round(expected, 1)
    assert "20,000 rows" in client.post("/api/table?basis=mass", content="ethanol\n" + "1\n" * 30_000).json()["error"]
    assert client.post("/api/table", content=b"1" * 5_000_001).status_code == 413


def test_clients_at_once_each_get_their_own_answer(client):
    calculator, shares = flashpoint.compose(["ethanol", "water"]), range(10, 90)
    with ThreadPoolExecutor(8) as threads:
        found = threads.map(
            lambda x: client.post("/api/estimate", json=config(ethanol=x, water=100 - x)).json(), shares
        )
    expected = calculator.flash_point([[x, 100 - x] for x in shares], "mass")
    assert [each["flash_point_K"] for each in found] == pytest.approx(expected)


def test_no_request_writes_a_file(serving, tmp_path, monkeypatch):
    for variable in ("FLASHPOINT_CACHE_DIR", "TMPDIR"):
        monkeypatch.setenv(variable, str(tmp_path))
    with serving() as server, httpx.Client(base_url=server.address, timeout=120, trust_env=False) as own:
        assert own.get("/api/flash-point?heptane=1&basis=mass").status_code == 200
        assert own.post("/api/table?basis=mass&format=xlsx", content="nonane\n1\n").status_code == 200
    assert (list(tmp_path.iterdir()), server.returncode) == ([], 130)


def test_the_description_lists_routes_that_exist(client):
    paths = client.get("/api/openapi.json").json()["paths"]
    assert "/api/estimate" in paths
    for path, operations in paths.items():
        assert all(client.request(method, path).status_code in (200, 400) for method in operations), path


def test_the_description_fits_the_answer(client):
    described = client.get("/api/openapi.json").json()["components"]["schemas"]
    answer = client.post("/api/estimate", json=config(ethanol="10-25", water="rest")).json()
    assert described["Estimate"]["properties"].keys() <= answer.keys()
    schema.Estimate.model_validate(answer)


@pytest.mark.parametrize("rest", [{}, {"rest": "water"}])
def test_what_if_starts_from_the_answer_when_a_part_is_undisclosed(client, rest):
    amounts = {"ethanol": "10-20", "acetone": "5 %"}
    worst = flashpoint.compose(config(**amounts) | rest).estimate().worst_case.flash_point_C

    def ask(task, **more):
        return client.post(f"/api/ask/{task}", json={"document": document(amounts, **rest), **more}).json()

    curve = ask("sweep", ingredient="acetone")
    assert curve["now"] == pytest.approx([0.05, worst])
    assert np.interp(0.05, curve["share"], curve["flash_point_C"]) == pytest.approx(worst, abs=0.3)
    assert ask("evaporate")["flash_point_C"][0] == pytest.approx(worst, abs=0.01)


def test_the_one_listed_ingredient_can_be_varied_and_an_unknown_diluent_is_named(client):
    asked = {"document": document({"ethanol": "40 %"}), "ingredient": "ethanol", "diluent": "watter", "out_of": "ghs"}
    curve = client.post("/api/ask/sweep", json=asked).json()
    assert curve["flash_point_C"][-1] == pytest.approx(flashpoint.pure("ethanol").flash_point_C, abs=0.1)
    assert client.post("/api/ask/dilute", json=asked).json()["suggestions"][0].lower() == "water"


def test_a_spreadsheet_is_told_of_the_doubt_from_an_undisclosed_part(client):
    # In water, 20 % of ethanol flashes at 36 °C, which is category 3. With a solid it flashes at 13 °C.
    assert cell(client, ethanol="20 %", water="80 %", value="ghs") == "3"
    assert cell(client, ethanol="20 %", value="ghs") == "3 (in doubt)"
    assert float(cell(client, ethanol="20 %", value="low")) < 23


@pytest.mark.parametrize(
    "amounts",
    [
        {"ethanol": "10-60", "water": "rest"},
        {"2-propanol": "3 %", "alcohol ethoxylate": "1 %"},
        {"2-propanol": "1-5", "107-98-2": "1-5"},
        {"ethanol": "30", "proprietary": "10", "water": "60"},
    ],
)
def test_a_spreadsheet_gets_the_number_of_the_estimate(client, amounts):
    expected = flashpoint.compose(config(**amounts)).estimate().flash_point_C
    assert float(cell(client, **amounts)) == pytest.approx(expected, abs=0.005)


def test_a_spreadsheet_can_ask_for_the_worst_case(client):
    middle, worst = flashpoint.compose(["ethanol", "water"]).flash_point([[35, 65], [60, 40]], "mass") - 273.15
    assert cell(client, ethanol="10-60", water="rest") == f"{middle:.2f}"
    assert cell(client, ethanol="10-60", water="rest", value="worst_case") == f"{worst:.2f}"
    assert cell(client, ethanol="60", water="40", value="worst_case") == f"{worst:.2f}"


@pytest.mark.parametrize("value", ["flash_point", "worst_case", "ghs"])
def test_what_may_flash_never_gets_a_bare_none(client, value):
    assert cell(client, proprietary=60, water=40, value=value) == "none (in doubt)"


@pytest.mark.parametrize(
    ("name", "content", "code"),
    [
        ("a.json", "[1]", "wrong-type"),
        ("a.toml", "x = ", "bad-syntax"),
        ("a.toml", 'library = "b"', "file-not-allowed"),
        ("a.toml", 'tests = "b.csv"', "file-not-allowed"),
    ],
)
def test_a_dropped_config_that_cannot_be_used(client, name, content, code):
    assert client.post("/api/ask/open", params={"name": name}, content=content).json()["code"] == code


def test_the_routes_learn_from_the_librarys_tests_as_they_are_added(serving, tmp_path):
    (tmp_path / "library.toml").write_text('tests = "lab.csv"\nbasis = "mass"')
    (tmp_path / "lab.csv").write_text("id,decane,dodecane,flash_point_C\nL-1,50,50,57\n")
    config = {"mixture": {"basis": "mass", "amounts": {"decane": 50, "dodecane": 50}}, "facts": {"use": "ink"}}
    with serving("--library", tmp_path / "library.toml") as process, httpx.Client(timeout=60) as client:
        first = client.post(f"{process.address}/api/estimate", json=config).json()
        (tmp_path / "lab.csv").write_text("id,decane,dodecane,flash_point_C\nL-1,50,50,57\nL-2,50,50,56.5\n")
        second = client.post(f"{process.address}/api/estimate", json=config).json()
    assert [each["nearest_test"]["id"] for each in (first, second)] == ["L-1", "L-2"]
    assert first["classification"]["transport"]["un_number"] == "UN1210"


def test_a_dropped_config_may_be_in_utf_16(client):
    text = '[mixture]\nbasis = "mass"\namounts = { ethanol = 40, water = 60 }\n'
    plain, wide = (
        client.post("/api/ask/open", params={"name": "a.toml"}, content=text.encode(each))
        for each in ("utf-8", "utf-16")
    )
    assert wide.status_code == 200 and wide.json() == plain.json()
