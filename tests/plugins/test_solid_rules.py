"""What it takes to leave an ingredient out as a solid, and how the words of its name are accounted for."""

from types import SimpleNamespace

import pytest

import flashpoint
from flashpoint.plugin import Datum, Identity, InputError, Query, Record, SourceContext
from flashpoint_plugins.sources.kinds.solids import Solids, evidence
from flashpoint_plugins.sources.listed.chemicals import index, names, properties
from flashpoint_plugins.sources.words.leftovers import refuse_mixture
from flashpoint_plugins.sources.words.mentions import _named, mentions
from flashpoint_plugins.sources.words.nomenclature import count_atoms, is_chemical
from flashpoint_plugins.sources.words.phrase import phrase
from support import code_of_refusal

SOURCE = Solids(SourceContext((), lambda query: None))


def record_of(formula, smiles, boiling_K=None, cas=None):
    known = [Record({"boiling_point": [Datum(boiling_K, "-")]})] if boiling_K else []
    return SOURCE.record(Identity("it", cas, smiles, formula), known)


@pytest.mark.parametrize(
    ("formula", "smiles", "boiling_K", "is_left_out"),
    [
        ("O2Ti", "O=[Ti]=O", 3245, True),
        ("O2Ti", "O=[Ti]=O", None, True),
        ("Cl4Ti", "Cl[Ti](Cl)(Cl)Cl", 409.6, False),  # It boils at 136 °C, and fumes.
        ("Cl4Sn", "Cl[Sn](Cl)(Cl)Cl", 699, False),
        ("Cl2Zn", "Cl[Zn]Cl", 700, True),
        ("CuH10O9S", "O.O.O.O.O.[O-]S(=O)(=O)[O-].[Cu+2]", 383, True),  # A hydrate "boils" when it loses its water.
        ("Cl3HSi", "Cl[SiH](Cl)Cl", None, False),
        ("AlP", "[Al]#P", None, False),
        ("CaO", "O=[Ca]", None, True),
        ("Zn", "[Zn]", 1180, True),
        ("Na", "[Na]", 1156, False),
        ("OS", "S=O", None, False),
        ("C4H6O4Zn", "CC(=O)[O-].CC(=O)[O-].[Zn+2]", 390, True),
        ("C3H6O2Zn", "[CH3-].CC(=O)[O-].[Zn+2]", None, False),
        ("C5H11O2Si", "C[Si](C)(C)CC(=O)[O-]", None, False),
        ("C4H10Zn", "CC[Zn]CC", None, False),
        ("C2H6O", "CCO", 351, False),
    ],
)
def test_a_formula_is_evidence_only_of_what_neither_boils_nor_burns(formula, smiles, boiling_K, is_left_out):
    record = record_of(formula, smiles, boiling_K)
    assert (record and record.role) == ("non-volatile" if is_left_out else None)


@pytest.mark.parametrize(
    ("identity", "codes", "traits"),
    [
        (Identity("zinc", "7440-66-6", "[Zn]", "Zn"), ["metal-powder"], []),
        (Identity("nitric acid", "7697-37-2", "O[N+](=O)[O-]", "HNO3"), ["oxidiser"], ["mineral acid"]),
        (Identity("citric acid", "77-92-9", "OC(=O)CC(O)(CC(O)=O)C(O)=O", "C6H8O7"), [], []),
        (Identity("a polymer", "9004-70-0"), ["nitrocellulose"], []),
        (Identity("nitrocellulose", is_mixture=True), ["nitrocellulose"], []),
        (Identity("polyester resin", is_mixture=True), ["often-sold-in-solvent"], []),
    ],
)
def test_what_is_said_of_a_solid(identity, codes, traits):
    record = SOURCE.record(
        identity, [Record({"boiling_point": [Datum(450.0, "-")]})] if identity.name != "zinc" else []
    )
    assert (record.role, [note.code for note in record.notes], record.traits) == ("non-volatile", codes, traits)


