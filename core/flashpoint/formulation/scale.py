"""Decides the scale and the basis of a list of amounts: bare parts, per cent, or one size."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from flashpoint.base.errors import InputError, MissingBasisError
from flashpoint.base.notices import Notice
from flashpoint.base.units import Basis
from flashpoint.formulation.recipe import recipe_of
from flashpoint.formulation.rows import Row, rows_of
from flashpoint.specs.component import Component
from flashpoint.text import PERCENT, REST, Amount, Unit

ComponentOf = Callable[[Row], Component | None]
"""Looks up a row's substance. It gives None for a premix, and is called only if an amount must be converted."""

# Stand-ins for a missing density, where a rough volume will do: a usual resin and a usual solvent.
SOLID_DENSITY_KG_M3 = 1100.0
LIQUID_DENSITY_KG_M3 = 850.0
_WATER_KG_L = 1.0  # taken for the part of a solution that is not listed
_MINERAL_KG_L = 2.0  # about what a dissolved salt, acid or alkali takes up; model-supplied and unchecked
_MOST_LITRES = 1.1  # of solutes in a litre, as volumes do not quite add up; chosen by judgement
_ROUNDING_PERCENT = 0.01

_MIXED_UNITS = "the amounts are in different units, or some have none. Give each a unit of one kind."
_PER_LITRE = Notice("per-litre", "An amount in a litre is converted to mass as if the volumes added up.")
_CONVERTED = Notice("converted-to-mass", "The amounts are in several kinds of unit, and are converted to mass.")


class Scaled(NamedTuple):
    amounts: list[Amount]
    basis: Basis
    notices: tuple[Notice, ...]


def put_on_one_scale(rows: Sequence[Row], basis: Basis | None, component_of: ComponentOf) -> Scaled:
    """Return the rows' amounts all as bare parts, all in per cent or all in one size, with their basis.

    `basis` is the one that was stated beside the rows, if any. Their units must agree with it.
    """
    amounts, notices = [row.amount.converted() for row in rows], list[Notice]()
    units = [each.unit for each in amounts if each.high and not each.is_rest]
    if not 0 < sum(each.high for each in amounts) < math.inf:
        raise InputError("the amounts sum to zero, or are too large. Give an ordinary amount.", code="bad-total")
    if any(unit and unit.is_per_litre for unit in units):
        basis = None if all(unit and unit.is_per_litre for unit in units) else basis
        amounts, notices = _from_per_litre(rows, amounts, component_of), [_PER_LITRE]
    elif len({unit and unit.basis for unit in units}) > 1 and all(unit and unit.is_size for unit in units):
        amounts = [_by_mass(row, amount, component_of) for row, amount in zip(rows, amounts, strict=True)]
        basis, notices = None, [_CONVERTED]
    has_sizes = any(unit and unit.is_size for unit in units)
    if has_sizes and None in units:
        raise InputError(_MIXED_UNITS, code="mixed-units")
    basis = _decide_basis(amounts, basis)
    if has_sizes:
        amounts = _as_sizes(amounts, Unit(basis, 1.0, False))
    elif any(each.high and (each.unit or each.low != each.high) for each in amounts):
        amounts = _as_percent(amounts, notices)
    else:
        amounts = [Amount(each.low, each.high) for each in amounts]
    return Scaled(amounts, basis, tuple(notices))


def read_amounts(written: Mapping[str, object], basis: Basis | None, *, has_named_rest: bool) -> list[Amount]:
    """Put a config's amounts on one scale, to show them. No name is looked up, and their total may be any."""
    amounts = put_on_one_scale(rows_of(written, "mixture.amounts"), basis, lambda row: None).amounts
    return beside_named_rest(amounts) if has_named_rest else amounts


def beside_named_rest(amounts: list[Amount]) -> list[Amount]:
    """Where the user says what the rest is, bare numbers are per cent, unless they are a whole already."""
    are_percent = not any(each.unit for each in amounts) and recipe_of(amounts).in_percent().scale == "percent"
    return [each._replace(unit=PERCENT) for each in amounts] if are_percent else amounts


def implied_bases(amounts: Sequence[Amount]) -> list[Basis]:
    """List the bases that the amounts' units name."""
    units = (each.unit for each in amounts if each.unit and each.high)
    return sorted({"mass" if unit.is_per_litre else unit.basis for unit in units if unit.basis})


def _decide_basis(amounts: Sequence[Amount], stated: Basis | None) -> Basis:
    implied = implied_bases(amounts)
    if len(implied) > 1:
        raise InputError(f"the units are by {' and by '.join(implied)}. Use one kind.", code="mixed-units")
    if stated and implied and stated != implied[0]:
        raise InputError(
            f"the units are by {implied[0]}, and the basis is {stated}. Make them agree.", code="conflicting-basis"
        )
    if basis := stated or next(iter(implied), None):
        return basis
    raise MissingBasisError(
        "the basis is missing. Give mole, mass or volume (--basis): 40 % ethanol is a different liquid by each."
    )


def _times(amount: Amount, factor: float, unit: Unit) -> Amount:
    return Amount(amount.low * factor, amount.high * factor, unit)


