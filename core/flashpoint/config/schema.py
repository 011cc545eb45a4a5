"""The config: what the user asked for, checked and in SI, before anything is looked up."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import attrs

from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice
from flashpoint.base.units import ZERO_CELSIUS, Kelvin, celsius
from flashpoint.config.calibration import Calibration, HeldOut
from flashpoint.formulation.rows import Mixture, Row, rows_of
from flashpoint.specs.component import Basis, Datum
from flashpoint.specs.readings import Signs
from flashpoint.specs.sources import Premix, Query, Record, Table, name_key
from flashpoint.text import Temperature

FORMAT = 1
MAX_COMPONENTS = 500


@attrs.frozen
class Models:
    mixing: str | None = None
    activity: str | None = None
    vapour_pressure: str | None = None
    pure: str | None = None
    diluent: str | None = None


@attrs.frozen
class Stated:
    """What a product's own data sheet says. No class is milder than its flash point's, and its signs weigh readings."""

    flash_point: Kelvin | None = None
    boiling_point: Kelvin | None = None
    signs: Signs = attrs.Factory(Signs)

    def to_dict(self) -> dict[str, Any]:
        temperatures = {"flash_point": self.flash_point, "boiling_point": self.boiling_point}
        written = {key: f"{kelvin!r} K" for key, kelvin in temperatures.items() if kelvin}
        return written | ({"signs": signs} if (signs := self.signs.to_dict()) else {})


@attrs.frozen
class Terms:
    """What a stock says of a material: its price a kilogram, and the least and most per cent that a blend may hold."""

    price: float | None = None
    least: float | None = None
    most: float | None = None


@attrs.frozen
class ComponentConfig:
    query: Query
    given: Record = attrs.Factory(Record)
    formula: str | None = None
    premix: Premix | None = None
    shown_as: str | None = None
    """For a part of a premix whose own name is taken by something else."""
    terms: Terms | None = attrs.field(default=None, eq=False)
    """For a material of a stock. They stay out of its data, so no export or report shows a price."""

    @property
    def name(self) -> str:
        return self.shown_as or self.query.name

    def is_among(self, names: Iterable[str]) -> bool:
        return any(name_key(name) in (name_key(self.name), name_key(self.query.cas or self.name)) for name in names)

    def with_flash_point(self, stated: Temperature, source: str, *notes: Notice) -> "ComponentConfig":
        """Return it with its own flash point. A bound on a substance's is settled when that is looked up."""
        if self.premix:
            doubts = (bound_notice(self.name, stated),) if stated.bound == "<" else ()
            tested = attrs.evolve(self.premix, flash_point=stated.kelvin, notices=(*self.premix.notices, *doubts))
            return self if stated.bound == ">" else attrs.evolve(self, premix=tested)
        if stated.bound:
            return attrs.evolve(self, given=attrs.evolve(self.given, flash_point_bound=stated))
        values = self.given.values | {"flash_point": [Datum(stated.kelvin, source, "given")]}
        return attrs.evolve(self, given=attrs.evolve(self.given, values=values, notes=[*self.given.notes, *notes]))

    def to_table(self) -> dict[str, Any]:
        """Return what rows can say of an ingredient, as a config's table: its number, parts and flash point."""
        table: dict[str, Any] = {"name": self.name, "cas": self.query.cas}
        own = [Temperature(datum.value) for datum in self.given.values.get("flash_point", ())]
        notices = self.given.notes
        if premix := self.premix:
            parts = {row.name: row.amount.written() for row in rows_of(premix.parts, "parts")}
            table |= {"parts": parts, "basis": premix.basis}
            own, notices = [Temperature(premix.flash_point)] if premix.flash_point else [], list(premix.notices)
        for kelvin, bound in filter(None, [*own[:1], self.given.flash_point_bound]):
            table["flash_point"] = f"{bound}{kelvin - ZERO_CELSIUS:.10g} C"
        table["notices"] = [notice.to_table() for notice in notices if isinstance(notice, Notice)]
        return {key: value for key, value in table.items() if value}

    def overlaid(self, other: "ComponentConfig") -> "ComponentConfig":
        """With the other's identifiers and values on top."""
        query = Query(self.name, other.query.cas or self.query.cas, other.query.smiles or self.query.smiles)
        return attrs.evolve(
            self, query=query, given=attrs.evolve(self.given, values=self.given.values | other.given.values)
        )


