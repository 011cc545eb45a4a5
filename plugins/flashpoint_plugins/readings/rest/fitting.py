"""Fits the chances of the rest to real products, and scores them on makers that were kept out of the fit.

    python -m flashpoint_plugins.readings.rest.fitting sheets.csv products.csv --about sheets-stated.csv [--write]

Each table is one that `flashpoint compare` reads. `--about` has the columns id, maker and looks_water_borne. The
products of a table that it does not cover count as one maker's. What a rest truly is is never known. So the fit makes
the stated flash point, and whether the sheet looks water-borne, as likely as it can.
"""

import argparse
import csv
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import attrs
import numpy as np
from scipy.optimize import minimize

import flashpoint
from flashpoint.plugin import ZERO_CELSIUS, Array, Blend, Products, System
from flashpoint_plugins.readings.rest import COEFFICIENTS, MUCH, RESTS, Rest, chances_of_rests
from flashpoint_plugins.readings.rest.kinds import FEATURES

# All chosen by judgement, with the products in view.
# What each weight is expected to be before any product is seen, and the standard deviation of that. The makers are too
# few to do without: a flash point hardly tells what stands beside a solvent that floats on water, for one.
_PRIOR_MEANS = {
    "the rest is water": {
        "undisclosed": 4,
        "surfactant": 5,
        "acid or alkali": 5,
        "polar solvent": 3,
        "heavy compound": -6,
    },
    "the rest is a solid": {"resin": 4, "other solvent": 6, "oil": 5, "heavy compound": 3},
    "the rest is a heavy liquid": {"constant": -1, "heavy compound": 6},
    "the rest is a solvent": {"constant": -4, "heavy compound": 6},
}
_PRIOR_WIDTH = 1.5
# So many sheets state a value that is up to so much too high. They must not pass for having a rest that dilutes.
_HIGH_SHEETS, _TOO_HIGH_K = 0.3, 40.0
_WRONG_SHEETS = 0.05  # the share whose stated value says nothing, over a span of 200 K
_WINDOW_K = 5.0  # a stated value stands for so much on either side of it
_LOOKS_WATER_BORNE = (0.92, 0.14)  # how often a sheet does, if its rest is water and if it is not
_NOT_FLAMMABLE_K = ZERO_CELSIUS + 93  # what "none" is taken to mean
_FOLDS = 5


class Product(NamedTuple):
    maker: str
    features: Array
    likelihoods: Array
    """Of what its sheet states, under each of `RESTS`."""


def with_weights(weights: Array) -> flashpoint.Registry:
    """Return the installed plugins, with these weights in place of the shipped ones."""
    coefficients = _as_coefficients(weights)
    model = type("Rest", (Rest,), {"coefficients": staticmethod(lambda: coefficients)})
    return flashpoint.Registry().replacing("reading", model)


def _as_coefficients(weights: Array) -> dict[str, Any]:
    rows = (dict(zip(FEATURES, row, strict=True)) for row in weights.round(3).tolist())
    return Rest.coefficients() | {"weights": dict(zip(RESTS, rows, strict=True))}


def solve(table: Path, weights: Array) -> Any:
    """Return the table's `Score` under these weights."""
    return flashpoint.compare(table, activity="unifac-dortmund-2", plugins=with_weights(weights)).scores[0]


def read_products(table: Path, about: dict[str, dict[str, str]]) -> list[Product]:
    """Return the products that have a rest, each solved with every one of `RESTS`."""
    by_rest = [solve(table, 50.0 * np.outer(own, np.eye(len(FEATURES))[0])) for own in np.eye(len(RESTS))]
    products, score = [], by_rest[1]
    for row, estimate in enumerate(score.results):
        solved = [each.results[row] for each in by_rest]
        if not all(
            isinstance(each, flashpoint.Estimate) and any(r.name in RESTS for r in each.readings) for each in solved
        ):
            continue
        facts, is_bound = about.get(score.ids[row], {}), row in score.bounds
        likelihoods = np.array([_likelihood(each, score.measured[row], is_bound=is_bound) for each in solved])
        of_products = _features_of(estimate)
        if facts.get("looks_water_borne") and not of_products[FEATURES.index("water")]:
            looks = np.array([_LOOKS_WATER_BORNE[stand_in != "water"] for stand_in in RESTS.values()])
            likelihoods *= looks if facts["looks_water_borne"] == "yes" else 1 - looks
        products.append(Product(facts.get("maker", table.name), of_products, likelihoods))
    return products


