"""Names that describe an ingredient without identifying it: families, and declared unknowns."""

import pytest

import flashpoint
from flashpoint_plugins.sources.kinds.families.matching import by_title
from support import codes


def beside_water(component, registry):
    return flashpoint.compose({"components": [component, "water"]}, plugins=registry).components[0]


def alone(component, registry):
    return flashpoint.compose({"components": [component]}, plugins=registry).estimate([1], "mole")


@pytest.mark.parametrize(
    "name",
    [
        *("proprietary", "Trade Secret", "Additive", "Colorants", "Non-Hazardous Ingredients", "Antioxidant B"),
        *("Other components below reportable levels", "Proprietary surfactant blend", "corrosion inhibitor #2"),
        *("Betriebsgeheimnis", "ingrédients non dangereux", "Secreto comercial", "営業秘密", "영업비밀"),
    ],
)
def test_a_declared_unknown_is_undisclosed(name, registry):
    component = beside_water(name, registry)
    assert (component.role, component.traits) == ("unknown", ("undisclosed",))


@pytest.mark.parametrize(
    "name",
    [
        "proprietery",
        "aditive",
        "glycol ehter",
        "proprietary tolune",
        "blend",
        "water blend",
        "low-boiling ketone",
        "C4 ketone",
    ],
)
def test_a_typing_error_or_a_word_left_over_is_refused(name, registry):
    with pytest.raises(flashpoint.InputError):
        beside_water(name, registry)


@pytest.mark.parametrize("name", ["unknown", "hardener"])
def test_what_may_hold_a_solvent_is_a_doubt(name, registry):
    estimate = flashpoint.compose([name, "glycerol"], plugins=registry).estimate([1, 99], basis="mass")
    assert "may-hold-solvent" in codes(estimate)


@pytest.mark.parametrize("name", ["toluene (trade secret)", "Proprietary toluene", "toluene, confidential"])
def test_a_secret_that_names_its_solvent_is_that_solvent(name, registry):
    assert beside_water(name, registry).cas == "108-88-3"


def test_the_users_values_make_a_declared_unknown_known(registry):
    additive = {"name": "additive", "flash_point": "30 C", "like": "butyl acetate"}
    assert alone(additive, registry).flash_point_C == pytest.approx(30, abs=0.01)


@pytest.mark.parametrize(
    ("name", "members"),
    [
        ("Glycol ether solvents B", ["1-methoxy-2-propanol", "2-butoxyethanol", "112-34-5"]),
        ("acrylate monomer", ["ethyl acrylate", "butyl acrylate", "2-ethylhexyl acrylate"]),
        ("aliphatic amine", ["triethylamine", "ethylenediamine", "diethylenetriamine"]),
        ("aliphatic polyamine", ["diethylenetriamine", "triethylenetetramine"]),
        ("lactone", ["gamma-butyrolactone"]),
        ("Fragrance (proprietary)", ["limonene", "linalool", "benzyl acetate"]),
        ("proprietary solvent blend", ["acetone", "xylene", "DMSO"]),
        ("Water, dye and fragrance", ["limonene"]),
        ("alcohols and ketones", ["acetone", "methanol", "cyclohexanone"]),
    ],
)
def test_a_familys_interval_holds_its_members(name, members, registry):
    estimate = alone(name, registry)
    low, high = (kelvin - 273.15 for kelvin in estimate.interval_K)
    assert "typical-member" in codes(estimate)
    assert all(low <= alone(member, registry).flash_point_C <= high for member in members)


def test_every_family_mixes_with_water_and_flashes_at_its_typical_value(registry):
    calculator = flashpoint.compose(["water", *(each["name"] for each in _plainly_named())], plugins=registry)
    for family in _plainly_named():
        kelvin = calculator.flash_point({family["name"]: 1}, "mole")
        assert kelvin - 273.15 == pytest.approx(family["flashes"][1], abs=0.01), family["name"]


def _plainly_named():
    return [family for family in by_title().values() if family["name"] not in ("alcohol", "glycol", "ether")]


def test_a_given_flash_point_replaces_the_familys(registry):
    estimate = alone({"name": "ester solvent", "flash_point": "140 C"}, registry)
    assert estimate.flash_point_C == pytest.approx(140, abs=0.01)
    assert "typical-member" not in codes(estimate)


@pytest.mark.parametrize("name", ["Solvent A", "hydrocarbon blend"])
def test_a_boiling_range_beats_the_family(name, registry):
    boiling = {"boiling_range": ["178 C", "193 C"]}
    expected = alone({"name": "Zorbex", **boiling}, registry).flash_point_K
    assert alone({"name": name, **boiling}, registry).flash_point_K == pytest.approx(expected, abs=1)


@pytest.mark.parametrize("name", ["ketone resin", "hydrocarbon wax"])
def test_a_familys_word_in_a_solids_name_is_no_family(name, registry):
    assert beside_water(name, registry).role == "non-volatile"


def test_alcohol_alone_is_still_ethanol(registry):
    assert beside_water("alcohol", registry).cas == "64-17-5"


@pytest.mark.parametrize(("name", "cas"), [("Additive", "108-88-3"), ("Solvent", "56-81-5"), ("Amine", "102-71-6")])
def test_a_description_contradicts_no_cas_number(name, cas, registry):
    estimate = alone({"name": name, "cas": cas}, registry)
    assert estimate.components[0].cas == cas
    assert "name-cas-mismatch" not in codes(estimate)
