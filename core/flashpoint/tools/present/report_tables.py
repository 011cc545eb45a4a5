"""The report's tables: what was entered, the tests, and every input with its source."""

from collections.abc import Iterator, Mapping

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
_MOST_TESTS = 6

Row = tuple[object, ...]


def composition(inputs: Inputs, amounts: Mapping[str, Amount], scale: Scale, depth: int = 0) -> Iterator[Row]:
    """Yield each ingredient's depth, name, amount, identity and flash point. A premix is followed by its parts."""
    for name, amount in amounts.items():
        if premix := inputs.premixes.get(name):
            own = f"{scale.show(premix.flash_point_K)}, as entered" if premix.flash_point_K else ""
            yield depth, name, amount_text(amount), f"a premix of these, by {premix.basis}", own
            yield from composition(inputs, premix.parts, scale, depth + 1)
        else:
            component = inputs.substances[name]
            taken_as = identity_text(component.resolved_name, component.cas)
            yield depth, name, amount_text(amount), taken_as, _flash_point_text(component, scale)


def _flash_point_text(component: Component, scale: Scale) -> str:
    datum = component.data.get("flash_point")
    if datum is None or component.role != "flammable":
        return _ROLES.get(component.role, "")
    return f"{scale.show(datum.value)}, {_ORIGINS.get(datum.origin, datum.origin)}"


def tested(inputs: Inputs, estimate: Estimate, scale: Scale) -> Iterator[Row]:
    """Yield the liquid of the nearest test and a few of the same substances, with the measured and predicted value."""
    nearest, rows = estimate.nearest_test, []
    for test, fractions, fits in inputs.tests():
        is_nearest = nearest and (test.source, test.measured_K) == (nearest.source, nearest.flash_point_K)
        if is_nearest or inputs.substances.keys() >= fractions.keys():
            is_own = is_nearest and nearest and nearest.is_same_blend and test.predicted_K == nearest.calculated_K
            named = ", ".join(filter(None, (test.id, test.source)))
            liquid = "This mixture" if is_own else _liquid_text(fractions, inputs)
            liquid = f"{liquid}{named and f' ({named})'}{'' if fits else '. It does not fit the calculation'}"
            measured = "at most " * test.is_upper_limit + scale.show(test.measured_K)
            gap = -1.0 if is_nearest else abs(test.predicted_K - (estimate.flash_point_K or 0))
            rows.append((gap, (liquid, measured, scale.show(test.predicted_K))))
    yield from (row for _, row in sorted(rows)[:_MOST_TESTS])


def _liquid_text(mole_fractions: Mapping[str, float], inputs: Inputs) -> str:
    """Return the volatile part of a tested liquid in per cent: by mass if the molar masses are known."""
    shares, basis, known = mole_fractions, "mole", inputs.substances
    if all(name in known and "molar_mass" in known[name].data for name in shares):
        shares, basis = {name: x * known[name].value("molar_mass") for name, x in shares.items()}, "mass"
    parts = [f"{name} {100 * x / sum(shares.values()):.3g} %" for name, x in shares.items() if x]
    return f"{', '.join(parts)}, by {basis} of what is volatile"


def input_rows(inputs: Inputs, scale: Scale) -> dict[str, list[Row]]:
    """Return the name, value, origin and source of every input, by the substances that it belongs to."""
    by_owner: dict[str, list[Row]] = {name: [] for name in inputs.substances}
    for name, component in inputs.substances.items():
        for key, text in inputs.values(name, scale).items():
            title, datum = _PROPERTY_NAMES.get(key, key.replace("_", " ")), component.data[key]
            by_owner[name].append((title, text, datum.origin, datum.source))
        if name in inputs.curves:
            by_owner[name].append(_parameters(inputs.curves[name]))
    for names, table in inputs.tables:
        by_owner.setdefault(" + ".join(names) or "All together", []).append(_parameters(table))
    return {owner: rows for owner, rows in by_owner.items() if rows}


def _parameters(table: Table) -> Row:
    text = parameters_text(table.values)
    shown = text if len(text) <= _LONGEST_PARAMETERS else "a long table, which a saved config holds"
    return table.model, shown, table.origin, table.source
