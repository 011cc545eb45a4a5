"""The report's tables: what was entered, the tests, and every input with its source."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from flashpoint.base.scale import Scale
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.config.calibration import Test, key_of
from flashpoint.engine.assembly import Assembly
from flashpoint.formulation.amounts import Amount
from flashpoint.present.entered import amount_text
from flashpoint.present.text import identity_text, parameters_text
from flashpoint.results.estimate import Estimate, contents_of
from flashpoint.specs.component import Basis, Component, properties_of
from flashpoint.specs.sources import Table
from flashpoint.uncertainty.after_tests import tests_of

_ROLES = {"inert": "does not burn", "non-volatile": "not volatile", "unknown": "not known, and left out"}
_ORIGINS = {"given": "as entered", "measured": "from the literature"}
_PROPERTY_NAMES = {"hvap": "heat of vaporisation", "lfl": "lower explosion limit", "ufl": "upper explosion limit"}
# A longer table of parameters, such as UNIFAC's, is no use on paper.
_LONGEST_PARAMETERS = 200
_SAME_FRACTION = 1e-4


class Ingredient(NamedTuple):
    depth: int
    name: str
    amount: str
    taken_as: str
    flash_point: str


class Tested(NamedTuple):
    liquid: str
    measured: str
    predicted: str


class Input(NamedTuple):
    name: str
    value: str
    origin: str
    source: str


def composition(
    assembly: Assembly, amounts: Mapping[str, Amount], scale: Scale, depth: int = 0
) -> Iterator[Ingredient]:
    """A premix is followed by its parts. Each flash point is as it was before any test."""
    substances = {each.name: each for each in _before_tests(assembly).components}
    for name, amount in amounts.items():
        if premix := assembly.formulation.premix_by_name.get(name):
            own = f"{scale.show(premix.flash_point_K)}, as entered" if premix.flash_point_K else ""
            yield Ingredient(depth, name, amount_text(amount), f"a premix of these, by {premix.basis}", own)
            yield from composition(assembly, premix.parts, scale, depth + 1)
        else:
            component = substances[name]
            taken_as = identity_text({"resolved_name": component.resolved_name, "cas": component.cas})
            yield Ingredient(depth, name, amount_text(amount), taken_as, _flash_point_text(component, scale))


def _before_tests(assembly: Assembly) -> Assembly:
    """Both the user's and the suppliers'."""
    return assembly.as_listed or assembly.uncalibrated or assembly


def _flash_point_text(component: Component, scale: Scale) -> str:
    datum = component.data.get("flash_point")
    if datum is None or component.role != "flammable":
        return _ROLES.get(component.role, "")
    return f"{scale.show(datum.value)}, {_ORIGINS.get(datum.origin, datum.origin)}"


def tested(evaluator: Evaluator, estimate: Estimate, basis: Basis, scale: Scale) -> Iterator[Tested]:
    assembly = evaluator.assembly
    for test in tests_of(assembly):
        liquid = "This mixture" if _is_of(test, estimate, evaluator, basis) else _liquid_text(test, assembly)
        verdict = "" if test.is_absorbed else ". It does not fit the calculation"
        yield Tested(liquid + verdict, scale.show(test.measured_K), scale.show(test.predicted_K))


def _is_of(test: Test, estimate: Estimate, evaluator: Evaluator, basis: Basis) -> bool:
    keys = list(map(key_of, evaluator.assembly.volatile_components))
    if not keys or (test.bulk and test.is_absorbed and not estimate._is_tested):
        return False
    [chunk] = evaluator.chunks_of(contents_of(estimate), basis)
    fractions = chunk.z[: len(keys), 0]
    own = dict(zip(keys, (fractions / (fractions.sum() or 1)).tolist(), strict=True))
    return all(abs(own.get(key, 0) - test.fractions.get(key, 0)) < _SAME_FRACTION for key in (*own, *test.fractions))


def _liquid_text(test: Test, assembly: Assembly) -> str:
    """A test holds only the mole fractions of what is volatile."""
    by_key = {key_of(each): each for each in assembly.components}
    shares, basis = test.fractions, "mole"
    if all(key in by_key and "molar_mass" in by_key[key].data for key in shares):
        shares, basis = {key: x * by_key[key].value("molar_mass") for key, x in shares.items()}, "mass"
    total = sum(shares.values())
    parts = [f"{by_key[key].name if key in by_key else key} {100 * x / total:.3g} %" for key, x in shares.items() if x]
    return f"{', '.join(parts)}, by {basis} of what is volatile"


def inputs(assembly: Assembly, scale: Scale) -> dict[str, list[Input]]:
    """By what they belong to."""
    before_tests = {each.name: each.data for each in _before_tests(assembly).components}
    by_owner: dict[str, list[Input]] = {}
    for resolved in assembly.resolved:
        component, curve = resolved.component, resolved.curve
        rows = by_owner.setdefault(component.name, [])
        for key, spec in properties_of(component).items():
            if datum := component.data.get(key):
                show = scale.show if spec.dimension == "temperature" else spec.show
                origin, source = str(datum.origin), datum.source
                if (old := before_tests[component.name].get(key, datum)).value != datum.value:
                    origin, source = "calibrated", f"adjusted to test results, from {show(old.value)} ({old.source})"
                rows.append(Input(_PROPERTY_NAMES.get(key, key.replace("_", " ")), show(datum.value), origin, source))
        if curve:
            rows.append(_parameters(curve.table or Table(curve.entry.name, {}, curve.source, "estimated")))
    for names, table in assembly.tables:
        by_owner.setdefault(" + ".join(names) or "All together", []).append(_parameters(table))
    return {owner: rows for owner, rows in by_owner.items() if rows}


def _parameters(table: Table) -> Input:
    text = parameters_text(table.values)
    shown = text if len(text) <= _LONGEST_PARAMETERS else "a long table, which a saved config holds"
    return Input(table.model, shown, table.origin, table.source)
