import numpy as np
import pytest
from scipy.optimize import brentq, curve_fit

import flashpoint
from support import alcohol, antoine_pressure, codes, paper

LIQUID = {
    "name": "unlisted liquid",
    "boiling_point": "400 K",
    "hvap": "44 kJ/mol",
    "carbon_atoms": 9,
    "density": "0.8 g/cm3",
    "katritzky": {"rncg": 0.2, "hdca": 1.0},
}
BOILING_POINT_MODELS = {
    # The published equations, evaluated apart from the product.
    "catoire": 290.362,
    "catoire-simple": 289.125,
    "patil": 304.816,
    "wang-sun": 303.036,
    "hshieh": 296.778,
    "hshieh-silicon": 292.823,
    "metcalfe": 297.355,
    "katritzky": 297.048,
}


@pytest.mark.parametrize(("model", "kelvin"), BOILING_POINT_MODELS.items())
def test_correlation(model, kelvin):
    assert flashpoint.pure(LIQUID, model).flash_point_K == pytest.approx(kelvin, abs=0.02)


@pytest.mark.parametrize(("model", "boiling", "celsius"), [("hshieh", 36.1, -33), ("hshieh-silicon", 100.5, 4)])
def test_hshiehs_worked_examples(model, boiling, celsius):
    found = flashpoint.pure({"name": "unlisted liquid", "boiling_point": f"{boiling} C"}, model)
    assert found.flash_point_C == pytest.approx(celsius, abs=0.5)


@pytest.mark.parametrize("model", [*BOILING_POINT_MODELS, "li-homologous", "lfl", "half-stoichiometric"])
def test_each_warns_outside_its_range_only(model):
    inside = LIQUID | {"lfl": "1 %", "formula": "C9H20Si" if model == "hshieh-silicon" else "C9H20"}
    outside = inside | {"boiling_point": "750 K", "hvap": "140 kJ/mol", "carbon_atoms": 30}
    before, after = (
        [notice.code for notice in flashpoint.pure(each, model).notices].count("correlation-out-of-range")
        for each in (inside, outside)
    )
    assert after > before == (model == "li-homologous")  # With no SMILES, that one must assume its series.


@pytest.mark.parametrize(("model", "fraction"), [("lfl", 0.033), ("half-stoichiometric", 0.5 / (1 + 3 / 0.2095))])
def test_saturation_correlations(model, fraction):
    component = alcohol("ethanol") | {"lfl": "3.3 %", "formula": "C2H6O"}
    expected = brentq(lambda T: antoine_pressure(component, T) - fraction * 101325, 250, 350)
    assert flashpoint.pure(component, model).flash_point_K == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("series", "members"),
    [
        (
            "n-alkane",
            "propane:3 pentane:5 hexane:6 heptane:7 octane:8 nonane:9 decane:10 undecane:11 dodecane:12 tridecane:13 "
            "tetradecane:14 hexadecane:16 heptadecane:17 octadecane:18 nonadecane:19",
        ),
        (
            "1-alkene",
            "propene:3 1-butene:4 1-pentene:5 1-hexene:6 1-heptene:7 1-dodecene:12 1-tetradecene:14 1-hexadecene:16",
        ),
    ],
)
def test_li_homologous_is_the_fit_to_the_papers_values(series, members):
    measured = {row["name"]: float(row["flash_point_C"]) for row in paper("li_2014_pure")}
    measured |= {row["name"]: float(row["measured_C"]) for row in paper("catoire_2004_measured")}
    carbons = {name: int(count) for name, count in (member.split(":") for member in members.split())}
    n, T = np.array([(count, measured[name] + 273.15) for name, count in carbons.items()]).T

    def equation(n, a, b, c):
        return a - 10 ** (b - c * n ** (2 / 3))

    fitted = equation(n, *curve_fit(equation, n, T, (900, 3, 0.04))[0])
    tables = [{"name": "unlisted", "carbon_atoms": int(count), "li-homologous": {"series": series}} for count in n]
    found = np.array([flashpoint.pure(table, "li-homologous").flash_point_K for table in tables])
    assert found == pytest.approx(fitted, abs=0.01)
    assert np.abs(found - T).mean() < 2.2


# Measured in a closed cup. The esters are as de Omena Souza et al. compiled them, and the others as Sun et al. did.
@pytest.mark.parametrize(
    ("name", "celsius"),
    [
        *(("methyl octanoate", 75), ("methyl oleate", 173), ("ethyl myristate", 150), ("1-dodecanol", 127)),
        *(("decanal", 84), ("hexylbenzene", 83), ("1-hexanethiol", 30), ("1-chlorotridecane", 114)),
        ("decanenitrile", 92),
    ],
)
def test_li_homologous_reads_the_series_from_the_structure(name, celsius):
    result = flashpoint.pure(name, "li-homologous")
    assert result.flash_point_C == pytest.approx(celsius, abs=7)
    assert "correlation-out-of-range" not in codes(result)


@pytest.mark.parametrize("name", ["methyl benzoate", "2-octanol", "isopropyl myristate"])
def test_li_homologous_refuses_what_is_in_no_series(name):
    with pytest.raises(flashpoint.InputError, match="none of its series"):
        flashpoint.pure(name, "li-homologous")


def test_a_series_leads_where_nothing_is_reported():
    assert (
        flashpoint.pure("methyl oleate").flash_point_K
        == flashpoint.pure("methyl oleate", "li-homologous").flash_point_K
    )


def test_a_missing_input_is_named():
    with pytest.raises(flashpoint.MissingDataError, match="has no hvap"):
        flashpoint.pure({"name": "unlisted liquid", "boiling_point": "400 K", "carbon_atoms": 9}, "catoire")


@pytest.mark.parametrize(("chosen", "model"), [(None, "catoire"), ("patil", "patil")])
def test_the_composer_estimates_a_missing_flash_point_and_says_so(chosen, model):
    estimate = flashpoint.compose([LIQUID], activity="ideal", pure=chosen).estimate([1], "mole")
    assert estimate.flash_point_K == pytest.approx(BOILING_POINT_MODELS[model], abs=0.02)
    assert "estimated-flash-point" in codes(estimate)
