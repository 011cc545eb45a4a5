"""Sections 9 and 14. The entries are those of ADR's Table A, and the exemptions those of 49 CFR 173.120 and 173.121."""

import io

import pytest

import flashpoint
from flashpoint.text import is_valid_cas, parse_cas
from flashpoint_plugins.schemes._entries import _NAMED
from support import code_of_refusal

GLUE, PAINT = "toluene=40; acrylic resin=60", "white spirit=40; alkyd resin=35; titanium dioxide=25"


def calculator(written, **facts):
    amounts = dict(part.split("=") for part in written.split("; "))
    return flashpoint.compose({"mixture": {"basis": "mass", "amounts": amounts}, "facts": facts})


def verdict(written, scheme="transport", **facts):
    return calculator(written, **facts).estimate().classification.verdicts[scheme]


@pytest.mark.parametrize(
    ("written", "use", "group", "entry"),
    [
        ("toluene=100", "thinner", "II", "UN1294 Toluene"),
        ("ethanol=80; water=20", "", "II", "UN1170 Ethanol solution"),
        ("ethanol=80; water=20", "Perfume", "II", "UN1266 Perfumery products"),
        ("isobutanol=80; 1-butanol=20", "", "III", "UN1987 Alcohols, n.o.s. (Isobutanol, Butanols)"),
        ("toluene=50; acetone=30; butyl acetate=20", "", "II", "UN1993 Flammable liquid, n.o.s. (Acetone, Toluene)"),
        ("decane=99.2; pentane=0.8", "", "III", "UN3295 Hydrocarbons, liquid, n.o.s."),
        ("white spirit=100", "", "III", "UN1268 Petroleum distillates, n.o.s."),
        (PAINT, "paint", "III", "UN1263 Paint"),
        (GLUE, "adhesive", "II", "UN1133 Adhesives"),
        (GLUE, "adhesive remover", "II", "UN1993 Flammable liquid, n.o.s. (Toluene)"),
        ("toluene=70; proprietary=30", "", "II", "UN1993 Flammable liquid, n.o.s. (Toluene)"),
        ("ethylbenzene=100", "", "II", "UN1175 Ethylbenzene"),
        ("gasoline=90; ethanol=10", "", "II", "UN1203 Gasoline"),
        ("gasoline=15; ethanol=85", "", "II", "UN3475 Ethanol and gasoline mixture"),
        ("natural gasoline=100", "", "I", "UN1268 Petroleum distillates, n.o.s."),
        ("Naphtha (Fischer-Tropsch), light, C4-10=100", "", "I", "UN1268 Petroleum distillates, n.o.s."),
        ("white spirit (bp 140-160 C)=60; white mineral oil=40", "", "III", "UN1268 Petroleum distillates, n.o.s."),
        ("fondue fuel=100", "", "II", "UN1993 Flammable liquid, n.o.s. (fondue fuel)"),
        ("toluene=5; butyl glycol=95", "", "III", "UN1993 Flammable liquid, n.o.s. (Toluene)"),
        ("wax dispersion=60; linseed oil=40", "", "III", "UN1993 Flammable liquid, n.o.s."),
        ("octane (mixed isomers)=100", "", "II", "UN1262 Octanes"),
        ("Reaction mass of ethylbenzene and xylene=100", "", "III", "UN1307 Xylenes"),
        ("ethanol=98; musk ketone=2", "", "II", "UN1170 Ethanol solution"),
    ],
)
def test_the_entry(written, use, group, entry):
    found = calculator(written, **({"use": use} if use else {})).estimate().to_dict()["classification"]
    for each in found["transport"], found["us-dot"]:
        assert (each["class"], f"{each['un_number']} {each['shipping_name']}") == (group, entry)


@pytest.mark.parametrize(
    ("written", "culprit"),
    [
        ("methanol=50; water=50", "'methanol' is toxic"),
        ("toluene=95; triethylamine=5", "'triethylamine' is corrosive"),
        ("acetic acid=100", "'acetic acid' is corrosive"),
        ("ethanol=20-60; sodium hydroxide=0-5; water=rest", "'sodium hydroxide' is corrosive"),
        ("acetone=70; nitrocellulose=30", "UN2059"),
        ("butane=30; ethanol=70", "gas"),
        ("ethanol=99; nitroglycerin=1", "'nitroglycerin' may be an explosive"),
        ("xylene=50; parathion=50", "'parathion' is toxic"),
    ],
)
def test_another_hazard_leaves_no_entry_and_is_named(written, culprit):
    found = verdict(written, use="paint")
    assert found.label and found.details["un_number"] is found.details["shipping_name"] is None
    assert culprit in " ".join(found.remarks)


