"""Each rule for reading a solution's name, against a small table of substances in place of the real ones."""

import pytest

from flashpoint.plugin import Identity, InputError, Query, SourceContext
from flashpoint_plugins.sources.kinds.solutions import Solutions
from flashpoint_plugins.sources.kinds.solutions.wording import read as read_wording
from flashpoint_plugins.sources.kinds.solutions.wording import tidy
from support import short

TABLE = [
    Identity("water", "7732-18-5", "O", "H2O"),
    Identity("ethanol", "64-17-5", "CCO", "C2H6O"),
    Identity("methanol", "67-56-1", "CO", "CH4O"),
    Identity("acetone", "67-64-1", "CC(C)=O", "C3H6O"),
    Identity("toluene", "108-88-3", "Cc1ccccc1", "C7H8"),
    Identity("hexane", "110-54-3", "CCCCCC", "C6H14"),
    Identity("vanillin", "121-33-5", "COc1cc(C=O)ccc1O", "C8H8O3"),
    Identity("formaldehyde", "50-00-0", "C=O", "CH2O"),
    Identity("ammonia", "7664-41-7", "N", "H3N"),
    Identity("hydrogen chloride", "7647-01-0", "Cl", "ClH"),
    Identity("sodium hydroxide", "1310-73-2", "[OH-].[Na+]", "HNaO"),
    Identity("sodium acetate", "127-09-3", "CC(=O)[O-].[Na+]", "C2H3NaO2"),
    Identity("sodium methoxide", "124-41-4", "C[O-].[Na+]", "CH3NaO"),
    Identity("sodium hydride", "7646-69-7", "[H-].[Na+]", "HNa"),
    Identity("sodium chloride", "7647-14-5", "[Na+].[Cl-]", "ClNa"),
    Identity("zinc acetate", "557-34-6", "CC(=O)[O-].CC(=O)[O-].[Zn+2]", "C4H6O4Zn"),
    Identity("copper chlorate", "14721-21-2", "[O-]Cl(=O)=O.[O-]Cl(=O)=O.[Cu+2]", "Cl2CuO6"),
    Identity("sulfuric acid", "7664-93-9", "OS(=O)(=O)O", "H2O4S"),
    Identity("thionyl chloride", "7719-09-7", "O=S(Cl)Cl", "Cl2OS"),
    Identity("boron tribromide", "10294-33-4", "BrB(Br)Br", "BBr3"),
    Identity("gasoline", "86290-81-5", is_mixture=True),
    *(Identity(name, is_mixture=True) for name in ("resin", "cocamidopropyl betaine", "benzalkonium chloride")),
    *(Identity(name, is_mixture=True) for name in ("rose oil", "naphtha")),
]


def identify(query):
    if query.name == "TEA":
        raise InputError("It stands for two substances.", code="ambiguous-name")
    return next((each for each in TABLE if (query.cas or query.name) in (each.cas, each.name)), None)


SOURCE = Solutions(SourceContext((), identify))


def read(name, cas=None, smiles=None):
    """The parts, the basis, and the severity of each notice by its code."""
    premix = SOURCE.premix(Query(name, cas, smiles))
    parts = premix and {part: short(amount) for part, amount in premix.parts.items()}
    return premix and (parts, premix.basis, {notice.code: notice.severity for notice in premix.notices})


BASIS = {"basis-assumed": "info"}
USUAL = {"usual-solution": "warning"}
USUAL_STRENGTH, ANY_STRENGTH = {"strength-assumed": "warning"}, {"strength-assumed": "doubt"}


@pytest.mark.parametrize(
    ("name", "solute", "high", "carrier", "says_solution"),
    [
        ("polysorbate 80 - 10 %", "polysorbate 80", 10, None, False),
        ("dye 10-10 %", "dye", 10, None, False),
        ("dye solution", "dye", None, None, True),
        ("dye 40 % active in water solution", "dye", 40, "water", False),
        ("active dye", "active dye", None, None, False),
        ("aqueous dye in methanol", "dye", None, "methanol", False),
        ("dye in ethanol 59 %", "dye", 59, "ethanol", False),
        ("dye in ethanol 60 %", "dye", None, "ethanol 60 %", False),
        ("dye in toluene 60 %", "dye", 60, "toluene", False),
        ("dye in 20 % acetone", "dye", None, "20 % acetone", False),
        ("dye in ethanol 96 %, 5 %", "dye", 5, "ethanol 96 %", False),
        ("in situ dye", "in situ dye", None, None, False),
    ],
)
def test_the_pieces_of_a_name(name, solute, high, carrier, says_solution):
    found = read_wording(name)
    assert (found.solute, found.strength and found.strength.high) == (solute, high)
    assert (found.carrier, found.says_solution) == (carrier, says_solution)


