"""The UN number and the shipping name that flammability alone leads to, in the order of 49 CFR 172.101(c)(10)."""

import csv
import math
import re
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from flashpoint.plugin import USUAL_LN_P_PER_K, ZERO_CELSIUS, Blend, Component, Sample
from flashpoint.text import fold
from flashpoint_plugins.schemes._hazards import LISTED, Hazard, hazard_of, is_grade
from flashpoint_plugins.schemes._shared import (
    CARBON_DISULFIDE,
    ETHANOL,
    Notes,
    is_motor_gasoline,
    quoted,
    remembering_last,
)
from flashpoint_plugins.sources._families import families

GASOLINE, DIESEL, COMBUSTIBLE = "UN1203", "UN1202", "combustible"

_FLAMMABLE_K = ZERO_CELSIUS + 60  # the limit of class 3
_COMBUSTIBLE_K = ZERO_CELSIUS + 93  # the limit of a combustible liquid
_GAS_BOILS_C = 20.0  # the limit of class 2
# All chosen by judgement.
_TRACE_OF_MASS, _TRACE_OF_VAPOUR = 0.01, 0.1  # a flammable liquid with less of both among the others is an impurity
_PURE_PERCENT = 99.0  # from here a substance is "technically pure"
_MOSTLY_GASOLINE = 0.8  # of the flammable liquids, by mass
_MUCH_PERCENT = 10.0  # with so much resin, pigment or heavy liquid, it is more than its solvent
_MOST_ETHANOL_IN_GASOLINE = 0.11  # by mass: the 10 % by volume of UN3475, with room for rounding


class Entry(NamedTuple):
    number: str
    name: str
    groups: tuple[str, ...]
    takes_names: bool = False
    """Whether technical names follow its own."""
    read_in: str = ""


def _entry(number: str, name: str, groups: str, **others: Any) -> Entry:
    return Entry(number, name, tuple(groups.split()), **others)


_GENERIC, _FAMILIES, _USES = (
    {key: _entry(**table) for key, table in LISTED[kind].items()} for kind in ("generic", "families", "uses")
)


def _read_named() -> dict[str, Entry]:
    """Return the entries for one substance, by its CAS number or the name of its typical grade."""
    with Path(__file__).with_name("un_named.csv").open(encoding="utf-8") as stream:
        rows = [(row.pop("substances"), row) for row in csv.DictReader(stream)]
    return {key: _entry(**row) for substances, row in rows for key in substances.split(";")}


_NAMED = _read_named()


class _Kind(NamedTuple):
    """What the entries ask of one ingredient."""

    named: Entry | None
    hazard: Hazard | None
    families: frozenset[str]
    flash_point_K: float
    """inf if it does not burn."""
    technical_name: str


@remembering_last
def _kinds(ingredients: tuple[Component, ...]) -> list[_Kind]:
    return list(map(_kind, ingredients))


def _kind(component: Component) -> _Kind:
    # One CAS number covers many grades of a cut, which therefore goes by what it was taken as.
    named = _NAMED.get(component.cas or "") or _NAMED.get(component.resolved_name or "")
    if "isomers" in component.traits:  # An entry in the plural, such as "Butanols", covers them all.
        plurals = (each for each in _NAMED.values() if each.name.endswith("s"))
        named = next((each for each in plurals if fold(component.name).startswith(fold(each.name[:-1]))), None)
    if named and named.number == GASOLINE and not is_motor_gasoline(component):
        named = None
    flash_point_K = math.inf
    if component.role == "flammable":
        flash_point_K = component.value("flash_point") if "flash_point" in component.data else _FLAMMABLE_K
    name = component.name if is_grade(component, "vague") else component.resolved_name
    name = named.name.split(", ")[0] if named and not named.name.startswith("Fuel") else name
    hazard = hazard_of(component, is_plain_class_3=bool(named))
    return _Kind(named, hazard, _families_of(component), flash_point_K, name or component.name)


