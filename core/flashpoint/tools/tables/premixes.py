"""The premixes and the values that a table defines: by a strength and a carrier, a flash point, or a mixture's id."""

import re
from collections.abc import Sequence

import attrs

from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice
from flashpoint.base.units import celsius
from flashpoint.config.schema import ComponentConfig
from flashpoint.formulation.amounts import Amount
from flashpoint.specs.component import Datum
from flashpoint.specs.sources import Premix, Query, Record, name_key
from flashpoint.tools.tables.cells import clean
from flashpoint.tools.tables.filling import MixtureRow
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.lookups import Lookups

# All chosen by judgement.
_AS_GOOD_AS_PURE_PERCENT = 97.0  # with no carrier named, the remainder is then only impurities
_TECHNICAL_GRADE_PERCENT = 94.0  # and from here too, unless it is known to be water
_HARDLY_FLAMMABLE_K = 423.15
_SOLVENT_FLASHES_BELOW_K = 373.15
_FAR_ABOVE_REPORTS_K = 10.0  # more than grades and test methods differ by


class Definitions:
    """Collects them for all the sheets of one file, by the name under which the mixtures use them."""

    def __init__(self, lookups: Lookups) -> None:
        self._lookups = lookups
        self._by_name: dict[str, ComponentConfig] = {}
        self.notices: list[Notice] = []

    @property
    def components(self) -> tuple[ComponentConfig, ...]:
        return tuple(self._by_name.values())

    @property
    def premixes(self) -> dict[str, Premix]:
        return {key: component.premix for key, component in self._by_name.items() if component.premix}

    def diluted(self, query: Query, strength: Amount, carrier: str) -> Query:
        """The query for an ingredient at this strength, in per cent by mass."""
        if strength.low >= 100 or strength.high == 0 or name_key(carrier) == name_key(query.name):
            return query  # A solvent has no solids.
        if not carrier and strength.low >= _AS_GOOD_AS_PURE_PERCENT:
            return query
        percent = f"{strength.low:g}" if strength.low == strength.high else f"{strength.low:g}-{strength.high:g}"
        if self._lookups.premix(query) and (not carrier or re.search(rf"\b{percent}\s*%", query.name)):
            return query  # The columns only repeat what the name says.
        name = f"{query.name} {percent} %" + (f" in {carrier}" if carrier else "")
        if name_key(name) not in self._by_name:
            premix = self._premix_in(query, percent, carrier) if carrier else self._premix_alone(query, percent)
            is_guessed = any(isinstance(each, Notice) and each.severity == "doubt" for each in premix.notices)
            if is_guessed and strength.low >= _TECHNICAL_GRADE_PERCENT and self._lookups.flammable_liquid(query.name):
                return query
            self._by_name[name_key(name)] = ComponentConfig(Query(name), premix=premix)
        return Query(name)

    def _premix_in(self, query: Query, percent: str, carrier: str) -> Premix:
        return Premix({query: f"{percent} %", Query(self._lookups.meant(carrier)): "rest"})

    def _premix_alone(self, query: Query, percent: str) -> Premix:
        """The sources may know what such a solution is usually made with."""
        if usual := self._lookups.premix(Query(f"{query.name} {percent}%", query.cas)):
            return usual
        text = (
            f"'{query.name}' is only {percent} % of its raw material, and the table does not say what the rest is. If "
            'that is a solvent, the result may be too high: name it in a column "carrier".'
        )
        return Premix({query: f"{percent} %"}, notices=(Notice("carrier-unknown", text, "doubt"),))

    def give_flash_point(self, query: Query, kelvin: float, source: str) -> None:
        """The lowest value counts, if rows differ. A value in the config counts before any in the table."""
        key, config = name_key(query.name), self._lookups.composer.config
        if config.component(query) != ComponentConfig(query):
            return
        known = self._by_name.get(key) or ComponentConfig(Query(query.name), premix=self._lookups.premix(query))
        if not known.premix and (dossier := self._lookups.dossier(query)):
            role = dossier.role()[0]
            if role == "non-volatile" and kelvin < _SOLVENT_FLASHES_BELOW_K:
                raise InputError(
                    f"'{query.name}' has a flash point of {celsius(kelvin)}, so it holds a solvent. Say which, and how "
                    'much, in the columns "carrier" and "strength".',
                    code="missing-carrier",
                )
            if role in ("inert", "non-volatile"):
                return
        earlier = own_flash_point(known) if key in self._by_name else None
        if earlier is not None and earlier != kelvin:
            kelvin = min(kelvin, earlier)
            text = f"The rows give '{query.name}' different flash points. The lowest is used in all of them."
            self.notices.append(Notice("flash-points-differ", text))
        if known.premix:
            self._by_name[key] = attrs.evolve(known, premix=attrs.evolve(known.premix, flash_point=kelvin))
        else:
            values = {"flash_point": [Datum(kelvin, source, "given")]}
            self._by_name[key] = attrs.evolve(known, given=Record(values=values, notes=[*self._doubts(query, kelvin)]))

    def _doubts(self, query: Query, kelvin: float) -> list[Notice]:
        """A lost minus sign, or °F under a title that says °C, makes a value far too high."""
        dossier = self._lookups.dossier(query)
        if dossier is None or dossier.identity.is_mixture:
            return []
        reports = [datum.value for datum in dossier.values("flash_point") if datum.origin == "measured"]
        if not reports or kelvin < max(reports) + _FAR_ABOVE_REPORTS_K or max(reports) > _HARDLY_FLAMMABLE_K:
            return []
        text = (
            f"The table gives '{query.name}' a flash point of {celsius(kelvin)}, but {celsius(reports[0])} is listed."
        )
        return [Notice("flash-point-above-listed", f"{text} Check its sign and its unit.", "doubt")]

    def link(self, rows: Sequence[MixtureRow]) -> None:
        """Make a premix of each mixture that another lists by its id. A row that cannot have one gets an error."""
        used = {name_key(query.name): query for queries in _distinct_lists(rows) for query in queries}
        by_id: dict[str, list[MixtureRow]] = {}
        endings = {key[-1:] for key in used}  # Far quicker to compare than whole keys.
        for row in (row for row in rows if not (text := clean(row.id)).isascii() or text[-1:].lower() in endings):
            if row.has_own_id and (key := name_key(clean(row.id))) in used:
                by_id.setdefault(key, []).append(row)
        for key in [key for key, found in by_id.items() if not self._means_the_mixture(used[key], found)]:
            self._doubt_namesake(used[key], by_id.pop(key), rows)
        if not by_id:
            return
        faults = _Faults(by_id)
        for row in rows:
            if not row.error:
                row.error = faults.of(row)
        for key, (row, *others) in by_id.items():
            if not (others or row.error):
                earlier = self._by_name.get(key)
                premix = _as_premix(row, flash_point=(earlier and own_flash_point(earlier)) or _own_test(row))
                self._by_name[key] = ComponentConfig(Query(used[key].name), premix=premix)

    def _doubt_namesake(self, query: Query, namesakes: list[MixtureRow], rows: Sequence[MixtureRow]) -> None:
        """A house solution may be called after its solute, as "Vanillin" for vanillin in ethanol is."""
        held = (self._lookups.flammable_liquid(each.name) for row in namesakes for each in row.present)
        liquids = {liquid.name for liquid in held if liquid and liquid != self._lookups.flammable_liquid(query.name)}
        if not liquids:
            return
        text = (
            f"'{query.name}' is taken as the substance. If the mixture with that id is meant, which holds "
            f"{', '.join(sorted(liquids))}, the result may be too high: give that mixture another name."
        )
        own, key = set(map(id, namesakes)), name_key(query.name)
        for row in rows:
            if id(row) not in own and any(name_key(each.name) == key for each in row.present):
                row.notices += (Notice("id-is-a-substance", text, "doubt"),)

    def _means_the_mixture(self, query: Query, rows: list[MixtureRow]) -> bool:
        """A product that is called "Acetone" does not change what acetone is."""
        dossier = self._lookups.dossier(query)
        if dossier is None:
            return True
        lists_itself = any(name_key(each.name) == name_key(query.name) for row in rows for each in row.queries)
        is_one_substance = bool(query.cas or (dossier.identity.cas and not dossier.identity.is_mixture))
        is_declared = self._lookups.composer.config.component(query) != ComponentConfig(query)
        if (is_one_substance or is_declared) and not lists_itself:
            text = f"The ingredient '{query.name}' is taken as the substance, and not as the mixture with that id."
            self.notices.append(Notice("id-is-a-substance", text))
        return not (lists_itself or is_one_substance or is_declared)


