"""Looks for crashes, NaN, unconverged rows and flash points above the boiling point.

The tests run a small seeded part. The whole takes a few minutes: python tests/sweep.py
"""

import json
from collections import Counter

import numpy as np

import flashpoint

SOLVENTS = [
    "water", "methanol", "ethanol", "1-propanol", "IPA", "1-butanol", "isobutanol", "1-octanol", "cyclohexanol",
    "acetone", "MEK", "MIBK", "cyclohexanone", "EtOAc", "BuOAc", "MeOAc", "THF", "dioxane", "Et2O", "MTBE", "pentane",
    "hexane", "heptane", "octane", "decane", "dodecane", "hexadecane", "cyclohexane", "benzene", "toluene",
    "p-xylene", "styrene", "limonene", "DCM", "chloroform", "chlorobenzene", "PCE", "MeCN", "DMF", "DMSO", "NMP",
    "AcOH", "EG", "PG", "glycerol", "EGBE", "pyridine", "aniline", "Et3N", "nitromethane", "furfural", "phenol",
    "DMC",
]  # fmt: skip


def listed_compounds():
    from chemicals import identifiers, safety

    safety.T_flash_methods("64-17-5")
    keys = (key for table in safety.Tflash_sources.values() for key in table["T_flash"].dropna().index)
    return sorted({key if isinstance(key, str) else identifiers.int_to_CAS(key) for key in keys})


def check_compound(cas, registry):
    try:
        result = flashpoint.pure(cas, plugins=registry)
    except flashpoint.InputError:
        return "refused"
    json.dumps(result.to_dict(), allow_nan=False)
    boiling = result.components[0].data.get("boiling_point")
    if result.status == "ok":
        assert boiling is None or result.flash_point_K < boiling.value, cas
        try:
            alone = flashpoint.compose([cas], basis="mole", plugins=registry).flash_point([1])
        except flashpoint.InputError:
            return "ok, but without a usable vapour pressure"
        assert abs(alone - result.flash_point_K) < 1e-6, cas
    return result.status


def check_mixtures(seed, registry, rows=8):
    random = np.random.default_rng(seed)
    names = [str(name) for name in random.choice(SOLVENTS[1:], random.integers(2, 6), replace=False)]
    if random.random() < 0.5:
        names[0] = "water"
    calculator = flashpoint.compose(names, basis="mole", plugins=registry)
    x = random.dirichlet(np.full(len(names), random.choice([0.2, 1.0])), rows)
    T, estimates = calculator.flash_point(x, invalid="nan"), [calculator.estimate(row) for row in x]
    for kelvin, estimate in zip(T, estimates, strict=True):
        is_none_in_doubt = estimate.flash_point_K is None and "ghs" in estimate.classification.straddled
        assert is_none_in_doubt or not np.isnan(kelvin), names
    has_dried = np.array([any(each.code == "flashes-when-dry" for each in estimate.notices) for estimate in estimates])
    x, flashing = x[np.isfinite(T) & ~has_dried], T[np.isfinite(T) & ~has_dried]
    # The residual finds the liquid phases afresh, by the surest route.
    assert np.abs(calculator.residual(flashing, x)).max(initial=0) < 1e-6, names
    assert (flashing < calculator.bubble_point(x)).all(), names
    return ["ok" if np.isfinite(each) else "no-flash-point" for each in T]


MODELS = [{"activity": name} for name in ("ideal", "unifac", "unifac-dortmund", "nrtl", "wilson", "uniquac")]
MODELS += [{"mixing": name} for name in ("le-chatelier", "wickey-chittenden", "alkane-kij")]


def check_models(seed, registry):
    """Wherever the default flashes below 60 °C, no other model is over 20 K higher and sure of a milder class."""
    random = np.random.default_rng(seed)
    names = [str(name) for name in random.choice(SOLVENTS[1:], 2, replace=False)]
    names[0] = "water" if seed % 3 == 0 else names[0]
    x = [[share, 1 - share] for share in (0.001, 0.01, 0.05, 0.5, 0.95, 0.99, 0.999)]
    plain = flashpoint.compose(names, plugins=registry)
    by_default = [plain.estimate(row, "mass") for row in x]
    outcomes = []
    for models in MODELS:
        try:
            calculator = flashpoint.compose(names, plugins=registry, **models)
            estimates = [calculator.estimate(row, "mass") for row in x]
        except flashpoint.InputError:
            continue
        for estimate, usual in zip(estimates, by_default, strict=True):
            default = usual.flash_point_K or np.inf
            is_far = default < 333.15 and (estimate.flash_point_K or np.inf) > default + 20
            if is_far:
                assert estimate.interval_K[0] <= default, (names, models)
                own, other = (int(each.classification.verdicts["ghs"].label or 5) for each in (estimate, usual))
                assert own <= other or "ghs" in estimate.classification.straddled, (names, models)
            outcomes.append("far above" if is_far else "near")
    return outcomes


if __name__ == "__main__":
    registry = flashpoint.Registry()
    print("compounds", Counter(check_compound(cas, registry) for cas in listed_compounds()))
    print("mixtures", Counter(status for seed in range(1000) for status in check_mixtures(seed, registry)))
    print("models", Counter(outcome for seed in range(400) for outcome in check_models(seed, registry)))
