"""A petroleum fraction as one pseudo-component, from how it boils and from its density."""

import math
from collections.abc import Sequence

import attrs

from flashpoint.plugin import (
    ZERO_CELSIUS,
    DataSource,
    Datum,
    Identity,
    ModelInfo,
    Notice,
    Record,
    Table,
    hookimpl,
    parse_formula,
)
from flashpoint_plugins.sources._data import best_value, known_values
from flashpoint_plugins.sources.estimated.groups import UNIFAC_MODELS
from flashpoint_plugins.sources.kinds.cuts import grades

# Subgroup numbers, the same in all the UNIFAC models.
_CH3, _CH2, _ACH, _ACCH3, _ACCH2 = 1, 2, 9, 11, 12
_HYDROCARBON_GROUPS = {*range(1, 14), 70, 78, 79, 80}

_WATER_KG_M3 = 999.0  # at 60 °F, for the specific gravity
# Watson's factor, K = (Tb/°R)^(1/3) / SG. Dearomatised solvents have about 12, and alkylbenzenes 10.6.
_SATURATED_K, _AROMATIC_K = 12.0, 10.6
_HYDROCARBON_K = (9.5, 13.6)  # from benzene to the lightest and heaviest alkanes, with a margin
# All chosen by judgement. The first two are 95 % half-widths of ln γ at high dilution.
_UNKNOWN_AROMATICS_DOUBT = 0.4
_UNKNOWN_CHEMISTRY_DOUBT = 1.2
_MASS_UNCERTAINTY = 0.1  # relative
_LIGHTER_K = 10.0  # a named substance whose boiling range starts this far below its boiling point is not pure
_HEAVIER_K = 40.0  # a cut that boils this far above the heaviest grade of its name may be described wrongly
_BOILS_K = (250.0, 900.0)  # no liquid fraction boils outside this


class Petroleum(DataSource):
    """It serves a component with a `boiling_range` or a `distillation`; a hydrocarbon cut with a `boiling_point`; and
    an unlisted name with a `boiling_point` and a `density` alone, which is then assumed to be a hydrocarbon.

    The molar mass is M = 42.965 exp(2.097e-4 Tb − 7.78712 SG + 2.08476e-3 Tb SG) Tb^1.26007 SG^4.98308 g/mol. The
    groups are those of an alkane of that size, with a share of a benzene ring that follows Watson's factor.
    """

    info = ModelInfo(
        name="petroleum",
        summary="The size and groups of a petroleum fraction or pseudo-component, from its boiling range and density.",
        reference="Riazi and Daubert's molar mass (1987; model-supplied, and checked against pure hydrocarbons)",
        valid_range="hydrocarbons of 5 to about 50 carbon atoms",
    )
    phase = "judge"
    after = ("cuts", "families")  # Their groups tell whether a named liquid is a hydrocarbon.

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        boiling = best_value(known, "boiling_point")
        if boiling is None or boiling.origin != "given" or any(record.role for record in known):
            return None
        has_curve = best_value(known, "distilled_10") is not None
        groups = _listed_groups(known)
        is_hydrocarbon = _is_hydrocarbon(identity, known, groups)
        if identity.smiles or (identity.formula and groups) or is_hydrocarbon is False:
            return _check_range(identity, known, boiling) if has_curve else None
        if not _BOILS_K[0] < boiling.value < _BOILS_K[1]:
            return None
        is_assumed = not (is_hydrocarbon or has_curve)
        if is_assumed and not _may_be_pseudo_component(known, boiling):
            return None
        return _fraction(identity, known, boiling, has_groups=bool(groups), is_assumed=is_assumed)


def _listed_groups(known: Sequence[Record]) -> set[str]:
    """The subgroup numbers that the user, a lender or a listed cut gave. The activity model refuses a bad table."""
    tables = (table.values for record in known for table in record.tables if table.model in UNIFAC_MODELS)
    listed = (values.get("groups") for values in tables if isinstance(values, dict))
    return {str(number) for groups in listed if isinstance(groups, dict) for number in groups}


