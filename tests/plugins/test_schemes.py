import pytest

import flashpoint
from flashpoint_plugins.schemes._class_3 import _MAY_BE_VISCOUS, FLAMMABILITY_ALONE
from flashpoint_plugins.schemes._shared import SUSTAINED, UNKNOWN_BOILING
from flashpoint_plugins.schemes.clp import _GAS_OIL
from support import codes

SCHEMES = ("ghs", "clp", "nfpa-30", "transport", "rcra")


def classes(result):
    return tuple(result.to_dict()["classification"][name]["class"] for name in SCHEMES)


@pytest.mark.parametrize(
    ("flash_point", "boiling_point", "expected"),
    [
        ("-40 C", "35 C", ("1", "1", "IA", "I", "D001")),
        ("-40 C", "95 F", ("1", "1", "IA", "I", "D001")),
        ("-40 C", "35.01 C", ("2", "2", "IA", "II", "D001")),
        ("-40 C", "99.99 F", ("2", "2", "IA", "II", "D001")),
        ("-40 C", "100 F", ("2", "2", "IB", "II", "D001")),
        ("72.99 F", "150 C", ("2", "2", "IB", "II", "D001")),
        ("73 F", "150 C", ("2", "2", "IC", "II", "D001")),
        ("22.99 C", "150 C", ("2", "2", "IC", "II", "D001")),
        ("73.4 F", "150 C", ("3", "3", "IC", "III", "D001")),
        ("296.15 K", "150 C", ("3", "3", "IC", "III", "D001")),
        ("30 C", "35 C", ("3", "3", "IC", "I", "D001")),
        ("99.99 F", "150 C", ("3", "3", "IC", "III", "D001")),
        ("100 F", "150 C", ("3", "3", "II", "III", "D001")),
        ("59.99 C", "150 C", ("3", "3", "II", "III", "D001")),
        ("140 F", "150 C", ("3", "3", "IIIA", "III", None)),
        ("333.15 K", "150 C", ("3", "3", "IIIA", "III", None)),
        ("60.01 C", "150 C", ("4", None, "IIIA", None, None)),
        ("199.4 F", "250 C", ("4", None, "IIIA", None, None)),
        ("93.01 C", "250 C", (None, None, "IIIA", None, None)),
        ("200 F", "250 C", (None, None, "IIIB", None, None)),
    ],
)
def test_every_limit(flash_point, boiling_point, expected):
    assert classes(flashpoint.classify(flash_point, boiling_point)) == expected


def test_an_unknown_boiling_point_gives_the_worse_class_and_says_so():
    result = flashpoint.classify("0 C")
    assert classes(result) == ("1", "1", "IA", "I", "D001")
    assert result.classification.verdicts["ghs"].notes == UNKNOWN_BOILING


def verdicts(amounts, basis="mass"):
    return flashpoint.compose(list(amounts)).estimate(amounts, basis).to_dict()["classification"]


@pytest.mark.parametrize(
    ("amounts", "transport", "dot", "rcra"),
    [
        # Alcoholometric tables: 19 % by mass is 23.3 % by volume, and 20 % is 24.5 %.
        ({"ethanol": 19, "water": 81}, None, None, None),
        ({"ethanol": 20, "water": 80}, "III", "III", "D001"),
        ({"ethanol": 8, "water": 40, "sucrose": 52}, "III", "combustible", "D001"),
        ({"ethanol": 8, "water": 72, "sucrose": 20}, None, None, None),
        ({"2-propanol": 10, "water": 90}, "III", None, None),
        ({"1-pentanol": 1.5, "ethanol": 5, "water": 93.5}, None, None, None),
        ({"ethanol": 10, "propylene carbonate": 3, "water": 87}, None, None, None),
        ({"1-butanol": 15, "water": 85}, "III", "III", "D001"),
        ({"acetone": 1.2, "water": 98.8}, None, None, "D001"),
    ],
)
def test_solutions_in_water(amounts, transport, dot, rcra):
    found = verdicts(amounts)
    assert [found[name]["class"] for name in ("transport", "us-dot", "rcra", "ghs")] == [transport, dot, rcra, "3"]


def test_an_undisclosed_part_is_not_water(cli):
    result = cli("mix", "ethanol=8%", "water=45%", "--basis", "mass", "--json").json
    assert result["classification"]["rcra"]["class"] == "D001"


def test_an_ether_is_no_alcohol():
    ether = {"name": "ether", "cas": "60-29-7", "smiles": "O(CC)CC"}
    assert classes(flashpoint.compose([ether, "water"]).estimate([2, 98], "mass"))[4] == "D001"