def _as_percent(amounts: Sequence[Amount], notices: list[Notice]) -> list[Amount]:
    """Bare numbers are per cent beside a range, a share or the rest. But a cell that shows 40 % holds 0.4."""
    bare = [each for each in amounts if each.unit is None and each.high and each[:2] != (0, 1)]
    has_rest = any(each.is_rest for each in amounts)
    in_percent, of_bare = sum(each.low for each in amounts if each.unit), sum(each.low for each in bare)
    is_exact = all(each.low == each.high for each in amounts)
    are_small = all(each.high <= 1 for each in amounts if each.unit is None)
    may_be_fractions = bare and are_small and in_percent + 100 * of_bare < 100.5
    factor = 1.0
    if may_be_fractions and is_exact and abs(in_percent + 100 * of_bare - 100) < _ROUNDING_PERCENT:
        factor = 100.0
        notices.append(
            Notice("may-be-fractions", "The bare numbers make 100 % as fractions, and are taken so.", "info")
        )
    elif may_be_fractions and (has_rest or is_exact) and abs(in_percent + of_bare - 100) >= _ROUNDING_PERCENT:
        most = max(each.high for each in bare)
        text = (
            f'{most:g} is taken as per cent. Write "{most:g} %" to confirm that, or "{100 * most:g} %" for a fraction.'
        )
        notices.append(Notice("may-be-fractions", text, "warning" if has_rest else "doubt"))
    return [each if each.is_rest else _times(each, 1.0 if each.unit else factor, PERCENT) for each in amounts]


def _as_sizes(amounts: Sequence[Amount], unit: Unit) -> list[Amount]:
    """A share beside sizes, such as 500 ppm, is a share of the whole."""
    present = [each for each in amounts if each.high]
    sizes = [each for each in present if each.unit and each.unit.is_size]
    shares = sum(each.high for each in present if each not in sizes)
    if shares >= 100 or len({each.unit and each.unit.per for each in sizes}) > 1:
        raise InputError(_MIXED_UNITS, code="mixed-units")
    one_percent = sum(each.high for each in sizes) / (100 - shares)
    return [_times(each, 1.0 if each in sizes else one_percent, unit) for each in amounts]


def _kilograms_in(basis: Basis | None, row: Row, component_of: ComponentOf) -> float:
    """Return the mass of a kilogram, a litre or a mole of the row's substance."""
    if basis == "mass":
        return 1.0
    component, key = component_of(row), "density" if basis == "volume" else "molar_mass"
    if component is None or key not in component.data:
        raise InputError(
            f"'{row.name}' is given by {basis}, and its {key.replace('_', ' ')} is not known. Give it by mass.",
            code="mixed-units",
        )
    return component.value(key) / (1000 if basis == "volume" else 1)


def _by_mass(row: Row, amount: Amount, component_of: ComponentOf) -> Amount:
    if not (amount.high and amount.unit):
        return amount
    return _times(amount, _kilograms_in(amount.unit.basis, row, component_of), amount.unit._replace(basis="mass"))


def _rough_density_kg_L(component: Component | None) -> float:
    if component and "density" in component.data:
        return component.value("density") / 1000
    return (SOLID_DENSITY_KG_M3 if component and component.is_left_out else LIQUID_DENSITY_KG_M3) / 1000


def _density_in_solution_kg_L(solute: Component | None) -> float:
    is_mineral = (
        solute and solute.role != "flammable" and "carbon_atoms" in solute.data and "water" not in solute.traits
    )
    return _MINERAL_KG_L if solute and is_mineral and not solute.value("carbon_atoms") else _rough_density_kg_L(solute)


def _from_per_litre(rows: Sequence[Row], amounts: Sequence[Amount], component_of: ComponentOf) -> list[Amount]:
    """Convert to per cent by mass. The volume that these solutes leave is filled by the main other ingredient."""
    in_litre: dict[int, Amount] = {}
    for i, each in enumerate(amounts):
        if each.unit and each.unit.is_per_litre and each.high:
            kilograms = _kilograms_in("mole", rows[i], component_of) if each.unit.basis == "mole" else 0.01
            in_litre[i] = _times(each, kilograms, each.unit)
    others = [i for i, each in enumerate(amounts) if i not in in_litre and each.high]
    main = max(others, key=lambda i: amounts[i].high, default=None)
    is_listed = main is not None and (amounts[main].high >= 50 or (amounts[main].unit or PERCENT).is_size)
    filler = _rough_density_kg_L(component_of(rows[main])) if main is not None and is_listed else _WATER_KG_L
    densities = [_density_in_solution_kg_L(component_of(rows[i])) for i in in_litre]

    def litre_kg(masses: list[float]) -> float:
        volume = sum(mass / density for mass, density in zip(masses, densities, strict=True))
        return sum(masses) + filler * max(1 - volume, 0.0)

    if sum(each.low / density for each, density in zip(in_litre.values(), densities, strict=True)) > _MOST_LITRES:
        raise InputError("a litre cannot hold so much. Check the amount and its unit.", code="bad-total")
    at_low, at_high = (litre_kg([each[end] for each in in_litre.values()]) for end in (0, 1))  # type: ignore[misc]
    by_mass = Unit("mass", 1.0, True)
    converted = {i: Amount(100 * each.low / at_low, 100 * each.high / at_high, by_mass) for i, each in in_litre.items()}
    return [converted.get(i, each) for i, each in enumerate(amounts)]


def added_up(amounts: Sequence[Amount], targets: Sequence[int]) -> Sequence[Amount]:
    """Sum amounts on one scale by their target positions. Per cents add up to at most 100."""
    if max(targets) + 1 == len(amounts):
        return amounts
    sums: dict[int, Amount] = {}
    for amount, target in zip(amounts, targets, strict=True):
        earlier = sums.get(target, Amount(0.0, 0.0))
        most = 100.0 if amount.unit == PERCENT else math.inf
        low, high = min(earlier.low + amount.low, most), min(earlier.high + amount.high, most)
        sums[target] = REST if earlier.is_rest or amount.is_rest else Amount(low, high, amount.unit)
    return list(sums.values())