def _families_of(component: Component) -> frozenset[str]:
    atoms = component.atoms
    if not atoms:
        found = {kind for kind in ("petroleum", "terpene", "hydrocarbon") if is_grade(component, kind)}
        return frozenset(found | {"hydrocarbon"} if found else ())
    if atoms.keys() == {"C", "H"}:
        return frozenset({"hydrocarbon", "terpene"} if component.formula == "C10H16" else {"hydrocarbon"})
    groups = families(component.smiles).keys() & _FAMILIES.keys()
    # A glycol ether is of two families, and so of neither.
    return frozenset(groups if len(groups) == 1 and atoms.keys() == {"C", "H", "O"} else ())


class Liquid(NamedTuple):
    """What a liquid's ingredients say of its entry."""

    named: Entry | None = None
    """That of its one flammable liquid."""
    is_pure: bool = False
    family: Entry | None = None
    technical_names: str = ""
    withheld: str = ""
    """Why flammability alone gives it no entry, as a clause."""
    other_hazards: str = ""
    """The same for toxic or corrosive ingredients in any amount."""
    has_solids: bool = False
    is_carbon_disulfide: bool = False


def liquid_of(sample: Sample) -> Liquid:
    subject = sample.blend or sample.substance
    return _liquid_of(subject) if subject else Liquid()


@remembering_last
def _liquid_of(subject: Blend | Component) -> Liquid:
    blend = subject if isinstance(subject, Blend) else Blend((subject,), None, 1, None, (subject,), (100.0,))
    may_hold_more, blend = blend.is_contradicted, blend.middle or blend
    ingredients = blend.ingredients or blend.components
    percents = blend.mass_percent or (100 / len(ingredients),) * len(ingredients)
    hazards, withheld, fuels, solids = [], [], [], 0.0
    for component, kind, percent in zip(ingredients, _kinds(ingredients), percents, strict=True):
        if component.name in blend.assumed or component.role == "unknown":
            may_hold_more |= component.role == "unknown" or kind.flash_point_K <= _FLAMMABLE_K
            if component.role == "unknown" and "undisclosed" not in component.traits:
                withheld.append(f"'{component.name}' is not known")
            continue
        if kind.hazard:
            text = f"'{component.name}' {kind.hazard.text}"
            hazards += [text] * (kind.hazard.from_percent <= 1 or percent >= kind.hazard.from_percent)
            withheld += [text] * (percent >= kind.hazard.from_percent)
        if kind.flash_point_K < math.inf:
            fuels.append((percent, kind, component))
        elif component.role == "non-volatile" and not (component.formula and component.is_organic):
            solids += percent * ("salt" not in component.traits)
    liquid = Liquid(withheld="; ".join(withheld), other_hazards="; ".join(hazards), has_solids=solids > 0)
    lowest_K = min((kind.flash_point_K for _, kind, _ in fuels), default=math.inf)
    if lowest_K > _COMBUSTIBLE_K:
        return liquid
    # Where none is of class 3 by itself, the lightest stand for them.
    light = [each for each in fuels if each[1].flash_point_K <= max(_FLAMMABLE_K, lowest_K + 1e-6)]
    bulk = [kind for percent, kind, _ in fuels if percent >= _MUCH_PERCENT]
    return _by_fuels(liquid, light, bulk, is_plain=not may_hold_more and solids < _MUCH_PERCENT)


