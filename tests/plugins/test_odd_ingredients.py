"""One odd ingredient does not cost the answer, and what it may hide is not lost."""

import numpy as np
import pytest

import flashpoint
from support import code_of_refusal, codes

UNLISTED = "9999999-99-5"


@pytest.fixture
def pure(registry):
    return lambda name, cas=None: flashpoint.pure({"name": name, "cas": cas} if cas else name, plugins=registry)


@pytest.fixture
def mix(registry):
    return lambda amounts: flashpoint.compose(list(amounts), plugins=registry).estimate(amounts, "mass")


def ghs(result):
    """The class to use, and whether it is certain."""
    verdict = result.to_dict()["classification"]["ghs"]
    return verdict["class"], not verdict["in_doubt"]


def interval_C(result):
    return [kelvin - 273.15 for kelvin in result.interval_K]


def doubts(result):
    return {notice.code for notice in result.notices if notice.severity == "doubt"} - {"nothing-volatile"}


def test_an_unlisted_trace_leaves_a_solvent_as_it_is(mix, pure):
    result = mix({UNLISTED: 0.1, "toluene": 99.9})
    assert result.flash_point_K == pytest.approx(pure("toluene").flash_point_K, abs=0.1)
    assert ghs(result) == ("2", True)
    assert ghs(mix({UNLISTED: 0.1, "white mineral oil": 99.9})) == (None, True)


@pytest.mark.parametrize("name", [UNLISTED, "Zorbex 40", "Phenol, 2-hexadecyl-4-methyl-, branched"])
def test_an_unlisted_number_alone_is_heavy_but_never_certain(pure, name):
    result = pure(name, UNLISTED)
    assert (result.flash_point_C > 93, ghs(result)[1], "judged-by-name" in codes(result)) == (True, False, True)


def test_the_name_narrows_an_unlisted_number(pure):
    light, polar = pure("3-ethoxy-2-methylpent-1-ene", UNLISTED), pure("2-propyl-2H-isothiazol-3-one", UNLISTED)
    assert light.flash_point_C < 60 < polar.flash_point_C
    assert pure("Zorbex solvent", UNLISTED).flash_point_C < 60
    assert "may-hold-solvent" in doubts(pure("Zorbex resin solution", UNLISTED))


# A light petroleum stream, C6-12 alkenes, ethyl polysilicate and titanium ethoxide all flash below 60 °C.
@pytest.mark.parametrize("cas", ["64741-72-6", "68855-57-2", "11099-06-2", "3087-36-3"])
def test_what_else_is_known_of_a_number_keeps_it_low(pure, cas):
    assert pure(cas).flash_point_C < 60


@pytest.mark.parametrize(
    "name", ["acetne", "acetne water", "toluen oil", "isopropil alcohol", "Zorbex", "dodecyl acrylatt", "oil/water"]
)
def test_what_may_be_a_typing_error_is_refused(pure, name):
    assert code_of_refusal(pure, name) in ("unknown-name", "unknown-cut", "name-is-a-mixture")


@pytest.mark.parametrize(
    ("name", "cas"),
    [
        ("Silicic acid, ethyl ester", "11099-06-2"),
        ("Titanium, butyl phosphate ethyl alcohol, isopropyl alcohol complexes", "109037-78-7"),
        ("Terpenes and Terpenoids, turpentine-oil, alpha-pinene fraction", "65996-96-5"),
        ("Reaction products of fatty acids, tall-oil with tetraethylenepentamine", None),
        ("Phosphoric acid, butyl ester", "12788-93-1"),
    ],
)
def test_an_index_name_of_unknown_size_is_answered_and_may_be_light_or_heavy(pure, name, cas):
    result = pure(name, cas)
    low, high = interval_C(result)
    assert (low < 30, high > 200, ghs(result)[1]) == (True, True, False)


@pytest.mark.parametrize("name", ["Cetyl PEG/PPG-10/1 Dimethicone", "Dimethicone/Vinyl Dimethicone Crosspolymer"])
def test_a_silicone_copolymer_is_one_substance(mix, name):
    assert ghs(mix({name: 3, "white mineral oil": 97})) == (None, True)


