"""Every blend is entered again and judged by the arithmetic here, and the cheapest is set against a grid."""

import json
from itertools import combinations

import numpy as np
import pytest
from chemicals import safety, solubility

import flashpoint
from flashpoint.plugin import ModelInfo, SharedProperty, hookimpl
from flashpoint.toolkit import Blending, Composer
from flashpoint.tools.studies.reformulate.ingredients import common_solvents
from support import EXAMPLES, codes

THINNER = {"toluene": 50, "xylene": 30, "butyl acetate": 20}
PAINT = {"alkyd resin": 35.25, "titanium dioxide": 24.75, "toluene": 39.7, "butanone oxime": 0.3}
PRICES = {
    "toluene": 0.95,
    "xylene": 1.0,
    "butyl acetate": 1.45,
    "PGMEA": 1.9,
    "cyclohexanone": 1.7,
    "acetone": 0.8,
    "1-butanol": 1.25,
    "heptane": 0.9,
    "decane": 1.6,
    "dodecane": 2.2,
    "ethanol": 0.85,
    "2-butanone": 1.1,
    "2-heptanone": 2.6,
    "isopropanol": 1.05,
    "propylene glycol": 1.5,
    "water": 0.01,
    "ethyl acetate": 1.0,
}


def stock(*names, **limits):
    return [{"name": name, "price": PRICES[name], **limits.get(name, {})} for name in names]


@pytest.fixture
def reformulate(registry):
    return lambda product, **asked: flashpoint.reformulate(product, **{"basis": "mass", "plugins": registry} | asked)


