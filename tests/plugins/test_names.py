import re
from pathlib import Path

import pytest
from chemicals import check_CAS

import flashpoint
from flashpoint.plugin import parse_formula
from flashpoint_plugins.sources import _molecule
from flashpoint_plugins.sources.listed import trade
from flashpoint_plugins.sources.listed.chemicals import names, vocabulary
from support import codes


@pytest.mark.parametrize(
    ("cas", "spellings"),
    [
        ("67-63-0", ["IPA", "ipa", "2–propanol", " Iso Propanol ", "PROPAN-2-OL", "67-63-0", "67–63–0", "i-PrOH"]),
        ("109-99-9", ["THF", "Tetra hydrofuran"]),
        ("75-09-2", ["DCM", "methylene chloride", "CH2Cl2"]),
        ("57-55-6", ["PG", "propylene glycol"]),
        ("623-53-0", ["EMC"]),
        ("7732-18-5", ["H2O", "h2o", "H₂O", "WATER"]),
        ("96-48-0", ["γ-butyrolactone", "GBL"]),
        ("71-43-2", ["benzene"]),
        ("91-20-3", ["naphthalene"]),
    ],
)
def test_spellings(cas, spellings):
    assert {names.identify(spelling).cas for spelling in spellings} == {cas}


def test_every_word_of_the_vocabulary_leads_somewhere():
    listed = [*vocabulary.AMBIGUOUS.values(), *vocabulary.ISOMER_MIXTURES.values()]
    for name in (*vocabulary.ABBREVIATIONS, *(name for group in listed for name in group)):
        assert names.identify(name).cas, name


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("lacquer thinner", ["mixture", "flash_point"]),
        *((word, ["not known"]) for word in ("Target", "Premix", "Tester", "formal", "Control")),
        ("Poly-Solv EB", ["2-butoxyethanol", "CAS number"]),
        *((name, ["solvent in it"]) for name in ("alkyd resin solution", "PVC cement")),
        ("Water (ethanol)", ["two substances"]),
        ("203-767-1", ["EC number"]),
        ("paraformaldehyde", ["flammable formaldehyde"]),
        ("dichloroethylene", ["1,1-dichloroethylene"]),
        ("C2H6O", ["isomers", "ethanol", "dimethyl ether"]),
        ("c2h6o", ["isomers"]),
        ("DME", ["dimethyl ether", "1,2-dimethoxyethane"]),
        ("tolune", ["Did you mean 'toluene'"]),
        ("64-17-6", ["check digit"]),
    ],
)
def test_refusals(cli, name, words):
    run = cli("mix", f"{name}=1", "octane=1", "--basis", "mole")
    assert run.code == 2
    assert all(word in run.err for word in words), run.err


@pytest.mark.parametrize(
    ("loose", "isomer"),
    [
        ("xylene", "p-xylene"),
        ("hexanes", "hexane"),
        ("butanol", "1-butanol"),
        ("isododecane", "2,2,4,6,6-pentamethylheptane"),
    ],
)
def test_a_loose_name_says_which_isomer_was_taken(loose, isomer):
    result = flashpoint.pure(loose)
    assert "isomer-assumed" in codes(result)
    assert result.components[0].cas == flashpoint.pure(isomer).components[0].cas


def test_two_names_of_one_substance():
    with pytest.raises(flashpoint.InputError, match="duplicate"):
        flashpoint.compose(["ethanol", "EtOH"])


@pytest.mark.parametrize(
    ("cas", "spellings"),
    [
        ("64-17-5", ["CAS# 64-17-5", "CAS No. 64-17-5", "Alcohol Denat.", "Éthanol", "200-578-6", "Ethanol, absolute"]),
        ("106-42-3", ["Xylenes (mixed isomers)", "Xylene (o-, m-, p- isomers)"]),
        ("67-56-1", ["Methyl Alcohol (Methanol)", "METHANOL, 99.8%"]),
        ("108-88-3", ["TOLUENE (SKIN)", "toluene*"]),
        ("7732-18-5", ["Aqua", "Aqua/Water/Eau", "Water (Aqua)"]),
        ("143-24-8", ["TEGDME", "tetraglyme"]),
        ("106-24-1", ["geraniol"]),
        ("5392-40-5", ["citral"]),
        ("71-23-8", ["Propanol-1"]),
    ],
)
def test_names_as_labels_write_them(cas, spellings, registry):
    assert {flashpoint.pure(name, plugins=registry).components[0].cas for name in spellings} == {cas}


def test_the_trade_list_is_consistent():
    for cas, row in trade.by_cas().items():
        assert check_CAS(cas)
        if row["smiles"] and "." not in row["smiles"]:
            assert parse_formula(_molecule.formula(row["smiles"])) == parse_formula(row["formula"]), cas
        if row["boils_C"] and row["flashes_C"]:
            assert 40 < float(row["boils_C"]) - float(row["flashes_C"]) < 290, cas
        for digits in re.findall(r"\b(\d{3})-(\d{3})-(\d)\b", row["synonyms"]):
            *body, check = map(int, "".join(digits))
            assert sum(place * digit for place, digit in enumerate(body, 1)) % 11 == check, cas


@pytest.mark.parametrize("name", ["kinds/cuts/cuts", "kinds/solids/solids", "listed/trade/substances"])
def test_every_listed_cas_number_has_the_right_check_digit(name):
    [path] = Path(trade.__file__).parents[2].glob(f"{name}.*")
    numbers = re.findall(r"\b\d{2,7}-\d\d-\d\b", path.read_text(encoding="utf-8"))
    assert len(numbers) > 100
    assert [cas for cas in numbers if not check_CAS(cas)] == []
