import pytest

import flashpoint
from support import EXAMPLES, ROOT


def test_the_papers_suspects_are_flagged_and_its_trusted_values_are_not():
    suspect = flashpoint.audit(
        ROOT / "plugins/flashpoint_plugins/sources/listed/papers/catoire_2004_suspect.csv"
    ).to_dict()
    trusted = flashpoint.audit(
        ROOT / "plugins/flashpoint_plugins/sources/listed/papers/catoire_2004_measured.csv"
    ).to_dict()
    assert (suspect["checked"], trusted["checked"]) == (57, 464)
    assert suspect["share_flagged"] >= 0.8
    assert trusted["share_flagged"] <= 0.1


def test_causes_and_sides(cli):
    rows = {row["name"]: row for row in cli("audit", EXAMPLES / "reported.csv", "--json").json["rows"]}
    assert rows["toluene"]["status"] == "ok"
    assert "lost minus sign" in rows["hexane"]["message"]
    assert "°F taken for °C" in rows["1-butanol"]["message"]
    assert "above the boiling point" in rows["diethyl ether"]["message"]
    assert all(row["hazardous"] for row in rows.values() if row["flagged"])


def test_the_listed_value_stays_out_of_the_check(cli, tmp_path):
    table, library = tmp_path / "table.csv", tmp_path / "library.toml"
    table.write_text(
        "compound;flash point (°F);boiling_point_C\ntoluene;-4;\nnew ester;100;150\nnonesuch;50;\n", "utf-8"
    )
    library.write_text('[[components]]\nname = "toluene"\nflash_point = "-20 C"\n')
    run = cli("audit", table, "--library", library, "--json", "-o", tmp_path / "findings.xlsx")
    toluene, ester, unknown = run.json["rows"]
    # Catoire and Naudet print 5 °C for toluene.
    assert (toluene["flagged"], toluene["hazardous"], toluene["estimate_C"]) == (True, False, pytest.approx(5, abs=1))
    assert (ester["status"], unknown["status"], run.code) == ("ok", "error", 1)