@pytest.mark.parametrize(
    ("name", "cas"),
    [("Dimethicone 0.65 cSt", "63148-62-9"), ("Bio-naphtha", UNLISTED)],
)
def test_a_name_that_tells_a_light_grade_counts_beside_a_number(pure, name, cas):
    assert pure(name, cas).flash_point_C < 60


def test_an_oil_soluble_sulfonate_may_be_sold_in_an_alcohol(mix):
    assert ghs(mix({"calcium dodecylbenzenesulfonate 60%": 100}))[1] is False
    assert ghs(mix({"sodium xylenesulfonate 40%": 100})) == (None, True)


def test_mixed_hexanols_reach_the_branched_ones(pure):
    assert interval_C(pure("hexanol, mixed isomers"))[0] < 41  # 4-methyl-2-pentanol


@pytest.mark.parametrize(("name", "stated_C"), [("1-methoxy-2-propanol", 31.5), ("anisole", 44)])
def test_data_sheets_and_the_estimate_together_outvote_a_higher_report(pure, name, stated_C):
    result = pure(name)
    assert result.flash_point_C == pytest.approx(stated_C, abs=1.5)
    assert ghs(result) == ("3", True) and "flash-point-set-aside" in codes(result)


def test_a_misspelt_solvent_is_refused_even_beside_an_unlisted_number(pure):
    assert code_of_refusal(pure, "acetne", UNLISTED) == "unknown-cas"


@pytest.mark.parametrize("name", ["Dicaprylyl carbonate", "Alkylated naphthalene", "Organic phosphate"])
def test_a_heavy_compound_or_a_class_needs_no_number(pure, name):
    result = pure(name)
    assert (result.flash_point_C > 60, ghs(result)[1]) == (True, False)


@pytest.mark.parametrize("name", ["dibutyltin oxide", "ferrocene", "titanium isopropoxide"])
def test_a_compound_that_the_models_cannot_take_is_answered(mix, pure, name):
    assert mix({name: 0.5, "acetone": 99.5}).flash_point_K == pytest.approx(pure("acetone").flash_point_K, abs=0.5)


@pytest.mark.parametrize(
    ("name", "cas"),
    [
        ("Acrylic acid polymer with styrene", "25085-34-1"),
        ("Glycerol, propoxylated, esters with acrylic acid", "52408-84-1"),
        ("Hexane, 1,6-diisocyanato-, homopolymer, methyl ethyl ketone oxime-blocked", "85940-94-9"),
        ("Silicic acid, sodium salt, reaction products with chlorotrimethylsilane and isopropyl alcohol", "68988-56-7"),
        ("Dodecylbenzenesulfonic acid, compound with isopropylamine (1:1)", "26264-05-1"),
        ("Reaction products of acrylic acid with pentaerythritol", UNLISTED),
        ("Octylphenoxy polyethoxy ethanol", None),
    ],
)
def test_an_index_name_is_one_substance(pure, name, cas):
    result = pure(name, cas)
    assert ((result.flash_point_C or np.inf) > 93, doubts(result)) == (True, set())


@pytest.mark.parametrize(
    "name",
    [
        "Acrylic acid polymer with styrene + toluene",
        "Acrylic acid polymer with styrene (toluene)",
        "toluene and acrylic acid, polymer with styrene",
        "toluene, acrylic polymer",
    ],
)
def test_a_solvent_beside_an_index_name_is_not_lost(pure, name):
    assert code_of_refusal(pure, name, "25085-34-1") == "name-is-a-mixture"


def test_a_family_in_a_name_only_describes_its_substance(pure):
    name = "Diethylene glycol monobutyl ether {(a glycol ether)}"
    assert pure(name, "112-34-5").flash_point_K == pure("112-34-5").flash_point_K


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        *((name, None) for name in ("Mangifera Indica Seed Butter", "Argania Spinosa Kernel Oil", "aloe leaf juice")),
        *((name, None) for name in ("Group III base stock 4 cSt", "SN 500", "PAO 40", "Jojoba oil golden")),
        *((name, "3") for name in ("SAF", "HEFA-SPK", "Lime oil distilled", "Lemon oil 5-fold")),
        *((name, None) for name in ("Hedione HC", "Galaxolide 50 DEP")),
    ],
)
def test_a_head_noun_or_a_grade_word_can_leave_the_class_certain(pure, name, expected):
    assert ghs(pure(name)) == (expected, True)


