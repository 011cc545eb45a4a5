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
            alone = flashpoint.compose([cas], plugins=registry).flash_point([1])
        except flashpoint.InputError:
            return "ok, but without a usable vapour pressure"
        assert abs(alone - result.flash_point_K) < 1e-6, cas
    return result.status


def check_mixtures(seed, registry, rows=8):
    random = np.random.default_rng(seed)
    names = [str(name) for name in random.choice(SOLVENTS[1:], random.integers(2, 6), replace=False)]
    if random.random() < 0.5:
        names[0] = "water"
    calculator = flashpoint.compose(names, plugins=registry)
    x = random.dirichlet(np.full(len(names), random.choice([0.2, 1.0])), rows)
    T = calculator.flash_point(x)
    assert not np.isnan(T).any(), names
    x, flashing = x[np.isfinite(T)], T[np.isfinite(T)]
    # The residual finds the liquid phases afresh, by the surest route.
    assert np.abs(calculator.residual(flashing, x)).max(initial=0) < 1e-6, names
    assert (flashing < calculator.bubble_point(x)).all(), names
    return ["ok" if np.isfinite(each) else "no-flash-point" for each in T]


if __name__ == "__main__":
    registry = flashpoint.Registry()
    print("compounds", Counter(check_compound(cas, registry) for cas in listed_compounds()))
    print("mixtures", Counter(status for seed in range(1000) for status in check_mixtures(seed, registry)))
