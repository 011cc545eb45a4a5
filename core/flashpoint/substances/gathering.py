"""Asks the sources who a component is, and collects what they know of it in a dossier."""

from contextlib import suppress

import attrs

from flashpoint.base.errors import InputError, MissingDataError, UnknownNameError
from flashpoint.config.schema import ComponentConfig, at
from flashpoint.registry import defaults
from flashpoint.specs.sources import Identity, Query, Record
from flashpoint.substances.dossier import LENT, Dossier
from flashpoint.substances.lookup import Sources

_MOST_LOANS = 5
_SIZE = ("molar_mass", "density", "carbon_atoms", "lfl")
_VOLATILITY = ("boiling_point", "hvap")


def gather(config: ComponentConfig, sources: Sources, loans: int = 0) -> Dossier:
    """A component that no source knows is an error only if the user gave nothing for it."""
    query, given = config.query, config.given
    failure = None
    try:
        identity = _identify(query, sources)
    except InputError as error:
        is_bad_structure = query.smiles and not query.cas and not isinstance(error, MissingDataError)
        if not (given.role or given.like or ((given.values or given.tables) and not is_bad_structure)):
            raise (error if is_bad_structure else UnknownNameError(str(error))) from None
        identity, failure = Identity(query.name, query.cas, query.smiles), str(error)
    if given.like and not identity.formula:
        identity = Identity(query.name, query.cas, is_mixture=True)
    # A source that read the user's SMILES gives it back in standard form; one that went by CAS never saw it.
    smiles = (query.smiles or identity.smiles) if query.cas else (identity.smiles or query.smiles)
    identity = attrs.evolve(identity, formula=config.formula or identity.formula, smiles=smiles)
    records, lender = [given], None
    for ask in (None, *sources.recorders(identity)):
        if ask and (record := ask(tuple(records))):
            records.append(record)
        if lender is None and (like := records[-1].like):
            so_far = Dossier(query.name, identity, tuple(records))
            lender = _lender(like, so_far, sources, loans)
            records.append(_loan(lender, like, so_far))
    rival = None if failure else _rival(query, identity, sources)
    return Dossier(query.name, identity, tuple(records), None if lender else failure, lender, rival)


def _identify(query: Query, sources: Sources) -> Identity:
    try:
        identity = sources.identify(query)
    except UnknownNameError:
        # A valid number that no table lists, beside a name that one may.
        if not (named := _by_name_alone(query, sources)):
            raise
        told = f"CAS {query.cas} is not listed, so '{query.name}' is taken by its name, as {named.name}."
        return attrs.evolve(named, notes=(*named.notes, told)) if named.cas not in (None, query.cas) else named
    if identity:
        return identity
    if query.smiles:
        hint = defaults.install_hint(defaults.SMILES_CORRELATION)
        raise MissingDataError(f"Reading the SMILES '{query.smiles}' takes the plugin flashpoint-structure. {hint}")
    raise MissingDataError(f"No data source knows '{query.name}'. Define it in a [[components]] table.")


def _by_name_alone(query: Query, sources: Sources) -> Identity | None:
    with suppress(InputError):
        if query.cas and query.name != query.cas:
            return sources.identify(Query(query.name))
    return None


def _rival(query: Query, identity: Identity, sources: Sources) -> Dossier | None:
    """The substance that the name means, if the CAS number means another."""
    named = _by_name_alone(query, sources)
    if named is None or named.is_same(identity) or named.cas == query.cas:
        return None
    return gather(ComponentConfig(Query(query.name)), sources)


def _lender(like: str, borrower: Dossier, sources: Sources, loans: int) -> Dossier:
    with at(f"component '{borrower.name}': like"):
        if loans >= _MOST_LOANS:
            raise InputError(f"'{like}' leads round in a circle. Name a substance or a listed cut.")
        # A cut fits its volatility to the flash point that it is told.
        told = {"flash_point": [given]} if (given := borrower.given("flash_point")) else {}
        try:
            return gather(ComponentConfig(Query(like), Record(told)), sources, loans + 1).required()
        except UnknownNameError as error:
            raise InputError(str(error)) from None


def _loan(lender: Dossier, like: str, borrower: Dossier) -> Record:
    source, component = LENT + like, lender.component()
    boils_itself = borrower.given("boiling_point") is not None
    values = {
        key: [attrs.evolve(datum, source=source, origin="estimated")]
        for key in (_SIZE if boils_itself else (*_SIZE, *_VOLATILITY))
        if (datum := component.data.get(key))
    }
    tables = [attrs.evolve(table, source=source, origin="estimated") for table in lender.tables()]
    role = None if component.role == "flammable" else component.role
    return Record(values, tables, role, source, notes=[f"'{borrower.name}' is {source}."])
