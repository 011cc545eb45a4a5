"""The report's tables: what was entered, the tests, and every input with its source."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from flashpoint.answer.estimate import Estimate
from flashpoint.answer.evidence import Evidence
from flashpoint.base.scale import Scale
from flashpoint.config.calibration import Test, key_of
from flashpoint.engine.assembly import Assembly
from flashpoint.specs.component import Component, properties_of
from flashpoint.specs.sources import Table
from flashpoint.text import Amount
from flashpoint.tools.present.entered import amount_text
from flashpoint.tools.present.text import identity_text, parameters_text

_ROLES = {"inert": "does not burn", "non-volatile": "not volatile", "unknown": "not known, and left out"}
_ORIGINS = {"given": "as entered", "measured": "from the literature"}
_PROPERTY_NAMES = {"hvap": "heat of vaporisation", "lfl": "lower explosion limit", "ufl": "upper explosion limit"}
# A longer table of parameters, such as UNIFAC's, is no use on paper.
_LONGEST_PARAMETERS = 200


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
    """Yield a row for each ingredient. A premix is followed by its parts."""
    substances = {each.name: each for each in assembly.components}
    for name, amount in amounts.items():
        if premix := assembly.formulation.premix_by_name.get(name):
            own = f"{scale.show(premix.flash_point_K)}, as entered" if premix.flash_point_K else ""
            yield Ingredient(depth, name, amount_text(amount), f"a premix of these, by {premix.basis}", own)
            yield from composition(assembly, premix.parts, scale, depth + 1)
        else:
            component = substances[name]
            taken_as = identity_text({"resolved_name": component.resolved_name, "cas": component.cas})
            yield Ingredient(depth, name, amount_text(amount), taken_as, _flash_point_text(component, scale))


def _flash_point_text(component: Component, scale: Scale) -> str:
    datum = component.data.get("flash_point")
    if datum is None or component.role != "flammable":
        return _ROLES.get(component.role, "")
    return f"{scale.show(datum.value)}, {_ORIGINS.get(datum.origin, datum.origin)}"


def tested(assembly: Assembly, estimate: Estimate, scale: Scale) -> Iterator[Tested]:
    evidence, nearest = Evidence.of(assembly), estimate.nearest_test
    own = (nearest.flash_point_K, nearest.calculated_K) if nearest and nearest.is_same_blend else None
    for test, premix, is_absorbed in (
        zip(evidence.tests, evidence.premixes, evidence.is_absorbed, strict=True) if evidence else ()
    ):
        if premix is None:
            liquid = "This mixture" if (test.measured_K, test.predicted_K) == own else _liquid_text(test, assembly)
            verdict = "" if is_absorbed else ". It does not fit the calculation"
            yield Tested(liquid + verdict, scale.show(test.measured_K), scale.show(test.predicted_K))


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
    by_owner: dict[str, list[Input]] = {}
    for resolved in assembly.resolved:
        component, curve = resolved.component, resolved.curve
        rows = by_owner.setdefault(component.name, [])
        for key, spec in properties_of(component).items():
            if datum := component.data.get(key):
                show = scale.show if spec.dimension == "temperature" else spec.show
                name = _PROPERTY_NAMES.get(key, key.replace("_", " "))
                rows.append(Input(name, show(datum.value), datum.origin, datum.source))
        if curve:
            rows.append(_parameters(curve.table or Table(curve.entry.name, {}, curve.source, "estimated")))
    for names, table in assembly.tables:
        by_owner.setdefault(" + ".join(names) or "All together", []).append(_parameters(table))
    return {owner: rows for owner, rows in by_owner.items() if rows}


def _parameters(table: Table) -> Input:
    text = parameters_text(table.values)
    shown = text if len(text) <= _LONGEST_PARAMETERS else "a long table, which a saved config holds"
    return Input(table.model, shown, table.origin, table.source)