def _is_hydrocarbon(identity: Identity, known: Sequence[Record], groups: set[str]) -> bool | None:
    """Tell whether the groups, the formula or the traits show a hydrocarbon. Return None if nothing tells."""
    if groups:
        return groups <= set(map(str, _HYDROCARBON_GROUPS))
    if identity.formula:
        return parse_formula(identity.formula).keys() == {"C", "H"}
    if any({"hydrocarbon", "petroleum fraction"} & set(record.traits) for record in known):
        return True
    return False if any(record.like for record in known) else None


def _may_be_pseudo_component(known: Sequence[Record], boiling: Datum) -> bool:
    """Tell whether a liquid has a hydrocarbon's density, and nothing that would make it one known compound."""
    density = best_value(known, "density")
    if density is None or best_value(known, "carbon_atoms"):
        return False
    return _HYDROCARBON_K[0] < _watson_factor(boiling.value, density.value) < _HYDROCARBON_K[1]


def _check_range(identity: Identity, known: Sequence[Record], initial: Datum) -> Record | None:
    """Return a doubt if the range starts below a listed substance's boiling point: its flash point may be too high."""
    listed = [each.value for each in known_values(known, "boiling_point") if each != initial]
    if not listed or initial.value > min(listed) - _LIGHTER_K:
        return None
    text = (
        f"The name is taken as {identity.name}, which boils at {min(listed) - ZERO_CELSIUS:.0f} °C, but the "
        f"boiling range starts at {initial.value - ZERO_CELSIUS:.0f} °C. If it is a petroleum fraction, give it a name "
        "of your own. If not, give its flash_point."
    )
    has_own_flash_point = (flash_point := best_value(known, "flash_point")) and flash_point.origin == "given"
    return None if has_own_flash_point else Record(notes=[Notice("boils-below-its-name", text)])


def _fraction(
    identity: Identity, known: Sequence[Record], boiling: Datum, *, has_groups: bool, is_assumed: bool
) -> Record:
    middle_K = (best_value(known, "distilled_50") or best_value(known, "distilled_10") or boiling).value
    listed_density = best_value(known, "density")
    has_density = listed_density is not None and listed_density.origin != "estimated"
    density = listed_density.value if listed_density else _watson_factor(middle_K, 1.0) / _SATURATED_K
    watson = _watson_factor(middle_K, density)
    aromatic = min(max((_SATURATED_K - watson) / (_SATURATED_K - _AROMATIC_K), 0.0), 1.0)
    # The equation runs wild for a density that no hydrocarbon has.
    usable_density = density * watson / min(max(watson, _HYDROCARBON_K[0]), _HYDROCARBON_K[1])
    mass = _molar_mass(middle_K, usable_density)

    source = "as a petroleum fraction"
    values = {"density": [Datum(density, source, "estimated")]}
    if not identity.formula:
        values["molar_mass"] = [Datum(mass, source, "estimated", _MASS_UNCERTAINTY * mass)]
    if best_value(known, "distilled_10") is None:
        values |= {
            f"distilled_{percent}": [attrs.evolve(boiling, source="its boiling point")] for percent in (0, 5, 10)
        }
    doubt = _UNKNOWN_CHEMISTRY_DOUBT if is_assumed else None if has_density else _UNKNOWN_AROMATICS_DOUBT
    groups = {"groups": _groups(mass, aromatic)}
    tables = [
        Table(model, groups, source, "estimated", uncertainty=doubt, is_announced=True) for model in UNIFAC_MODELS
    ]

    name = identity.name
    if has_groups:
        notes = []
    elif is_assumed:
        text = (
            f"'{name}' has only a boiling point and a density, and is assumed to be a hydrocarbon. If it is one, say "
            'so with traits = ["hydrocarbon"]. If not, give its smiles, or like = "a similar substance".'
        )
        notes = [Notice("assumed-hydrocarbon", text)]
    else:
        told = f"about {100 * aromatic:.0f} % aromatic by its density" if has_density else "free of aromatics"
        notes = [Notice("petroleum-fraction", f"'{name}' is taken as a petroleum fraction, {told}.")]
    if has_density and not _HYDROCARBON_K[0] < watson < _HYDROCARBON_K[1]:
        text = f"No hydrocarbon that boils like '{name}' has its density, {density:.0f} kg/m3. Check both."
        notes.append(Notice("no-hydrocarbon", text))
    is_measured = any(each.origin == "measured" for each in known_values(known, "flash_point"))
    is_one_compound = best_value(known, "carbon_atoms") and best_value(known, "hvap") and not identity.is_mixture
    traits = [] if is_measured or is_one_compound else ["petroleum fraction"]
    if traits and (lighter := _lighter_grade(identity, known, boiling)):
        values["flash_point"] = [Datum(lighter.flashes[1] + ZERO_CELSIUS, f"typical of {lighter.name}", "estimated")]
        text = (
            f"'{name}' is said to boil from {boiling.value - ZERO_CELSIUS:.0f} °C, but such a product starts near "
            f"{lighter.boils:.0f} °C. Give its initial boiling point, not the mean one, or give its flash_point."
        )
        notes.append(Notice("boils-above-its-name", text))
    record = Record(values, [] if has_groups else tables, notes=[*notes], traits=traits)
    # What distils is no solid, whatever its name: "slop wax" and "polymer gasoline" are refinery streams.
    return record if identity.formula else attrs.evolve(record, role="flammable", role_source=source)