def test_brackets_that_are_left_over_go():
    expected = {"dye (": "dye", "dye ) ,": "dye", "(dye)": "dye", "dye [ ; ]": "dye", "a (b) (c": "a (b) c"}
    expected |= {"a (b) c)": "a (b) c", "(a) b (c)": "(a) b (c)"}
    assert {text: tidy(text) for text in expected} == expected


@pytest.mark.parametrize(
    ("name", "parts", "basis", "notices"),
    [
        # A stated carrier is never dropped, whatever the solute.
        ("resin 60% in toluene", {"resin": 60, "toluene": "rest"}, "mass", BASIS),
        ("resin in toluene", {"resin": "1-99", "toluene": "rest"}, "mass", ANY_STRENGTH),
        ("resin <50% in toluene", {"resin": "0-50", "toluene": "rest"}, "mass", BASIS),
        ("resin 60 vol% in Zorbex", {"resin": 60, "Zorbex": "rest"}, "volume", {}),
        ("TEA 0.5 wt% in toluene", {"TEA": 0.5, "toluene": "rest"}, "mass", {}),
        ("Zorbex 2 M in toluene", {"Zorbex": "2 mol/L", "toluene": "rest"}, "mass", {}),
        ("vanillin 99.5 wt% in ethanol", {"vanillin": 99.5, "ethanol": "rest"}, "mass", {}),
        (
            "resin 60 wt% in toluene and hexane",
            {"resin": 60, "toluene": "0-40", "hexane": "rest"},
            "mass",
            {"carrier-assumed": "doubt"},
        ),
        # Only a strong alcohol in water is by volume.
        ("ethanol 30% in water", {"ethanol": 30, "water": "rest"}, "volume", BASIS),
        ("ethanol 29.9% in water", {"ethanol": 29.9, "water": "rest"}, "mass", BASIS),
        ("ethanol 50% in toluene", {"ethanol": 50, "toluene": "rest"}, "mass", BASIS),
        ("acetone 50% in water", {"acetone": 50, "water": "rest"}, "mass", BASIS),
        ("ethanol 1 proof in water", {"ethanol": 0.5, "water": "rest"}, "volume", {}),
        ("199 proof", {"ethanol": 99.5, "water": "rest"}, "volume", {}),
        # With no strength, in water.
        ("aqueous sodium hydroxide", {"sodium hydroxide": 40, "water": "rest"}, "mass", USUAL_STRENGTH),
        ("sodium hydroxide solution", {"sodium hydroxide": 40, "water": "rest"}, "mass", USUAL_STRENGTH),
        ("resin >30% in water", {"resin": "30-100", "water": "rest"}, "mass", BASIS),
        ("aqueous acetone", {"acetone": 100}, "mass", ANY_STRENGTH),
        ("aqueous rose oil", {"rose oil": 100}, "mass", ANY_STRENGTH),
        # The per cent may be of either.
        ("vanillin 10% ethanol", {"vanillin": "10-90", "ethanol": "rest"}, "mass", ANY_STRENGTH),
        ("vanillin 60-70 vol% ethanol", {"vanillin": "30-70", "ethanol": "rest"}, "volume", ANY_STRENGTH),
        # Solutions with names of their own.
        ("formalin", {"formaldehyde": 37, "methanol": "0-15", "water": "rest"}, "mass", USUAL),
        ("formalin ≥ 20%", {"formaldehyde": 37, "methanol": "0-15", "water": "rest"}, "mass", USUAL),
        ("formaldehyde 18.5%", {"formaldehyde": 18.5, "methanol": "0-7.5", "water": "rest"}, "mass", USUAL),
        ("formaldehyde 50 vol%", {"formaldehyde": 50, "methanol": "0-15", "water": "rest"}, "volume", USUAL),
        ("formaldehyde 20% in water", {"formaldehyde": 20, "water": "rest"}, "mass", USUAL),
        ("formaldehyde 20 wt% in methanol", {"formaldehyde": 20, "methanol": "rest"}, "mass", {}),
        ("hydrochloric acid 5 wt% in ethanol", {"hydrogen chloride": 5, "ethanol": "rest"}, "mass", {}),
        ("methylated spirits", {"ethanol": 90, "methanol": 5, "water": "rest"}, "volume", USUAL),
        ("rum 120 proof", {"ethanol": 60, "water": "rest"}, "volume", USUAL),
        # Several parts.
        ("ethanol/water 3:1", {"ethanol": 75, "water": 25}, "mass", BASIS),
        ("hexane:toluene:acetone 1:1,5:2,5 v/v", {"hexane": 20, "toluene": 30, "acetone": 50}, "volume", {}),
        ("ethanol 60 vol% / water 40 vol%", {"ethanol": 60, "water": 40}, "volume", {}),
        ("ethanol 50-60%, acetone 0.5%", {"ethanol": "50-60", "acetone": 0.5}, "mass", BASIS),
        ("ethanol with 5 vol% methanol", {"ethanol": "rest", "methanol": 5}, "volume", {}),
        ("formalin 30% with 1% methanol", {"formaldehyde": 30, "methanol": 1, "water": "rest"}, "mass", BASIS),
        ("vodka with 1% acetone", {"vodka": "rest", "acetone": 1}, "mass", BASIS),
        ("fuel m15", {"methanol": 15, "gasoline": "rest"}, "volume", {"fuel-blend": "info"}),
    ],
)
def test_how_a_name_is_read(name, parts, basis, notices):
    assert read(name) == (parts, basis, notices)