def test_what_another_source_knows_comes_first():
    resin, flashes = Identity("acrylic resin", is_mixture=True), Record({"flash_point": [Datum(300.0, "-")]})
    assert SOURCE.record(resin, [Record()]).role == "non-volatile"
    for known in (Record(role="flammable"), Record(like="toluene"), flashes):
        assert SOURCE.record(resin, [Record(), known]) is None
    assert SOURCE.record(Identity("acrylic resin solution", is_mixture=True), []) is None
    assert SOURCE.identify(Query("acrylic resin", smiles="CCO")) is None
    assert SOURCE.identify(Query("acrylic resin", cas="none")) is None


def reading(name, cas=None):
    """None if it is no solid, else the code of the refusal or of the doubt, or "certain"."""
    try:
        identity = SOURCE.identify(Query(name, cas))
    except InputError as error:
        return error.code
    return identity and next((note.code for note in identity.notes if note.severity == "doubt"), "certain")


@pytest.mark.parametrize("name", ["acrylic polymer in xylene", "Acrylic polymer, 50% in xylene", "resin, in xylene"])
def test_a_polymer_in_a_solvent_is_never_the_polymer_alone(name, registry):
    assert reading(name) in ("may-hold-solvent", "name-is-a-mixture")
    assert SOURCE.record(Identity(name, is_mixture=True), []) is None
    assert flashpoint.compose([name], plugins=registry).estimate([1], "mass").flash_point_C < 45


CERTAIN, DOUBT, MIXTURE, PRODUCT = "certain", "words-not-understood", "name-is-a-mixture", "may-hold-solvent"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("talc", CERTAIN),
        ("talc powder, technical grade", CERTAIN),
        ("talc, sodium chloride", CERTAIN),
        ("acrylic resin, xylene-free", CERTAIN),
        ("styrene/acrylic copolymer", CERTAIN),
        ("glycerol alkyd resin", CERTAIN),
        ("Formaldehyde, polymer with phenol", CERTAIN),
        ("Benzene, ethenyl-, polymer with 1,3-butadiene", CERTAIN),
        ("Hexanedioic acid, polymer with glycerol", CERTAIN),
        ("Alcohols, C9-11, ethoxylated", CERTAIN),
        ("Vinyl monomer, polymer with styrene", CERTAIN),
        ("Zorbex resin", DOUBT),
        ("chlorinated polyvinyl chloride (CPVC)", CERTAIN),
        ("acrylic resin (MEQ)", DOUBT),
        ("acrylic resin, zorbyl", DOUBT),
        ("hydro xypropyl resin", CERTAIN),
        ("hydro, xypropyl resin", DOUBT),
        ("ethanol-Alcohols, C12-16, ethoxylated", DOUBT),
        ("Acetic acid ethenyl ester, polymer with ethene", CERTAIN),
        ("Fatty acids, tall-oil, polymers with glycerol", CERTAIN),
        ("Dimethyl terephthalate adduct, polymer with glycerol", CERTAIN),
        ("acrylic resin, propoxybutenal", DOUBT),
        ("hexane acrylic resin", MIXTURE),
        ("acrylic hexane resin", DOUBT),
        ("Formaldehyde, polymer with hexane", "reagent-or-solvent"),
        ("acrylic resin, glycerol", MIXTURE),
        ("acrylic resin (styrene)", MIXTURE),
        ("acrylic resin hexane", MIXTURE),
        ("Formaldehyde, polymer with phenol; hexane", MIXTURE),
        ("hexane and formaldehyde, polymer with phenol", MIXTURE),
        ("acrylic resin, flammable", PRODUCT),
        ("unsaturated polyester resin", "often-sold-in-solvent"),
        ("acrylic resin monomer", None),
        ("Zorbex", None),
        ("resin".ljust(600), CERTAIN),
        ("resin".ljust(601), "unknown-name"),
    ],
)
def test_every_word_of_a_solids_name_is_accounted_for(name, expected):
    assert reading(name) == expected


