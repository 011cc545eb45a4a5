"""Asks the sources who a component is, and collects what they know of it in a dossier."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain

import attrs

from flashpoint.base.errors import InputError, MissingDataError, UnknownNameError, at
from flashpoint.base.notices import Notice
from flashpoint.config.schema import ComponentConfig, bound_notice
from flashpoint.config.values import with_declared
from flashpoint.registry import defaults
from flashpoint.specs.properties import PROPERTIES
from flashpoint.specs.sources import Identity, Query, Record
from flashpoint.specs.traits import FAMILY, UNDISCLOSED
from flashpoint.substances.checks.consistency import Amend, set_aside_misfits
from flashpoint.substances.checks.units import wrong_value_error
from flashpoint.substances.lookup.dossier import Dossier
from flashpoint.substances.lookup.name_beside_number import (
    Reading,
    identify_by_name_instead,
    read_name_beside_number,
    without_doubts,
)
from flashpoint.substances.lookup.sources import Provider, Sources
from flashpoint.text import Temperature
from flashpoint.text.cas import cas_behind_date

_MOST_LOANS = 5  # a longer chain of `like` is taken for a circle
_LENT_SIZE = ("molar_mass", "density", "carbon_atoms", "lfl", "ufl")
_LENT_VOLATILITY = ("boiling_point", "hvap")


def gather(config: ComponentConfig, sources: Sources, loans: int = 0) -> Dossier:
    """Return a component's dossier. One that no source knows is an error only if the user gave nothing for it."""
    before = len(sources.outages)
    try:
        return _gather_within_bound(config, sources, loans)
    except InputError:
        # A source that was down is the likelier cause.
        if len(sources.outages) > before:
            raise sources.outages[before] from None
        raise
    finally:
        del sources.outages[before:]


def _gather_within_bound(config: ComponentConfig, sources: Sources, loans: int) -> Dossier:
    """Take a bound on the flash point as the value, unless a listed value says more.

    "< 21 °C" adds nothing for acetone, and "> 60 °C" never raises a listed value.
    """
    bound = config.given.flash_point_bound
    try:
        dossier = _gather(config, sources, loans)
    except UnknownNameError:
        if bound is None or bound.kelvin == math.inf:
            raise
    else:
        bound = next((record.flash_point_bound for record in dossier.records if record.flash_point_bound), None)
        if bound is None or bound.kelvin == math.inf:
            return dossier
        listed = dossier.values("flash_point")[:1]
        is_settled = any(each.value <= bound.kelvin or bound.bound == ">" for each in listed)
        if is_settled or dossier.given("flash_point") or (bound.bound == ">" and dossier.role()[0] != "flammable"):
            return dossier
    as_value = config.with_flash_point(Temperature(bound.kelvin), "given as a bound", bound_notice(config.name, bound))
    return _gather(as_value, sources, loans)


def _gather(config: ComponentConfig, sources: Sources, loans: int) -> Dossier:
    query = config.query
    given = with_declared(config.given, sources.properties)

    before = len(sources.outages)
    identity, failure = _identify_or_take_as_given(query, given, sources)
    namer = sources.namers.get(attrs.evolve(identity, notes=()))
    # A source that was down when the name was sought would have had the first word.
    outages = [(outage, True) for outage in sources.outages[before:]]
    reading = Reading(identity) if failure else read_name_beside_number(query, identity, sources)
    identity = reading.identity
    if given.like and not identity.formula:
        identity = Identity(query.name, query.cas, is_mixture=True)
    # A source that read the user's SMILES gives it back in standard form; one that went by CAS never saw it.
    smiles = (query.smiles or identity.smiles) if query.cas else (identity.smiles or query.smiles)
    identity = attrs.evolve(identity, formula=config.formula or identity.formula, smiles=smiles)

    before = len(sources.outages)
    # What the user says of it settles a doubt about its name.
    if given.role or given.like or "flash_point" in given.values:
        identity = without_doubts(identity)
    start = Dossier(name=query.name, identity=identity, records=(given,), properties=sources.properties)
    collect = partial(_collect_records, start, sources=sources, loans=loans)
    dossier = collect(lambda record: record)
    for provider, record in zip(dossier.providers, dossier.records, strict=True):
        if provider and provider.must_be_plausible and (fault := next(dossier.misfits(record), None)):
            raise wrong_value_error(provider.entry, identity, fault)
    dossier = set_aside_misfits(dossier, collect, sources.curve_models)
    outages += [(outage, not outage.provider.fills_gaps) for outage in sources.outages[before:]]
    if dossier.surrogate:
        outages += dossier.surrogate.outages
    return attrs.evolve(
        dossier,
        lookup_failure=None if dossier.surrogate else failure,
        name_match=_gather_rival(query.name, sources) if reading.means_another else None,
        named_beside=tuple(_gather_known(reading.others, sources)),
        namer=namer,
        outages=tuple(outages),
    )


