"""Cuts, oils and `like`."""

import pytest

import flashpoint
from flashpoint_plugins.sources._data import load
from support import codes


def estimate(basis="mass", **parts):
    names = [name.replace("_", " ") for name in parts]
    return flashpoint.compose(names).estimate(list(parts.values()), basis)


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        ("Stoddard solvent", 38, 55),
        ("8052-41-3", 38, 55),
        ("64742-47-8", 40, 93),
        ("VM&P naphtha", -7, 13),
        ("kerosene", 38, 72),
        ("diesel", 52, 82),
        ("white mineral oil", 171, 221),
        ("Soybean oil", 282, 282),
        ("Citrus Aurantium Dulcis (Orange) Peel Oil", 46, 46),
    ],
)
def test_the_interval_spans_the_published_grades(name, low, high, registry):
    for result in (
        flashpoint.pure(name, plugins=registry),
        flashpoint.compose([name], plugins=registry).estimate([1], "mole"),
    ):
        assert low - 1e-6 <= result.flash_point_C <= high + 1e-6
        assert result.interval_K[0] - 273.15 <= low + 1e-3
        assert result.interval_K[1] - 273.15 >= high - 1e-3
        assert "typical-grade" in codes(result)


def test_every_listed_cut_goes_into_a_mixture(registry):
    listed = load("kinds/cuts/cuts")
    oils = [f"{next(iter(family['origins'])).split('|')[0]} oil" for family in listed["oils"]]
    for name, entry in zip(
        [*(cut["name"] for cut in listed["cuts"]), *oils], listed["cuts"] + listed["oils"], strict=True
    ):
        alone = flashpoint.compose([name], plugins=registry).estimate([1], "volume")
        assert alone.flash_point_C == pytest.approx(entry["flashes"][1]), name


def test_hydrocarbons_by_carbon_number_flash_between_their_ends():
    found = flashpoint.pure("Hydrocarbons, C9-C11, n-alkanes, isoalkanes, cyclics, <2% aromatics").flash_point_K
    assert flashpoint.pure("nonane").flash_point_K < found < flashpoint.pure("decane").flash_point_K


def test_a_heavy_oil_stays_in_the_liquid():
    # About 9 mol % at γ of 0.5 to 1.2: hexane's pressure must rise 9 to 22 times, from 1.7 kPa at −22 °C.
    assert 18 < estimate(hexane=1, soybean_oil=99).flash_point_C < 42


def test_cuts_with_alcohol_and_water():
    assert estimate("volume", diesel=95, ethanol=5).flash_point_C == pytest.approx(13, abs=4)
    layers = estimate(white_spirit=5, water=95)
    assert (layers.flash_point_C, layers.liquid_phases) == (pytest.approx(40, abs=0.3), 2)


@pytest.mark.parametrize("celsius", [66, 130])
def test_the_users_own_value_wins(celsius):
    result = flashpoint.compose([{"name": "diesel", "flash_point": f"{celsius} C"}]).estimate([1], "mole")
    assert result.flash_point_C == pytest.approx(celsius)
    assert not codes(result) & {"typical-grade", "typical-flash-point"}


@pytest.mark.parametrize("basis", ["mole", "mass", "volume"])
def test_like_lends_groups_size_and_curve(basis):
    def blend(component):
        return flashpoint.compose([component | {"flash_point": "61 C"}, "ethanol", "water"]).flash_point(
            [8, 1, 1], basis
        )

    assert blend({"name": "Solvent 140", "like": "undecane"}) == pytest.approx(blend({"name": "undecane"}), abs=1e-6)


def test_like_a_cut_and_like_without_a_flash_point():
    own = flashpoint.compose([{"name": "Our fuel", "like": "diesel", "flash_point": "75 C"}, "octane"])
    assert own.flash_point([1, 0], "volume") == pytest.approx(348.15)
    guessed = flashpoint.pure({"name": "Mystery", "like": "toluene"})
    assert guessed.flash_point_K == flashpoint.pure("toluene").flash_point_K
    assert guessed.interval_K[0] < guessed.flash_point_K - 15
    assert "borrowed-flash-point" in codes(guessed)


def test_a_given_boiling_point_beats_the_lent_curve():
    table = {"name": "Cut 7", "like": "decane", "flash_point": "30 C", "boiling_point": "140 C"}
    assert flashpoint.compose([table]).bubble_point([1], "mole") == pytest.approx(413.15)


def test_like_must_lead_somewhere(tmp_path):
    with pytest.raises(flashpoint.InputError, match=r"like.*undecnae"):
        flashpoint.compose([{"name": "A", "like": "undecnae", "flash_point": "61 C"}])
    (tmp_path / "l.json").write_text('{"components": [{"name": "A7", "like": "B7"}, {"name": "B7", "like": "A7"}]}')
    with pytest.raises(flashpoint.InputError, match="circle"):
        flashpoint.compose(["A7"], library=tmp_path / "l.json")


def test_a_library_entry_serves_one_grade_only(tmp_path):
    (tmp_path / "l.json").write_text('{"components": [{"name": "Isopar L", "flash_point": "66 C"}]}')
    found = [flashpoint.pure(name, library=tmp_path / "l.json").flash_point_C for name in ("Isopar L", "Isopar G")]
    assert found == pytest.approx([66, 41])


def test_an_export_keeps_cuts_stand_ins_and_doubts():
    parts = ["white spirit", {"name": "S", "like": "undecane", "flash_point": "61 C"}, "D5", "talc", "Binder K7"]
    calculator = flashpoint.compose(parts, leave_out_unknown=True)
    first, again = (each.estimate([1] * 5, "mass") for each in (calculator, flashpoint.compose(calculator.to_config())))
    assert again.interval_K == pytest.approx(first.interval_K)
    assert (again.notices, again.classification) == (first.notices, first.classification)
