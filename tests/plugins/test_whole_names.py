"""A name is understood whole, or not at all."""

import random

import pytest

import flashpoint
from flashpoint_plugins.sources.kinds.cuts import grades
from flashpoint_plugins.sources.words.nomenclature import count_atoms
from support import codes


@pytest.fixture
def pure(registry):
    def estimate(name, cas=None):
        return flashpoint.pure({"name": name, "cas": cas} if cas else name, plugins=registry)

    return estimate


def refusal(pure, *names):
    with pytest.raises(flashpoint.InputError) as caught:
        pure(*names)
    return caught.value.code


def is_certain(result):
    return not result.to_dict()["classification"]["ghs"]["in_doubt"]


def doubts(result):
    return {notice.code for notice in result.notices if notice.severity == "doubt"}


def interval_C(result):
    return [kelvin - 273.15 for kelvin in result.interval_K]


@pytest.mark.parametrize(
    ("name", "cas", "code"),
    [
        ("PVC cement", None, "may-hold-solvent"),
        ("alkyd resin 60 X", None, "may-hold-solvent"),
        ("ABS polymer glue", None, "may-hold-solvent"),
        ("Resin Solution, flammable", None, "may-hold-solvent"),
        ("acrylic resin (butyl acetate)", None, "name-is-a-mixture"),
        ("colloidal silica ethanol", None, "name-is-a-mixture"),
        ("styrene + acrylic resin", None, "name-is-a-mixture"),
        ("water (BTEX)", None, "name-is-a-mixture"),
        ("white mineral oil and hexane", None, "name-is-a-mixture"),
        ("kerosene gasoline mix", None, "name-is-a-mixture"),
        ("vanillin (ethanol)", "121-33-5", "name-is-a-mixture"),
        ("polystyrene/toluene", "9003-53-6", "name-is-a-mixture"),
        ("polyethylbenzene", None, "unknown-name"),
        ("aluminium isopropoxide", None, "unknown-name"),
        ("n-octanenitrile", None, "unknown-name"),
    ],
)
def test_what_is_refused(name, cas, code, pure):
    assert refusal(pure, name, cas) == code


@pytest.mark.parametrize(
    ("name", "cas", "code"),
    [
        ("leather dye", None, "words-not-understood"),
        ("PVC weld", "9002-86-2", "words-not-understood"),
        ("Stoddard solvent, winter mix", None, "words-not-understood"),
        ("PVC cement", "9002-86-2", "may-hold-solvent"),
        ("unsaturated polyester resin", None, "often-sold-in-solvent"),
        ("167883-19-4", None, "weak-identity"),
        ("Novec 7200", None, "may-not-flash"),
        ("methyl iodide", None, "may-not-flash"),
    ],
)
def test_what_is_in_doubt(name, cas, code, pure):
    result = pure(name, cas)
    assert code in doubts(result)
    assert not is_certain(result)


def test_a_stated_role_settles_the_doubt(registry):
    assert is_certain(flashpoint.pure({"name": "leather dye", "role": "non-volatile"}, plugins=registry))


@pytest.mark.parametrize(
    "name",
    [
        *("styrene/butadiene copolymer", "ethylene vinyl acetate copolymer", "long oil alkyd resin"),
        *(
            "Butanedioic acid, polymer with 1,4-butanediol",
            "potassium toluene sulfonate",
            "tallowamidopropylamine oxide",
        ),
        *("cobalt aluminate blue spinel", "C.I. 77891", "zinc nitrate hexahydrate", "ammonium nitrate"),
        *("cetrimonium chloride", "106392-12-5"),
    ],
)
def test_a_solid_whose_words_are_all_understood_is_certain(name, pure):
    result = pure(name)
    assert (result.flash_point_K, is_certain(result)) == (None, True)