@pytest.mark.parametrize(
    ("name", "cas", "expected"),
    [
        ("x", "9003-53-6", CERTAIN),  # polystyrene
        ("x", "25068-38-6", CERTAIN),  # epoxy resin
        ("Zorbex", "1333-86-4", CERTAIN),  # carbon black
        ("x", "68603-15-6", None),  # a light stream from a polymerisation plant
        ("x", "11099-06-2", None),  # ethyl polysilicate
        ("x", "108-88-3", None),  # toluene
    ],
)
def test_a_cas_number_as_evidence_of_a_polymer(name, cas, expected):
    assert reading(name, cas) == expected


@pytest.mark.parametrize(
    ("name", "cas", "is_backed", "expected"),
    [
        ("x", "1234567-89-5", False, "weak-identity"),
        ("x", "1234567-89-5", True, CERTAIN),
        ("olefin polymer", "1234567-89-5", False, CERTAIN),
        ("x", "68606-00-9", True, None),
    ],
)
def test_the_inventorys_flag_alone_is_weak(monkeypatch, name, cas, is_backed, expected):
    monkeypatch.setattr(evidence, "cached", lambda key, compute: key[0] == "polymer" or is_backed)
    assert reading(name, cas) == expected


def test_the_inventory_flags_polystyrene_and_not_styrene():
    assert [number in evidence._inventory_polymers() for number in ("9003536", "100425")] == [True, False]


@pytest.mark.parametrize(
    ("cas", "smiles", "listed_names", "is_polymer"),
    [
        ("9099-99-9", "C=CO", ["ethenol"], True),
        ("9099-99-9", "[Na+].[Cl-]", ["polystyrene"], False),
        ("123-45-5", "C=C", ["ethene", "polyethylene"], True),
        ("123-45-5", "C=C", ["ethene", "ethylene", "polyethylene"], False),
        ("123-45-5", "C=C.C=CC", ["ethene", "propene", "ethylene propylene copolymer"], True),
        ("123-45-5", "C=C", ["acrylic resin", "polyzorb"], False),
    ],
)
def test_the_name_table_draws_a_polymer_as_its_monomers(monkeypatch, cas, smiles, listed_names, is_polymer):
    monkeypatch.setattr(index, "by_cas", lambda cas: SimpleNamespace(smiles=smiles, names=listed_names))
    assert evidence._is_tabled(cas) == is_polymer


def test_what_has_neither_a_formula_nor_a_number_is_no_solid():
    assert SOURCE.record(Identity("Zorbex"), []) is None