def _gather_rival(name: str, sources: Sources) -> Dossier | None:
    """Return the dossier of the name alone, or None if it only describes, as "additive" and "solvent" do."""
    rival = gather(ComponentConfig(Query(name)), sources)
    return None if any({UNDISCLOSED, FAMILY} & set(record.traits) for record in rival.records) else rival


def _identify_or_take_as_given(
    query: Query, given: Record, sources: Sources
) -> tuple[Identity, UnknownNameError | None]:
    """Return the identity, and why the lookup failed if the user's own values must do instead."""
    try:
        return _identify(query, sources), None
    except InputError as error:
        failure = UnknownNameError(str(error), code=error.code, suggestions=error.suggestions)
        if not (given.role or given.like):
            is_bad_structure = query.smiles and not query.cas and not isinstance(error, MissingDataError)
            if is_bad_structure:
                raise
            if not (given.values or given.tables):
                raise failure from None
        return Identity(query.name, query.cas, query.smiles), failure


def _collect_records(start: Dossier, amend: Amend, *, sources: Sources, loans: int) -> Dossier:
    """Ask each source in turn. A loan follows the first record that names a surrogate."""
    records: list[Record] = []
    providers: list[Provider | None] = []
    surrogate = loan = None
    for provider, record in chain([(None, start.records[0])], sources.records(start.identity, records)):
        records.append(amend(record))
        providers.append(provider)
        if surrogate is None and record.like:
            so_far = attrs.evolve(start, records=tuple(records), providers=tuple(providers))
            surrogate = _gather_surrogate(record.like, borrower=so_far, sources=sources, loans=loans)
            loan = _borrow_record(surrogate, like=record.like, borrower=so_far)
            records.append(loan)
            providers.append(None)
    return attrs.evolve(start, records=tuple(records), providers=tuple(providers), surrogate=surrogate, loan=loan)


def _identify(query: Query, sources: Sources) -> Identity:
    try:
        _refuse_date(query.cas or query.name)
        identity = sources.identify(query)
    except InputError as error:
        if named := identify_by_name_instead(query, error, sources):
            return named
        raise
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


def _refuse_date(text: str) -> None:
    if (cas := cas_behind_date(text)) is not None:
        raise UnknownNameError(
            f"A spreadsheet has made a date of {cas or 'what may have been a CAS number'}. Format the cell as text, "
            "and type the number again.",
            code="cell-became-date",
            suggestions=filter(None, [cas]),
        )


def _gather_known(names: Iterable[str], sources: Sources) -> Iterator[Dossier]:
    for name in names:
        with suppress(InputError):
            yield gather(ComponentConfig(Query(name)), sources)


def _gather_surrogate(like: str, *, borrower: Dossier, sources: Sources, loans: int) -> Dossier:
    with at(f"component '{borrower.name}': like"):
        if loans >= _MOST_LOANS:
            raise InputError(
                f"'{like}' leads round in a circle. Name a substance or a listed cut.", code="circular-like"
            )
        # A cut fits its volatility to the flash point that it is told.
        values = {"flash_point": [given]} if (given := borrower.given("flash_point")) else {}
        try:
            surrogate = gather(ComponentConfig(Query(like), Record(values)), sources, loans + 1)
            if surrogate.lookup_failure:
                raise surrogate.lookup_failure
        except UnknownNameError as error:
            # As missing data, it would let the component be left out as unknown.
            raise InputError(str(error), code=error.code, suggestions=error.suggestions) from None
        return surrogate


def _borrow_record(surrogate: Dossier, *, like: str, borrower: Dossier) -> Record:
    source = f"modelled like {like}"
    component = surrogate.component()
    keys = [*_LENT_SIZE]
    if borrower.given("boiling_point") is None:
        keys += _LENT_VOLATILITY
    keys += [key for key in component.data if key not in PROPERTIES]  # those that plugins declare
    return Record(
        values={
            key: [attrs.evolve(component.data[key], source=source, origin="estimated")]
            for key in keys
            if key in component.data
        },
        tables=[
            attrs.evolve(table, source=source, origin="estimated", is_announced=True) for table in surrogate.tables()
        ],
        role=None if component.role == "flammable" else component.role,
        role_source=source,
        notes=[Notice("modelled-like", f"'{borrower.name}' is {source}.")],
    )
