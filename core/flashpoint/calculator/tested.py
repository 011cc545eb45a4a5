"""Turns tested mixtures into a calibration: the user's own tests, and the flash points that suppliers state."""

import math
from collections.abc import Sequence

import attrs
import numpy as np

from flashpoint.base.errors import InputError
from flashpoint.config.calibration import UNDISCLOSED_KEY, Test, key_of
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.build import amount_reader
from flashpoint.engine.contents import Contents
from flashpoint.engine.dilution import Dilution
from flashpoint.engine.with_values import with_shifts
from flashpoint.formulation.premixes import ExpandedPremix
from flashpoint.formulation.recipe import Recipe
from flashpoint.specs.component import Basis
from flashpoint.uncertainty.calibrate import TestedBlends, calibrate


def tested_recipes(
    assembly: Assembly, recipes: Sequence[Recipe], basis: Basis, measured_K: Sequence[float]
) -> TestedBlends:
    """Each at the middle of its ranges."""
    reader = amount_reader(assembly)
    mixtures = reader.mixtures(reader.contents_of(recipes, basis), basis)
    return TestedBlends(assembly, mixtures.z, mixtures.bulk, measured_K)


def tested_again(assembly: Assembly, test: Test) -> TestedBlends | None:
    """An earlier test, if this assembly has all that it held."""
    keys, dilution, shares = list(map(key_of, assembly.volatile_components)), Dilution.of(assembly), test.bulk or {}
    if not (test.fractions.keys() <= set(keys) and shares.keys() <= set(dilution.keys)):
        return None
    z, bulk = np.array([[test.fractions.get(key, 0.0)] for key in keys]), np.zeros((len(dilution.keys), 1))
    whole_volume = dilution.volumes @ z / (1 - sum(shares.values()))
    for key, share in shares.items():
        bulk[dilution.keys.index(key)] = share * whole_volume
    return TestedBlends(assembly, z, bulk, [test.measured_K])


def with_supplier_tests(assembly: Assembly) -> Assembly:
    """The flash point of each premix that has one is a test of its parts."""
    stated = {each.name: each.flash_point_K for each in assembly.formulation.premixes if each.flash_point_K}
    if not stated:
        return assembly
    # Where nothing in a premix can flash, its flash point is not explained at all.
    tests = {name: Test({}, measured_K=kelvin, predicted_K=math.inf, effects={}) for name, kelvin in stated.items()}
    premixes = assembly.formulation.premix_by_name
    blends = {name: blend for name in stated if (blend := _as_tested(assembly, premixes[name], stated[name]))}
    if not blends:
        return attrs.evolve(assembly, supplier_tests=tests)
    with np.errstate(all="ignore"):
        calibration = calibrate(list(blends.values()))
    # One premix's undisclosed part says nothing of another's, so it may not make all of them milder.
    shifts = tuple(shift for shift in calibration.shifts if shift.of != (UNDISCLOSED_KEY,) or shift.by > 0)
    calibration = attrs.evolve(calibration, shifts=shifts)
    tests |= zip(blends, calibration.tests, strict=True)
    return attrs.evolve(with_shifts(assembly, calibration), supplier_tests=tests, as_listed=assembly)


def _as_tested(assembly: Assembly, premix: ExpandedPremix, measured_K: float) -> TestedBlends | None:
    shares, reader = assembly.makeup.of_premix(premix), amount_reader(assembly)
    if not any(
        share > 0 and each.role == "flammable" for each, share in zip(assembly.components, shares, strict=False)
    ):
        return None
    contents = Contents(ingredients=np.zeros((1, len(reader.names) + 1)), substances=shares[None])
    try:
        mixtures = reader.mixtures(contents, premix.basis)
    except InputError:
        return None
    return TestedBlends(assembly, mixtures.z, mixtures.bulk, [measured_K])
