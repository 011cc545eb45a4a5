import pytest

import flashpoint
from flashpoint_plugins.sources.chemicals import names, vocabulary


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
        *((cut, ["wickey-chittenden", "flash_point"]) for cut in ("petroleum ether", "benzine", "Kerosene", "diesel")),
        *((cut, ["mixture"]) for cut in ("white spirit", "mineral naphtha", "8030-30-6", "64742-49-0", "formalin")),
        ("ammonium hydroxide", ["ammonia and water"]),
        ("dichloroethylene", ["1,1-dichloroethylene"]),
        ("C2H6O", ["isomers", "ethanol", "dimethyl ether"]),
        ("c2h6o", ["isomers"]),
        ("DME", ["dimethyl ether", "1,2-dimethoxyethane"]),
        ("polyethylene glycol", ["non-volatile"]),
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
    assert any(f"taken as the isomer {isomer}" in text for text in flashpoint.pure(loose).warnings)


def test_two_names_of_one_substance():
    with pytest.raises(flashpoint.InputError, match="duplicate"):
        flashpoint.compose(["ethanol", "EtOH"])
