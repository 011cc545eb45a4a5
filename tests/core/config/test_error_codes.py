"""A program can tell faults apart by their codes, however deep in a config they lie."""

import pytest

import flashpoint


def mixture(basis="mass", **amounts):
    return {"mixture": {"basis": basis, "amounts": amounts}}


@pytest.mark.parametrize(
    ("config", "code", "suggestions"),
    [
        ({"componets": ["ethanol"]}, "unknown-key", ("components",)),
        ({"components": ["ethanol"], "models": {"activty": "ideal"}}, "unknown-key", ("activity",)),
        ({"components": ["ethanol"], "models": {"activity": "idael"}}, "unknown-model", ("ideal",)),
        (mixture("volum", ethanol=1), "unknown-choice", ("volume",)),
        (mixture(ethanol="some"), "bad-amount", ()),
        (mixture(ethanol="5 kg", water="5"), "mixed-units", ()),
        (mixture(etanol=1) | {"components": ["ethanol"]}, "unknown-component", ("ethanol",)),
        ([{"name": "ethanol", "flash_point": 12}], "missing-unit", ()),
        ([{"name": "ethanol", "molar_mass": "46 g/mole"}], "unknown-unit", ("g/mol",)),
        (["ethanol", "ethanol"], "duplicate-component", ()),
        ("no-such-file.toml", "unreadable-file", ()),
    ],
)
def test_a_fault_has_its_code_and_suggestions(config, code, suggestions):
    with pytest.raises(flashpoint.InputError) as raised:
        flashpoint.compose(config)
    assert (raised.value.code, raised.value.suggestions) == (code, suggestions)
