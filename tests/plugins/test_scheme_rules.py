"""Each scheme's rules on both sides of every limit, for liquids that are described by hand and need no solving.

The expected classes are those of the texts that each scheme's `info.reference` names.
"""

import attrs
import pytest

from flashpoint.plugin import Blend, Component, Datum, Sample
from flashpoint_plugins.schemes import (
    _aqueous,
    _class_3,
    _class_4,
    _shared,
    china_gb50160,
    clp,
    eu_waste,
    rcra,
    transport,
    us_dot,
)
from flashpoint_plugins.schemes.ghs import Ghs
from flashpoint_plugins.schemes.japan import Japan
from flashpoint_plugins.schemes.korea import Korea
from flashpoint_plugins.schemes.nfpa_30 import Nfpa30
from flashpoint_plugins.schemes.nfpa_704 import Nfpa704

GHS, CLP, UN, DOT, RCRA = Ghs(), clp.Clp(), transport.Transport(), us_dot.UsDot(), rcra.Rcra()
WASTE, KOREA, JAPAN, CHINA = eu_waste.EuWaste(), Korea(), Japan(), china_gb50160.ChinaGb50160()
NFPA_30, NFPA_704 = Nfpa30(), Nfpa704()
JUST = 0.001


def liquid(name, flash_C=None, density=1000, lfl="measured", **fields):
    data = {"density": density and Datum(density, "-"), "lfl": lfl and Datum(0.02, "-", lfl)}
    data["flash_point"] = flash_C is not None and Datum(flash_C + 273.15, "-")
    return Component(name, data={k: v for k, v in data.items() if v}, **{"vapour_pressure": object(), **fields})


WATER = liquid("water", role="inert", formula="H2O", lfl=None)
ETHANOL = liquid("ethanol", 13, cas="64-17-5", formula="C2H6O", smiles="CCO")
METHANOL = liquid("methanol", 11, cas="67-56-1", formula="CH4O", smiles="CO")
TOLUENE = liquid("toluene", 4, cas="108-88-3", formula="C7H8", smiles="Cc1ccccc1")
ETHER = liquid("ether", -45, cas="60-29-7", formula="C4H10O")
DISULFIDE = liquid("carbon disulfide", -30, cas="75-15-0", formula="CS2")
DIESEL = liquid("diesel", 65, traits=("gas oil",))
OIL = liquid("rapeseed oil", 240, traits=("fatty oil",))
SUGAR = liquid("sugar", role="non-volatile", density=1600, formula="C12H22O11", traits=("harmless",))
POISON = liquid("poison", role="non-volatile", density=None)
SECRET = liquid("proprietary", role="unknown", density=None, traits=("undisclosed",))
STRANGER = liquid("Additive Z", role="unknown", density=None)


def blend(*parts, **fields):
    """From (component, per cent by mass). The liquids are equally dense."""
    volatile = [(each, percent) for each, percent in parts if not each.is_left_out]
    whole = Blend(
        components=tuple(each for each, _ in volatile),
        volume_percent=tuple(100 * percent / sum(part for _, part in volatile) for _, percent in volatile),
        liquid_phases=1,
        activity_model="unifac",
        ingredients=tuple(each for each, _ in parts),
        mass_percent=tuple(percent for _, percent in parts),
    )
    return attrs.evolve(whole, **fields)


def judge(scheme, flash_C, subject=None, boiling_C=150.0):
    if isinstance(subject, Component):
        return scheme.classify(Sample(flash_C, boiling_C, substance=subject))
    return scheme.classify(Sample(flash_C, boiling_C, blend=subject))


def outcome(*arguments):
    verdict = judge(*arguments)
    return verdict.label, verdict.in_doubt


def has_note(note, *arguments):
    return (note if isinstance(note, str) else note[0]) in judge(*arguments).notes


def fahrenheit(degrees):
    return round((degrees - 32) * 5 / 9, 6)