class _Faults:
    """Finds why a mixture's premixes cannot be used."""

    def __init__(self, by_id: dict[str, list[MixtureRow]]) -> None:
        self._by_id = by_id
        self._sound: set[str] = set()

    def of(self, row: MixtureRow) -> InputError | None:
        # Depth first, with a stack of its own, as a chain of premixes may be long.
        path: list[str] = []
        waiting = [self._premixes_in(row)]
        while waiting:
            if not waiting[-1]:
                waiting.pop()
                self._sound.update(path[-1:])
                del path[-1:]
                continue
            key = waiting[-1].pop()
            premix, *others = self._by_id[key]
            place = f"line {row.line}: the premix '{clean(premix.id)}'"
            if key in path:
                circle = " > ".join(clean(self._by_id[each][0].id) for each in (*path[path.index(key) :], key))
                return InputError(f"{place} holds itself ({circle}). Correct one of the names.", code="circular-premix")
            if others:
                return InputError(f"{place} has several versions. Give each an id of its own.", code="ambiguous-premix")
            if premix.error and premix.error.code != "circular-premix":
                return InputError(f"{place} cannot be read. {premix.error}", code=premix.error.code)
            if key not in self._sound:
                path.append(key)
                waiting.append(self._premixes_in(premix))
        return None

    def _premixes_in(self, row: MixtureRow) -> list[str]:
        return [key for query in row.present if (key := name_key(query.name)) in self._by_id]


def _distinct_lists(rows: Sequence[MixtureRow]) -> list[Sequence[Query]]:
    """The rows of a long table share a few lists."""
    return list({id(row.queries): row.queries for row in rows}.values())


def _as_premix(row: MixtureRow, *, flash_point: float | None) -> Premix:
    written = {query: amount.written() for query, amount in row.by_query().items()}
    return Premix(written, basis=row.basis, flash_point=flash_point)


def _own_test(row: MixtureRow) -> float | None:
    return None if row.measured_is_bound else row.measured


def own_flash_point(component: ComponentConfig) -> float | None:
    if component.premix:
        return component.premix.flash_point
    return next((datum.value for datum in component.given.values.get("flash_point", ())), None)


def split_carrier(text: str) -> tuple[str, str]:
    """The strength and the carrier in a cell such as "10 % in ethanol". Either may be empty."""
    if titles.is_about(text, "no_carrier"):
        return "", ""
    match = re.fullmatch(r"(?:([\d.,]+\s*%)\s*)?(?:in|en|dans)\s+(.+)", text, re.IGNORECASE)
    return (match[1] or "", match[2]) if match else ("", text)
