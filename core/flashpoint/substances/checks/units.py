"""Finds values in the wrong unit, by the formula, the boiling point and each other."""

import math
from collections.abc import Iterator, Mapping
from numbers import Real

from flashpoint.base.errors import PluginError, nearest, suggest
from flashpoint.registry.entries import Entry
from flashpoint.specs.component import Datum
from flashpoint.specs.formula import molar_mass_of, stoichiometric_fraction
from flashpoint.specs.properties import PROPERTIES, Property
from flashpoint.specs.sources import Identity, Record

# kg/mol. Nothing heavier has a vapour.
_HEAVIEST_VOLATILE = 5.0


def refusal(entry: Entry, identity: Identity, fault: str) -> PluginError:
    return PluginError(
        f"The {entry.label} gave a wrong value for '{identity.name}': {fault}. Sources give SI: K, Pa, J/mol, kg/mol, "
        f"kg/m3 and fractions. Report it to its author. {entry.how_to_switch_off}",
        code="invalid-plugin-output",
    )


def check_form(record: Record, entry: Entry, identity: Identity, properties: Mapping[str, Property]) -> None:
    for key, data in record.values.items():
        if key not in properties:
            raise PluginError(
                f"The {entry.label} gave the unknown property '{key}'. {suggest(key, properties)}",
                code="invalid-plugin-output",
                suggestions=nearest(key, properties),
            )
        spec = properties[key]
        for datum in data if isinstance(data, list | tuple) else [None]:
            if not isinstance(datum, Datum) or not isinstance(datum.value, Real):
                raise refusal(entry, identity, f"its {key} is {data!r:.200}, not a list of Datum with numbers")
            if not 0 <= (datum.uncertainty or 0) < math.inf:
                raise refusal(entry, identity, f"its {key} has the uncertainty {datum.uncertainty}")
            if not (entry.is_built_in or (spec.lowest <= datum.value <= spec.highest and math.isfinite(datum.value))):
                possible = f"{spec.lowest:g} to {spec.highest:g}"
                raise refusal(entry, identity, f"its {key} is {datum.value:g} {spec.si_unit}, not within {possible}")


def misfits(own: Mapping[str, float], others: Mapping[str, float], formula: str | None) -> Iterator[str]:
    """What is impossible among one party's values. `others` may be wrong too, so only gross gaps to them count."""
    values = {**others, **own}

    def shown(key: str) -> str:
        return f"{key}, {PROPERTIES[key].show(values[key])}"

    def ratio(first: str, second: str) -> float | None:
        is_ours = first in own or second in own
        return values[first] / values[second] if is_ours and first in values and second in values else None

    exact = molar_mass_of(formula) if formula else None
    mass = exact or values.get("molar_mass")
    if "molar_mass" in own:
        if exact and abs(own["molar_mass"] / exact - 1) > 0.05:
            yield f"its {shown('molar_mass')}, is not the {1000 * exact:.5g} g/mol of {formula}"
        elif own["molar_mass"] > _HEAVIEST_VOLATILE and values.keys() & {"flash_point", "boiling_point"}:
            yield f"its {shown('molar_mass')}, is far too high for a volatile liquid"
    if (
        mass
        and own.keys() >= {"density", "molar_volume"}
        and not 0.8 < own["density"] * own["molar_volume"] / mass < 1.25
    ):
        yield f"its {shown('density')}, times its {shown('molar_volume')}, is not its molar mass"
    elif mass and "molar_volume" in own and not 30 < mass / own["molar_volume"] < 25e3:
        yield f"its {shown('molar_volume')}, does not fit its molar mass"
    if (
        "boiling_point" in own
        and not 0.6 < own["boiling_point"] / others.get("boiling_point", own["boiling_point"]) < 1.6
    ):
        yield f"its {shown('boiling_point')}, is far from the {others['boiling_point']:.0f} K that is known"
    highest = 1.0 if own.keys() >= {"flash_point", "boiling_point"} else 1.3
    if (share := ratio("flash_point", "boiling_point")) and not 0.48 < share < highest:
        yield f"its {shown('flash_point')}, does not fit its {shown('boiling_point')}"
    if (entropy := ratio("hvap", "boiling_point")) and values["boiling_point"] > 200 and not 40 < entropy < 330:
        yield f"its {shown('hvap')}, does not fit its {shown('boiling_point')}"
    if mass and "heat_of_combustion" in own and not 1e5 < own["heat_of_combustion"] / mass < 1.5e8:
        yield f"its {shown('heat_of_combustion')}, does not fit its molar mass"
    balanced = stoichiometric_fraction(formula) if formula else None
    if balanced and "lfl" in own and not 0.05 < own["lfl"] / balanced < 4:
        yield f"its {shown('lfl')}, does not fit {formula}, which burns best at {balanced:.1%}"
