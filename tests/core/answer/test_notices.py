import copy
import pickle

import pytest

import flashpoint
from flashpoint.plugin import DataSource, Flag, ModelInfo, Notice, Record, Table
from support import codes, plugin_of

SEVERITIES = ["doubt", "warning", "info"]


def source_saying(record):
    info = ModelInfo(name="acme", summary="A test.", reference="none", valid_range="tests")
    members = {"info": info, "record": lambda self, identity, known: record if identity.cas == "64-17-5" else None}
    return plugin_of("flashpoint_data_sources", type("Acme", (DataSource,), members))


def test_notices_go_by_urgency(cli):
    result = cli(
        "mix", "white spirit=30-50", "talc=20", "Binder K7=rest", "--basis=mass", "--leave-out-unknown", "--json"
    )
    notices = result.json["notices"]
    assert all(each.keys() == {"code", "text", "severity", "components"} for each in notices)
    ranks = [SEVERITIES.index(each["severity"]) for each in notices]
    assert ranks == sorted(ranks)
    assert (ranks[0], ranks[-1]) == (0, 2)
    assert notices[0]["components"] == ["Binder K7"]


def test_the_verbose_text_shows_information_after_the_components(cli):
    out = cli("mix", "toluene=50", "talc=50", "--basis", "mass", "--verbose").out
    assert out.index("Classes:") < out.index("taken as") < out.index("Notes:")


def test_a_plugin_gives_its_own_code_or_a_plain_string():
    record = Record(notes=[Notice("acme-old", "It is old.", "info"), "Plain words."])
    estimate = flashpoint.compose(["ethanol"], plugins=[source_saying(record)]).estimate([1], "mole")
    by_text = {each.text: each for each in estimate.notices}
    assert by_text["It is old."].to_dict() == {
        "code": "acme-old",
        "text": "It is old.",
        "severity": "info",
        "components": ["ethanol"],
    }
    assert by_text["Plain words."].severity == "warning"
    assert not estimate.classification.straddled


def test_a_plugins_doubt_leaves_no_class_certain():
    record = Record(notes=[Notice("acme-recalled", "The batch was recalled.", "doubt")])
    classification = flashpoint.pure("ethanol", plugins=[source_saying(record)]).classification
    assert classification.straddled.keys() == classification.verdicts.keys()


def test_a_notice_does_not_vanish_because_another_names_its_source():
    groups = Table("unifac", {"groups": {"1": 1, "2": 1, "14": 1}}, "acme", "estimated")
    config = {"components": [{"name": "ethanol", "notes": ["Bought from acme."]}, "water"]}
    config["components"][0]["unifac"] = {**groups.values, "provenance": {"source": "acme", "origin": "estimated"}}
    assert "estimated-parameters" in codes(flashpoint.compose(config, activity="unifac").estimate([1, 1], "mole"))


def test_codes_survive_an_export_a_copy_and_a_pickle():
    calculator = flashpoint.compose(["white spirit", "acetic acid", "triethylamine"])
    expected = [each.to_dict() for each in calculator.estimate([1, 1, 1], "mole").notices]
    for again in (
        flashpoint.compose(calculator.to_config()),
        copy.deepcopy(calculator),
        pickle.loads(pickle.dumps(calculator)),
    ):
        assert [each.to_dict() for each in again.estimate([1, 1, 1], "mole").notices] == expected


@pytest.mark.parametrize("name", ["acetone", "water", "naphthalene", "butane", "white spirit", "linalool", "glycerol"])
def test_pure_says_all_that_a_mixture_of_one_says(name, cli):
    mixed, pure = cli("mix", f"{name}=100", "--basis", "mole", "--json").json, cli("pure", name, "--json").json
    assert {each["text"] for each in mixed["notices"]} <= {each["text"] for each in pure["notices"]}
    assert pure["flash_point_C"] == pytest.approx(mixed["flash_point_C"], abs=1e-6)


def test_a_notice_that_is_added_for_mixtures_reaches_pure(monkeypatch):
    from flashpoint.answer import assess

    def flags(assembly, solved, phase_count, **others):
        yield Flag(Notice("new", "New."), phase_count > 0)

    monkeypatch.setattr(assess, "vapour_flags", flags)
    assert "new" in codes(flashpoint.pure("acetone"))


def test_an_error_has_a_code_and_suggestions(cli):
    import json

    printed = json.loads(cli("mix", "ethanol=1", "--basis", "mas", "--json").out)
    assert (printed["code"], printed["suggestions"]) == ("bad-basis", ["mass"])
    with pytest.raises(flashpoint.MissingDataError) as raised:
        flashpoint.pure("ethanl")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.code, error.suggestions[0]) == ("unknown-name", "ethanol")


@pytest.mark.parametrize("name", ["batch", "pure", "compare", "fit", "audit"])
def test_a_misspelt_keyword_names_the_function(name):
    with pytest.raises(TypeError, match=rf"^{name}\(\) .*'shemes'.*'schemes'"):
        getattr(flashpoint, name)("toluene", shemes=["ghs"])