# Suppliers' usual values, model-supplied.
@pytest.mark.parametrize(
    ("name", "celsius"),
    [
        *(("natural peach flavour", 20), ("oakmoss absolute", 100), ("VLSFO", 65), ("RBOB", -43), ("fusel oil", 41)),
        *(("parsley seed oil", 57), ("drilling base oil", 75), ("PDMS 0.65", -3), ("vanilla extract", 27)),
        *(("Bakken crude oil", -20), ("mineral oil 1.5 cSt", 60), ("fermented grape juice", 49)),
        *(("methyl ester of coconut oil", 100), ("non aqueous dispersion", 38), ("jet fuel B", -20)),
        *(("witch hazel water", 42), ("myrrh tincture", 18), ("Petroleum oil", 50), ("Terpineol alpha", 90)),
    ],
)
def test_the_interval_holds_what_a_vague_name_may_be(pure, name, celsius):
    result = pure(name)
    low, high = interval_C(result)
    assert low <= celsius <= high
    assert ghs(result) != (None, True)


@pytest.mark.parametrize(
    "name", ["castor oil ethanol", "hexane extract", "butter acetone", "linseed oil varnish", "glycerol ex acetone"]
)
def test_a_head_noun_hides_no_solvent(pure, name):
    assert code_of_refusal(pure, name) in ("name-is-a-mixture", "may-hold-solvent")


@pytest.mark.parametrize("name", ["glycerol XY", "Zorbex 540 (synthetic hydrocarbon)", "Zorbex defoamer"])
def test_a_code_or_a_trade_name_is_a_doubt(mix, name):
    assert "words-not-understood" in doubts(mix({name: 5, "dipropylene glycol": 95}))


@pytest.mark.parametrize("name", ["TKPP", "tremolite", "boron nitride", "Oryza Sativa Bran Wax"])
def test_minerals_and_waxes_give_no_vapour(pure, name):
    result = pure(name)
    assert (result.components[0].role, doubts(result)) == ("non-volatile", set())


@pytest.mark.parametrize(("name", "is_acrylate"), [("coumarin", False), ("methyl cinnamate", False), ("MMA", True)])
def test_an_acrylate_is_told_by_its_structure(registry, name, is_acrylate):
    verdict = (
        flashpoint.compose([name, "decane"], plugins=registry).estimate([1, 99], "mass").classification.verdicts["clp"]
    )
    assert ("acrylate" in repr(verdict).replace(name, "")) == is_acrylate


@pytest.mark.parametrize(
    "product",
    [
        {"non-aqueous resin dispersion": 60, "linseed oil": 40},
        {"resin dispersion": 100},
        {"dioctyl sodium sulfosuccinate 75%": 100},
        {"olive leaf extract": 100},
    ],
)
def test_an_unstated_carrier_may_be_a_solvent(mix, product):
    assert ghs(mix(product)) in (("2", False), ("3", False))


def test_the_reading_of_a_carrier_is_the_product_with_that_solvent(mix):
    reading = mix({"olive leaf extract": 20, "water": 80}).readings[1]
    assert reading.flash_point_K == pytest.approx(mix({"ethanol": 10, "biomass": 2, "water": 88}).flash_point_K)
    assert ghs(mix({"olive leaf extract": 0.2, "water": 99.8})) == (None, True)
    assert ghs(mix({"aqueous resin dispersion": 100})) == (None, True)


def test_the_readings_of_a_carrier_and_of_the_rest_are_independent(mix):
    def chance(words):
        return sum(each.chance for each in readings if all(word in each.name for word in words))

    amounts = {"olive leaf extract": "60 %", "sodium laureth sulfate": "5 %"}
    only = flashpoint.compose(list(amounts), disable=["smothering", "not-held", "heavy-diluent"])
    readings = only.estimate(amounts, "mass").readings
    assert chance(["is ethanol"]) == pytest.approx(0.25, abs=0.01)
    assert chance(["is ethanol", "is water"]) == pytest.approx(0.25 * chance(["is water"]), abs=0.01)


def test_an_array_gives_the_estimates_number_and_no_bare_none(registry):
    calculator = flashpoint.compose(["vanilla extract", "olive leaf extract"], plugins=registry, basis="mass")
    assert calculator.flash_point([1, 0]) == pytest.approx(calculator.estimate([1, 0]).flash_point_K)
    assert code_of_refusal(calculator.flash_point, [0, 1]) == "no-flash-in-doubt"


