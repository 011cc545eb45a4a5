"""The check of a data source."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from flashpoint.base.errors import InputError
from flashpoint.base.units import ATMOSPHERE
from flashpoint.config.schema import ComponentConfig, Config
from flashpoint.registry.discovery import Registry
from flashpoint.registry.parameters import check_source_table, fill
from flashpoint.specs.sources import Identity, Query, Record, SourceContext
from flashpoint.substances.binding import bind_to_component
from flashpoint.substances.lookup.collect import gather
from flashpoint.substances.lookup.dossier import Dossier
from flashpoint.substances.lookup.sources import Sources
from flashpoint.testing._harness import pickled, registered, require

# How far a measurement may lie from all of those in the tables, as a ratio.
_AGREEMENT = {"flash_point": 1.1, "boiling_point": 1.05, "hvap": 1.6, "density": 1.3, "molar_volume": 1.3, "lfl": 3.0}


def check_data_source(
    model: Any,
    names: Sequence[str] = ("ethanol", "water"),
    *,
    reference: Mapping[str, Mapping[str, float]] | None = None,
    plugins: Iterable[object] = (),
) -> None:
    """Check a data source: plausible SI values, tables that their models accept, and no answer for what it cannot know.

    Parameters
    ----------
    model, plugins
        As for `check_activity_model`.
    names : sequence of str, default ("ethanol", "water")
        The substances to ask it for.
    reference : mapping, optional
        From a name to its SI values by property. They are held to 0.1 %.

    Examples
    --------
    >>> from flashpoint import Registry, testing
    >>> testing.check_data_source(Registry().get("source", "papers").model)
    """
    with registered(model, "source", plugins) as registry:
        sources = Sources(registry, Config())
        source = model(SourceContext((), sources.identify))
        identities = []
        for name in dict.fromkeys((*names, *(reference or ()))):
            dossier = gather(ComponentConfig(Query(name)), sources)
            identities.append(dossier.identity)
            record = source.record(dossier.identity, (Record(),)) or Record()
            require(record == (source.record(dossier.identity, (Record(),)) or Record()), "a record must be repeatable")
            _check_record(pickled(record), dossier, registry, model)
            for key, expected in (reference or {}).get(name, {}).items():
                found = [datum.value for datum in record.values.get(key, ())[:1]]
                is_close = bool(found) and math.isclose(found[0], expected, rel_tol=1e-3)
                require(is_close, f"the {key} of {name} is {found}, and your reference has {expected}")
        nonsense = [Identity("no such substance"), Identity("nor this one")]
        unknown = source.record(nonsense[0], (Record(),)) or Record()
        require(
            not (unknown.role or unknown.tables or any(unknown.values.values())),
            "an unknown substance must get no data",
        )
        for entry in registry.entries():
            require(not source.pair(entry.name, *nonsense), "an unknown pair must give None, never zeros")
            if (
                entry.info.pair_parameters
                and len(identities) > 1
                and (table := source.pair(entry.name, *identities[:2]))
            ):
                fill(table, entry, "pair_parameters")
                turned = source.pair(entry.name, *identities[1::-1])
                is_lopsided = any(
                    table.values.get(key.replace("12", "21"), value) != value for key, value in table.values.items()
                )
                require(
                    not (is_lopsided and turned == table), "a pair asked for the other way round needs reverse=True"
                )
        with suppress(InputError):
            require(source.identify(Query(nonsense[0].name)) is None, "an unknown name must not be identified")


def _check_record(record: Record, dossier: Dossier, registry: Registry, model: Any) -> None:
    require(not record.role or bool(record.role_source), "a role needs its evidence in role_source")
    by_source = zip(dossier.providers, dossier.records, strict=True)
    in_tables = [each for by, each in by_source if by and by.is_table and by.entry.model is not model]
    for key, data in record.values.items():
        known = [d.value for each in in_tables for d in each.values.get(key, ()) if d.origin == "measured"]
        for datum in data:
            require(bool(datum.source), f"every {key} needs a source")
            if known and key in _AGREEMENT and datum.origin != "estimated":
                is_near = min(known) / _AGREEMENT[key] < datum.value < max(known) * _AGREEMENT[key]
                require(
                    is_near, f"the {key} of {dossier.name}, {datum.value:g}, is far from {known[0]:g}: it must be SI"
                )
    component = dossier.component()
    for table in record.tables:
        check_source_table(table, registry)
        for entry in registry.matching(table.model, "vapour_pressure") if "boiling_point" in component.data else ():
            curve = entry.model(bind_to_component(entry, component, table))
            ln_p = curve.ln_p(np.array([component.value("boiling_point")]))[0]
            require(
                abs(ln_p - math.log(ATMOSPHERE)) < 0.7,
                f"the {table.model} curve of {dossier.name} misses its boiling point",
            )