def _lighter_grade(identity: Identity, known: Sequence[Record], boiling: Datum) -> grades.Grade | None:
    """Return the listed cut of this name, if even its heaviest grade boils far below `boiling`."""
    grade = grades.by_name(identity.name) if identity.is_mixture and not best_value(known, "flash_point") else None
    if not isinstance(grade, grades.Grade):
        return None
    _, typical, highest = (each + ZERO_CELSIUS for each in grade.flashes)
    # Among similar liquids, the flash point in kelvin is nearly proportional to the boiling point.
    return grade if boiling.value > (grade.boils + ZERO_CELSIUS) * highest / typical + _HEAVIER_K else None


def _watson_factor(boiling_K: float, density_kg_m3: float) -> float:
    return math.cbrt(1.8 * boiling_K) * _WATER_KG_M3 / density_kg_m3


def _molar_mass(boiling_K: float, density_kg_m3: float) -> float:
    """Return Riazi and Daubert's molar mass, in kg/mol."""
    gravity = density_kg_m3 / _WATER_KG_M3
    exponent = 2.097e-4 * boiling_K - 7.78712 * gravity + 2.08476e-3 * boiling_K * gravity
    return 42.965e-3 * math.exp(exponent) * math.pow(boiling_K, 1.26007) * math.pow(gravity, 4.98308)


def _groups(molar_mass: float, aromatic: float) -> dict[str, int]:
    """Return the mean molecule's subgroup counts. Wholly aromatic, it is a benzene ring with two side chains."""
    carbons = max(round(1000 * molar_mass / (14.1 - 0.8 * aromatic)), 4)  # g/mol a carbon: alkanes, alkylbenzenes
    in_ring = min(round(6 * aromatic), carbons)
    substituted = min(in_ring // 3, carbons - in_ring)
    chain = carbons - in_ring - substituted
    methyls = min(chain, 2)
    counts = {
        _CH3: methyls,
        _CH2: chain - methyls,
        _ACH: in_ring - substituted,
        _ACCH2: min(substituted, methyls),
        _ACCH3: substituted - min(substituted, methyls),
    }
    return {str(number): count for number, count in counts.items() if count}


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Petroleum]