# Closed-cup values of CLP Annex VI's categories, handbooks and suppliers' sheets.
@pytest.mark.parametrize(
    ("name", "celsius"),
    [
        ("isopropyl formate", -8),
        ("dipropylene glycol monoethyl ether", 82),
        ("hemp essential oil", 45),
        ("spindle oil", 76),
        ("transformer oil", 95),
        ("petroleum distillates", -40),
        ("acetal", -21),
        ("methylhydrazine", -8),
        ("3-methoxybutyl acetate", 60),
        ("7705-14-8", 45),
    ],
)
def test_the_interval_holds_the_published_value(name, celsius, pure):
    low, high = interval_C(pure(name))
    assert low <= celsius <= high


def test_a_boiling_point_that_does_not_fit_is_not_used():
    result = flashpoint.pure("fenchone", disable=["structure"])
    assert "value-set-aside" in codes(result)
    assert result.flash_point_C == pytest.approx(53, abs=20)


@pytest.mark.parametrize("name", ["ginger oil", "rose oil", "camphor oil", "palm kernel oil"])
def test_an_oil_is_shown_as_itself(name, pure):
    assert pure(name).components[0].resolved_name == name


@pytest.mark.parametrize(
    ("name", "lighter", "heavier"),
    [
        ("Hydrocarbons, C6-C30", "hexane", "octane"),
        ("Alcohols, C6-12", "1-hexanol", "1-octanol"),
        ("Fatty acids, C6-12, Me esters", "methyl hexanoate", "methyl octanoate"),
    ],
)
def test_a_range_flashes_near_its_light_end(name, lighter, heavier, pure):
    assert pure(lighter).flash_point_K < pure(name).flash_point_K < pure(heavier).flash_point_K


@pytest.mark.parametrize(
    "name",
    [
        "Gases (petroleum), hydrotreated kerosine stripper",
        "Distillates (petroleum), hydrotreated heavy paraffinic, depentanizer overheads",
        "Residual oils (petroleum), debutanizer tower",
        "Kerosine (petroleum), wide-cut",
        "Naphtha (petroleum), light arom., steam-cracked",
        "Distillates (petroleum), polymd., C5-9 fraction",
    ],
)
def test_a_light_stream_is_not_the_cut_that_it_came_from(name, pure):
    result = pure(name)
    assert result.flash_point_C < 0
    assert "words-not-understood" not in codes(result)


@pytest.mark.parametrize(
    ("name", "cas"),
    [
        ("Naphtha (petroleum), hydrotreated light", "64742-49-0"),
        ("Naphtha (petroleum), heavy straight-run", "64741-41-9"),
        ("Naphtha (petroleum), light straight-run", "64741-46-4"),
        ("Naphtha (petroleum), solvent-refined heavy", "64741-92-0"),
        ("Naphtha (petroleum), hydrodesulfurized heavy", "64742-82-1"),
        ("Naphtha (petroleum), solvent-refined light", "64741-84-0"),
        ("Solvent naphtha (petroleum), light aliph.", "64742-89-8"),
        ("Distillates (petroleum), solvent-dewaxed heavy paraffinic", "64742-65-0"),
    ],
)
def test_a_streams_name_and_number_agree(name, cas):
    assert grades.by_name(name) == grades.by_cas(cas)


@pytest.mark.parametrize(
    ("name", "carbons", "others"),
    [
        ("hexa-1,5-diene", 6, 0),
        ("2,4-dimethyl-3-pentanone", 7, 1),
        ("bis(2-ethylhexyl) adipate", 22, 0),
        ("hexamethyldisilane", 6, 2),
        ("diethylene glycol", 4, 2),
    ],
)
def test_atoms_are_counted_from_a_name(name, carbons, others):
    atoms = count_atoms(name)
    assert (atoms.carbons, atoms.others, atoms.unread) == (carbons, others, ())


def test_a_mistyped_number_yields_to_a_clear_name(pure):
    result = pure("toluene", "108-88-4")
    assert (result.flash_point_K, "invalid-cas" in codes(result)) == (pure("toluene").flash_point_K, True)