PETROLEUM = {
    21: ("petroleum 1", "petroleum 2", "petroleum 2"),
    70: ("petroleum 2", "petroleum 3", "petroleum 3"),
    200: ("petroleum 3", "petroleum 4", "petroleum 4"),
    250: ("petroleum 4", None, None),
}
# By flash point in °C: the classes just below it, at it and just above it.
LIMITS = {
    GHS: {23: ("2", "3", "3"), 60: ("3", "3", "4"), 93: ("4", "4", None)},
    CLP: {23: ("2", "3", "3"), 60: ("3", "3", None)},
    UN: {23: ("II", "III", "III"), 60: ("III", "III", None)},
    DOT: {23: ("II", "III", "III"), 60: ("III", "III", "combustible"), 93: ("combustible", None, None)},
    RCRA: {60: ("D001", None, None)},
    WASTE: {60: ("HP 3", None, None)},
    NFPA_30: {
        fahrenheit(73): ("IB", "IC", "IC"),
        fahrenheit(100): ("IC", "II", "II"),
        fahrenheit(140): ("II", "IIIA", "IIIA"),
        fahrenheit(200): ("IIIA", "IIIB", "IIIB"),
    },
    NFPA_704: {fahrenheit(100): ("3", "2", "2"), fahrenheit(200): ("2", "1", "1")},
    KOREA: PETROLEUM,
    JAPAN: PETROLEUM,
    CHINA: {
        28: ("甲B", "乙A", "乙A"),
        45: ("乙A", "乙A", "乙B"),
        60: ("乙B", "丙A", "丙A"),
        120: ("丙A", "丙A", "丙B"),
    },
}
# Where the class changes only for some liquids: a watery one, a gas oil, one that boils readily.
OTHER_LIMITS = {UN: [35], DOT: [35], WASTE: [75], NFPA_704: [fahrenheit(73)], KOREA: [-20], JAPAN: [-20]}


@pytest.mark.parametrize("scheme", LIMITS, ids=lambda scheme: scheme.info.name)
def test_the_class_changes_at_the_laws_limits_and_the_scheme_declares_them(scheme):
    for limit, labels in LIMITS[scheme].items():
        found = [outcome(scheme, flash) for flash in (limit - JUST, limit, limit + JUST)]
        assert found == [(label, False) for label in labels]
    assert list(scheme.limits_C) == sorted([*LIMITS[scheme], *OTHER_LIMITS.get(scheme, ())])
    assert outcome(scheme, None) == (None, False)


@pytest.mark.parametrize(
    ("scheme", "flash_C", "boiling_C", "labels"),
    [
        (GHS, 22.9, 35, ("1", "1", "2")),
        (UN, 22.9, 35, ("I", "I", "II")),
        (UN, 23, 35, ("I", "I", "III")),
        (NFPA_30, 22, fahrenheit(100), ("IA", "IB", "IB")),
        (NFPA_704, 22, fahrenheit(100), ("4", "3", "3")),
        (KOREA, -20, 40, ("special flammables", "special flammables", "petroleum 1")),
        (CHINA, -50, 15.4, ("甲A", "甲B", "甲B")),
    ],
)
def test_the_limits_of_the_boiling_point(scheme, flash_C, boiling_C, labels):
    assert tuple(judge(scheme, flash_C, None, boiling_C + step).label for step in (-JUST, 0, JUST)) == labels


@pytest.mark.parametrize(
    ("scheme", "flash_C", "label", "matters"),
    [
        (GHS, 22.9, "1", True),
        (GHS, 23, "3", False),
        (UN, 22.9, "I", True),
        (UN, 23, "III", False),
        (NFPA_30, 22, "IA", True),
        (KOREA, -20, "special flammables", True),
        (KOREA, -19.9, "petroleum 1", False),
    ],
)
def test_an_unknown_boiling_point_is_taken_as_low_where_it_matters(scheme, flash_C, label, matters):
    assert outcome(scheme, flash_C, None, None) == (label, False)
    assert has_note(_shared.UNKNOWN_BOILING, scheme, flash_C, None, None) == matters
    assert not has_note(_shared.UNKNOWN_BOILING, scheme, flash_C, None, 30)


def test_china_tells_of_a_liquid_that_may_be_a_liquefied_gas():
    cases = [(15, None), (15.4, None), (15, 80)]
    told = [has_note(china_gb50160._UNKNOWN_BOILING, CHINA, flash, None, boiling) for flash, boiling in cases]
    assert told == [True, False, False]