class Judge:
    """Tells which blends by mass meet the constraints, with none of the code under test."""

    def __init__(self, names, product, above_C, keep, plugins):
        self.calculator = flashpoint.compose(names, basis="mass", plugins=plugins)
        self.original = np.array([product.get(name, 0.0) for name in names])
        self.limit_K, self.keep = above_C + 273.15, keep

    def hansen(self, blends):
        components = self.calculator.components
        points = [
            [getattr(solubility, f"hansen_delta_{part}")(each.cas) / 1000 for part in "dph"] for each in components
        ]
        volumes = blends / [each.value("density") for each in components]
        return volumes @ points / volumes.sum(axis=-1, keepdims=True)

    def drying(self, blends):
        masses = [each.value("molar_mass") for each in self.calculator.components]
        return self.calculator.state(298.15, blends).partial_pressures @ masses

    def passing(self, blends):
        """Yield those that pass, in their order. The slow tests come last."""
        if "solvency" in self.keep:
            distances = np.sqrt((self.hansen(blends) - self.hansen(self.original)) ** 2 @ [4, 1, 1])
            blends = blends[distances <= self.keep["solvency"]]
        for some in np.array_split(blends, len(blends) // 500 + 1):
            some = some[self.calculator.flash_point(some) > self.limit_K]
            if "drying" in self.keep:
                share = float(self.keep["drying"].rstrip("%")) / 100
                some = some[np.abs(self.drying(some) / self.drying(self.original) - 1) <= share]
            some = some[self.calculator.state(298.15, some).liquid_phases == 1]
            for blend, estimate in zip(some, self.calculator.estimates(some), strict=True):
                if estimate.liquid_phases == 1 and (estimate.interval_K or [np.inf])[0] > self.limit_K:
                    yield blend


def grid(count):
    """Every blend in steps of 0.5 % for three solvents, up to 5 % for six."""
    steps = {3: 200, 4: 50, 5: 25, 6: 20}[count]
    cuts = np.array(list(combinations(range(steps + count - 1), count - 1)))
    return (np.diff(cuts, prepend=-1, append=steps + count - 1) - 1) * 100 / steps


@pytest.mark.parametrize(
    ("product", "others", "above_C", "keep"),
    [
        ({"heptane": 100}, ["decane", "dodecane"], 23, {}),
        ({"toluene": 100}, ["xylene", "cyclohexanone"], 23, {"solvency": 3}),
        ({"acetone": 40, "toluene": 60}, ["butyl acetate", "PGMEA"], 10, {"solvency": 4}),
        (THINNER, ["PGMEA", "1-butanol"], 23, {"solvency": 4, "drying": "70%"}),
        (THINNER, ["decane", "cyclohexanone", "2-heptanone"], 30, {"solvency": 2}),
        ({"ethanol": 60, "ethyl acetate": 40}, ["1-butanol", "PGMEA", "butyl acetate"], 15, {"drying": "75%"}),
        ({"2-butanone": 50, "heptane": 50}, ["xylene", "decane", "1-butanol", "PGMEA"], 25, {"solvency": 3}),
        ({"isopropanol": 70, "water": 30}, ["propylene glycol", "ethanol"], 23, {"solvency": 8}),
        ({"acetone": 50, "ethanol": 50}, ["water", "1-butanol", "butyl acetate"], 15, {"solvency": 9}),
        ({"toluene": 70, "acetone": 30}, ["xylene", "ethanol", "cyclohexanone", "heptane"], 5, {"drying": "70%"}),
    ],
)
def test_every_blend_passes_and_the_first_is_as_cheap_as_any_on_a_grid(
    reformulate, registry, product, others, above_C, keep
):
    names = [*product, *others]
    found = reformulate(product, above=f"{above_C} C", stock=stock(*names), keep=keep, minimise="price")
    judge, prices = Judge(names, product, above_C, keep, registry), np.array([PRICES[name] for name in names]) / 100
    blends = np.array([[blend.amounts.get(name, 0) for name in names] for blend in found.blends])
    assert len(list(judge.passing(blends))) == len(blends) > 0
    assert blends.sum(axis=1) == pytest.approx(100)
    assert blends * 10 == pytest.approx((blends * 10).round())
    assert len({tuple(blend > 0) for blend in blends}) == len(blends) <= 5
    assert [blend.properties["price"] for blend in found.blends] == pytest.approx(np.sort(blends @ prices))
    every = grid(len(names))
    assert blends[0] @ prices <= 1.01 * next(judge.passing(every[np.argsort(every @ prices)])) @ prices


def test_the_command(cli, tmp_path, registry):
    library, keep = EXAMPLES / "stock.csv", ["--keep", "solvency=3", "--keep", "drying=60%"]
    typed = [f"{name}={amount}" for name, amount in THINNER.items()]
    asked = ["--without", "toluene", "--without", "xylene", "--above", "23 C", "--minimise", "price", "--most", "2"]
    plot = tmp_path / "blends.png"
    result = cli("reformulate", *typed, "--basis", "mass", *asked, *keep, "--from", library, "-o", plot, "--json").json
    assert len(result["blends"]) >= 3
    assert plot.stat().st_size > 10_000
    assert "not-assessed" in [notice["code"] for notice in result["notices"]]
    for blend in result["blends"]:
        amounts, properties = blend["amounts"], blend["properties"]
        assert amounts.keys() & THINNER.keys() <= {"butyl acetate"}
        assert len(amounts.keys() - THINNER.keys()) <= 2
        assert amounts.get("aromatic 100", 0) <= 40
        again = [f"{name}={amount}" for name, amount in amounts.items()]
        entered = cli("mix", *again, "--basis", "mass", "--library", library, "--json").json
        assert entered["interval_C"] == pytest.approx(blend["estimate"]["interval_C"])
        assert entered["interval_C"][0] > 23
        assert properties["solvency"] <= 3
        assert properties["drying"] >= 0.4 * result["original"]["properties"]["drying"]


def test_by_default_the_least_is_replaced_and_the_likest_comes_first(reformulate):
    found = reformulate(THINNER, above="23 C", without=["toluene"], stock=["propylene glycol", "mesitylene", "decane"])
    assert found.blends[0].change == 50
    assert found.blends[0].amounts["mesitylene"] > 30


def test_the_least_change_is_that_of_dilute(reformulate):
    calculator = flashpoint.compose(["heptane", "decane"], basis="volume")
    added = flashpoint.dilute(calculator, [100, 0], "decane", out_of="ghs:2").cautious_amount
    best = reformulate({"heptane": 100}, basis="volume", out_of="ghs:2", stock=["decane"]).blends[0]
    assert best.amounts["decane"] == pytest.approx(100 * added / (100 + added) + 0.05, abs=0.06)


def test_a_product_that_will_do_is_left_alone(reformulate):
    [blend] = reformulate({"decane": 1, "dodecane": 2}, above="23 C", stock=["nonane"]).blends
    assert blend.amounts == {"decane": 33.33, "dodecane": 66.67}


def test_a_paint_keeps_its_solids_and_no_missing_price_is_zero(reformulate):
    offered = [*stock("xylene", "PGMEA", "toluene"), "decane", {"name": "calcium carbonate", "price": 0.1}]
    found = reformulate(PAINT, above="25 C", stock=offered, minimise="price")
    for blend in found.blends:
        solvents = {name: amount for name, amount in blend.amounts.items() if name in PRICES}
        assert blend.amounts == solvents | {name: PAINT[name] for name in PAINT if name != "toluene"}
        assert blend.properties["price"] is None
        assert blend.partial["price"] == pytest.approx(sum(PRICES[k] * v for k, v in solvents.items()) / 39.7)
    assert found.blends
    assert {"property-lacks-value", "stock-not-used"} <= set(codes(found))
    json.dumps(found.to_dict(), allow_nan=False)


def test_a_premix_has_its_own_price_and_its_solvent_counts(reformulate):
    resin = "alkyd resin 50% in xylene"
    offered = [*stock("toluene", "PGMEA"), {"name": resin, "price": 3, "least": 60, "most": 60}]
    best = reformulate({resin: 60, "toluene": 40}, above="23 C", stock=offered, minimise="price").blends[0]
    assert best.properties["price"] == pytest.approx(
        1.8 + sum(PRICES.get(k, 0) * v for k, v in best.amounts.items()) / 100
    )
    apart = reformulate({"xylene": 30, "toluene": 40}, above="-20 C", stock=[]).original
    whole = reformulate({resin: 60, "toluene": 40}, above="-20 C", stock=[]).original
    assert whole.properties["drying"] == pytest.approx(apart.properties["drying"], rel=1e-3)


def test_by_mole_a_resin_in_the_stock_spoils_nothing(reformulate):
    offered = ["decane", "alkyd resin 70% in xylene"]
    found = reformulate({"heptane": 1}, basis="mole", above="10 C", stock=offered, keep={"drying": "90%"})
    assert found.blends[0].properties["drying"] > 0.1 * found.original.properties["drying"]


def test_water_changes_only_if_the_stock_lists_it_and_stays_one_liquid(reformulate):
    cleaner, asked = {"isopropanol": 20, "water": "rest"}, {"above": "45 C", "minimise": "price"}
    offered = [*stock("isopropanol", "propylene glycol"), {"name": "dodecane", "price": 0.1}]
    for blend in reformulate(cleaner, stock=offered, **asked).blends:
        assert (blend.amounts["water"], blend.estimate.liquid_phases) == (80, 1)
    assert reformulate(cleaner, stock=[*offered, *stock("water")], **asked).blends[0].amounts == {"water": 100}


def test_the_limits_of_the_stock(reformulate):
    offered = stock("heptane", "decane", "dodecane", "xylene", decane={"most": 30.25}, xylene={"least": 2.5})
    for blend in reformulate({"heptane": 100}, above="23 C", stock=offered, minimise="price").blends:
        assert blend.amounts.get("decane", 0) <= 30.25
        assert blend.amounts["xylene"] >= 2.5


@pytest.mark.parametrize(
    ("written", "low", "high"), [("2%", 666, 694), (10, 670, 690), ("750-760", 750, 760), (">800", 800, 900)]
)
def test_ways_to_keep_a_property(reformulate, written, low, high):
    offered = [{"name": "heptane", "density": "680 kg/m3"}, "xylene", "hexane"]
    found = reformulate({"heptane": 100}, above="-30 C", stock=offered, without="heptane", keep={"density": written})
    assert low <= found.blends[0].properties["density"] <= high


def test_an_exemption_is_found(reformulate):
    best = reformulate({"ethanol": 40, "water": 60}, basis="volume", out_of="transport", stock=["water"]).blends[0]
    assert 23 <= best.amounts["ethanol"] <= 24
    assert "transport" not in best.estimate.classification.straddled


def test_ranges_become_a_whole_recipe(reformulate):
    found = reformulate({"toluene": "30-70", "xylene": "10-50"}, above="23 C", stock=["decane"])
    assert found.original.amounts == {"toluene": 60, "xylene": 40}
    assert "point-within-ranges" in codes(found)
    found = reformulate({"isopropanol": "5-15"}, above="40 C", stock=["propylene glycol"], rest="water")
    assert found.blends[0].amounts["water"] == 90


def test_without_covers_isomers_and_other_names(reformulate):
    offered = ["o-xylene", "methylbenzene", "decane"]
    found = reformulate(THINNER, above="15 C", without=["xylene", "108-88-3", "benzene"], stock=offered)
    assert {name for blend in found.blends for name in blend.amounts} == {"butyl acetate", "decane"}
    assert "nothing-to-remove" in codes(found)


def test_what_is_unknown_or_in_doubt_is_not_used(reformulate):
    offered = [{"name": "nonane", "doubts": ["Its drum is unlabelled."]}, "xyzzy 12", "xylene", "decane", "n-decane"]
    found = reformulate({"heptane": 100}, above="23 C", stock=offered)
    assert {name for blend in found.blends for name in blend.amounts} <= {"heptane", "xylene", "decane"}
    unused = {name for each in found.notices if each.code == "stock-not-used" for name in each.components}
    assert unused == {"nonane", "xyzzy 12", "n-decane"}


@pytest.mark.parametrize(
    ("product", "asked", "obstacle"),
    [
        ({"heptane": 100}, {"above": "90 C", "stock": ["decane"], "keep": {"drying": "10%"}}, "target"),
        ({"heptane": 100}, {"above": "23 C", "stock": ["decane"], "keep": {"drying": "10%", "solvency": 2}}, "drying"),
        ({"heptane": 100}, {"above": "23 C", "stock": ["decane"], "most": 0}, "most"),
        ({"ethanol": 30, "water": 70}, {"above": "50 C", "stock": ["dodecane"]}, "one liquid"),
        ({"heptane": 100}, {"above": "0 C", "stock": [{"name": "decane", "most": 50}], "without": "heptane"}, "stock"),
    ],
)
def test_what_stands_in_the_way(reformulate, product, asked, obstacle):
    found = reformulate(product, **asked)
    assert (found.status, found.blends, found.obstacles) == ("unreachable", (), (obstacle,))
    assert (found.nearest is None) == (obstacle == "stock")
    assert flashpoint.reformulation_plot(found).figure.axes[0].get_ylabel() == "Change, %"


def test_the_text_never_passes_off_the_nearest_blend(cli):
    text = cli("reformulate", "heptane=100", "--above", "90 C", "--from", EXAMPLES / "stock.csv").text
    assert text.startswith("No blend of this stock gets above 90.0 °C")
    assert "nearest" in text


@pytest.mark.parametrize(
    ("product", "asked", "code"),
    [
        (THINNER, {"above": None}, "bad-goal"),
        (THINNER, {"out_of": "ghs"}, "bad-goal"),
        (THINNER, {"minimise": "prize"}, "unknown-model"),
        (THINNER, {"minimise": "price"}, "missing-property"),
        (THINNER, {"keep": {"solvency": "10%"}}, "bad-argument"),
        (THINNER, {"keep": {"density": None}}, "bad-argument"),
        (THINNER, {"keep": {"drying": 0}}, "bad-argument"),
        (THINNER, {"without": "tolune"}, "unknown-name"),
        (THINNER, {"most": -1}, "bad-argument"),
        (PAINT, {"stock": [{"name": "decane", "least": 50}]}, "bad-stock"),
        ({"isododecane": 100}, {"keep": {"solvency": 2}}, "missing-property"),
        ({"isopropanol": "10 %"}, {}, "missing-amount"),
        ({"alkyd resin 70% in xylene": 50, "toluene": 50}, {"without": "xylene"}, "bad-argument"),
    ],
)
def test_refusals(reformulate, product, asked, code):
    with pytest.raises(flashpoint.InputError) as caught:
        reformulate(product, **{"above": "23 C", "stock": ["decane"]} | asked)
    assert caught.value.code == code


class Odour:
    info = ModelInfo(name="odour", summary="-", reference="-", valid_range="-", needs=("smell",))

    def __init__(self, system):
        self.smells = system.values("smell")

    def value(self, candidates):
        return self.smells @ candidates.mass_fractions


class OdourPlugin:
    @hookimpl
    def flashpoint_blend_properties(self):
        return [Odour]

    @hookimpl
    def flashpoint_properties(self):
        return [SharedProperty("smell", "")]


def test_a_third_partys_property_is_minimised_and_kept_by_name(reformulate, registry, tmp_path):
    (table := tmp_path / "stock.csv").write_text("name,smell\nheptane,1\ndecane,3\nlimonene,9\ndodecane,")
    asked = {"above": "23 C", "stock": table, "plugins": registry.extended([OdourPlugin()])}
    best = reformulate({"heptane": 100}, minimise="odour", **asked).blends[0]
    assert best.amounts.keys() == {"heptane", "decane"}
    assert best.properties["odour"] == pytest.approx(1 + 0.02 * best.amounts["decane"])
    assert 5 <= reformulate({"heptane": 100}, keep={"odour": "5-6"}, **asked).blends[0].properties["odour"] <= 6


def test_progress_rises_to_the_whole(reformulate):
    told = []
    reformulate(THINNER, above="23 C", stock=["decane"], progress=lambda *both: told.append(both))
    assert told == sorted(told)
    assert told[0][0] < told[-1][0] == told[-1][1]


def test_without_a_stock_no_other_solvent_grows(reformulate):
    blends = reformulate({"dichloromethane": 60, "methanol": 40}, above="23 C").blends
    assert max(blend.amounts.get("dichloromethane", 0) for blend in blends) <= 60


def test_the_common_solvents_are_measured_and_no_listed_carcinogens():
    for each in Blending(Composer.open(None), [each.name for each in common_solvents()], "mass").calculator.components:
        assert each.data["flash_point"].origin == "measured", each.name
        assert {"hansen_d", "density"} <= each.data.keys(), each.name
        assert all(
            status.startswith(("Unlisted", "Not classifiable")) for status in safety.Carcinogen(each.cas).values()
        )
