"""When a source is asked, and what its declarations change."""

import pytest

import flashpoint
from flashpoint.config.schema import Config
from flashpoint.plugin import DataSource, Datum, Identity, ModelInfo, Record
from flashpoint.substances.lookup.sources import providers
from support import codes, plugin_of


def source(name, **body):
    info = ModelInfo(name=name, summary="s", reference="r", valid_range="v")
    return plugin_of("flashpoint_data_sources", type("Source", (DataSource,), {"info": info, **body}))


def listing(key, value):
    return lambda self, identity, known: Record({key: [Datum(value, "ours")]})


def test_sources_run_by_phase_then_by_priority_and_wait_for_those_they_name(registry):
    asked = []
    declared = {
        "a": {"phase": "estimate", "priority": 1},
        "b": {"phase": "judge", "after": ("c", "not installed")},
        "c": {"phase": "judge"},
        "d": {"priority": 200},
        "e": {},
        "f": {"is_table": True},
        "g": {"priority": 40},
        "h": {"phase": "identify", "priority": 90},
    }

    def record(self, identity, known):
        asked.append(self.info.name)

    plugins = [source(name, record=record, **body) for name, body in declared.items()]
    flashpoint.compose(["decane"], plugins=registry.extended(plugins))
    assert "".join(asked[:8]) == "hgfedcba"
    asked.clear()
    flashpoint.compose(["decane"], plugins=registry.extended(plugins), prefer=["c"])
    assert "".join(asked[:8]) == "hcgfedba"


@pytest.mark.parametrize("body", [{"phase": "late"}, {"after": "cuts"}, {"after": ("acme",)}])
def test_an_order_that_cannot_be_followed_is_refused(registry, body):
    with pytest.raises(flashpoint.PluginError, match="acme"):
        flashpoint.compose(["decane"], plugins=registry.extended([source("acme", **body)]))


def test_a_table_is_averaged_with_the_others_and_a_plain_source_is_not(registry):
    def decane(**declared):
        plugin = source("acme", record=listing("flash_point", 320.0), **declared)
        return flashpoint.pure("decane", plugins=registry.extended([plugin])).flash_point_K

    assert decane() == flashpoint.pure("decane", plugins=registry).flash_point_K != decane(is_table=True)


@pytest.mark.parametrize("phase", ["list", "judge", "estimate"])
@pytest.mark.parametrize(("key", "value"), [("density", 0.73), ("boiling_point", 174.0)])
def test_an_impossible_value_is_an_error_unless_a_table_lists_it(registry, phase, key, value):
    def compose(**declared):
        plugin = source("acme", record=listing(key, value), phase=phase, **declared)
        return flashpoint.compose(["decane"], plugins=registry.extended([plugin]))

    compose(is_table=True)
    with pytest.raises(flashpoint.PluginError, match=f"'acme'.*{key}"):
        compose()


def test_an_impossible_value_among_the_users_own_raises_a_doubt(registry):
    plugin = source("acme", record=listing("molar_mass", 142.0), phase="identify")
    assert "implausible-value" in codes(flashpoint.pure("decane", plugins=registry.extended([plugin])))


@pytest.mark.parametrize(("is_table", "substances"), [(False, 1), (True, 2)])
def test_only_a_tables_name_may_still_be_taken_apart(registry, is_table, substances):
    name = "toluene 50% in heptane"

    def identify(self, query):
        return Identity("toluene", "108-88-3", "Cc1ccccc1", "C7H8") if query.name == name else None

    plugins = registry.extended([source("acme", identify=identify, is_table=is_table)])
    found = flashpoint.compose([name], plugins=plugins).flash_point([1], "mass")
    assert (found < 273.15) == (substances == 2)


def test_the_built_in_sources_follow_those_whose_records_they_read(registry):
    order = [each.entry.name for each in providers(registry.extended([source("zeta")]), Config())]
    for chain in (
        "library gases chemicals thermo zeta papers trade solutions",
        "solutions cuts families petroleum solids undisclosed unlisted",
        "unlisted atoms screens dissolving",
        "atoms groups henry estimates",
        "solids reactions",
    ):
        assert sorted(chain.split(), key=order.index) == chain.split()