def test_no_class_has_no_entry_and_a_combustible_liquid_has_one_in_the_us():
    assert [verdict("dodecane=100", name).details["un_number"] for name in ("transport", "us-dot")] == [None, "NA1993"]


def test_the_listed_numbers_are_sound():
    assert all(is_valid_cas(key) for key in _NAMED if parse_cas(key))


def test_gasoline_goes_by_its_named_entry_and_its_20_percent_point():
    found = calculator("gasoline=100").estimate().classification
    assert [found.label_text(name) for name in ("nfpa-30", "nfpa-704", "transport", "us-dot")] == [
        "IB",
        "3",
        "II",
        "II",
    ]
    assert [verdict("gasoline=60; isopentane=40", name).label for name in ("nfpa-30", "transport")] == ["IA", "I"]
    assert verdict("carbon disulfide=100").label == "I"


@pytest.mark.parametrize("scheme", ["transport", "us-dot"])
@pytest.mark.parametrize(
    ("viscosity", "above_C"),
    [("21 cSt", 17), ("81 mm²/s", 10), ("136-900 cSt", 5), ("33 s ISO 6 mm", -1), ("> 301 mm2/s at 40 °C", -5)],
)
def test_the_table_of_viscosities(scheme, viscosity, above_C):
    results = [flashpoint.classify(f"{t} C", "80 C", facts={"viscosity": viscosity}) for t in (above_C, above_C + 0.1)]
    assert [each.classification.verdicts[scheme].label for each in results] == ["II", "III"]


def test_what_loses_the_exemption_for_viscosity():
    thick = {"viscosity": "800 mm2/s"}
    assert verdict(GLUE, **thick).label == verdict(GLUE, viscosity="2 Pa s").label == "III"
    assert verdict(GLUE, separates="yes", **thick).label == verdict("acetone=100", **thick).label == "II"
    toxic = verdict(f"{GLUE}; methanol=0.05", **thick)
    assert toxic.label == "II" and "'methanol'" in toxic.remarks[0]


def test_adr_lifts_the_class_of_a_viscous_liquid_only_when_each_condition_is_answered():
    answered = {"viscosity": "45 s ISO 6 mm", "separates": False, "over-450-litres": False}
    assert [verdict(PAINT, name, **answered).label for name in ("transport", "us-dot")] == [None, "III"]
    assert (
        verdict(PAINT, viscosity="900 cSt").label
        == verdict("white spirit=65; alkyd resin=35", **answered).label
        == "III"
    )


@pytest.mark.parametrize(("scheme", "label"), [("transport", "III"), ("us-dot", "III"), ("clp", "3")])
def test_not_sustaining_combustion_counts_only_above_35_degrees(scheme, label):
    def found(celsius, sustains):
        return flashpoint.classify(
            f"{celsius} C", "99 C", facts={"sustains-combustion": sustains}
        ).classification.verdicts

    assert [found(*each)[scheme].label for each in ((35, "no"), (35.1, "no"), (35.1, "yes"))] == [label, None, label]
    assert found(40, False)["ghs"].label == "3"
    near = calculator("nonane=60; decane=40", **{"sustains-combustion": "no"}).estimate().classification
    assert scheme in near.straddled and 0.05 < near.chances[scheme]["none"] < 0.95


@pytest.mark.parametrize(
    "facts",
    [
        {"viscosity": 800},
        {"viscosity": "<800 cSt"},
        {"viscosity": "800 cSt at 5 C"},
        {"viscosity": "60 s DIN 4"},
        {"sustains-combustion": "maybe"},
    ],
)
def test_a_fact_that_could_mislead_is_refused(facts):
    assert code_of_refusal(calculator, GLUE, **facts) == "bad-fact"
    assert code_of_refusal(calculator, GLUE, uses="paint") == "unknown-fact"


def test_the_other_exemptions_of_49_cfr():
    assert verdict("2-propanol=3; water=97").label is None
    assert verdict("ethanol=12; glycerol=48; water=40", "us-dot").label == "combustible"
    assert [verdict(f"pentane={x}; hexadecane={100 - x}", "us-dot").label for x in (0.7, 0.9)] == ["combustible", "II"]
    for scheme in "transport", "us-dot", "rcra":
        assert "'acetone'" in " ".join(verdict("ethanol=10; acetone=1; water=89", scheme).notes)


