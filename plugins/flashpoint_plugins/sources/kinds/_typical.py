"""One typical compound, standing in for a mixture or a family."""

import attrs

from flashpoint.plugin import Datum, Record, Table, molar_mass_of
from flashpoint_plugins.sources import _molecule
from flashpoint_plugins.sources.estimated.estimates import curve_through
from flashpoint_plugins.sources.estimated.groups import group_tables


def modelled_like(name: str, *, smiles: str, density: float, boiling_point: float) -> Record:
    """The size, the groups and the volatility that the compound lends. In kg/m³ and kelvin."""
    source = f"modelled like {name}"
    mass = molar_mass_of(_molecule.formula(smiles))
    assert mass
    numbers = {"molar_mass": mass, "density": density, "boiling_point": boiling_point}
    curve = Table("antoine", curve_through(boiling_point), source, "estimated")
    # The caller's notice names the compound. It does not say that some of that compound's groups are stand-ins.
    tables = [
        attrs.evolve(table, is_announced=table.uncertainty is None) for table in (curve, *group_tables(smiles, source))
    ]
    return Record({key: [Datum(value, source, "estimated")] for key, value in numbers.items()}, tables)
