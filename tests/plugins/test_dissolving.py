"""Which non-volatile ingredients dissolve."""

import pytest

import flashpoint


def traits(component, registry):
    calculator = flashpoint.compose({"components": [component, "toluene"]}, plugins=registry)
    return set(calculator.components[0].traits)


@pytest.mark.parametrize(
    "name",
    [
        *("alkyd resin", "acrylic resin", "25068-38-6", "liquid epoxy resin", "PEG 400", "25322-68-3", "rosin"),
        *("polyether polyol", "alcohol ethoxylate", "soy wax", "paraffin wax", "sulfuric acid", "polyisobutylene"),
    ],
)
def test_what_is_liquid_or_sold_to_be_dissolved_dissolves(name, registry):
    assert "dissolves" in traits(name, registry)


@pytest.mark.parametrize(
    "name",
    [
        *("titanium dioxide", "carbon black", "talc", "aluminium", "sodium chloride", "sodium acetate", "sucrose"),
        *("PTFE", "9002-88-4", "polyethylene wax", "cellulose", "starch", "acrylic latex", "polyester fibre"),
        *("zinc stearate", "Pigment Red 254", "crosslinked acrylic polymer", "citric acid", "graphite"),
    ],
)
def test_a_solid_phase_of_its_own_does_not(name, registry):
    assert not {"dissolves", "may dissolve"} & traits(name, registry)


@pytest.mark.parametrize(
    "component",
    ["polymer", "nitrocellulose", "PVC", "epoxy resin powder", {"name": "Binder Q", "role": "non-volatile"}],
)
def test_what_is_not_known_may_dissolve(component, registry):
    assert {"dissolves", "may dissolve"} & traits(component, registry) == {"may dissolve"}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("acrylic resin", {"latex in water"}),
        ("polyurethane resin", {"latex in water"}),
        ("PEG 400", set()),
        ("polysorbate 20", {"surfactant"}),
        ("sodium dodecyl sulfate", {"surfactant"}),
        ("cetyltrimethylammonium bromide", {"surfactant"}),
    ],
)
def test_latices_and_surfactants_are_marked(name, expected, registry):
    assert {"latex in water", "surfactant"} & traits(name, registry) == expected


def test_the_user_overrules_it(registry):
    assert traits({"name": "acrylic resin", "traits": ["insoluble"]}, registry) == {"insoluble"}
