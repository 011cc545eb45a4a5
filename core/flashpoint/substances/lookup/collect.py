"""Asks the sources who a component is, and collects what they know of it in a dossier."""

from contextlib import suppress
from functools import partial
from itertools import chain

import attrs

from flashpoint.base.errors import InputError, MissingDataError, UnknownNameError, at
from flashpoint.config.schema import ComponentConfig, with_declared
from flashpoint.registry import defaults
from flashpoint.specs.properties import PROPERTIES
from flashpoint.specs.sources import Identity, Query, Record
from flashpoint.substances.checks.consistency import Amend, vetted
from flashpoint.substances.checks.units import refusal
from flashpoint.substances.lookup.dossier import LENT, Dossier
from flashpoint.substances.lookup.sources import Provider, Sources

_MOST_LOANS = 5
_SIZE = ("molar_mass", "density", "carbon_atoms", "lfl")
_VOLATILITY = ("boiling_point", "hvap")


def gather(config: ComponentConfig, sources: Sources, loans: int = 0) -> Dossier:
    """A component that no source knows is an error only if the user gave nothing for it."""
    before = len(sources.outages)
    try:
        return _gather(config, sources, loans)
    except InputError:
        if len(sources.outages) > before:
            raise sources.outages[before] from None
        raise
    finally:
        del sources.outages[before:]


def _gather(config: ComponentConfig, sources: Sources, loans: int) -> Dossier:
    query, given = config.query, with_declared(config.given, sources.properties)
    failure, before = None, len(sources.outages)
    try:
        identity = _identify(query, sources)
    except InputError as error:
        is_bad_structure = query.smiles and not query.cas and not isinstance(error, MissingDataError)
        failure = UnknownNameError(str(error), code=error.code, suggestions=error.suggestions)
        if not (given.role or given.like or ((given.values or given.tables) and not is_bad_structure)):
            raise (error if is_bad_structure else failure) from None
        identity = Identity(query.name, query.cas, query.smiles)
    namer = sources.namers.get(attrs.evolve(identity, notes=()))
    # A source that was down when the name was sought would have had the first word.
    unheard = [(outage, True) for outage in sources.outages[before:]]
    if given.like and not identity.formula:
        identity = Identity(query.name, query.cas, is_mixture=True)
    # A source that read the user's SMILES gives it back in standard form; one that went by CAS never saw it.
    smiles = (query.smiles or identity.smiles) if query.cas else (identity.smiles or query.smiles)
    identity = attrs.evolve(identity, formula=config.formula or identity.formula, smiles=smiles)
    before = len(sources.outages)
    collect = partial(_collect, Dossier(query.name, identity, (given,), properties=sources.properties), sources, loans)
    dossier = collect(lambda record: record)
    _check_plugins(dossier)
    dossier = vetted(dossier, collect, sources.curve_models)
    unheard += [(outage, not outage.provider.fills_gaps) for outage in sources.outages[before:]]
    return attrs.evolve(
        dossier,
        lookup_failure=None if dossier.surrogate else failure,
        name_match=None if failure else _rival(query, identity, sources),
        namer=namer,
        outages=(*unheard, *(dossier.surrogate.outages if dossier.surrogate else ())),
    )


def _collect(start: Dossier, sources: Sources, loans: int, amend: Amend) -> Dossier:
    records: list[Record] = []
    providers: list[Provider | None] = []
    lender = None
    for provider, record in chain([(None, start.records[0])], sources.records(start.identity, records)):
        records.append(amend(record))
        providers.append(provider)
        if lender is None and record.like:
            so_far = attrs.evolve(start, records=tuple(records), providers=tuple(providers))
            lender = _lender(record.like, so_far, sources, loans)
            records.append(_loan(lender, record.like, so_far))
            providers.append(None)
    return attrs.evolve(start, records=tuple(records), providers=tuple(providers), surrogate=lender)


def _check_plugins(dossier: Dossier) -> None:
    for provider, record in zip(dossier.providers, dossier.records, strict=True):
        if provider and not provider.entry.is_built_in:
            for fault in dossier.misfits(record):
                raise refusal(provider.entry, dossier.identity, fault)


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
        raise MissingDataError(
            f"Reading the SMILES '{query.smiles}' takes the plugin flashpoint-structure. {hint}", code="missing-plugin"
        )
    raise MissingDataError(
        f"No data source knows '{query.name}'. Define it in a [[components]] table.", code="unknown-name"
    )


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
            raise InputError(
                f"'{like}' leads round in a circle. Name a substance or a listed cut.", code="circular-like"
            )
        # A cut fits its volatility to the flash point that it is told.
        told = {"flash_point": [given]} if (given := borrower.given("flash_point")) else {}
        try:
            surrogate = gather(ComponentConfig(Query(like), Record(told)), sources, loans + 1)
            if surrogate.lookup_failure:
                raise surrogate.lookup_failure
        except UnknownNameError as error:
            # As missing data, it would let the component be left out as unknown.
            raise InputError(str(error), code=error.code, suggestions=error.suggestions) from None
        return surrogate


def _loan(lender: Dossier, like: str, borrower: Dossier) -> Record:
    source, component = LENT + like, lender.component()
    boils_itself = borrower.given("boiling_point") is not None
    values = {
        key: [attrs.evolve(datum, source=source, origin="estimated")]
        for key in (*_SIZE, *(() if boils_itself else _VOLATILITY), *(k for k in component.data if k not in PROPERTIES))
        if (datum := component.data.get(key))
    }
    tables = [attrs.evolve(table, source=source, origin="estimated") for table in lender.tables()]
    role = None if component.role == "flammable" else component.role
    return Record(values, tables, role, source, notes=[f"'{borrower.name}' is {source}."])
