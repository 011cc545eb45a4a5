"""Solids and polymers, and components that UNIFAC cannot describe."""

import pytest

import flashpoint
from support import codes


@pytest.mark.parametrize(
    "name",
    [
        *("titanium dioxide", "carbon black", "Pigment Red 254", "talc", "1317-65-3", "aluminium", "zinc oxide"),
        *("zinc stearate", "cobalt naphthenate", "22464-99-9", "alkyd resin", "acrylic resin", "polystyrene"),
        *("9002-89-5", "9002-88-4", "25068-38-6", "carbomer", "polysorbate 20", "sodium laureth sulfate", "577-11-7"),
        *("Alcohols, C9-11, ethoxylated", "sulfuric acid", "hydrogen peroxide"),
    ],
)
def test_what_gives_no_vapour_is_non_volatile(name, registry):
    assert flashpoint.compose([name, "acetone"], plugins=registry).components[0].role == "non-volatile"


def test_they_are_listed_in_one_line(cli):
    result = cli("mix", "mineral spirits=40", "talc=35", "titanium dioxide=rest", "--basis", "mass", "--json").json
    [names] = [each["components"] for each in result["notices"] if each["code"] == "left-out"]
    assert names == ["talc", "titanium dioxide"]
    assert 38 <= result["flash_point_C"] <= 55
    assert result["classification"]["ghs"] | {"class": "3", "in_doubt": False} == result["classification"]["ghs"]


@pytest.mark.parametrize("name", ["30525-89-4", "Polysolv EB", "polyoxymethylene dimethyl ethers", "resin thinner"])
def test_what_only_looks_like_a_polymer_is_not_left_out(name, registry):
    with pytest.raises(flashpoint.InputError):
        flashpoint.compose([name, "water"], plugins=registry)


def test_an_oxidiser_is_warned_of():
    assert "oxidiser" in codes(flashpoint.compose(["hydrogen peroxide", "ethanol"]))


@pytest.mark.parametrize(
    "name", ["D5", "methyl ethyl ketoxime", "triethyl phosphate", "furfuryl alcohol", "TDI", "vinylene carbonate"]
)
def test_a_stand_in_is_stated_widens_the_interval_and_leaves_the_others_alone(name):
    config = {
        "components": [name, "ethanol", "water"],
        "sources": ["chemicals", "thermo", "trade", "screens", "atoms", "groups", "estimates", "papers"],
    }
    calculator = flashpoint.compose(config)
    assert calculator.flash_point([0, 1, 3], "mole") == pytest.approx(
        flashpoint.compose(["ethanol", "water"]).flash_point([1, 3], "mole")
    )
    estimate = calculator.estimate([90, 10, 0], "mole")
    assert any(each.code == "estimated-parameters" and name in each.components for each in estimate.notices)
    assert estimate.contributions_K[f"stand-in groups of {name}"] > 5


def test_alcohol_leaves_a_siloxane_as_it_leaves_a_branched_alkane():
    siloxane, alkane = (
        flashpoint.compose([name, "ethanol"]).flash_point([97, 3], "mass") for name in ("D5", "isohexadecane")
    )
    assert siloxane == pytest.approx(alkane, abs=3)


@pytest.mark.parametrize(
    "name", ["7704-34-9", "Fatty acids, tall-oil, reaction products with tetraethylenepentamine", "caustic soda"]
)
def test_more_that_gives_no_vapour(name, registry):
    assert flashpoint.compose([name, "ethanol"], plugins=registry).components[0].role == "non-volatile"