@pytest.mark.parametrize(
    ("flash_point", "boiling_point", "expected"),
    [
        ("-40 C", "35 C", ("I", "4", "HP 3")),
        ("72 F", "150 C", ("II", "3", "HP 3")),
        ("99 F", "150 C", ("III", "3", "HP 3")),
        ("100 F", "150 C", ("III", "2", "HP 3")),
        ("60 C", "200 C", ("III", "2", None)),
        ("60.5 C", "200 C", ("combustible", "2", None)),
        ("93 C", "250 C", (None, "2", None)),
        ("200 F", "250 C", (None, "1", None)),
    ],
)
def test_the_limits_of_dot_the_diamond_and_eu_waste(flash_point, boiling_point, expected):
    found = flashpoint.classify(flash_point, boiling_point).classification.verdicts
    assert tuple(found[name].label for name in ("us-dot", "nfpa-704", "eu-waste")) == expected


def test_gas_oil():
    diesel, dodecane = verdicts({"diesel": 1}), verdicts({"undecane": 1})
    assert (diesel["eu-waste"]["class"], dodecane["eu-waste"]["class"]) == ("HP 3", None)
    assert [_GAS_OIL[0] in each["clp"]["notes"] for each in (diesel, dodecane)] == [True, False]


def test_notes_stand_only_where_they_matter():
    paint, thinner = verdicts({"toluene": 40, "alkyd resin": 60}), verdicts({"toluene": 1, "chlorobenzene": 1})
    assert _MAY_BE_VISCOUS[0] in paint["transport"]["notes"]
    assert thinner["transport"]["notes"][1:] == [FLAMMABILITY_ALONE]
    assert thinner["clp"]["notes"] == []
    assert thinner["clp"]["failed_conditions"]
    assert SUSTAINED[0] in flashpoint.classify("40 C").classification.verdicts["clp"].notes


@pytest.mark.parametrize(("pressure", "expected", "category"), [("101 kPa", 60.0, "3"), ("100 kPa", 60.5, "4")])
def test_a_corrected_result_is_rounded(pressure, expected, category):
    result = flashpoint.classify("60 C", pressure=pressure)
    assert (result.flash_point_K, classes(result)[0]) == (pytest.approx(expected + 273.15), category)


@pytest.mark.parametrize(("name", "state"), [("naphthalene", "solid"), ("trioxane", "solid"), ("butane", "gas")])
def test_a_solid_or_a_gas_is_said_to_be_one(name, state):
    for estimate in (flashpoint.pure(name), flashpoint.compose([name]).estimate([1], "mole")):
        assert state in codes(estimate)
        assert set(estimate.classification.straddled) == set(estimate.classification.verdicts)


def test_a_liquid_with_an_absurd_melting_point_and_a_solution_are_no_solids():
    solution = flashpoint.compose(["naphthalene", "toluene"]).estimate([1, 4], "mole")
    assert "solid" not in codes(flashpoint.pure("2-methylbutyraldehyde")) | codes(solution)


def test_other_aqueous_liquids_are_not_exempt():
    assert classes(flashpoint.compose(["acetone", "water"]).estimate([10, 90], "volume"))[3:] == ("II", "D001")
    spiked = flashpoint.compose(["ethanol", "acetone", "water"]).estimate([10, 1, 89], "volume")
    assert classes(spiked)[4] == "D001"


def test_a_mixture_is_classed_by_its_bubble_point():
    # Diethyl ether boils at 34.5 °C; the blend boils well above 35 °C.
    calculator = flashpoint.compose(["diethyl ether", "toluene"])
    assert [classes(calculator.estimate(x, "mole"))[0] for x in ([1, 0], [1, 1])] == ["1", "2"]


@pytest.mark.parametrize(
    ("names", "amounts", "failure"),
    [
        (["octane", "decane"], [1, 9], None),
        (["octane", "decane"], [4, 6], "5 °C above the limit of 23"),
        (["1-butanol", "water"], [1, 4], "not one phase"),
        (["chlorobenzene", "decane"], [1, 9], "halogen"),
        (["butyl acrylate", "decane"], [1, 1], "acrylate"),
        (["ethyl laurate", "decane"], [1, 9], "lower explosion limit"),
        (["white spirit", "decane"], [1, 9], "vapour pressure of 'white spirit' is only estimated"),
        (["octane", "nonane", "decane", "o-xylene", "m-xylene", "p-xylene", "cumene"], [1] * 7, "six volatile"),
    ],
)
def test_clp_conditions(names, amounts, failure):
    clp = flashpoint.compose(names).estimate(amounts, "mole").to_dict()["classification"]["clp"]
    assert clp["calculation_may_replace_test"] == (failure is None)
    assert failure is None or any(failure in text for text in clp["failed_conditions"])
