"""What installing a stranger's plugin may and may not do."""

import subprocess
import sys

import attrs
import numpy as np
import pytest

import flashpoint
from flashpoint.plugin import DataSource, Datum, ModelInfo, Prediction, Record, SharedProperty, Verdict, parameter
from support import EXAMPLES, ROOT, codes, oh_in_config, plugin_of


def info(name, **others):
    return ModelInfo(name=name, summary="s", reference="r", valid_range="v", **others)


def source(name="acme", priority=50, of="decane", **values):
    def record(self, identity, known):
        return Record({key: [Datum(v, "our laboratory")] for key, v in values.items()}) if identity.name == of else None

    body = {"info": info(name), "priority": priority, "record": record}
    return plugin_of("flashpoint_data_sources", type("Source", (DataSource,), body))


def down(priority=50, method="record"):
    def fail(self, *arguments):
        raise ConnectionError("no route")

    body = {"info": info("lims"), "priority": priority, "record": lambda *_: None, method: fail}
    return plugin_of("flashpoint_data_sources", type("Down", (DataSource,), body))


def decane(*plugins, **choices):
    return flashpoint.compose(["decane", "dodecane"], plugins=plugins, basis="mole", **choices).estimate([1, 0])


def strangers(estimate):
    return [each.name for each in estimate.plugins if each.distribution != "flashpoint-structure"]


@pytest.mark.parametrize("name", ["acme", "zeta"])
def test_a_source_only_fills_gaps_whatever_its_name(name):
    estimate = decane(source(name, flash_point=316.0, density=700.0))
    assert (estimate.flash_point_K, strangers(estimate)) == (decane().flash_point_K, [])
    filled = flashpoint.pure("squalane", plugins=[source(name, of="squalane", flash_point=480.0)])
    assert (filled.flash_point_K, strangers(filled)) == (pytest.approx(480, abs=4), [name])


def test_a_source_wins_when_it_or_the_user_asks(monkeypatch):
    asking, modest = source(priority=40, flash_point=310.0), source(flash_point=310.0)
    results = [decane(asking), decane(modest, prefer=["acme"])]
    monkeypatch.setenv("FLASHPOINT_PREFER", "acme")
    for estimate in (*results, decane(modest)):
        assert estimate.flash_point_K == pytest.approx(310)
        assert "acme" in [each["name"] for each in estimate.to_dict()["plugins"]]


def test_a_plugin_is_switched_off_by_keyword_config_or_variable(monkeypatch):
    plugin, usual = source(priority=40, flash_point=310.0), decane().flash_point_K
    assert decane(plugin, disable=["acme"]).flash_point_K == usual
    config = {"components": ["decane", "dodecane"], "disable": ["acme"]}
    assert flashpoint.compose(config, plugins=[plugin], basis="mole").estimate([1, 0]).flash_point_K == usual
    with pytest.raises(flashpoint.InputError, match="Did you mean 'acme'"):
        decane(plugin, disable=["acmee"])
    monkeypatch.setenv("FLASHPOINT_DISABLE", "acme")
    assert decane(plugin).flash_point_K == usual


def test_schemes_are_chosen(cli, monkeypatch):
    def shown(*options):
        return list(cli("classify", "--flash-point", "20 C", *options, "--json").json["classification"])

    assert shown("--schemes", "ghs,rcra") == ["ghs", "rcra"]
    assert "ghs" not in shown("--disable", "ghs")
    assert "Did you mean 'rcra'" in cli("pure", "toluene", "--schemes", "rcr").err
    monkeypatch.setenv("FLASHPOINT_SCHEMES", "clp")
    assert shown() == ["clp"]


@pytest.mark.parametrize("method", ["record", "__init__"])
def test_a_source_that_is_down_stops_only_what_could_depend_on_it(method):
    estimate = decane(down(method=method))
    assert estimate.flash_point_K == decane().flash_point_K
    assert "source-down" in codes(estimate)
    for plugin, names in ((down(10, method), ["decane"]), (down(50, method), ["white spirit"])):
        with pytest.raises(flashpoint.PluginError, match=r"no route.*--disable lims"):
            flashpoint.compose(names, plugins=[plugin], basis="mole")
    given = {key: value for key, value in oh_in_config("methanol").items() if key != "sources"}
    given["components"] = [
        each | {"molar_mass": mass} for each, mass in zip(given["components"], ("32 g/mol", "74 g/mol"), strict=True)
    ]
    found = flashpoint.compose(given, activity="nrtl", plugins=[down(10, method)], basis="mole").flash_point(
        [0.3999, 0.6001]
    )
    assert found == pytest.approx(295.61, abs=0.01)