@pytest.mark.parametrize(
    ("name", "carrier", "severity"),
    [
        *((f"{name} 10%", "water", "info") for name in ("sodium hydroxide", "sodium acetate", "sodium chloride")),
        *((f"{name} 10%", "water", "info") for name in ("sulfuric acid", "copper chlorate")),
        *((f"{name} 10%", "solvent", "doubt") for name in ("sodium methoxide", "sodium hydride", "zinc acetate")),
        *((f"{name} 10%", "solvent", "doubt") for name in ("thionyl chloride", "boron tribromide", "rose oil")),
        ("acetone 29.9%", "water", "warning"),
        ("acetone 30%", "water", "info"),
        ("acetone 98.9%", "water", "info"),
        ("acetone 1 M", "water", "doubt"),
        ("3M sodium hydroxide", "water", "info"),
        ("cocamidopropyl betaine 35%", "water", "info"),
        ("benzalkonium chloride 50%", "unstated carrier (water or ethanol)", "warning"),
        ("vanillin 89.9%", "solvent", "doubt"),
        ("vanillin 85-95%", "solvent", "doubt"),
        ("resin 98.9%", "solvent", "doubt"),
    ],
)
def test_a_carrier_that_is_not_stated(name, carrier, severity):
    parts, _, notices = read(name)
    assert (list(parts)[1:], notices["carrier-assumed"]) == ([carrier], severity)


@pytest.mark.parametrize(
    "name",
    [
        *("vanillin", "formaldehyde", "vanillin 90%", "resin 99%", "acetone 99%", "acetone >50%", "3M vanillin"),
        *("naphtha 20%", "Zorbex 20%", "20%", "vanillin solution", "aqueous Zorbex", "Zorbex in toluene"),
        *("resin in Zorbex", "resin <5% in Zorbex", "Zorbex <5% in water", "toluene 50% in toluene", "5% in toluene"),
        *("vanillin 0% in ethanol", "vanillin 100% in ethanol", "vanillin 5% 10% in ethanol"),
        *("acetone 80 proof", "ethanol 80 proof in toluene", "0 proof", "formalin 100%", "methylated spirits 95%"),
        *("ethanol/ethanol 1:1", "ethanol/water 1:1:1", "ethanol/water 0:1", "ethanol/Zorbex 1:1"),
        *("ethanol/water 1:1 w/v", "ethanol 60%, water 40.1%", "ethanol 60 wt%, water 40 vol%"),
        *("ethanol 60%, Zorbex 10%, water 30%", "ethanol 60%, water 10%, acetone", "ethanol 60%, water <10%"),
        *("Zorbex with 5% methanol", "ethanol with 5% Zorbex", "ethanol with 100% methanol", "ethanol with <5% water"),
        *("ethanol 60%, acetone 10% w/v", "ethanol with 2 M methanol", "w/v ethanol 60%, acetone 10%"),
        *("X85", "vitamin E10", "formalin" + " " * 193),
    ],
)
def test_what_is_not_read_as_a_solution(name):
    assert read(name) is None


def test_only_a_reagent_that_is_sold_in_other_solvents_is_doubted_when_molar():
    assert [read(name)[2]["usual-solution"] for name in ("ammonia 2 M", "hydrochloric acid 2 M")] == [
        "doubt",
        "warning",
    ]


def test_a_cas_number_or_a_smiles_beside_the_name():
    def first_part(*query):
        return next(iter(read(*query)[0]))

    assert first_part("Aroma 7 10% in ethanol", "121-33-5") == Query("Aroma 7", "121-33-5")
    assert first_part("Aroma 7 10%", "121-33-5") == Query("Aroma 7", "121-33-5")
    assert first_part("vanillin 10% in ethanol", "64-17-5", "CC") == Query("vanillin", None, "CC")
    assert read("formalin", "50-00-0") == read("formalin")
    assert first_part("hydrochloric acid 10%", "7647-01-0") == "hydrogen chloride"
    assert read("sodium hydroxide in water", "1310-73-2")[0] == {"sodium hydroxide": 100}
    for query in (("ammonia", "1336-21-6"), ("Cleaner 9", "1336-21-6"), ("ammonia solution", "7664-41-7")):
        assert read(*query) == ({"ammonia": 28, "water": "rest"}, "mass", USUAL)
    is_fuel = [read("E10", cas) is not None for cas in ("64-17-5", "86290-81-5", "121-33-5", "50-99-7")]
    assert is_fuel == [True, True, False, False]
