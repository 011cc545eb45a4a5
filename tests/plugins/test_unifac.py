from collections import Counter

import numpy as np
import pytest
from thermo import unifac

import flashpoint
import flashpoint.testing
from flashpoint_plugins.sources.estimated.groups.rules import dortmund_groups
from support import activity_model, codes


@pytest.mark.parametrize(
    ("model", "assignments", "subgroups", "table", "version"),
    [
        ("unifac", "UNIFAC", "UFSG", "UFIP", 0),
        ("unifac-dortmund", "MODIFIED_UNIFAC", "DOUFSG", "DOUFIP2016", 1),
        ("unifac-dortmund-2", "MODIFIED_UNIFAC", "DOUFSG", "DOUF2IP", 1),
    ],
)
def test_gamma_agrees_with_thermo(model, assignments, subgroups, table, version):
    # Butanal and diisopropyl ether hold the two subgroups that are both named CHO.
    names = ["butanal", "DIPE", "toluene", "isooctane", "IPA", "water"]
    calculator = flashpoint.compose(names, activity=model, disable=["henry"])
    groups = [unifac.UNIFAC_group_assignment_DDBST(each.cas, assignments) for each in calculator.components]
    assert (20 in groups[0], 26 in groups[1]) == (True, True)
    x = np.random.default_rng(1).dirichlet(np.ones(6), 3)
    T = np.array([260.0, 300.0, 350.0])
    tables = {"subgroups": getattr(unifac, subgroups), "interaction_data": getattr(unifac, table), "version": version}
    expected = [
        unifac.UNIFAC.from_subgroups(T=t, xs=row.tolist(), chemgroups=groups, **tables).gammas()
        for t, row in zip(T, x, strict=True)
    ]
    assert np.exp(activity_model(calculator).ln_gamma(T, x.T).T) == pytest.approx(np.array(expected), rel=1e-9)


def test_a_missing_group_pair_is_an_error_with_a_way_out():
    with pytest.raises(flashpoint.MissingDataError, match=r"(?s)CCN.*DMSO.*never taken as zero.*unifac-dortmund-2"):
        flashpoint.compose(["DMSO", "acetonitrile"], activity="unifac")


def test_missing_groups_are_an_error_with_a_way_out():
    with pytest.raises(flashpoint.MissingDataError, match=r"'Cut 7'.*like = .*groups = "):
        flashpoint.compose([{"name": "Cut 7", "flash_point": "40 C", "boiling_point": "160 C"}, "hexane"])


@pytest.mark.parametrize(("groups", "message"), [({"CHO": 1}, "subgroup numbers"), ({"999": 1}, "no subgroup 999")])
def test_bad_groups(groups, message):
    with pytest.raises(flashpoint.InputError, match=message):
        flashpoint.compose([{"name": "ethanol", "unifac-dortmund-2": {"groups": groups}}, "water"])


@pytest.mark.parametrize(
    ("cas", "smiles"),
    [
        ("102-76-1", "CC(=O)OCC(COC(=O)C)OC(=O)C"),
        ("138-86-3", "CC1=CCC(CC1)C(=C)C"),
        ("119-64-2", "C1CCC2=CC=CC=C2C1"),
        ("107-98-2", "CC(COC)O"),
        ("100-41-4", "CCC1=CC=CC=C1"),
        ("97-64-3", "CCOC(=O)C(C)O"),
        ("109-89-7", "CCNCC"),
        ("108-10-1", "CC(C)CC(=O)C"),
    ],
)
def test_groups_by_rule_agree_with_the_published_assignments(cas, smiles):
    assert Counter(dortmund_groups(smiles)) == unifac.UNIFAC_group_assignment_DDBST(cas, "MODIFIED_UNIFAC")


@pytest.mark.parametrize("smiles", ["C1=COC=C1", "CS(=O)C", "CC(=O)N", "COOC", "C1CC", "C)(", ""])
def test_no_groups_are_guessed_for_other_chemistry(smiles):
    assert dortmund_groups(smiles) is None


def test_groups_by_rule_are_announced():
    assert "estimated-parameters" in codes(flashpoint.compose(["glycerol", "ethanol"]))


@pytest.mark.parametrize("name", ["hexane", "octane", "1-hexene", "propylamine", "dimethylamine", "dimethoxymethane"])
def test_dilute_solutions_in_water_follow_henrys_law(name):
    from thermo.interaction_parameters import IPDB

    calculator, T = flashpoint.compose([name, "water"]), np.array([298.15])
    solute = calculator.components[0]
    listed = (IPDB.tables["Sander Const"] | IPDB.tables["Sander T dep"])[f"{solute.cas} 7732-18-5"]
    ln_gamma = activity_model(calculator).ln_gamma(T, np.array([[0.0], [1.0]]))[0]
    assert ln_gamma + solute.ln_p(T) == pytest.approx(listed["A"] + listed["B"] / T, abs=0.7)


def ln_gamma_in_water(solute):
    return activity_model(flashpoint.compose([solute, "water"])).ln_gamma(np.array([308.15]), np.array([[0.0], [1.0]]))[
        0, 0
    ]


@pytest.mark.parametrize("name", ["anisole", "thiophene", "diisopropyl ether", "nitrobenzene"])
def test_a_solutes_own_henry_constant_counts(name):
    """Their families' medians leave each of these over 1 away."""
    from thermo.interaction_parameters import IPDB

    solute, T = flashpoint.compose([name]).components[0], 308.15
    listed = IPDB.tables["Sander T dep"][f"{solute.cas} 7732-18-5"]
    expected = listed["A"] + listed["B"] / T - solute.ln_p(np.array([T]))[0]
    assert ln_gamma_in_water(name) == pytest.approx(expected, abs=0.45)


@pytest.mark.parametrize("name", ["methanol", "ethanol", "diethyl ether", "acetic acid"])
def test_a_small_gap_or_an_acids_does_not_raise_a_flash_point(name):
    assert ln_gamma_in_water(name) == ln_gamma_in_water({"name": name, "ln_gamma_shift_in_water": 0})


def test_a_shift_that_is_given_and_a_constant_that_is_lent_leave_henrys_law_aside():
    plain = ln_gamma_in_water({"name": "anisole", "ln_gamma_shift_in_water": 0})
    assert ln_gamma_in_water("anisole") > plain + 1
    assert ln_gamma_in_water({"name": "Solvo 7", "like": "anisole", "flash_point": "10 C"}) == pytest.approx(plain)


def test_the_shift_in_water_obeys_gibbs_and_duhem():
    model = type(activity_model(flashpoint.compose(["ethanol", "water"])))
    assert flashpoint.testing.check_activity_model(model, components=["propylamine", "methanol", "water"]) is None