@pytest.mark.parametrize(
    ("scheme", "note", "lowest", "highest"),
    [
        (CLP, _shared.SUSTAINED, 35 + JUST, 60),
        (UN, _shared.SUSTAINED, 35 + JUST, 60),
        (CLP, clp._GAS_OIL, 55, 75),
        (WASTE, eu_waste._GAS_OIL, 60, 75),
        (UN, transport._ADR_DIESEL, 60 + JUST, 100),
        (DOT, us_dot._RECLASSED, 37.77, 60),
    ],
)
def test_a_note_stands_for_the_flash_points_that_the_law_names(scheme, note, lowest, highest):
    told = [has_note(note, scheme, flash) for flash in (lowest - JUST, lowest, highest, highest + JUST)]
    assert told == [False, True, True, False]


@pytest.mark.parametrize(
    ("scheme", "note"), [(CLP, clp._GAS_OIL), (WASTE, eu_waste._GAS_OIL), (UN, transport._ADR_DIESEL)]
)
def test_the_notes_on_gas_oil_need_some_of_it(scheme, note):
    subjects = DIESEL, blend((DIESEL, 1), (OIL, 99)), OIL, blend((OIL, 100))
    assert [has_note(note, scheme, 70, each) for each in subjects] == [True, True, False, False]


@pytest.mark.parametrize(
    ("flash_C", "percent", "expected"),
    [
        (75, 100, ("HP 3", False)),
        (75 + JUST, 100, (None, False)),
        (72, 80, ("HP 3", False)),
        (72, 79.9, (None, True)),
        (72, 20.1, (None, True)),
        (72, 20, (None, False)),
    ],
)
def test_waste_gas_oil_is_flammable_up_to_75_degrees(flash_C, percent, expected):
    assert outcome(WASTE, flash_C, blend((DIESEL, percent), (OIL, 100 - percent))) == expected


def test_gas_oil_of_unknown_density_counts_in_full():
    assert (
        outcome(WASTE, 72, DIESEL) == outcome(WASTE, 72, blend((DIESEL, 100), volume_percent=None)) == ("HP 3", False)
    )


def test_only_what_may_be_viscous_has_the_note_on_flow_time():
    subjects = None, blend((TOLUENE, 50), (POISON, 50)), TOLUENE, blend((TOLUENE, 50), (ETHANOL, 50))
    assert [has_note(_class_3._MAY_BE_VISCOUS, UN, 4, each) for each in subjects] == [True, True, False, False]


def test_clp_gives_the_label_elements():
    details = [judge(CLP, flash, None, boiling).details for flash, boiling in ((0, 30), (0, 90), (30, 90), (70, 90))]
    assert [(each["hazard_statement"], each["signal_word"]) for each in details] == [
        ("H224", "Danger"),
        ("H225", "Danger"),
        ("H226", "Warning"),
        (None, None),
    ]
    assert "calculation_may_replace_test" not in details[0]


def failures(flash_C, subject):
    """How many conditions of CLP, Annex I, 2.6.4.2 and 2.6.4.3 fail."""
    details = judge(CLP, flash_C, subject).details
    assert details["calculation_may_replace_test"] == (not details["failed_conditions"])
    return len(details["failed_conditions"])


PAIR = (TOLUENE, 50), (ETHANOL, 50)


def test_a_calculation_must_lie_5_degrees_above_a_limit():
    expected = {None: 1, 0: 1, 28 - JUST: 1, 28: 0, 60: 0, 60 + JUST: 1, 65 - JUST: 1, 65: 0}
    assert {flash: failures(flash, blend(*PAIR)) for flash in expected} == expected


@pytest.mark.parametrize(
    ("flash_C", "undiluted_C", "count"),
    [(40, 27.9, 1), (40, 28, 0), (60, 50, 0), (60.1, 50, 1), (90, 60, 1), (None, 50, 1), (90, 64.9, 1), (90, 65, 0)],
)
def test_the_margin_is_that_of_the_volatile_part(flash_C, undiluted_C, count):
    assert failures(flash_C, blend(*PAIR, undiluted_flash_point_K=undiluted_C + 273.15)) == count


def beside_toluene(**fields):
    return blend((TOLUENE, 50), (liquid("other", 50, **{"formula": "C7H12O2", **fields}), 50))