@pytest.mark.parametrize(
    ("boiling_K", "molar_mass", "traits", "volatility"),
    [
        (523.0, 0.3, ["solid"], "light"),
        (523.15, 0.1, [], "heavy"),
        (523.15, 0.1, ["solid"], "none"),
        (None, 0.1999, [], "light"),
        (None, 0.1999, ["solid"], "none"),
        (None, 0.2, [], "heavy"),
        (None, None, [], "light"),
    ],
)
def test_a_liquid_is_heavy_from_250_degrees_or_200_grams_a_mole(monkeypatch, boiling_K, molar_mass, traits, volatility):
    given = {"boiling_point": boiling_K, "molar_mass": molar_mass}
    record = Record({key: [Datum(value, "-")] for key, value in given.items() if value}, traits=traits)
    monkeypatch.setattr(properties, "record", lambda *_: record)
    for smiles, expected in (("CCCO", volatility), ("CCC[O-].[Na+]", "none")):
        monkeypatch.setattr(
            names, "plainly_named", lambda text, smiles=smiles: Identity(text, "1-1-1", smiles, "C3H8O")
        )
        assert _named("zorbanol") == ("zorbanol", expected)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("hexane toluene", MIXTURE),
        ("Zorbex (hexane)", MIXTURE),
        ("Zorbex, hexane", MIXTURE),
        ("hexane thinner", PRODUCT),
        ("hexane toluene".ljust(600), MIXTURE),
        ("hexane toluene".ljust(601), None),
        ("hexane-1-octanol", MIXTURE),
        ("glycerol-1-zorbanol", None),
        ("sodium chloride talc", None),
        ("hexane hexane", None),
        ("Zorbex thinner", None),
        ("Zorbex hexane zorbate", None),
        ("Zorbex, sodium chloride", None),
        ("hexane, technical grade", None),
        ("Ethanol, 2-zorbyl-", None),
        ("Zorbex, polymer with styrene", None),
    ],
)
def test_a_name_that_no_table_has(name, code):
    assert (code_of_refusal(refuse_mixture, name) if code else refuse_mixture(name)) == code


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("dry ethyl acetate and hexane", [([1, 2], "light"), ([4], "light")]),
        ("ethyl, acetone", [([1], "light")]),
        ("dodecane; hexadecane", [([0], "light"), ([1], "heavy")]),
        ("gasoline + white mineral oil", [([0], "light"), ([1, 2, 3], "heavy")]),
        ("BTEX", [([0], "light")]),
        ("sodium chloride, water", [([0, 1], "none"), ([2], "none")]),
        ("sodium acetate", [([0, 1], "none")]),
        ("anthracene", [([0], "none")]),
    ],
)
def test_the_substances_that_a_name_mentions(name, expected):
    assert [(list(each.places), each.volatility) for each in mentions(phrase(name))] == expected


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("aa bb, cc", ["aa bb", "cc"]),
        ("aa,bb", ["aa", "bb"]),
        ("aa and bb cc", ["aa", "and", "bb cc"]),
        ("aa(bb) cc", ["aa", "bb", "cc"]),
        ("12,14-diol", ["12 14 diol"]),
        ("N,N-aa", ["n n aa"]),
        ("bis(2-ethylhexyl)amine", ["bis 2 ethylhexyl amine"]),
    ],
)
def test_where_punctuation_parts_a_name(name, parts):
    words = phrase(name)
    assert [" ".join(words.words[place] for place in part) for part in words.parts()] == parts


def test_the_words_that_a_pattern_covers():
    assert phrase("red ox, oxide of red lead").matches(["red \\w+", "ox", "x?"]) == [range(2), range(4, 6), range(1, 2)]


@pytest.mark.parametrize(
    ("name", "carbons", "others", "elements"),
    [
        ("2,2-dimethylpropane", 5, 0, ""),
        ("triisopropylamine", 9, 1, "N"),
        ("1,2-dichloroethane", 2, 2, "Cl"),
        ("tris(2-chloroethyl)amine", 6, 4, "Cl N"),
        ("bis[bis(bromomethyl)phenyl]methane", 17, 4, "Br"),
        ("1) methylhexane", 7, 0, ""),
        ("pentadiene", 5, 0, ""),
        ("hexa-2,4-dienol", 6, 1, "O"),
        ("tetramethylsilane", 4, 1, "Si"),
        ("pentachloroethane", 2, 5, "Cl"),
        ("butane, di-Me", 6, 0, ""),
        ("propylene glycol", 3, 2, "O"),
    ],
)
def test_the_atoms_that_a_name_spells(name, carbons, others, elements):
    atoms = count_atoms(name)
    assert (atoms.carbons, atoms.others, atoms.elements) == (carbons, others, set(elements.split()))
    assert not atoms.is_rough


def test_what_a_name_leaves_open():
    assert [is_chemical("ethyl" * count) for count in (24, 25)] == [True, False]
    assert [count_atoms(name).is_complete for name in ("hexane", "ethyl ether")] == [True, False]
    assert [count_atoms(name).is_rough for name in ("tallow amine", "zorbex hexane")] == [True, True]
    assert count_atoms("zorbex hexane q").unread == ("zorbex",)
    assert [is_chemical(word) for word in ("butyl", "oxy", "one", "seal", "zorbex")] == [
        True,
        True,
        False,
        False,
        False,
    ]
