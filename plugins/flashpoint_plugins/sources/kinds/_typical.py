"""One typical compound, standing in for a mixture or a family."""

from collections.abc import Mapping
from typing import Any

import attrs

from flashpoint.plugin import Datum, Record, Table, molar_mass_of
from flashpoint_plugins.sources import _molecule
from flashpoint_plugins.sources.estimated.estimates import curve_through
from flashpoint_plugins.sources.estimated.groups import group_tables


def modelled_like(lender: Mapping[str, Any], boiling_K: float) -> Record:
    """Return the size, groups and volatility of a `lender`, which has a name, a smiles and a density in g/cm³."""
    source, smiles = f"modelled like {lender['name']}", lender["smiles"]
    mass = molar_mass_of(_molecule.formula(smiles))
    assert mass
    numbers = {"molar_mass": mass, "density": 1000 * lender["density"], "boiling_point": boiling_K}
    curve = Table("antoine", curve_through(boiling_K), source, "estimated")
    # The caller's notice names the compound. It does not say that some of that compound's groups are stand-ins.
    tables = [
        attrs.evolve(table, is_announced=table.uncertainty is None) for table in (curve, *group_tables(smiles, source))
    ]
    return Record({key: [Datum(value, source, "estimated")] for key, value in numbers.items()}, tables)
