import json

import pytest

import flashpoint
from support import EXAMPLES, example

CASE = (EXAMPLES / "methanol-butanol.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('activity = "nrtl"', 'activity = "nrlt"', ["models.activity", "Did you mean 'nrtl'"]),
        ('activity = "nrtl"', 'activty = "nrtl"', ["models", "Did you mean 'activity'"]),
        ("[mixture]", "[mixtures]", ["Did you mean 'mixture'"]),
        ('flash_point = "283.45 K"', 'flashpoint = "283.45 K"', ["methanol", "Did you mean 'flash_point'"]),
        ("r = 1.4311", "R = 1.4311", ["methanol", "uniquac", "Did you mean 'r'"]),
        ('"283.45 K"', "283.45", ["methanol", "flash_point", "no unit"]),
        ('"283.45 K"', '"283,450 K"', ["methanol", "decimal mark"]),
        ('"283.45 K"', '"283.45 bar"', ["methanol", "not a unit of temperature"]),
        ('"40.73 cm3/mol"', '"40.73 m3/mol"', ["molar_volume", "outside what is possible"]),
        ('0.3038, unit = "J/mol"', "0.3038", ["methanol + 1-butanol", "nrtl", "no unit"]),
        ("alpha = 0.3038, ", "", ["nrtl", "'alpha' is missing"]),
        ("alpha = 0.3038", "alpha = nan", ["nrtl.alpha", "not finite"]),
        ("alpha = 0.3038", "alpha = true", ["nrtl.alpha", "not a number"]),
        ('239.726, log = "log10", ', "239.726, ", ["methanol", "'log' is missing"]),
        ("nrtl = {", "# nrtl = {", ["methanol + 1-butanol", "never taken as zero", "[[pairs]]"]),
        ("methanol = 0.3999", "methanol = -0.3999", ["methanol", "negative"]),
        ("methanol = 0.3999", "ethanol = 0.3999", ["'ethanol' is not declared"]),
        ("methanol = 0.3999, ", "", ["'methanol' has no amount"]),
        ('["methanol", "1-butanol"]', '["methanol", "butanol"]', ["pair 1", "Did you mean '1-butanol'"]),
        ('name = "1-butanol"', 'name = "Methanol"', ["Methanol", "duplicate"]),
        ('basis = "mole"\n', "", ["basis is missing"]),
        ("format = 1", "format = 2", ["format 2", "Upgrade"]),
        ("format = 1", "format = ", ["not valid TOML", "line 3"]),
        (
            '239.726, log = "log10", pressure = "mmHg"',
            '239.726, log = "log10", pressure = "bar"',
            ["above atmospheric"],
        ),
        ("A = 8.08097", "A = 1.08097", ["methanol", "vanishing"]),
        ("C = 239.726", "C = -33.424", ["methanol", "vanishing"]),
    ],
)
def test_bad_config(cli, tmp_path, old, new, words):
    assert old in CASE
    path = tmp_path / "case.toml"
    path.write_text(CASE.replace(old, new).replace("[models]", "sources = []\n[models]"), encoding="utf-8")
    run = cli("run", path)
    assert (run.code, run.out) == (2, "")
    for word in ["case.toml", *words]:
        assert word in run.err


@pytest.mark.parametrize("flash_point", ["-4 C", "32 F"])
def test_alkane_kij_at_or_below_zero(flash_point):
    config = example("alkanes")
    config["components"][0]["flash_point"] = flash_point
    with pytest.raises(flashpoint.InputError, match=r"at or below 0 °C.*'nonane'.*liaw"):
        flashpoint.compose(config)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("suffix", ["toml", "json"])
def test_any_encoding_and_line_end_reads_the_same(tmp_path, encoding, suffix):
    text = CASE if suffix == "toml" else json.dumps(example("methanol-butanol"), indent=1)
    path = tmp_path / f"case.{suffix}"
    path.write_bytes(text.replace("283.45 K", "10.3 °C").replace("\n", "\r\n").encode(encoding))
    assert flashpoint.compose(path).estimate().flash_point_K == pytest.approx(295.61, abs=0.01)


@pytest.mark.parametrize("written", ["283.45 K", "10.3 C", "10.3°c", "50.54 °F", "10.3 degC", "510.21 R", "10.3 ℃"])
def test_equivalent_temperatures(written):
    config = example("methanol-butanol")
    config["components"][0]["flash_point"] = written
    assert flashpoint.compose(config).flash_point([1, 0]) == pytest.approx(283.45)


def test_limits(cli, tmp_path):
    path = tmp_path / "big.toml"
    path.write_text(CASE + "#" * 10_000_000, encoding="utf-8")
    assert "limit of 10 MB" in cli("run", path).err
    with pytest.raises(flashpoint.InputError, match="limit of 500"):
        flashpoint.compose([f"c{i}" for i in range(501)])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"format": 1, "format": 1}', "duplicate key"),
        ("[1]", "top level"),
        ("[" * 100_000, "limit of 20"),
        ("{}", "no components"),
        ('{"components": {"name": "a"}}', "must be a list"),
        ('{"components": [3]}', "not a table"),
        ('{"mixture": {"basis": "mole", "amounts": [1]}}', "mixture.amounts"),
    ],
    ids=range(7),
)
def test_malformed_json(cli, tmp_path, content, message):
    (tmp_path / "case.json").write_text(content)
    run = cli("run", tmp_path / "case.json")
    assert run.code == 2
    assert message in run.err


def test_python_and_the_command_both_do_without_an_unknown_component_that_is_absent(cli, tmp_path):
    path = tmp_path / "tank.toml"
    path.write_text('[mixture]\nbasis = "mass"\namounts = { toluene = 100, "Binder K7" = 0 }\n')
    from_python = json.loads(json.dumps(flashpoint.compose(path).estimate().to_dict()))
    assert from_python == cli("run", path, "--json").json


def test_a_doubt_about_the_amounts_counts_and_outlasts_an_export():
    doubt = {"code": "sheet-not-understood", "text": "A row was not understood.", "severity": "doubt"}
    mixture = {"basis": "mass", "amounts": {"decane": 50, "undecane": 50}}
    assert not flashpoint.compose({"mixture": mixture, "about": {"by": "us"}}).estimate().doubts
    doubted = flashpoint.compose({"mixture": mixture | {"notices": [doubt]}})
    for calculator in (doubted, flashpoint.compose(doubted.to_config())):
        estimate = calculator.estimate()
        assert [each.to_table() for each in estimate.doubts] == [doubt]
        assert "ghs" in estimate.classification.straddled
