import json

import numpy as np
import pytest

import flashpoint
from flashpoint import testing
from flashpoint_structure import model, molecule
from flashpoint_structure.correlation import Structure
from flashpoint_structure.source import Smiles
from flashpoint_structure.valenzuela import Valenzuela

# 1,3,5-Triisopropylcyclohexane and an ether alcohol, which no table lists.
UNLISTED = "CC(C)C1CC(CC(C1)C(C)C)C(C)C"
UNLISTED_POLAR = "CCC(C)OCC(C)(CC)CCO"


def codes(result):
    return {each.code for each in result.notices}


def estimate(smiles, name="structure"):
    return flashpoint.pure({"smiles": smiles}, name)


def test_conformance():
    testing.check_pure_correlation(Structure)
    testing.check_pure_correlation(Valenzuela)
    testing.check_data_source(Smiles, ["ethanol", "water", "ethyl laurate"])


# Handbook values. These compounds were trained on, so this checks the shipped file, not the accuracy.
@pytest.mark.parametrize(
    ("smiles", "celsius"),
    [("Cc1ccccc1", 4), ("CCCCOC(C)=O", 22), ("CCCCCCCCO", 81), ("Nc1ccccc1", 70), ("C[Si](C)(C)O[Si](C)(C)C", -2)],
)
def test_familiar_compounds_lie_in_their_interval(smiles, celsius):
    low, high = estimate(smiles).interval_K
    assert low < celsius + 273.15 < high < low + 60


def test_the_structure_alone_is_used_however_it_is_written():
    plain = estimate("CC1=CC=CC=C1").flash_point_K
    misled = flashpoint.pure({"name": "decane", "smiles": "c1ccc(C)cc1", "boiling_point": "500 K"}, "structure")
    assert misled.flash_point_K == pytest.approx(plain, abs=1e-2)
    assert estimate("[H]C([H])([H])c1ccccc1").flash_point_K == pytest.approx(plain, abs=1e-2)


@pytest.mark.parametrize(
    ("odd", "usual"),
    [("[2H]C([2H])([2H])C(=O)C([2H])([2H])[2H]", "CC(C)=O"), ("C[S+](C)[O-]", "CS(C)=O"), ("C[C@H](O)CC", "CC(O)CC")],
)
@pytest.mark.parametrize("name", [None, "structure"])
def test_forms_that_flash_alike(odd, usual, name):
    assert estimate(odd, name).flash_point_K == pytest.approx(estimate(usual, name).flash_point_K, abs=1e-2)


@pytest.mark.parametrize("smiles", ["CCN=[N+]=[N-]", "CC=NNC", "COC(=O)C=O"])
def test_a_wrong_boiling_point_in_the_tables_does_not_raise_the_answer(smiles):
    assert estimate(smiles, None).flash_point_K < estimate(smiles).interval_K[1]


def test_a_name_that_contradicts_the_smiles_is_warned_of():
    assert "name-smiles-mismatch" in codes(flashpoint.pure({"name": "hexane", "smiles": "CCCCCCCCCCCCO"}))


def test_a_homologous_series_rises():
    assert (np.diff([estimate("C" * n + "C(=O)OCC").flash_point_K for n in range(1, 16)]) > 0).all()


def test_a_listed_compound_finds_its_measured_data_first():
    result = flashpoint.pure({"smiles": "OCC"})
    assert (result.components[0].cas, result.components[0].data["flash_point"].origin) == ("64-17-5", "measured")


def test_an_unlisted_component_gets_all_that_a_mixture_needs():
    calculator = flashpoint.compose([{"name": "new", "smiles": UNLISTED_POLAR}, "decane"])
    new = calculator.components[0]
    assert new.formula == "C11H24O2"
    assert new.value("molar_mass") == pytest.approx(0.18831, abs=1e-5)
    assert {new.data[key].origin for key in ("flash_point", "boiling_point", "hvap", "density")} == {"estimated"}
    result = calculator.estimate([1, 1], "volume")
    assert 46 < result.flash_point_C < new.value("flash_point") - 273.15
    assert {"estimated-flash-point", "estimated-vapour-pressure", "estimated-parameters"} <= codes(result)
    assert flashpoint.compose(calculator.to_config()).flash_point([1, 1], "mole") == calculator.flash_point(
        [1, 1], "mole"
    )


def test_groups():
    (table,) = flashpoint.compose([{"smiles": UNLISTED}, "decane"]).to_config()["components"][:1]
    assert table["unifac-dortmund-2"]["groups"] == {"1": 6, "3": 3, "78": 3, "79": 3}


@pytest.mark.parametrize(
    ("smiles", "message"),
    [
        ("CC(=O)[O-].[Na+]", "salt"),
        ("C[N+](C)(C)C", "salt or an ion"),
        ("CCO.O", "mixture"),
        ("C1CC", "not a valid SMILES"),
        ("CC O", "not a valid SMILES"),
        ("*CC", "not a valid SMILES"),
        ("CC[Hg]CC", "holds Hg"),
        ("NN", "no carbon"),
        ("C" * 120, "120 heavy atoms"),
    ],
)
def test_refusals(smiles, message):
    for component in ({"smiles": smiles}, {"name": "toluene", "smiles": smiles, "density": "1 g/mL"}):
        with pytest.raises(flashpoint.InputError, match=message):
            flashpoint.pure(component, "structure")


@pytest.mark.parametrize("smiles", ["CCCCOOCCC", "CC(Cl)(Cl)CCl", "CCCCSCl"])
def test_warnings_at_the_edge(smiles):
    assert "correlation-out-of-range" in codes(estimate(smiles))


def test_the_bond_screen():
    assert molecule.bond_screen(molecule.read("CC(Cl)(Cl)Cl")) == (4, 3)
    assert flashpoint.pure({"smiles": "FC(F)(Cl)C(F)(Br)C(F)(F)C(Cl)(Cl)Br"}).status == "no-flash-point"


@pytest.mark.parametrize(("name", "celsius"), [("hexane", -22), ("isooctane", -12), ("undecane", 65)])
def test_valenzuela(name, celsius):
    assert flashpoint.pure(name, "valenzuela").flash_point_C == pytest.approx(celsius, abs=6)


def test_valenzuela_refuses_other_chemistry():
    with pytest.raises(flashpoint.InputError, match="open-chain alkanes"):
        flashpoint.pure("cyclohexane", "valenzuela")


def test_the_coefficients_are_small_and_plain():
    assert model.COEFFICIENTS.stat().st_size < 400_000
    assert json.loads(model.COEFFICIENTS.read_text()).keys() >= {"networks", "interval", "domain"}


def test_an_enol_is_its_ketone():
    # Acetylacetone flashes at 34 °C.
    estimate = flashpoint.pure({"smiles": "CC(O)=CC(C)=O"})
    assert estimate.flash_point_C == pytest.approx(34, abs=3)
    assert "taken-as-keto-form" in codes(estimate)


def test_the_network_counts_for_a_compound_with_no_report():
    name = "2,3,4-trimethylpentane"
    both = [flashpoint.pure(name, model).flash_point_K for model in ("structure", "catoire")]
    assert flashpoint.pure(name).flash_point_K == pytest.approx(sum(both) / 2)
    assert flashpoint.pure(name, disable=["flashpoint-structure"]).flash_point_K == pytest.approx(both[1], abs=1)
