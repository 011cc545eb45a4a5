"""Names that hold a strength and a carrier."""

import attrs
import pytest

import flashpoint
from flashpoint.config.schema import Config
from flashpoint.plugin import Query
from flashpoint.substances.lookup.sources import Sources
from support import codes, short


@pytest.fixture(scope="module")
def read(registry):
    sources = Sources(registry, Config())

    def premix(name, cas=None):
        found = sources.premix(Query(name, cas))
        return found and attrs.evolve(found[0], parts={part: short(each) for part, each in found[0].parts.items()})

    return premix


def severities(premix):
    return {notice.code: notice.severity for notice in premix.notices}


def mix(amounts, registry):
    return flashpoint.compose(list(amounts), plugins=registry).estimate(amounts, basis="mass")


@pytest.mark.parametrize(
    "name",
    [
        *("vanillin 10% in ethanol", "10% vanillin in ethanol", "vanillin (10 % in ethanol)", "10% ethanolic vanillin"),
        *("vanillin, 10,0 % solution in ethanol", "10% solution of vanillin in ethanol", "vanillin in ethanol (10%)"),
        *("vanillin 10 % w/w in ethanol", "vanillin 10 wt% en ethanol", "vanillin tincture 10%"),
    ],
)
def test_the_usual_forms_are_one_solution(name, read):
    premix = read(name)
    assert (premix.parts, premix.basis) == ({"vanillin": 10, "ethanol": "rest"}, "mass")
    assert "doubt" not in severities(premix).values()


@pytest.mark.parametrize(
    ("name", "parts", "basis"),
    [
        ("70% IPA", {"IPA": 70, "water": "rest"}, "volume"),
        ("96% alcohol", {"alcohol": 96, "water": "rest"}, "volume"),
        ("ethanol 70% (w/w)", {"ethanol": 70, "water": "rest"}, "mass"),
        ("ethanol 10%", {"ethanol": 10, "water": "rest"}, "mass"),
        ("190 proof", {"ethanol": 95, "water": "rest"}, "volume"),
        ("151 proof rum", {"ethanol": 75.5, "water": "rest"}, "volume"),
        ("NaOH 50% aq.", {"NaOH": 50, "water": "rest"}, "mass"),
        ("hydrochloric acid 10%", {"hydrogen chloride": 10, "water": "rest"}, "mass"),
        ("alkyd resin, 55-60% solids in xylene", {"alkyd resin": "55-60", "xylene": "rest"}, "mass"),
        ("PEG 400 50% in water", {"PEG 400": 50, "water": "rest"}, "mass"),
        ("resin 50% in xylene/butanol 4:1", {"resin": 50, "xylene/butanol 4:1": "rest"}, "mass"),
        ("xylene/butanol 4:1 v/v", {"xylene": 80, "butanol": 20}, "volume"),
        ("menthol 2% in 96% alcohol", {"menthol": 2, "96% alcohol": "rest"}, "mass"),
        ("nitrocellulose wetted with 30% IPA", {"nitrocellulose": "rest", "IPA": 30}, "mass"),
        ("formalin with 15% methanol", {"formaldehyde": 37, "methanol": 15, "water": "rest"}, "mass"),
        ("formalin 0.00001% in water", {"formaldehyde": 1e-5, "water": "rest"}, "mass"),
        ("E85", {"ethanol": 85, "gasoline": "rest"}, "volume"),
        ("diesel B20", {"biodiesel": 20, "diesel": "rest"}, "volume"),
    ],
)
def test_parts_and_basis(name, parts, basis, read):
    premix = read(name)
    assert (premix.parts, premix.basis) == (parts, basis)
    assert "doubt" not in severities(premix).values()


