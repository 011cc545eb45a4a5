import sys
import textwrap

import attrs
import numpy as np
import pytest

import flashpoint
from flashpoint.plugin import DataSource, Datum, Record
from flashpoint_plugins.activity.ideal import Ideal
from support import codes, oh_in_config, plugin_of

SOURCE = """
import numpy as np
from flashpoint.plugin import ModelInfo, hookimpl

class Doubling:
    info = ModelInfo(name={name!r}, summary="s", reference="r", valid_range="v", api_version={api}, can_split=False)
    def __init__(self, system): pass
    def ln_gamma(self, T, x): return np.full(x.shape, np.log(2))

@hookimpl
def {hook}():
    return [Doubling]
"""


def source(name="doubling", api=1, hook="flashpoint_activity_models"):
    return SOURCE.format(name=name, api=api, hook=hook)


@pytest.fixture
def install(tmp_path, monkeypatch):
    def run(code):
        (tmp_path / "stranger.py").write_text(textwrap.dedent(code))
        info = tmp_path / "stranger-1.0.dist-info"
        info.mkdir()
        (info / "METADATA").write_text("Metadata-Version: 2.1\nName: stranger\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text("[flashpoint]\nodd = stranger\n")
        monkeypatch.syspath_prepend(tmp_path)

    yield run
    sys.modules.pop("stranger", None)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import absent_package", "ModuleNotFoundError"),
        ("raise SystemExit(3)", "SystemExit"),
        ("def (", "SyntaxError"),
        (source(api=2), "plugin API version 2"),
        (source(hook="flashpoint_activity_model"), "Did you mean 'flashpoint_activity_models'"),
        ("x = 1", "implements no hook"),
    ],
    ids=range(6),
)
def test_a_broken_plugin_is_reported_and_leaves_the_others_working(install, cli, code, cause):
    install(code)
    assert cause in cli("models").out
    (broken,) = [each for each in cli("models", "--json").json if each["kind"] == "broken"]
    assert (broken["name"], broken["distribution"]) == ("odd", "stranger")
    found = flashpoint.compose(oh_in_config("methanol"), activity="nrtl", basis="mole").flash_point([0.3999, 0.6001])
    assert found == pytest.approx(295.61, abs=0.01)


def test_rivals_for_a_name_are_both_named_and_either_can_be_picked(install):
    install(source(name="ideal"))
    config = oh_in_config("methanol")
    with pytest.raises(flashpoint.PluginError, match=r"(?=.*'flashpoint:ideal')(?=.*'stranger:ideal')"):
        flashpoint.compose(config, activity="ideal", basis="mole")
    ours, theirs = (
        flashpoint.compose(config, activity=f"{owner}:ideal", basis="mole") for owner in ("flashpoint", "stranger")
    )
    assert ours.flash_point([0.3999, 0.6001]) == pytest.approx(295.10, abs=0.01)
    assert theirs.flash_point([0.3999, 0.6001]) < 290
    assert theirs.models["activity"] == "stranger:ideal"


@pytest.mark.parametrize(
    ("equation", "cause"),
    [
        (lambda T, x: np.full(x.shape, np.nan), "NaN"),
        (lambda T, x: np.where(x > 0.45, np.nan, 0.0), "NaN"),
        (lambda T, x: np.zeros(len(T)), "shape"),
        (lambda T, x: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_a_faulty_model_is_named(equation, cause):
    faulty = type(
        "Faulty", (Ideal,), {"info": attrs.evolve(Ideal.info, name="faulty"), "ln_gamma": staticmethod(equation)}
    )
    plugins = [plugin_of("flashpoint_activity_models", faulty)]
    with pytest.raises(flashpoint.PluginError, match=f"'faulty'.*{cause}"):
        flashpoint.compose(oh_in_config("methanol"), activity="faulty", plugins=plugins, basis="mole").flash_point(
            [0.5, 0.5]
        )


@pytest.mark.parametrize(
    ("key", "value"), [("density", -3.0), ("flash_point", np.nan), ("flash_point", "300 K"), ("fp", 300.0)]
)
def test_a_faulty_source_is_named(key, value):
    class Faulty(DataSource):
        info = attrs.evolve(Ideal.info, name="faulty")

        def record(self, identity, known):
            return Record({key: [Datum(value, "a laboratory")]})

    with pytest.raises(flashpoint.PluginError, match="'faulty'"):
        flashpoint.compose(["ethanol", "water"], plugins=[plugin_of("flashpoint_data_sources", Faulty)])


def test_registries_share_nothing():
    extra = type("Extra", (Ideal,), {"info": attrs.evolve(Ideal.info, name="extra")})
    assert flashpoint.Registry([plugin_of("flashpoint_activity_models", extra)]).matching("extra")
    assert not flashpoint.Registry().matching("extra")


COMMAND = """
import click
from flashpoint.plugin import hookimpl

@hookimpl
def flashpoint_commands():
    return [click.command(name)(lambda: print("hello")) for name in ("greet", "mix")]
"""


def test_a_plugin_adds_a_command_but_replaces_none(install, cli):
    install(COMMAND)
    assert (cli("greet").out, "greet" in cli("--help").out) == ("hello\n", True)
    assert "hello" not in cli("mix", "octane=1", "--basis", "mole").out


def test_a_plugin_that_did_not_load_is_mentioned_until_it_is_switched_off(install, cli, monkeypatch):
    install("import absent_package")
    assert "plugin-not-loaded" in codes(cli("pure", "toluene", "--json").json)
    assert "plugin-not-loaded" not in codes(cli("pure", "toluene", "--disable", "odd", "--json").json)
    monkeypatch.setenv("FLASHPOINT_DISABLE", "stranger")
    assert flashpoint.Registry().failures == ()