def bound_notice(name: str, stated: Temperature) -> Notice:
    """Say that a bound is taken as the value. Below an upper bound, the true one may be anywhere."""
    text = f"The flash point of {name} is given as {stated.bound} {celsius(stated.kelvin)}, and is taken as that."
    return Notice("own-flash-point-is-a-bound", text, "doubt" if stated.bound == "<" else "warning")


@attrs.frozen
class PairConfig:
    components: tuple[str, str]
    tables: list[Table]


@attrs.frozen
class Config:
    components: tuple[ComponentConfig, ...] = ()
    pairs: tuple[PairConfig, ...] = ()
    models: Models = Models()
    rows: tuple[Row, ...] = ()
    """Its [mixture], as it was written, in the order of the components."""
    rows_basis: Basis | None = None
    rows_notices: tuple[Notice, ...] = ()
    """What was noted when those rows were read from a table or a data sheet."""
    mixture: Mixture | None = None
    """What the composer has made of these rows, or of others."""
    parameters: tuple[Table, ...] = ()
    libraries: tuple[Path, ...] = ()
    sources: tuple[str, ...] | None = None
    path: Path | None = None
    non_volatile: tuple[str, ...] = ()
    leave_out_unknown: bool = False
    disable: tuple[str, ...] = ()
    prefer: tuple[str, ...] = ()
    schemes: tuple[str, ...] | None = None
    calibration: Calibration | None = None
    tests: tuple[tuple[Path, Basis | None], ...] = ()
    """The tables of tests that it names, each with the basis that serves if the table states none."""
    library_calibrations: tuple[Calibration, ...] = ()
    """What the composer has made of those tables, and of the libraries' tests."""
    held_out: HeldOut | None = None
    facts: Mapping[str, object] = attrs.Factory(dict)
    """As they were written. The schemes read them."""
    defer_unknown: bool = False
    correlation: str | None = None
    """A correlation to use for every flammable component, whatever is given or reported."""
    definitions: tuple[ComponentConfig, ...] = ()
    """Components that are no ingredients themselves, but which a premix or a caller may name."""
    rest: str | None = None
    """The substance that makes up what no ingredient accounts for."""
    basis: Basis | None = None
    """For the calls that name none."""
    stated: Stated | None = None
    requires: Mapping[str, str] = attrs.field(factory=dict, hash=False)
    """The version of each distribution whose plugins an export was made with."""
    stand_ins: Mapping[str, str] = attrs.field(factory=dict, hash=False)
    """Of an export: the ingredient that is the same as a substance which a reading puts in, by that one's name."""
    region: str | None = None
    """Unless `schemes` are named, only those that apply there are used."""
    is_for_blends: bool = False
    """Whether blend properties are wanted, so that the sources which serve only them are asked too."""
    is_pool: bool = False
    """For the formulations of a table together. A substance may then stand under each of their names for it."""

    @property
    def declared(self) -> tuple[ComponentConfig, ...]:
        return (*self.components, *self.definitions)

    def component(self, wanted: str | Query) -> ComponentConfig:
        """The declared component of this name, or else one that is left to be looked up."""
        query = Query(wanted.strip()) if isinstance(wanted, str) else wanted
        known = self._by_name.get(name_key(query.name)) or self._by_name.get(name_key(query.cas or query.name))
        if known:
            return attrs.evolve(known, query=Query(query.name, known.query.cas or query.cas, known.query.smiles))
        return ComponentConfig(query)

    def declares(self, query: Query) -> bool:
        return name_key(query.name) in self._by_name or name_key(query.cas or query.name) in self._by_name

    @cached_property
    def _by_name(self) -> dict[str, ComponentConfig]:
        return {name_key(each.name): each for each in reversed(self.declared)}

    def with_components(self, components: Sequence[ComponentConfig]) -> "Config":
        check_count(components)
        return attrs.evolve(self, components=tuple(components), definitions=self.declared, rows=())


def check_count(entries: Sequence[object]) -> None:
    if len(entries) > MAX_COMPONENTS:
        raise InputError(
            f"components: {len(entries)} is over the limit of {MAX_COMPONENTS}. Lump or drop minor ones.",
            code="over-limit",
        )