SOLVENTS = ["acetone", "hexane", "toluene", "ethanol", "MEK", "ethyl acetate", "isopropyl alcohol", "gasoline", "THF"]
JOINS = [
    "{} {}",
    "{}, {}",
    "{}/{}",
    "{} / {}",
    "{} + {}",
    "{} and {}",
    "{} & {}",
    "{} with {}",
    "{} ({})",
    "{}; {}",
    "{} - {}",
]
KNOWN = [
    *("acrylic resin", "PVC", "polyethylene glycol", "talc", "paraffin wax", "Pigment Blue 15", "zinc stearate"),
    *("Alcohols, C9-11, ethoxylated", "Formaldehyde, polymer with phenol", "sodium lauryl sulfate", "sodium chloride"),
    *("white mineral oil", "kerosene", "soybean oil", "diesel", "Hydrocarbons, C14-C18, n-alkanes", "lubricating oil"),
    *("Distillates (petroleum), hydrotreated heavy paraffinic", "glycerol", "water", "vanillin", "dibutyl phthalate"),
]


def test_a_solvent_joined_to_any_name_is_never_lost(pure):
    draw = random.Random(19)
    for _ in range(60):
        solvent = draw.choice(SOLVENTS)
        name = draw.choice(JOINS).format(*draw.sample([solvent, draw.choice(KNOWN)], 2))
        try:
            result = pure(name)
        except flashpoint.InputError:
            continue
        is_far_above = result.flash_point_K is None or result.flash_point_K > pure(solvent).flash_point_K + 30
        assert not (is_far_above and is_certain(result)), name


def test_a_solutions_own_name_agrees_with_its_number(pure):
    assert "name-cas-mismatch" not in codes(pure("Ammonium hydroxide", "1336-21-6"))


def test_a_vitamin_is_no_fuel_blend(pure):
    assert refusal(pure, "B12")


@pytest.mark.parametrize(
    ("name", "cas"),
    [
        ("Zorbex acetone", "15625-89-5"),
        ("ethanol-Zorbex", "56-81-5"),
        ("HDI trimer BuAc", "28182-81-2"),
        ("zorbitol triacrylate-ethyl acetate", "15625-89-5"),
        ("acetone-zorbitol triacrylate", "15625-89-5"),
    ],
)
def test_a_solvent_beside_an_unknown_name_is_not_lost_to_the_number(pure, name, cas):
    try:
        result = pure(name, cas)
    except flashpoint.InputError as error:
        assert error.code == "name-is-a-mixture"
    else:
        assert (is_certain(result), interval_C(result)[0] < 30) == (False, True)


@pytest.mark.parametrize(
    ("name", "cas"),
    [("Zorbex acetone", "67-64-1"), ("Zorbex alcohol", "36653-82-4"), ("hexane diol diacrylate", "13048-33-4")],
)
def test_a_solvents_name_within_the_substances_own_is_no_mixture(pure, name, cas):
    assert "name-cas-mismatch" not in codes(pure(name, cas))


@pytest.mark.parametrize(("name", "cas"), [("Zorbex N 3390 BA/SN", "28182-81-2"), ("Zorbex 1001-X-75", "25036-25-3")])
def test_a_makers_code_for_a_solvent_is_a_doubt(pure, name, cas):
    assert "may-hold-solvent" in doubts(pure(name, cas))


@pytest.mark.parametrize("name", ["pigment + alcohols", "epoxy resin/ethers", "silicone resin / light aromatic"])
def test_a_class_of_solvents_added_to_a_solid_is_a_doubt(pure, name):
    assert "words-not-understood" in doubts(pure(name))


@pytest.mark.parametrize("label", ["NV", "SN", "Foo1"])
def test_a_label_is_no_formula(pure, label):
    assert refusal(pure, label) == "unknown-name"


@pytest.mark.parametrize("name", ["liquid asphalt", "rubber, liquid", "polyester filler"])
def test_a_solid_that_is_sold_as_a_liquid_is_in_doubt(pure, name):
    assert not is_certain(pure(name))


@pytest.mark.parametrize("name", ["acetone <5% in water", "acetone max. 5% in water"])
def test_an_upper_bound_on_a_strength_is_kept(pure, name):
    result, at_the_bound = pure(name), pure("acetone 5% in water").flash_point_K
    assert pure("acetone 10% in water").flash_point_K < result.flash_point_K
    assert result.interval_K[0] < at_the_bound