def test_an_export_keeps_the_readings(registry, tmp_path):
    amounts = {"vanilla extract": 30, "isobutyl isobutyrate": 70}
    calculator = flashpoint.compose(list(amounts), plugins=registry)
    calculator.save(tmp_path / "saved.toml")
    before, after = (
        each.estimate(amounts, "mass") for each in (calculator, flashpoint.compose(tmp_path / "saved.toml"))
    )
    assert len(before.readings) > 2
    assert [each.flash_point_K for each in after.readings] == pytest.approx([r.flash_point_K for r in before.readings])


def test_mixed_isomers_reach_the_lowest(pure):
    for cas in None, "35296-72-1":
        result = pure("butanol (mixed isomers)", cas)
        assert (result.interval_K[0] < pure("tert-butanol").flash_point_K, ghs(result)[1]) == (True, False)
    assert pure("xylene (mixed isomers)").flash_point_K == pure("xylene").flash_point_K


def test_a_boiling_range_in_a_name_counts(pure):
    assert ghs(pure("petroleum ether (bp 30-40 C)"))[0] == "1"
    heavier = pure("petroleum ether 60-80", "64742-49-0")
    assert (ghs(heavier), heavier.flash_point_C) == (("2", True), pytest.approx(pure("hexane").flash_point_C, abs=6))


def test_a_light_stream_may_boil_below_the_limit_of_category_1(pure):
    assert not ghs(pure("Residual oils (petroleum), deisobutanizer tower"))[1]


def test_a_lone_low_report_is_a_reading_that_sets_the_class(pure, mix):
    result = pure("isobutyl isobutyrate")
    assert (result.flash_point_C, ghs(result)) == (pytest.approx(38, abs=5), ("2", False))
    # The shortcut for the reading agrees with solving the blend with the report.
    blend = mix({"isobutyl isobutyrate": 30, "decane": 70})
    reported = {"name": "isobutyl isobutyrate", "flash_point": f"{result.reported[0].value} K"}
    solved = flashpoint.compose([reported, "decane"]).flash_point([30, 70], "mass")
    assert blend.readings[1].flash_point_K == pytest.approx(solved, abs=1.5)


# The 5th, 50th and 95th percentile of what makers state, in °C.
@pytest.mark.parametrize(
    ("cas", "stated"),
    [
        ("8052-41-3", (39, 41, 45)),
        ("64742-47-8", (38, 41, 65)),
        ("64742-48-9", (38, 47, 68)),
        ("64742-96-7", (59, 62, 64)),
    ],
)
def test_a_common_cut_follows_what_makers_state(pure, cas, stated):
    low, high = interval_C(pure(cas))
    assert low <= stated[0]
    assert high >= stated[2]
    assert pure(cas).flash_point_C == pytest.approx(stated[1], abs=1.5)


@pytest.mark.parametrize(
    "typed", ["white spirit=100@44C", "white spirit=100 @ 111.2 °F", "white spirit (flash point 44 C)=100"]
)
def test_a_flash_point_beside_a_name_on_the_command_line(cli, typed):
    assert cli("mix", typed, "--basis", "mass", "--json").json["flash_point_C"] == pytest.approx(44)


def test_a_name_that_nothing_knows_needs_only_its_flash_point(cli):
    result = cli("mix", "Zorbex 9=50@20C", "white mineral oil=50", "--basis", "mass", "--json").json
    assert 18 < result["flash_point_C"] < 30
    assert "stand-in groups of Zorbex 9" in str(result["uncertainty"])


@pytest.mark.parametrize("typed", ["white spirit=100@44", "white spirit=100@", "alkyd resin=100@30C"])
def test_a_flash_point_that_cannot_be_used_is_refused(cli, typed):
    run = cli("mix", typed, "--basis", "mass")
    assert (run.code, "flash point" in " ".join(run.err.split())) == (2, True)


def test_an_unlisted_reaction_product_of_a_mineral_is_no_certain_solid(registry):
    treated = {"name": "Triethoxyoctylsilane, reaction products with alumina", "cas": "9999999-99-5"}
    assert "ghs" in flashpoint.pure(treated, plugins=registry).classification.straddled