@pytest.mark.parametrize(
    ("subject", "count"),
    [
        (blend(*PAIR, liquid_phases=2), 1),
        (blend(*PAIR, activity_model="ideal"), 1),
        (blend(*PAIR, activity_model=None), 1),
        (blend((TOLUENE, 100), activity_model="ideal"), 0),
        (blend((TOLUENE, 99)), 0),
        (blend((TOLUENE, 98.9)), 1),
        (blend((TOLUENE, 100), mass_percent=None, undisclosed_percent=1.1), 1),
        (blend((TOLUENE, 100), mass_percent=None, undisclosed_percent=1.0), 0),
        (blend((TOLUENE, 95), (STRANGER, 5)), 1),
        (blend((TOLUENE, 95), (SECRET, 5)), 2),
        (blend((TOLUENE, 95), (SECRET, 5), mass_percent=None), 2),
        (blend((TOLUENE, 50), (POISON, 50)), 0),
        (blend((ETHANOL, 50), (WATER, 50)), 0),
        (blend(*PAIR, estimated=(("ethanol", "activity coefficient"),)), 1),
        (blend((ETHANOL, 100), estimated=(("ethanol", "activity coefficient"),)), 0),
        (blend((ETHANOL, 100), estimated=(("ethanol", "vapour pressure"),)), 1),
        (blend(*[(TOLUENE, 100 / 6)] * 6), 0),
        (blend(*[(TOLUENE, 100 / 7)] * 7), 1),
        (beside_toluene(lfl=None), 1),
        (beside_toluene(lfl="estimated"), 1),
        (beside_toluene(vapour_pressure=None), 1),
        (beside_toluene(formula=None), 1),
        *((beside_toluene(formula=f"C6H5{atom}"), 1) for atom in ("F", "Cl", "Br", "I", "S", "P")),
        (beside_toluene(smiles="CCCCOC(=O)C=C"), 1),
        (beside_toluene(smiles="CCCCOC(=O)CC"), 0),
    ],
)
def test_the_conditions_for_a_calculation_in_place_of_a_test(subject, count):
    assert failures(40, subject) == count


def test_a_failed_condition_is_told_where_the_category_could_be_too_mild():
    split = blend(*PAIR, liquid_phases=2)
    assert [len(judge(CLP, flash, split).needs_test) for flash in (10, 30, 80)] == [0, 1, 1]
    assert not judge(CLP, 30, blend(*PAIR)).needs_test


def spirit(by_volume, *others, **fields):
    """Ethanol in water, at this strength of the mixed solution. Mixing shrinks it by 8.8 % of the ethanol's volume."""
    unmixed = by_volume / (1 + 0.088 * by_volume / 100)
    return blend((ETHANOL, unmixed), *others, (WATER, 100 - unmixed - sum(part for _, part in others)), **fields)


@pytest.mark.parametrize(("ethanol_mL", "percent"), [(20, 20.4), (40, 41.4), (50, 51.9), (60, 62.2)])
def test_the_strength_allows_for_the_shrinkage_on_mixing(ethanol_mL, percent):
    """50 mL of ethanol and 50 mL of water make 96.4 mL. The other figures are model-supplied and unchecked."""
    solution = _aqueous.aqueous_alcohol(blend((ETHANOL, ethanol_mL), (WATER, 100 - ethanol_mL)))
    assert solution.alcohol == pytest.approx(percent, abs=0.1)


def test_a_dissolved_solid_makes_room_if_the_densities_are_known():
    def strength(solid, ethanol=ETHANOL):
        return _aqueous.aqueous_alcohol(blend((ethanol, 17), (WATER, 51), (solid, 32))).alcohol

    shrunk_mL = 17 + 51 - 0.088 * 17
    assert strength(SUGAR) == pytest.approx(100 * 17 / (shrunk_mL + 32 / 1.6))
    assert strength(POISON) == strength(SECRET) == pytest.approx(100 * 17 / shrunk_mL)
    unweighed = liquid("ethanol", 13, density=None, formula="C2H6O", smiles="CCO")
    assert strength(SUGAR, unweighed) == pytest.approx(100 * 17 / shrunk_mL)


EXEMPT, OPEN = (None, False), (None, True)
CLASS_3, CLASS_3_OR_NOT, D001, D001_OR_NOT = ("III", False), ("III", True), ("D001", False), ("D001", True)


def harmless(flash_C, **fields):
    return liquid("flavour", flash_C, traits=("harmless",), **{"smiles": "CCCCCC(=O)OCC", **fields})