def _by_fuels(
    liquid: Liquid, fuels: list[tuple[float, _Kind, Component]], bulk: list[_Kind], *, is_plain: bool
) -> Liquid:
    """Return the liquid with the entries that its flammable ingredients suggest, each given with its per cent.

    A family must also fit the `bulk`: whatever burns and makes up much of the liquid, however high it flashes.
    """
    vapours = [percent * math.exp(USUAL_LN_P_PER_K * (_FLAMMABLE_K - kind.flash_point_K)) for percent, kind, _ in fuels]
    mass, vapour = sum(percent for percent, _, _ in fuels), sum(vapours)
    main = [
        fuel
        for share, fuel in sorted(zip(vapours, fuels, strict=True), key=lambda each: -each[0])
        if fuel[0] >= _TRACE_OF_MASS * mass or share >= _TRACE_OF_VAPOUR * vapour
    ]
    names = ", ".join(list(dict.fromkeys(kind.technical_name for _, kind, _ in main))[:2])
    if not (is_plain and main):
        return liquid._replace(technical_names=names)
    (_, first, component), entries = main[0], {kind.named for _, kind, _ in main}
    named = first.named if len(entries) == 1 else None
    if gasoline := [each for each in main if each[1].named and each[1].named.number == GASOLINE]:
        share = sum(percent for percent, _, _ in gasoline) / mass
        ethanol = sum(percent for percent, _, each in main if each.cas == ETHANOL) / mass
        if share + ethanol >= _MOSTLY_GASOLINE:
            is_blend = ethanol > _MOST_ETHANOL_IN_GASOLINE
            named = _GENERIC["ethanol-and-gasoline"] if is_blend else gasoline[0][1].named
    withheld = liquid.withheld
    if len(main) == 1 and not (named or withheld) and component.atoms.keys() - {"C", "H", "O", "Si"}:
        withheld = f"{quoted([component.name])} may have an entry of its own, or another hazard"
    shared = frozenset.intersection(*(kind.families for _, kind, _ in main), *(kind.families for kind in bulk))
    family = next((entry for name, entry in _FAMILIES.items() if name in shared), None)
    return liquid._replace(
        named=named,
        is_pure=mass >= _PURE_PERCENT,
        family=family,
        technical_names=names,
        withheld=withheld,
        is_carbon_disulfide=component.cas == CARBON_DISULFIDE and main[0][0] >= _PURE_PERCENT,
    )


@lru_cache(maxsize=256)
def _entry_of_use(use: str) -> Entry | None:
    return next((entry for pattern, entry in _USES.items() if re.fullmatch(pattern, fold(use))), None)


def entry_for(sample: Sample, label: str) -> tuple[str | None, str | None, Notes, Notes]:
    """Return the number and the shipping name for this packing group, with the remarks and the further notes."""
    liquid, use, boiling = liquid_of(sample), sample.facts.get("use"), sample.boiling_point_C
    named = liquid.named
    if liquid.withheld:
        return None, None, (f"No UN number is given, as flammability alone does not settle it: {liquid.withheld}.",), ()
    if boiling is not None and boiling <= _GAS_BOILS_C and not (named and liquid.is_pure):
        return None, None, ("No UN number is given: it boils by 20 °C, and may be a gas or an aerosol.",), ()
    of_use = _entry_of_use(use) if use else None
    remarks: Notes = ()
    notes: Notes = ()
    options: list[Entry | None]
    if label == COMBUSTIBLE:
        is_diesel = named and named.number == DIESEL and liquid.is_pure
        options = [_GENERIC["combustible-diesel" if is_diesel else COMBUSTIBLE]]
    else:
        options = [named if liquid.is_pure else None, of_use, named, liquid.family, _GENERIC["flammable"]]
        if use and not of_use:
            remarks = (f"No entry is known for the use '{use}'.",)
        elif not use and (liquid.has_solids or not named):
            notes = ("A paint, an ink, an adhesive or a perfume has an entry of its own: give the fact 'use'.",)
    entry = next(each for each in options if each and label in each.groups)
    name = entry.name
    if entry.takes_names and liquid.technical_names:
        name = f"{name} ({liquid.technical_names})"
    elif entry is named and not liquid.is_pure and not name.endswith("mixture"):
        word = "mixture" if sample.blend and sample.blend.liquid_phases > 1 else "solution"
        name = f"{name.removesuffix(', stabilized')} {word}{', stabilized' * name.endswith(', stabilized')}"
    return entry.number, name, remarks, notes
