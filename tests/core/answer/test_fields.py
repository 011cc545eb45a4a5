import io

import flashpoint
from flashpoint.answer import fields


def test_one_entry_reaches_the_json_the_text_the_table_and_the_report(monkeypatch, cli):
    def count(estimate):
        return len(estimate.components)

    field = fields.ResultField(
        "count", count, sentence=lambda estimate, scale: f"It holds {count(estimate)}", columns={"count": count}
    )
    monkeypatch.setattr(fields, "FIELDS", (*fields.FIELDS, field))
    mixture = ("mix", "toluene=1", "heptane=1", "--basis", "mass")
    assert cli(*mixture, "--json").json["count"] == 2
    assert "It holds 2" in cli(*mixture, "--verbose").out
    assert "It holds 1" in cli("pure", "toluene").out
    table = flashpoint.batch(io.BytesIO(b"toluene,heptane\n1,1\n"), basis="mass")
    assert table.records()[0]["count"] == 2
    assert "It holds 1" in flashpoint.report(flashpoint.compose(["toluene"], basis="mole"), [1])