# From the solutions' densities: 1.05, 0.68, 1.18 and 0.98 g/cm³.
@pytest.mark.parametrize(
    ("name", "percent"),
    [
        ("4 M HCl in dioxane", 13.9),
        ("toluene 1 M in hexane", 13.5),
        ("12 N HCl", 37.1),
        ("ethanol 10% w/v", 10.2),
    ],
)
def test_an_amount_in_a_litre_becomes_a_per_cent(name, percent, registry):
    [premix] = mix({name: 1}, registry).to_dict()["components"]
    assert min(part["percent"] for part in premix["parts"]) == pytest.approx(percent, rel=0.1)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        *((name, "carrier-assumed") for name in ("vanillin 10%", "resin 90%", "sodium methoxide 25%")),
        ("resin 50% in xylene/acetone", "carrier-assumed"),
        *((name, "strength-assumed") for name in ("resin in xylene", "aqueous ethanol", "ethanol 10% water")),
        ("menthol in ethanol 96%", "strength-assumed"),
        ("ammonia 7 N", "usual-solution"),
    ],
)
def test_a_guess_that_could_be_hazardous_is_a_doubt(name, code, read):
    assert severities(read(name))[code] == "doubt"


@pytest.mark.parametrize(
    "name",
    [
        *("acetone 99.5%", "limonene 95%", "ethanol ≥ 96%", "ethanol 200 proof", "2,4-pentanedione", "PEG 400"),
        *("N,N-dimethylformamide", "Isopar M", "3M Novec 7100", "petroleum ether 40/60", "B100", "E300"),
        *("Hydrocarbons, C9-C12, aromatics (2-25%)", "vanillin 120% in ethanol", "titanium dioxide in powder form"),
    ],
)
def test_a_purity_or_a_name_with_digits_is_no_solution(name, read):
    assert read(name) is None


def test_a_cas_number_goes_to_its_part(read):
    assert Query("Resin K", "25068-38-6") in read("Resin K 75% in xylene", "25068-38-6").parts
    assert list(read("vanillin 10% in ethanol", "64-17-5").parts) == ["vanillin", "ethanol"]
    assert read("B12", "68-19-9") is None
    assert read("Alcoholic mixture", "67-63-0") is None
    assert severities(read("toluene", "1336-21-6"))["name-cas-mismatch"] == "doubt"


def test_a_data_sheets_hydrochloric_acid_is_without_its_water(read):
    assert read("hydrochloric acid", "7647-01-0") is None
    assert "water" in read("hydrochloric acid").parts
    assert read("potassium hydroxide, aqueous solution", "1310-58-3").parts == {"potassium hydroxide": 100}


@pytest.mark.parametrize(("methanol", "measured"), [(0, 83), (15, 50)])
def test_formaldehyde_in_water_flashes_as_formalin_does(methanol, measured, registry):
    estimate = mix({"formaldehyde": 37, "methanol": methanol, "water": 63 - methanol}, registry)
    assert measured - 8 < estimate.flash_point_C <= measured


def test_the_interval_of_a_hydrated_aldehyde_reaches_its_solution(registry):
    assert mix({"chloroacetaldehyde": 40, "water": 60}, registry).interval_K[1] > 273.15 + 88


def test_an_export_keeps_formaldehyde_bound(registry):
    exported = flashpoint.compose(["formaldehyde", "water"], plugins=registry).to_config()
    assert flashpoint.compose(exported, plugins=registry).flash_point([37, 63], basis="mass") > 273.15 + 75


def test_formaldehyde_alone_is_still_a_gas(registry):
    assert mix({"formaldehyde": 100}, registry).flash_point_C < -50


def test_a_solution_flashes_as_its_parts_do(registry):
    by_name = mix({"vanillin 10% in ethanol": 40, "dipropylene glycol": 60}, registry)
    by_parts = mix({"vanillin": 4, "ethanol": 36, "dipropylene glycol": 60}, registry)
    assert by_name.flash_point_K == pytest.approx(by_parts.flash_point_K)


@pytest.mark.parametrize(
    ("name", "measured"), [("70% IPA", 18), ("95% alcohol", 14), ("formalin, methanol-free", 83), ("formalin", 50)]
)
def test_the_interval_holds_a_measured_solution(name, measured, registry):
    estimate = mix({name: 1}, registry)
    low, high = (estimate.worst_case or estimate).interval_K
    assert low - 1 < measured + 273.15 < high


@pytest.mark.parametrize("name", ["ammonium hydroxide", "1336-21-6", "ammonia 25%", "muriatic acid"])
def test_ammonia_and_acid_in_water_have_no_flash_point(name, registry):
    estimate = mix({name: 1}, registry)
    assert estimate.flash_point_K is None
    assert "usual-solution" in codes(estimate)