def test_a_name_that_only_the_source_that_is_down_may_know():
    with pytest.raises(flashpoint.PluginError, match="--disable lims"):
        flashpoint.compose(["Binder K7", "toluene"], plugins=[down(method="identify")], leave_out_unknown=True)


@pytest.mark.parametrize(
    "values", [{"molar_mass": 46.07}, {"boiling_point": 78.4}, {"flash_point": 55.0}, {"hvap": 4230.0}, {"lfl": 0.0006}]
)
def test_a_sources_value_in_the_wrong_unit_is_refused(values):
    with pytest.raises(flashpoint.PluginError, match=f"'acme'.*{next(iter(values))}"):
        flashpoint.compose(["ethanol", "water"], plugins=[source(priority=10, of="ethanol", **values)])


def test_a_users_value_in_the_wrong_unit_leaves_no_class_certain():
    estimate = flashpoint.compose([{"name": "ethanol", "molar_mass": "46.07 kg/mol"}, "water"]).estimate([4, 6], "mass")
    assert "ghs" in estimate.classification.straddled
    assert "implausible-value" in codes(estimate)


@attrs.frozen
class Odour:
    strength: float


class Smell:
    info = info("smell", component_parameters=Odour)
    limits_C, classes = (), ("strong",)

    def classify(self, sample):
        total = sum(each.parameters.strength for each in sample.components if each.parameters)
        return Verdict("strong" if total > 5 else None, {"<total>": np.float64(total)})


def test_a_schemes_parameters_and_details_go_everywhere(tmp_path):
    plugins = [plugin_of("flashpoint_classification_schemes", Smell)]
    config = {"components": [{"name": "ethanol", "smell": {"strength": 7}}, "water"]}
    calculator = flashpoint.compose(config, plugins=plugins, basis="mole")
    for each in (calculator, flashpoint.compose(calculator.to_config(), plugins=plugins, basis="mole")):
        assert each.estimate([1, 1]).to_dict()["classification"]["smell"]["<total>"] == 7
    assert "&lt;total&gt;: 7.0" in flashpoint.report(calculator, [1, 1])
    assert "&lt;total&gt;: 7.0" in calculator.estimate([1, 1])._repr_html_()
    (tmp_path / "in.csv").write_text("ethanol,water\n1,1\n")
    (row,) = flashpoint.batch(tmp_path / "in.csv", basis="mass", config=config, plugins=plugins).records()
    assert (row["smell"], "smell: <total>: 7.0" in row["details"], "smell" in row["plugins"]) == ("strong", True, True)


@pytest.mark.parametrize("body", [{"classify": lambda *_: 1 / 0}, {"classify": lambda *_: "3"}, {"__init__": sys.exit}])
def test_a_broken_scheme_fails_alone(body):
    estimate = decane(plugin_of("flashpoint_classification_schemes", type("Broken", (Smell,), body)))
    classes = estimate.to_dict()["classification"]
    assert (classes["smell"]["class"], classes["smell"]["in_doubt"], classes["ghs"]["class"]) == ("failed", True, "3")
    assert "scheme-failed" in codes(estimate)


def test_a_scheme_is_shown_under_its_own_title_and_class_names():
    named = type("Named", (Smell,), {"title": "Odour law", "class_names": {"strong": "Odour class A"}})
    config = {"components": [{"name": "ethanol", "smell": {"strength": 7}}, "water"]}
    calculator = flashpoint.compose(config, plugins=[plugin_of("flashpoint_classification_schemes", named)])
    assert "Odour class A" in flashpoint.report(calculator, [1, 1], basis="mole")


@pytest.mark.parametrize(("declared", "chance"), [({}, 1), ({"boiling_limits_C": ()}, 0)])
def test_chances_take_the_true_boiling_point_unless_every_scheme_declares_its_limits(declared, chance):
    def classify(self, sample):
        return Verdict("strong" if sample.boiling_point_C > 150 else None)

    heavy = type("Heavy", (Smell,), {"classify": classify, **declared})
    chances = decane(plugin_of("flashpoint_classification_schemes", heavy)).classification.chances["smell"]
    assert chances["strong"] == pytest.approx(chance)


class FromCritical:
    info = info("critical", needs=("critical_temperature",))

    def estimate(self, component):
        return Prediction(component.value("critical_temperature") / 2)