@pytest.mark.parametrize(
    ("subject", "un", "dot", "waste"),
    [
        (spirit(23.99), EXEMPT, EXEMPT, EXEMPT),
        (spirit(24.01), CLASS_3, CLASS_3, D001),
        (spirit(15, (SUGAR, 30)), EXEMPT, EXEMPT, EXEMPT),
        (blend((ETHANOL, 10), (WATER, 50), (SUGAR, 40)), EXEMPT, EXEMPT, EXEMPT),
        (blend((ETHANOL, 10), (WATER, 49.9), (SUGAR, 40.1)), CLASS_3, ("combustible", False), D001),
        (spirit(15, liquid_phases=2), CLASS_3, CLASS_3, D001),
        (spirit(15, volume_percent=None), CLASS_3, CLASS_3, D001),
        (spirit(15, mass_percent=None), CLASS_3_OR_NOT, CLASS_3_OR_NOT, D001_OR_NOT),
        (spirit(15, (POISON, 1)), CLASS_3_OR_NOT, CLASS_3_OR_NOT, OPEN),
        (spirit(15, (SECRET, 1)), CLASS_3_OR_NOT, CLASS_3_OR_NOT, D001_OR_NOT),
        (spirit(15, undisclosed_percent=0.011), CLASS_3_OR_NOT, CLASS_3_OR_NOT, D001_OR_NOT),
        (spirit(15, undisclosed_percent=0.01), EXEMPT, EXEMPT, EXEMPT),
        (spirit(15, (STRANGER, 1)), CLASS_3, CLASS_3, D001_OR_NOT),
        (spirit(15, (harmless(60), 1)), CLASS_3, CLASS_3, D001_OR_NOT),
        (spirit(15, (harmless(None), 1)), CLASS_3, CLASS_3, D001_OR_NOT),
        (spirit(15, (harmless(60.1), 1)), EXEMPT, EXEMPT, EXEMPT),
        (spirit(15, (harmless(110, smiles="OCCO"), 20)), EXEMPT, EXEMPT, EXEMPT),
        (spirit(15, (METHANOL, 1)), CLASS_3, CLASS_3_OR_NOT, OPEN),
        (blend((TOLUENE, 15), (WATER, 85)), CLASS_3, CLASS_3, D001),
        (blend((ETHANOL, 15), (harmless(110), 85), mass_percent=None), CLASS_3, CLASS_3, D001),
    ],
)
def test_the_exceptions_for_weak_alcohol(subject, un, dot, waste):
    assert [outcome(scheme, 40, subject) for scheme in (UN, DOT, RCRA)] == [un, dot, waste]


def test_a_solid_is_harmless_by_its_name_only_if_nothing_else_is_known_of_it():
    name = sorted(_aqueous._HARMLESS_NAMES)[0]
    solids = [liquid(name, role="non-volatile"), liquid(name, role="non-volatile", formula="NaCN"), liquid(name, 100)]
    assert [outcome(DOT, 40, spirit(15, (each, 1))) for each in solids] == [EXEMPT, CLASS_3_OR_NOT, CLASS_3_OR_NOT]


def test_dot_excepts_weak_alcohol_from_the_combustible_liquids_too():
    assert outcome(DOT, 92.9, spirit(2)) == EXEMPT
    assert [outcome(DOT, flash, spirit(2, (POISON, 1))) for flash in (92.9, 93)] == [("combustible", True), EXEMPT]
    assert [has_note(us_dot._ALCOHOL, DOT, flash, spirit(2)) for flash in (92.9, 93, None)] == [True, False, False]


@pytest.mark.parametrize(
    ("flash_C", "water", "phases", "label"),
    [(35.1, 90.1, 1, None), (35, 90.1, 1, "III"), (35.1, 90, 1, "III"), (35.1, 99, 2, "III")],
)
def test_dot_leaves_out_a_solution_of_over_90_per_cent_water(flash_C, water, phases, label):
    assert judge(DOT, flash_C, blend((ETHER, 100 - water), (WATER, water), liquid_phases=phases)).label == label


