import pytest

import flashpoint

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
    assert "unknown" in result.classification.verdicts["ghs"].notes[0]


@pytest.mark.parametrize(
    ("percent", "transport", "rcra"), [(23.9, None, None), (24, None, "D001"), (24.1, "III", "D001")]
)
def test_aqueous_alcohol(percent, transport, rcra):
    estimate = flashpoint.compose(["ethanol", "water"]).estimate([percent, 100 - percent], "volume")
    assert classes(estimate)[3:] == (transport, rcra)
    assert classes(estimate)[0] == "3"


def test_other_aqueous_liquids_are_not_exempt():
    assert classes(flashpoint.compose(["acetone", "water"]).estimate([10, 90], "volume"))[3:] == ("II", "D001")
    spiked = flashpoint.compose(["ethanol", "acetone", "water"]).estimate([10, 1, 89], "volume")
    assert classes(spiked)[4] == "D001"


def test_a_mixture_is_classed_by_its_bubble_point():
    # Diethyl ether boils at 34.5 °C; the blend boils well above 35 °C.
    calculator = flashpoint.compose(["diethyl ether", "toluene"])
    assert [classes(calculator.estimate(x))[0] for x in ([1, 0], [1, 1])] == ["1", "2"]


@pytest.mark.parametrize(
    ("names", "amounts", "failure"),
    [
        (["octane", "decane"], [1, 9], None),
        (["octane", "decane"], [4, 6], "5 °C above the limit of 23"),
        (["1-butanol", "water"], [1, 4], "not one phase"),
        (["chlorobenzene", "decane"], [1, 9], "halogen"),
        (["butyl acrylate", "decane"], [1, 1], "acrylate"),
        (["ethyl laurate", "decane"], [1, 9], "lower explosion limit"),
        (["octane", "nonane", "decane", "o-xylene", "m-xylene", "p-xylene", "cumene"], [1] * 7, "six volatile"),
    ],
)
def test_clp_conditions(names, amounts, failure):
    clp = flashpoint.compose(names).estimate(amounts).to_dict()["classification"]["clp"]
    assert clp["calculation_may_replace_test"] == (failure is None)
    assert failure is None or any(failure in text for text in clp["failed_conditions"])
