"""The report's tables: what was entered, the tests, and every input with its source."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from flashpoint import Estimate
from flashpoint.plugin import Component, Table
from flashpoint.text import Amount
from flashpoint.toolkit import Inputs, Scale
from flashpoint.tools.present.entered import amount_text
from flashpoint.tools.present.text import identity_text, parameters_text

_ROLES = {"inert": "does not burn", "non-volatile": "not volatile", "unknown": "not known, and left out"}
_ORIGINS = {"given": "as entered", "measured": "from the literature"}
_PROPERTY_NAMES = {"hvap": "heat of vaporisation", "lfl": "lower explosion limit", "ufl": "upper explosion limit"}
# A longer table of parameters, such as UNIFAC's, is no use on paper.
_LONGEST_PARAMETERS = 200


class IngredientRow(NamedTuple):
    depth: int
    name: str
    amount: str
    taken_as: str
    flash_point: str


class TestedRow(NamedTuple):
    liquid: str
    measured: str
    predicted: str


class InputRow(NamedTuple):
    name: str
    value: str
    origin: str
    source: str


def composition(inputs: Inputs, amounts: Mapping[str, Amount], scale: Scale, depth: int = 0) -> Iterator[IngredientRow]:
    """Yield a row for each ingredient. A premix is followed by its parts."""
    for name, amount in amounts.items():
        if premix := inputs.premixes.get(name):
            own = f"{scale.show(premix.flash_point_K)}, as entered" if premix.flash_point_K else ""
            yield IngredientRow(depth, name, amount_text(amount), f"a premix of these, by {premix.basis}", own)
            yield from composition(inputs, premix.parts, scale, depth + 1)
        else:
            component = inputs.substances[name]
            taken_as = identity_text(component.resolved_name, component.cas)
            yield IngredientRow(depth, name, amount_text(amount), taken_as, _flash_point_text(component, scale))


def _flash_point_text(component: Component, scale: Scale) -> str:
    datum = component.data.get("flash_point")
    if datum is None or component.role != "flammable":
        return _ROLES.get(component.role, "")
    return f"{scale.show(datum.value)}, {_ORIGINS.get(datum.origin, datum.origin)}"


def tested(inputs: Inputs, estimate: Estimate, scale: Scale) -> Iterator[TestedRow]:
    nearest = estimate.nearest_test
    own = (nearest.flash_point_K, nearest.calculated_K) if nearest and nearest.is_same_blend else None
    for test, fractions, fits in inputs.tests():
        liquid = "This mixture" if (test.measured_K, test.predicted_K) == own else _liquid_text(fractions, inputs)
        verdict = "" if fits else ". It does not fit the calculation"
        yield TestedRow(liquid + verdict, scale.show(test.measured_K), scale.show(test.predicted_K))


def _liquid_text(mole_fractions: Mapping[str, float], inputs: Inputs) -> str:
    """Return the volatile part of a tested liquid in per cent: by mass if the molar masses are known."""
    shares, basis, known = mole_fractions, "mole", inputs.substances
    if all(name in known and "molar_mass" in known[name].data for name in shares):
        shares, basis = {name: x * known[name].value("molar_mass") for name, x in shares.items()}, "mass"
    parts = [f"{name} {100 * x / sum(shares.values()):.3g} %" for name, x in shares.items() if x]
    return f"{', '.join(parts)}, by {basis} of what is volatile"


def input_rows(inputs: Inputs, scale: Scale) -> dict[str, list[InputRow]]:
    """Return the row of every value and table, by the substances that it belongs to."""
    by_owner: dict[str, list[InputRow]] = {name: [] for name in inputs.substances}
    for name, component in inputs.substances.items():
        for key, text in inputs.values(name, scale).items():
            title, datum = _PROPERTY_NAMES.get(key, key.replace("_", " ")), component.data[key]
            by_owner[name].append(InputRow(title, text, datum.origin, datum.source))
        if name in inputs.curves:
            by_owner[name].append(_parameters(inputs.curves[name]))
    for names, table in inputs.tables:
        by_owner.setdefault(" + ".join(names) or "All together", []).append(_parameters(table))
    return {owner: rows for owner, rows in by_owner.items() if rows}


def _parameters(table: Table) -> InputRow:
    text = parameters_text(table.values)
    shown = text if len(text) <= _LONGEST_PARAMETERS else "a long table, which a saved config holds"
    return InputRow(table.model, shown, table.origin, table.source)