def test_a_declared_property_comes_from_a_config_or_a_source():
    model = plugin_of("flashpoint_pure_correlations", FromCritical)
    plugins = [model, plugin_of("flashpoint_properties", SharedProperty("critical_temperature", "K", 5, 2000))]
    given = {"name": "decane", "critical_temperature": "344.85 C"}
    assert flashpoint.pure(given, "critical", plugins=plugins).flash_point_K == pytest.approx(309)
    listed = flashpoint.pure("decane", "critical", plugins=[*plugins, source(critical_temperature=620.0)])
    assert listed.to_dict()["components"][0]["properties"]["critical_temperature"]["unit"] == "K"
    assert listed.flash_point_K == 310
    with pytest.raises(flashpoint.MissingDataError, match=r'critical_temperature = "\.\.\. K"'):
        flashpoint.pure("decane", "critical", plugins=plugins)
    with pytest.raises(flashpoint.MissingDataError, match="flashpoint_properties"):
        flashpoint.pure("decane", "critical", plugins=[model])


def test_a_broken_correlation_does_not_stop_the_listing():
    broken = type("Broken", (), {"info": info("broken"), "estimate": lambda *_: 1 / 0})
    estimate = flashpoint.pure("decane", plugins=[plugin_of("flashpoint_pure_correlations", broken)])
    assert estimate.flash_point_K == flashpoint.pure("decane").flash_point_K
    assert "correlation-failed" in codes(estimate)


@attrs.frozen
class Constant:
    a: float = parameter("ln γ at infinite dilution", default=0.0, scale=1.0)


def regular(slot):
    class Regular:
        def __init__(self, system):
            owner = {"pair": system.pairs, "component": system.components, "shared": [system]}[slot]
            self.a = np.mean([each.parameters.a for each in owner])

        def ln_gamma(self, T, x):
            return self.a * x[::-1] ** 2

    Regular.info = info("regular", **{f"{slot}_parameters": Constant})
    return [plugin_of("flashpoint_activity_models", Regular)]


@pytest.mark.parametrize("slot", ["pair", "component", "shared"])
def test_defaults_need_no_table_and_every_kind_of_table_is_fitted(tmp_path, slot):
    config, x = oh_in_config("methanol") | {"pairs": []}, np.linspace(0.1, 0.9, 6)
    plain = flashpoint.compose(config, activity="regular", plugins=regular(slot), basis="mole")
    assert plain.flash_point([0.3999, 0.6001]) == pytest.approx(295.10, abs=0.01)
    true = config | {"parameters": {"regular": {"a": 1.2}}}
    T = flashpoint.compose(true, activity="regular", plugins=regular("shared"), basis="mole").flash_point(
        np.c_[x, 1 - x]
    )
    np.savetxt(tmp_path / "in.csv", np.c_[x, 1 - x, T], delimiter=",", header="methanol,1-butanol,fp_K", comments="")
    fit = flashpoint.fit(tmp_path / "in.csv", model="regular", basis="mole", config=config, plugins=regular(slot))
    assert np.mean([each["regular"]["a"] for each in (*fit.pairs, *fit.parameters)]) == pytest.approx(1.2, abs=2e-3)
    assert flashpoint.compose(fit.config, plugins=regular(slot), basis="mole").flash_point(
        np.c_[x, 1 - x]
    ) == pytest.approx(T, abs=0.02)


def test_compare_takes_several_rules_and_mix_says_that_it_takes_one(cli):
    rules = ("--mixing", "liaw", "--mixing", "wickey-chittenden")
    result = cli("compare", EXAMPLES / "measured/alkanes.csv", *rules, "--json").json
    assert [each["model"] for each in result["models"]] == ["liaw + unifac-dortmund-2", "wickey-chittenden"]
    assert "The last is used" in cli("mix", "octane=1", "decane=1", "--basis", "mole", *rules).err


def test_results_show_themselves_briefly_and_safely():
    calculator = flashpoint.compose([{"name": "<b>x", "cas": "64-17-5"}, "water"], basis="mole")
    table = EXAMPLES / "measured/alkanes.csv"
    results = [
        *(calculator, calculator.estimate([1, 1]), flashpoint.pure("toluene"), flashpoint.classify("20 C")),
        *(flashpoint.compare(table), flashpoint.batch(table), flashpoint.audit(EXAMPLES / "reported.csv")),
        *(flashpoint.fit(table, model="alkane-kij"), flashpoint.dilute(calculator, [1, 0], "water", above="30 C")),
        flashpoint.plot(calculator),
    ]
    for result in results:
        assert len(repr(result)) < 250
        assert "<div>" in result._repr_html_() and "<b>x" not in result._repr_html_()


def test_the_documented_uses_pass_strict_mypy(tmp_path):
    pytest.importorskip("mypy")
    command = [sys.executable, "-m", "mypy", "--strict", "--cache-dir", tmp_path, ROOT / "tests/data/typed_use.py"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=False)
    assert done.returncode == 0, done.stdout