def test_a_far_lower_test_voids_what_rests_on_the_listed_ingredients():
    plain = flashpoint.compose(["ethanol", "water"], basis="mass")
    found = plain.calibrated([([10, 90], "5 C")]).estimate([10, 90])
    assert plain.estimate([10, 90]).classification.verdicts["transport"].label is None
    assert found.classification.verdicts["transport"].label == "II" and found.classification.entry()[0] == "UN1993"
    assert not found.filing.can_be_filed


def test_facts_come_from_the_command_a_table_and_an_export(cli):
    arguments = "mix", "toluene=40", "acrylic resin=60", "--basis", "mass", "--fact", "use=glue"
    assert "UN1133 Adhesives" in cli(*arguments).out and cli(*arguments, "--schemes", "ghs").code == 0
    table = b"id,toluene,acrylic resin,Use,Viscosity (cSt)\na,40,60,paint,900\nb,40,60,,\nc,40,60,,thick"
    rows = flashpoint.batch(io.BytesIO(table), basis="mass", facts={"use": "ink"}).records()
    assert [(each["transport"], each["un_number"]) for each in rows] == [
        ("III", "UN1263"),
        ("II", "UN1210"),
        ("II", "UN1210"),
    ]
    assert "Viscosity" in rows[2]["message"]
    assert flashpoint.compose(calculator(GLUE, use="ink").to_config()).estimate().classification.entry()[0] == "UN1210"


@pytest.mark.parametrize(("of_toluene", "group"), [("900", "III"), ("", "II"), ("1", "II")])
def test_an_ingredients_viscosity_is_not_the_products(of_toluene, group):
    table = f"id,ingredient,amount,viscosity mm2/s\na,acrylic resin,60,900\na,toluene,40,{of_toluene}"
    assert flashpoint.batch(io.BytesIO(table.encode()), basis="mass").records()[0]["transport"] == group


def test_a_thinned_product_loses_its_facts():
    course = flashpoint.evaporate(calculator(GLUE, viscosity="800 cSt"))
    assert course.estimates[1].classification.verdicts["transport"].label == "II"


@pytest.mark.parametrize(("given", "shown"), [("41.3 C", "41 °C"), ("60.2 C", "60.2 °C"), ("22.96 C", "22.96 °C")])
def test_section_9_is_never_rounded_onto_a_limit(given, shown):
    found = flashpoint.pure({"name": "decane", "flash_point": given})
    assert found.section_9 == f"Flash point: {shown} (closed cup, calculated)."


def test_a_test_within_wide_ranges_does_not_hide_the_worst_case():
    tested = flashpoint.compose(["ethanol", "water"], basis="mass").calibrated([([20, 80], "38 C")])
    wide, narrow = (tested.estimate({"ethanol": each, "water": "rest"}).section_9 for each in ("1-39", "19-21"))
    assert narrow == "Flash point: 38 °C (closed cup, measured)."
    assert wide.startswith(f"{narrow[:-1]}, and 2") and wide.endswith("at worst within the ranges (calculated).")


def test_what_can_be_filed(cli):
    spirits = flashpoint.compose(["ethanol", "water"], basis="mass")
    assert [spirits.estimate(each).filing.can_be_filed for each in ([95, 5], [50, 50], [0, 1])] == [True, False, True]
    tested = spirits.calibrated([([50, 50], "24.5 C"), ([50, 50], "25 C")]).estimate([50, 50])
    assert (tested.section_9, tested.filing.can_be_filed) == ("Flash point: 24.5 °C (closed cup, measured).", True)
    arguments = "mix", "bromobenzene=30", "nonane=70", "--basis", "mass"
    assert [cli(*arguments, *more, "--json").json["filing"]["can_be_filed"] for more in ((), ("--region", "eu"))] == [
        True,
        False,
    ]
    assert ["halogen" in cli(*arguments, "--region", "eu", *more).text for more in ((), ("--verbose",))] == [
        False,
        True,
    ]
    assert "Flash point: 12 °C (closed cup, calculated)." in flashpoint.report(spirits, [1, 0])


@pytest.mark.parametrize(("cut", "number"), [("gasoline", "UN1203"), ("white spirit", "UN1268")])
def test_an_export_keeps_the_entry_of_a_cut(cut, number):
    calculator = flashpoint.compose([cut], basis="mass")
    before, after = (each.estimate([1]).to_dict() for each in (calculator, flashpoint.compose(calculator.to_config())))
    assert number in str(before["classification"])
    assert after["classification"] == before["classification"]
