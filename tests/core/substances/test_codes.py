"""Notices and errors about a substance carry codes, wherever they were made."""

import pickle

import attrs
import pytest

import flashpoint
from flashpoint.base.errors import InputError, UnknownIngredientsError
from flashpoint.calculator.composer import configure, registry_for
from flashpoint.plugin import DataSource, Datum, ModelInfo, Notice, Record, hookimpl
from flashpoint.substances.ingredients import Ingredients


def resolved(component, plugins=(), **changes):
    config = attrs.evolve(configure([component], None), **changes)
    ingredients = Ingredients(config, registry_for(config, plugins))
    [(_, result)] = ingredients.resolve_all(config.components, ("flash_point", "vapour_pressure"))
    return result


def severities(component, plugins=()):
    return {notice.code: notice.severity for notice in resolved(component, plugins).notices}


def source_of(record):
    class Acme(DataSource):
        info = ModelInfo(name="acme", summary="For a test.", reference="none", valid_range="anything")

        def record(self, identity, known):
            return record

    class Plugin:
        @hookimpl
        def flashpoint_data_sources(self):
            return [Acme]

    return [Plugin()]


@pytest.mark.parametrize(
    ("component", "code", "severity"),
    [
        ("xylene", "isomer-assumed", "warning"),
        ("mineral spirits", "typical-grade", "warning"),
        ({"name": "mineral spirits", "flash_point": "40 C"}, "modelled-like", "info"),
        ({"name": "mine", "like": "toluene"}, "borrowed-flash-point", "warning"),
        ({"name": "acetone", "cas": "64-17-5"}, "name-cas-mismatch", "doubt"),
        ({"name": "ethanol", "flash_point": "55 C"}, "given-far-above-reports", "warning"),
        ({"name": "ethanol", "role": "inert"}, "role-contradicted", "doubt"),
        ("aluminium", "metal-powder", "warning"),
    ],
)
def test_a_notice_has_its_code_also_from_the_cache(component, code, severity):
    assert severities(component)[code] == severities(component)[code] == severity


def test_a_plugins_notices_get_a_code_and_the_components_name():
    record = Record(notes=["Plain.", Notice("acme-odd", "Odd.", severity="doubt")])
    notices = resolved("EtOH", source_of(record)).notices
    assert [(notice.code, notice.severity, notice.components) for notice in notices] == [
        ("acme-odd", "doubt", ("EtOH",)),
        ("component-note", "warning", ("EtOH",)),
    ]


def test_a_doubt_among_the_notes_leaves_the_class_without_a_chance():
    def classes(record):
        return flashpoint.compose(["octane"], plugins=source_of(record), basis="mole").estimate([1]).classification

    doubted, noted = (classes(Record(notes=[note])) for note in (Notice("acme-odd", "Odd.", severity="doubt"), "Odd."))
    assert ("ghs" in doubted.straddled, doubted.chance("ghs")) == (True, None)
    assert "ghs" not in noted.straddled and noted.chance("ghs") > 0.9


def test_a_note_that_quotes_a_curves_source_does_not_hide_its_notice():
    component = {"name": "mine", "flash_point": "40 C", "boiling_point": "160 C"}
    quoting = {**component, "notes": [resolved(component).curve.source]}
    assert severities(quoting)["estimated-vapour-pressure"] == "info"


def test_a_lent_curve_is_announced_once_also_after_an_export():
    config = flashpoint.compose([{"name": "mine", "like": "toluene"}]).to_config()
    assert "estimated-vapour-pressure" not in severities({"name": "mine", "like": "toluene"})
    assert "estimated-vapour-pressure" not in severities(config["components"][0])


def test_a_source_is_not_credited_for_a_value_that_is_not_used():
    record = Record({"flash_point": [Datum(286.0, "given")]})
    assert resolved({"name": "octane", "flash_point": "13 C"}, source_of(record)).credits == ()


def test_a_forced_correlation_replaces_a_given_flash_point():
    result = resolved({"name": "octane", "flash_point": "40 C"}, correlation="catoire")
    assert result.pure_model == "catoire"
    # Octane is measured at 13 °C.
    assert result.component.value("flash_point") == pytest.approx(286.15, abs=5)


def test_each_unknown_ingredient_keeps_its_own_error():
    with pytest.raises(UnknownIngredientsError) as caught:
        flashpoint.compose(["acetne", "naphtha xq-7", "64-17-6", "C4H10O", "water"])
    error = pickle.loads(pickle.dumps(caught.value))
    assert {name: reason.code for name, reason in error.reasons.items()} == {
        "acetne": "unknown-name",
        "naphtha xq-7": "name-is-a-mixture",
        "64-17-6": "invalid-cas",
        "C4H10O": "ambiguous-name",
    }
    assert "acetone" in error.reasons["acetne"].suggestions
    assert {"acetone", "diethyl ether"} <= set(error.suggestions)


@pytest.mark.parametrize("given", [{"like": "acetne"}, {"name": "acetne", "flash_point": "40 C"}])
def test_suggestions_survive_in_a_wider_error(given):
    with pytest.raises(InputError) as caught:
        flashpoint.compose([{"name": "mine", **given}, "water"])
    assert "acetone" in caught.value.suggestions