@pytest.mark.parametrize(
    ("flash_C", "subject", "expected"),
    [
        (-19, blend((ETHER, 99), (TOLUENE, 1)), ("special flammables", False)),
        (-19, blend((ETHER, 98.9), (TOLUENE, 1.1)), ("petroleum 1", False)),
        (-30, DISULFIDE, ("special flammables", False)),
        (0, blend((DISULFIDE, 5), (TOLUENE, 95)), ("petroleum 1", True)),
        (13, ETHANOL, ("alcohols", False)),
        (13, blend((ETHANOL, 100), mass_percent=None), ("alcohols", False)),
        (13, blend((ETHANOL, 50), (TOLUENE, 50), mass_percent=None), ("petroleum 1", False)),
        (13, blend((ETHANOL, 50), (POISON, 50), mass_percent=None), ("petroleum 1", False)),
        (22, blend((ETHANOL, 30), (METHANOL, 30), (WATER, 40)), ("alcohols", False)),
        (22, blend((ETHANOL, 59.9), (WATER, 40.1)), (None, False)),
        (22, blend((ETHANOL, 70), (WATER, 25)), ("petroleum 2", True)),
        (22, blend((ETHANOL, 40), (WATER, 40), (SUGAR, 20)), ("petroleum 2", True)),
        (22, blend((ETHANOL, 30), (TOLUENE, 29.9), (WATER, 40.1)), ("petroleum 2", True)),
        (22, blend((ETHANOL, 30), (TOLUENE, 30), (WATER, 40)), ("petroleum 2", False)),
        (4, blend((ETHANOL, 25), (TOLUENE, 25), (POISON, 50)), ("petroleum 1", False)),
        (4, blend((ETHANOL, 60), (TOLUENE, 40)), ("petroleum 1", True)),
        (4, blend((ETHANOL, 59.9), (TOLUENE, 40.1)), ("petroleum 1", False)),
        (4, blend((ETHANOL, 40), (TOLUENE, 10), (POISON, 50)), ("petroleum 1", True)),
        (4, blend((ETHANOL, 39.9), (TOLUENE, 10.1), (POISON, 50)), ("petroleum 1", False)),
        (4, blend((TOLUENE, 50), (WATER, 50)), ("petroleum 1", False)),
        (240, blend((OIL, 99), (DIESEL, 1)), ("animal and vegetable oils", False)),
        (240, blend((OIL, 98.9), (DIESEL, 1.1)), ("petroleum 4", True)),
        (240, blend((OIL, 80), (DIESEL, 20)), ("petroleum 4", True)),
        (240, blend((OIL, 79.9), (DIESEL, 20.1)), ("petroleum 4", False)),
        (260, blend((OIL, 90), (DIESEL, 10)), (None, False)),
    ],
)
def test_class_4_by_what_the_liquid_holds(flash_C, subject, expected):
    assert outcome(KOREA, flash_C, subject) == outcome(JAPAN, flash_C, subject) == expected


def test_only_japan_is_known_to_exempt_a_heavy_oil():
    assert (outcome(JAPAN, 250, OIL), outcome(KOREA, 250, OIL)) == ((None, False), ("animal and vegetable oils", True))


def test_a_paint_with_little_solvent_has_a_note_on_its_exceptions():
    def is_told(percent, flash_C=40):
        return has_note(_class_4._LITTLE_FUEL, KOREA, flash_C, blend((TOLUENE, percent), (POISON, 100 - percent)))

    assert [is_told(0.5), is_told(40), is_told(40.1), is_told(40, 260)] == [True, True, False, False]
    assert not is_told(40, 4)
    assert not has_note(_class_4._LITTLE_FUEL, KOREA, 4)


@pytest.mark.parametrize(
    ("flash_C", "subject", "korea", "japan"),
    [
        (-45, ETHER, (50, 50), (50, 50)),
        (4, None, (200, 400), (200, 400)),
        (13, ETHANOL, (400, 400), (400, 400)),
        (40, None, (1000, 2000), (1000, 2000)),
        (100, None, (2000, 4000), (2000, 4000)),
        (220, None, (6000, 6000), (6000, 6000)),
        (240, OIL, (10000, 10000), (10000, 10000)),
        (260, None, (None, None), (None, None)),
    ],
)
def test_the_designated_quantities(flash_C, subject, korea, japan):
    details = [judge(scheme, flash_C, subject).details for scheme in (KOREA, JAPAN)]
    assert [(each["designated_litres"], each["designated_litres_if_soluble"]) for each in details] == [korea, japan]
