"""The traps in the data tables, the user's library, and the cache."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import flashpoint
from flashpoint_plugins.sources._cache import cached
from support import codes, paper


@pytest.mark.parametrize(
    ("name", "celsius"),
    [
        ("ethanol", 13),
        ("ethylene glycol", 111),
        ("propylene glycol", 99),
        ("adiponitrile", 159),
        ("sec-butyl acetate", 17),
        ("1-pentene", -51),
        ("acetic acid", 39),
    ],
)
def test_wrong_defaults_of_the_tables_are_avoided(name, celsius):
    result = flashpoint.pure(name)
    assert result.flash_point_C == pytest.approx(celsius, abs=1.5)
    assert result.components[0].data["flash_point"].origin == "measured"


def test_computed_values_are_not_shown_as_reported():
    assert min(datum.value for datum in flashpoint.pure("ethanol").reported) > 283


def test_the_enthalpy_of_an_acid_is_to_single_molecules():
    assert flashpoint.pure("acetic acid", "catoire").flash_point_C == pytest.approx(47, abs=1)


def test_missing_data_is_an_estimate_or_an_error():
    assert flashpoint.pure("water").status == "no-flash-point"
    assert "estimated by li-homologous" in flashpoint.pure("ethyl laurate").to_dict()["source"]
    with pytest.raises(flashpoint.MissingDataError, match="no measured flash point"):
        flashpoint.pure("sodium borohydride")


@pytest.mark.parametrize("row", paper("catoire_2004_halogenated"), ids=lambda row: row["name"])
def test_halogenated_liquids(row):
    expected = "inert" if row["flashes_in_closed_cup"] == "no" else "flammable"
    # Without the paper's own list, the screens must find the same.
    for sources in (["chemicals", "papers", "screens"], ["chemicals", "screens"]):
        config = {"sources": sources, "components": [row["cas"]], "models": {"activity": "ideal"}}
        component = flashpoint.compose(config).components[0]
        if "papers" in sources or not component.data.keys() & {"lfl", "flash_point"}:
            assert component.role == expected


@pytest.mark.parametrize("name", ["chloromethane", "tetrafluoroethylene", "difluoromethane", "chlorobenzene"])
def test_halogenated_compounds_that_burn_are_not_inert(name):
    assert flashpoint.pure(name).status == "ok"


def test_a_looked_up_pair_shows_its_source(cli):
    assert (
        "ethanol + water thermo: ChemSep"
        in cli("mix", "ethanol=1", "water=1", "--basis", "mole", "--activity", "nrtl", "--verbose").text
    )


def test_a_missing_chemsep_pair_is_an_error():
    with pytest.raises(flashpoint.MissingDataError, match="never taken as zero"):
        flashpoint.compose(["ethyl laurate", "toluene"], activity="nrtl")


@pytest.mark.parametrize("model", ["wilson", "nrtl", "uniquac"])
def test_looked_up_pairs_give_the_ethanol_water_azeotrope_in_either_order(model):
    forward = flashpoint.compose(["ethanol", "water"], activity=model).bubble_point([[0.89, 0.11], [0.1, 0.9]], "mole")
    backward = flashpoint.compose(["water", "ethanol"], activity=model).bubble_point([[0.11, 0.89], [0.9, 0.1]], "mole")
    assert forward == pytest.approx(backward)
    assert forward - 273.15 == pytest.approx([78.2, 86.4], abs=0.8)


def test_a_liquid_that_boils_first_has_no_flash_point():
    estimate = flashpoint.compose(["ethanol", "water"]).estimate([0.002, 0.998], "mole")
    assert estimate.status == "no-flash-point"
    assert "boils-first" in codes(estimate)


def test_a_volatile_inert_part_is_warned_of():
    calculator = flashpoint.compose(["dichloromethane", "toluene"])
    assert "inert-vapour" in codes(calculator.estimate([0.6, 0.4], "mole"))
    assert "boils-first" in codes(calculator.estimate([0.97, 0.03], "mole"))


@pytest.mark.parametrize("solid", ["barium sulfate", "sucrose", {"name": "resin", "role": "non-volatile"}])
def test_non_volatile_components_are_left_out_with_a_note(solid):
    estimate = flashpoint.compose(["ethanol", "water", solid]).estimate([4, 6, 1], "mass")
    assert estimate.flash_point_K == pytest.approx(flashpoint.compose(["ethanol", "water"]).flash_point([4, 6], "mass"))
    assert "left-out" in codes(estimate)


@pytest.mark.parametrize("gas", ["nitrogen", "carbon dioxide"])
def test_a_dissolved_gas_does_not_hide_the_flash_point(gas):
    estimate = flashpoint.compose(["hexane", gas]).estimate([99, 1], "mass")
    assert estimate.flash_point_C == pytest.approx(-22, abs=1.5)
    assert "left-out" in codes(estimate)


@pytest.mark.parametrize("name", ["triethylaluminium", "diethylzinc", "sodium methoxide", "sodium"])
def test_what_may_ignite_is_neither_a_salt_nor_estimated(name):
    with pytest.raises(flashpoint.MissingDataError, match="safety data sheet"):
        flashpoint.pure(name)


@pytest.mark.parametrize("name", ["sodium acetate", "calcium chloride", "sodium hydroxide", "sodium cyanide"])
def test_salts(name):
    assert flashpoint.pure(name).components[0].role == "non-volatile"


def test_a_near_miss_leaves_the_class_in_doubt():
    calculator = flashpoint.compose(["toluene", "dichloromethane"])
    near, far = (calculator.estimate([percent, 100 - percent], "volume").to_dict() for percent in (20, 2))
    assert (near["status"], far["status"]) == ("no-flash-point", "no-flash-point")
    assert (near["classification"]["ghs"]["in_doubt"], far["classification"]["ghs"]["in_doubt"]) == (True, False)


def test_what_speaks_against_the_value_used_is_told():
    assert flashpoint.pure("amyl acetate").interval_K[0] <= 298.15 + 1e-6
    assert flashpoint.pure("isobutanol").interval_K[0] > 288
    assert "doubted-lower-report" in codes(flashpoint.pure("acetal"))
    assert "role-contradicted" in codes(flashpoint.pure({"name": "hexane", "role": "inert"}))


def test_octane_and_ethanol_flash_below_both():
    found = flashpoint.compose(["octane", "ethanol"]).flash_point([[1, 0], [0, 1], [1, 1]], "mole")
    assert found[2] < min(found[:2]) - 5


def test_the_first_command(cli):
    result = cli("mix", "ethanol=40", "water=60", "--basis", "volume", "--json").json
    # Spirits of 40 % by volume are listed at about 26 °C.
    assert result["flash_point_C"] == pytest.approx(26, abs=3.5)
    assert [each["cas"] for each in result["components"]] == ["64-17-5", "7732-18-5"]
    assert all(value["source"] for each in result["components"] for value in each["properties"].values())
    assert "--basis" in cli("mix", "ethanol=40", "water=60").err


def test_cuts_by_flash_point_alone():
    cuts = [{"name": "kerosene", "flash_point": "40 C"}, {"name": "diesel", "flash_point": "70 C"}]
    index = np.mean(10 ** (2414 / (np.array([313.15, 343.15]) - 42.6)))
    found = flashpoint.compose(cuts, mixing="wickey-chittenden").flash_point([1, 1], "volume")
    assert found == pytest.approx(42.6 + 2414 / np.log10(index))
    assert flashpoint.compose(cuts).flash_point([1, 1], "volume") == pytest.approx(found, abs=2)


def test_the_library_beats_the_rest_and_the_config_beats_it(tmp_path, monkeypatch):
    library = tmp_path / "mine.json"
    components = [{"name": "ethanol", "flash_point": "14 C"}, {"name": "house solvent", "cas": "108-88-3"}]
    pairs = [{"components": ["water", "EtOH"], "nrtl": {"a12": 0, "a21": 0, "alpha": 0.3, "unit": "K"}}]
    library.write_text(json.dumps({"components": components, "pairs": pairs}))
    assert flashpoint.pure("64-17-5", library=library).flash_point_C == pytest.approx(14)
    assert flashpoint.pure("House Solvent", library=library).flash_point_C == pytest.approx(4, abs=1)
    monkeypatch.setenv("FLASHPOINT_LIBRARY", str(library))
    assert flashpoint.pure("EtOH").to_dict()["source"] == "given in mine.json"
    assert flashpoint.pure({"name": "ethanol", "flash_point": "15 C"}).flash_point_C == pytest.approx(15)
    nrtl, ideal = (flashpoint.compose(["ethanol", "water"], activity=model) for model in ("nrtl", "ideal"))
    assert nrtl.flash_point([1, 3], "mole") == pytest.approx(ideal.flash_point([1, 3], "mole"))


def test_a_given_density_beats_a_looked_up_one():
    component = flashpoint.compose([{"name": "ethanol", "density": "1 g/cm3"}]).components[0]
    assert component.value("molar_volume") == pytest.approx(46.07e-6, rel=1e-3)


@pytest.mark.parametrize(
    "damage",
    [lambda text: text[:20], lambda text: "[]", lambda text: text.replace("284.", "384.").replace("285.", "385.")],
)
def test_a_damaged_cache_changes_nothing(tmp_path, monkeypatch, damage):
    monkeypatch.setenv("FLASHPOINT_CACHE_DIR", str(tmp_path))
    expected = flashpoint.compose(["ethanol", "water"]).estimate([1, 3], "mole").to_dict()
    files = list(tmp_path.rglob("*.json"))
    assert files
    for path in files:
        path.write_text(damage(path.read_text()))
    assert flashpoint.compose(["ethanol", "water"]).estimate([1, 3], "mole").to_dict() == expected


def test_an_unwritable_or_contended_cache_changes_nothing(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    for folder in ("file/cache", "shared"):
        monkeypatch.setenv("FLASHPOINT_CACHE_DIR", str(tmp_path / folder))
        with ThreadPoolExecutor(8) as pool:
            found = list(pool.map(lambda i: cached(["key", i % 3], lambda: [i % 3] * 5000), range(60)))
        assert found == [[i % 3] * 5000 for i in range(60)]


def test_a_repeated_run_loads_no_heavy_package():
    flashpoint.compose(["ethanol", "water"])
    script = (
        "import sys, flashpoint.tools.cli; flashpoint.compose(['ethanol', 'water']).estimate([1, 1], 'mole');"
        "print([name for name in ('chemicals', 'thermo', 'pandas', 'scipy', 'matplotlib') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
