"""The one step from rows to a mixture, for the command line, configs, tables, data sheets and the service."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

import attrs

from flashpoint.base.errors import InputError, at
from flashpoint.base.notices import Notice
from flashpoint.base.units import Basis, celsius
from flashpoint.config.schema import ComponentConfig
from flashpoint.formulation.recipe import recipe_of
from flashpoint.formulation.rows import Mixture, Row
from flashpoint.formulation.scale import added_up, put_on_one_scale
from flashpoint.specs.component import Component
from flashpoint.specs.sources import Identity, Premix, Query, name_key
from flashpoint.substances.ingredients import Ingredients
from flashpoint.substances.lookup.dossier import Dossier
from flashpoint.substances.lookups import Lookups
from flashpoint.substances.unused import Remark, UnusedText
from flashpoint.text import PERCENT, REST, Amount, Temperature, find_strengths, normalise

# All chosen by judgement.
_PURITY_PERCENT = 90.0  # from here on, a strength with no carrier is a purity, unless a source knows better
_HIGHEST_ASSAY_PERCENT = 102.0
_HARDLY_FLAMMABLE_K = 423.15
_SOLVENT_FLASHES_BELOW_K = 373.15
_FAR_ABOVE_REPORTS_K = 10.0  # more than grades and test methods differ by


class Formulator:
    """Turns rows into mixtures. `Composer.formulator` gives one.

    Rows with a strength or a flash point define ingredients of their own. Those of one file share a formulator, and
    `Composer.knowing` takes the definitions from it.

    Attributes
    ----------
    lookups : Lookups
    notices : list of Notice
        Those about no one mixture.
    """

    def __init__(self, ingredients: Ingredients, *, aliases: Mapping[str, str] | None, source: str) -> None:
        self.lookups = Lookups(ingredients, aliases)
        self.notices: list[Notice] = []
        self._ingredients, self._source = ingredients, source
        self._unused = UnusedText(self.lookups)
        self._premixes: dict[str, ComponentConfig] = {}
        self._flash_points: dict[str, tuple[Query, Temperature]] = {}

    def formulate(self, rows: Sequence[Row], basis: Basis | None = None) -> Mixture:
        """Decide the rows' scale, basis and rest, and make a premix of each that has a strength.

        `basis` is the one that is stated beside the rows, if any. Raises InputError if the rows make no mixture.
        """
        queries = [Query(row.name, row.cas) for row in rows]
        for i, row in enumerate(rows):
            if row.strength or row.carrier or row.flash_point:
                with at(row.place):
                    queries[i] = self._with_own_values(row, rows)
        # One ingredient that is the whole product is the same on every basis.
        if len(rows) == 1 and rows[0].amount.unit is None and not self._ingredients.config.rest:
            basis = basis or ("mass" if rows[0].amount.low == rows[0].amount.high else None)
        query_of = dict(zip(map(id, rows), queries, strict=True))
        with at(rows[0].place if rows else ""):
            scaled = put_on_one_scale(rows, basis, lambda row: self._substance(query_of[id(row)]))
            recipe_of(scaled.amounts)  # Raises if they cannot make a whole.
        positions = {query: position for position, query in enumerate(dict.fromkeys(queries))}
        amounts = added_up(scaled.amounts, [positions[query] for query in queries])
        return Mixture(scaled.basis, dict(zip(positions, amounts, strict=True)), scaled.notices)

    def define_premix(self, name: str, mixture: Mixture, flash_point: float | None = None) -> None:
        """Let a name stand for a mixture, in all rows. `flash_point` is a test of it, in kelvin."""
        parts = {query: amount for query, amount in mixture.amounts.items() if amount.high}
        doubts = tuple(notice for notice in mixture.notices if notice.severity == "doubt")
        premix = Premix(parts, mixture.basis, flash_point, doubts)
        self._premixes[name_key(name)] = ComponentConfig(Query(name), premix=premix)

    def is_telling(self, text: str) -> bool:
        """Tell whether a text names a flammable liquid or holds a share. Any other can be passed over."""
        return self._unused.is_telling(text)

    def account_for(self, remarks: Iterable[Remark], amounts: Mapping[Query, Amount]) -> list[Notice]:
        """Return a notice for each unused text that names a flammable liquid, or a share, which the amounts lack."""
        held: list[Identity] = []
        shares = list(amounts.values())
        for query, premix in self._walk(amounts):
            shares += [each for each in (premix.parts.values() if premix else ()) if isinstance(each, Amount)]
            held += filter(None, [None if premix else self.lookups.identity(query)])
        return self._unused.notices(remarks, held=held, shares=shares)

    @property
    def definitions(self) -> tuple[ComponentConfig, ...]:
        """The ingredients that the rows have defined."""
        found = dict(self._premixes)
        for key, (query, stated) in self._flash_points.items():
            known = found.get(key) or ComponentConfig(Query(query.name), premix=self.lookups.premix(query))
            found[key] = known.with_flash_point(stated, self._source, *self._doubt_if_far_above(query, stated))
        return tuple(found.values())

    def _walk(self, queries: Iterable[Query]) -> Iterator[tuple[Query, Premix | None]]:
        """Yield these ingredients and all their parts, each once, and each with its own parts."""
        waiting, seen = list(queries), set()
        while waiting:
            if (query := waiting.pop()) not in seen:
                seen.add(query)
                own = self._premixes.get(name_key(query.name))
                premix = own.premix if own else self.lookups.premix(query)
                waiting += [
                    part if isinstance(part, Query) else Query(part) for part in (premix.parts if premix else ())
                ]
                yield query, premix

    def _substance(self, query: Query) -> Component | None:
        return None if name_key(query.name) in self._premixes else self._ingredients.properties_of(query)

    def _dossier(self, query: Query) -> Dossier | None:
        with suppress(InputError):
            if name_key(query.name) not in self._premixes and not self.lookups.premix(query):
                return self._ingredients.dossier(self._ingredients.component(query))
        return None

    def _with_own_values(self, row: Row, among: Sequence[Row]) -> Query:
        query, carrier = Query(row.name, row.cas), self.lookups.meant(row.carrier)
        if row.strength:
            query = self._dilute(query, row.strength, carrier)
        elif carrier:
            query = self._in_carrier_alone(query, carrier, among)
        if row.flash_point:
            self._give_flash_point(query, row.flash_point)
        return query

    def _dilute(self, query: Query, strength: Amount, carrier: str) -> Query:
        """Return the query for an ingredient at this strength, and define it as a premix."""
        low, high, unit, *_ = strength._replace(unit=strength.unit or PERCENT).converted()
        if not (unit and unit.is_share) or strength.is_rest or low > _HIGHEST_ASSAY_PERCENT:
            raise InputError(f"the strength of '{query.name}' must be a per cent up to 100.", code="bad-strength")
        strength = Amount(min(low, 100.0), min(high, 100.0), unit)
        if strength.low == 100 or strength.high == 0 or name_key(carrier) == name_key(query.name):
            return query  # A solvent has no solids.
        is_premix = self.lookups.premix(query) is not None
        if is_premix and (not carrier or any(own[:2] == strength[:2] for own, _ in _strengths_in(query.name))):
            return query  # The cells only repeat what the name says.
        name = f"{query.name} {strength}" + (f" in {carrier}" if carrier else "")
        if name_key(name) not in self._premixes:
            # The sources know how such a solution is usually made, as they do for a strength in a name.
            asked = attrs.evolve(query, strength=strength, carrier=carrier or None)
            usual = None if is_premix else self._ingredients.sources.premix(asked)
            if not (usual or carrier) and strength.low >= _PURITY_PERCENT:
                return query
            premix = usual[0] if usual else _plain_solution(query, strength, carrier)
            self._premixes[name_key(name)] = ComponentConfig(Query(name), premix=premix)
        return Query(name)

    def _in_carrier_alone(self, query: Query, carrier: str, among: Sequence[Row]) -> Query:
        """The name may give the strength. Without one, only a carrier that changes nothing can be passed over."""
        identity = self.lookups.identity(Query(carrier))
        parts = [self.lookups.identity(part) for part, premix in self._walk([query]) if not premix]
        if identity and any(part and part.is_same(identity) for part in parts):
            return query
        for strength, bare in _strengths_in(query.name):
            return self._dilute(Query(bare, query.cas), strength, carrier)
        liquid = self.lookups.flammable_liquid(carrier)
        is_listed = liquid and liquid in (self.lookups.flammable_liquid(row.name) for row in among)
        if not is_listed and (liquid or not self.lookups.is_known(carrier)):
            raise InputError(
                f"'{query.name}' is in {carrier}, but at what strength? Add a column \"strength\", in per cent.",
                code="missing-strength",
            )
        return query

    def _give_flash_point(self, query: Query, stated: Temperature) -> None:
        """The lowest value counts, if rows differ. A value in the config counts before any in a row."""
        dossier = self._dossier(query)
        role = dossier.role()[0] if dossier else None
        if self.lookups.is_declared(query) or role == "inert":
            return
        if role == "non-volatile":
            if stated.bound != ">" and stated.kelvin < _SOLVENT_FLASHES_BELOW_K:
                raise InputError(
                    f"'{query.name}' has a flash point of {celsius(stated.kelvin)}, so it holds a solvent. Say which, "
                    'and how much: in its name, as "60% in xylene", or in the columns "carrier" and "strength".',
                    code="missing-carrier",
                )
            return
        _, earlier = self._flash_points.setdefault(name_key(query.name), (query, stated))
        if earlier != stated:
            lowest = min(earlier, stated, key=lambda each: (each.bound == ">", each.kelvin))
            self._flash_points[name_key(query.name)] = query, lowest
            text = f"The rows give '{query.name}' different flash points. The lowest is used in all of them."
            self.notices.append(Notice("flash-points-differ", text))

    def _doubt_if_far_above(self, query: Query, stated: Temperature) -> Iterator[Notice]:
        """A lost minus sign, or °F under a title that says °C, makes a value far too high."""
        dossier = self._dossier(query)
        if dossier and not dossier.identity.is_mixture and not stated.bound:
            reports = [datum.value for datum in dossier.values("flash_point") if datum.origin == "measured"]
            if reports and max(reports) <= min(stated.kelvin - _FAR_ABOVE_REPORTS_K, _HARDLY_FLAMMABLE_K):
                text = (
                    f"'{query.name}' is given a flash point of {celsius(stated.kelvin)}, but {celsius(reports[0])} is "
                    "listed. Check its sign and its unit."
                )
                yield Notice("flash-point-above-listed", text)


def _strengths_in(name: str) -> Iterator[tuple[Amount, str]]:
    """Yield each strength in a name, with the name that is left without it."""
    text = normalise(name)
    for strength, place in find_strengths(text):
        yield strength.converted(), f"{text[: place.start].rstrip(' ,(')} {text[place.stop :].lstrip(' )')}".strip()


def _plain_solution(query: Query, strength: Amount, carrier: str) -> Premix:
    basis: Basis = "volume" if strength.unit and strength.unit.basis == "volume" else "mass"
    if carrier:
        return Premix({query: strength, Query(carrier): REST}, basis)
    text = (
        f"'{query.name}' is only {strength} of its raw material, and nothing says what the rest is. If that is a "
        'solvent, the result may be too high: name it in a column "carrier".'
    )
    return Premix({query: strength}, basis, notices=(Notice("carrier-assumed", text, "doubt"),))
