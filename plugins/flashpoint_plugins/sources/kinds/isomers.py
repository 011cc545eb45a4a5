"""A name that says it is a mixture of isomers, where one of them flashes far lower than the usual one."""

import re
from collections.abc import Sequence
from contextlib import suppress
from statistics import median

from flashpoint.plugin import DataSource, Datum, Identity, InputError, ModelInfo, Notice, Query, Record, hookimpl
from flashpoint_plugins.sources._cache import cached
from flashpoint_plugins.sources._families import families

_MIXED = re.compile(r"(.+?)[\s,(\[-]+(?:(?:mixed|all|mixture of) isomers|isomers|isomers? mix(?:ture)?)[)\]]?", re.I)
_FAR_LOWER_K = 8.0  # more than two laboratories differ by. Chosen by judgement.
_USUAL_NAMES = 12  # of a substance's synonyms, only the first so many are looked at


class Isomers(DataSource):
    """The isomers are the listed liquids with the same formula whose names end alike, or all of them for an alkane or
    an alkanol. The mixture is taken to flash midway between the usual isomer and the lowest. The interval reaches both.
    """

    info = ModelInfo(
        name="isomers",
        summary='Lets "butanol (mixed isomers)" reach its lowest isomer.',
        reference="the flash points that chemicals lists",
        valid_range="isomers that have a listed flash point",
    )
    priority = 49  # Beside a CAS number, it must be asked before the tables.

    def identify(self, query: Query) -> Identity | None:
        found = None if query.smiles else self._range(query.name)
        if found and query.cas:
            with suppress(InputError):
                numbered = self.context.identify(Query(query.cas))
                if numbered and numbered.formula not in (None, found[0].formula):
                    return None
        return found and Identity(query.name, is_mixture=True)

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        found = self._range(identity.name) if identity.is_mixture else None
        if found is None or any(record.like or record.role for record in known):
            return None
        usual, (lowest_K, lightest, usual_K) = found
        middle = Datum((lowest_K + usual_K) / 2, "midway between its isomers", "estimated", span=(lowest_K, usual_K))
        text = f"'{identity.name}' may be anything from {usual.name} to {lightest}. Name the isomers that you have."
        values = {"flash_point": [middle.reaching(lowest_K - _FAR_LOWER_K / 2)]}
        return Record(values, like=usual.name, traits=["isomers"], notes=[Notice("isomer-assumed", text)])

    def _range(self, name: str) -> tuple[Identity, tuple[float, str, float]] | None:
        """Return the usual isomer, and what `_lowest_isomer` does."""
        with suppress(InputError):
            match = _MIXED.fullmatch(name.strip()[:200])
            usual = self.context.identify(Query(match[1])) if match else None
            if match and usual and usual.cas and usual.formula:
                lowest = cached(["isomers", usual.cas, match[1]], lambda: _lowest_isomer(usual, match[1]))
                return (usual, lowest) if lowest else None
        return None


def _lowest_isomer(usual: Identity, written: str) -> tuple[float, str, float] | None:
    """Return the lowest isomer's flash point and name, and the usual one's flash point, if they lie far apart."""
    from flashpoint_plugins.sources.listed.chemicals import index, properties

    def flash_point(cas: str) -> float | None:
        reports = [each.value for each in properties.reported_flash_points(cas)]
        is_gas = (properties.listed_boiling_point(cas) or 0) < 293.15
        return median(reports) if reports and not is_gas else None

    kind, ending = families(usual.smiles), written.casefold().removesuffix("s")
    is_chain = re.fullmatch("C+O?", usual.smiles or "")
    isomers = [
        (kelvin, each.name)
        for each in index.by_formula(usual.formula or "")
        if families(each.smiles) == kind
        and (is_chain or any(name.lower().endswith(ending) for name in each.names[:_USUAL_NAMES]))
        and (kelvin := flash_point(each.cas))
    ]
    own = flash_point(usual.cas or "")
    return (*min(isomers), own) if own and isomers and min(isomers)[0] < own - _FAR_LOWER_K else None


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Isomers]
