"""Finds values in the wrong unit, by the formula, the boiling point and each other."""

import math
from collections.abc import Iterator, Mapping
from numbers import Real

from flashpoint.base.errors import PluginError, nearest, suggest
from flashpoint.registry.entries import Entry, declared
from flashpoint.specs.component import Datum
from flashpoint.specs.formula import molar_mass_of, stoichiometric_fraction
from flashpoint.specs.properties import PROPERTIES, Property
from flashpoint.specs.sources import Identity, Record

# What any real liquid keeps within. Chosen by judgement, and wide: they are to catch a wrong unit, not scatter.
_HEAVIEST_VOLATILE_KG_MOL = 5.0
_MOLAR_MASS_TO_FORMULA = (0.95, 1.05)
_DENSITY_TIMES_VOLUME_TO_MASS = (0.8, 1.25)
_DENSITY_KG_M3 = (30, 25e3)
_BOILING_TO_KNOWN = (0.6, 1.6)
_FLASH_TO_OWN_BOILING = (0.48, 1.0)
_FLASH_TO_OTHERS_BOILING = (0.48, 1.3)
_HVAP_TO_BOILING_J_MOL_K = (40, 330)
_COLDEST_FOR_HVAP_CHECK_K = 200.0  # for the boiling point; colder gases keep no such rule
_HEAT_OF_COMBUSTION_J_KG = (1e5, 1.5e8)
_LIMIT_TO_STOICHIOMETRIC = (0.05, 4)


def wrong_value_error(entry: Entry, identity: Identity, fault: str) -> PluginError:
    return PluginError(
        f"The {entry.label} gave a wrong value for '{identity.name}': {fault}. Sources give SI: K, Pa, J/mol, kg/mol, "
        f"kg/m3 and fractions. Report it to its author. {entry.how_to_switch_off}",
        code="invalid-plugin-output",
    )


def check_form(record: Record, *, entry: Entry, identity: Identity, properties: Mapping[str, Property]) -> None:
    for key, data in record.values.items():
        if key not in properties:
            raise PluginError(
                f"The {entry.label} gave the unknown property '{key}'. {suggest(key, properties)}",
                code="invalid-plugin-output",
                suggestions=nearest(key, properties),
            )
        spec = properties[key]
        if not isinstance(data, list | tuple) or not all(map(_is_numeric_datum, data)):
            raise wrong_value_error(entry, identity, f"its {key} is {data!r:.200}, not a list of Datum with numbers")
        for datum in data:
            if not 0 <= (datum.uncertainty or 0) < math.inf:
                raise wrong_value_error(entry, identity, f"its {key} has the uncertainty {datum.uncertainty}")
            is_possible = spec.lowest <= datum.value <= spec.highest and math.isfinite(datum.value)
            if not (is_possible or declared(entry, "is_table")):
                possible = f"{spec.lowest:g} to {spec.highest:g}"
                raise wrong_value_error(
                    entry, identity, f"its {key} is {datum.value:g} {spec.si_unit}, not within {possible}"
                )


def _is_numeric_datum(datum: object) -> bool:
    return isinstance(datum, Datum) and isinstance(datum.value, Real)


def _is_outside(value: float, limits: tuple[float, float]) -> bool:
    return not limits[0] < value < limits[1]


def misfits(own: Mapping[str, float], others: Mapping[str, float], formula: str | None) -> Iterator[str]:
    """Yield what is impossible among the values in `own`.

    `others` may be wrong too, so only gross gaps to them count.
    """
    values = {**others, **own}

    def shown(key: str) -> str:
        return f"{key}, {PROPERTIES[key].show(values[key])}"

    def ratio(first: str, second: str) -> float | None:
        is_ours = first in own or second in own
        return values[first] / values[second] if is_ours and first in values and second in values else None

    formula_mass = molar_mass_of(formula) if formula else None
    mass = formula_mass or values.get("molar_mass")
    if "molar_mass" in own:
        if formula_mass and _is_outside(own["molar_mass"] / formula_mass, _MOLAR_MASS_TO_FORMULA):
            yield f"its {shown('molar_mass')}, is not the {1000 * formula_mass:.5g} g/mol of {formula}"
        elif own["molar_mass"] > _HEAVIEST_VOLATILE_KG_MOL and values.keys() & {"flash_point", "boiling_point"}:
            yield f"its {shown('molar_mass')}, is far too high for a volatile liquid"

    if mass and "molar_volume" in own:
        volume = own["molar_volume"]
        if "density" in own and _is_outside(own["density"] * volume / mass, _DENSITY_TIMES_VOLUME_TO_MASS):
            yield f"its {shown('density')}, times its {shown('molar_volume')}, is not its molar mass"
        elif _is_outside(mass / volume, _DENSITY_KG_M3):
            yield f"its {shown('molar_volume')}, does not fit its molar mass"

    known_K = others.get("boiling_point")
    if known_K and "boiling_point" in own and _is_outside(own["boiling_point"] / known_K, _BOILING_TO_KNOWN):
        yield f"its {shown('boiling_point')}, is far from the {known_K:.0f} K that is known"

    limits = _FLASH_TO_OWN_BOILING if own.keys() >= {"flash_point", "boiling_point"} else _FLASH_TO_OTHERS_BOILING
    if (share := ratio("flash_point", "boiling_point")) and _is_outside(share, limits):
        yield f"its {shown('flash_point')}, does not fit its {shown('boiling_point')}"

    entropy = ratio("hvap", "boiling_point")
    if (
        entropy
        and values["boiling_point"] > _COLDEST_FOR_HVAP_CHECK_K
        and _is_outside(entropy, _HVAP_TO_BOILING_J_MOL_K)
    ):
        yield f"its {shown('hvap')}, does not fit its {shown('boiling_point')}"

    if mass and "heat_of_combustion" in own and _is_outside(own["heat_of_combustion"] / mass, _HEAT_OF_COMBUSTION_J_KG):
        yield f"its {shown('heat_of_combustion')}, does not fit its molar mass"

    stoichiometric = stoichiometric_fraction(formula) if formula else None
    if stoichiometric and "lfl" in own and _is_outside(own["lfl"] / stoichiometric, _LIMIT_TO_STOICHIOMETRIC):
        yield f"its {shown('lfl')}, does not fit {formula}, which burns best at {stoichiometric:.1%}"