def _features_of(estimate: flashpoint.Estimate) -> Array:
    """Return them from the reading in which the rest is a solid, as that is the product as it is listed."""
    blend = next(each.subject for each in estimate.readings if each.name == "the rest is a solid")
    assert isinstance(blend, Blend)
    fractions = np.array(blend.mass_percent)[:, None] / 100
    products = Products(
        components=blend.ingredients, fractions=fractions, rest=1 - fractions.sum(axis=0), assumed=np.zeros(1)
    )
    return Rest(System(blend.ingredients)).features(products)[0][:, 0]


def _likelihood(estimate: flashpoint.Estimate, stated_K: float, *, is_bound: bool) -> float:
    def below(kelvin: float) -> float:
        return sum(each.chance * each.chance_below(kelvin) for each in estimate.readings)

    if is_bound:
        return (1 - _WRONG_SHEETS) * (1 - below(min(stated_K, _NOT_FLAMMABLE_K))) + _WRONG_SHEETS / 2
    if_right = below(stated_K + _WINDOW_K) - below(stated_K - _WINDOW_K)
    if_high = (below(stated_K) - below(stated_K - _TOO_HIGH_K)) * 2 * _WINDOW_K / _TOO_HIGH_K
    return (1 - _WRONG_SHEETS - _HIGH_SHEETS) * if_right + _HIGH_SHEETS * if_high + _WRONG_SHEETS * _WINDOW_K / 100


def fit(products: Sequence[Product]) -> Array:
    """Return the likeliest weights. A maker's many like products count as the square root of their number."""
    of_products = np.array([each.features for each in products]).T
    likelihoods = np.array([each.likelihoods for each in products]).T
    makers = [each.maker for each in products]
    counts = np.array([makers.count(maker) for maker in makers]) ** -0.5
    counts *= len(counts) / counts.sum()
    shape = len(RESTS), len(FEATURES)
    prior = np.array([_PRIOR_MEANS[rest].get(feature, 0.0) for rest in RESTS for feature in FEATURES])

    def cost(weights: Array) -> float:
        explained = (chances_of_rests(weights.reshape(shape), of_products) * likelihoods).sum(axis=0)
        return float(((weights - prior) ** 2).sum() / (2 * _PRIOR_WIDTH**2) - counts @ np.log(explained))

    result: Array = minimize(cost, prior).x.reshape(shape)
    return result


def score_unseen(table: Path, products: Sequence[Product], about: dict[str, dict[str, str]]) -> Any:
    """Return the table's `Score`, with each product solved by a fit that saw nothing of its maker."""
    score = solve(table, fit(products))
    makers = [about.get(each, {}).get("maker", table.name) for each in score.ids]
    by_size, results = sorted(set(makers), key=lambda maker: (-makers.count(maker), maker)), list(score.results)
    for unseen in filter(None, (by_size[fold::_FOLDS] for fold in range(_FOLDS))):
        solved = solve(table, fit([each for each in products if each.maker not in unseen])).results
        results = [new if maker in unseen else old for old, new, maker in zip(results, solved, makers, strict=True)]
    return attrs.evolve(score, results=tuple(results))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tables", nargs="+", type=Path)
    parser.add_argument("--about", type=Path, required=True)
    parser.add_argument("--write", action="store_true", help="Replace the shipped coefficients.")
    arguments = parser.parse_args()
    with arguments.about.open(encoding="utf-8") as stream:
        about = {row["id"]: row for row in csv.DictReader(stream)}
    products = [product for table in arguments.tables for product in read_products(table, about)]
    print(
        f"{len(products)} products of {len({each.maker for each in products})} makers leave {MUCH:.0%} or more unsaid."
    )
    for table in arguments.tables:
        figures = score_unseen(table, products, about).to_dict()
        print(f"{table.name}, for makers kept out of the fit:")
        print(json.dumps({key: value for key, value in figures.items() if key != "rows"}))
    if arguments.write:
        COEFFICIENTS.write_text(json.dumps(_as_coefficients(fit(products)), indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
