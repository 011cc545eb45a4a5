"""The config: what the user asked for, checked and in SI, before anything is looked up."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import attrs

from flashpoint.base.errors import InputError
from flashpoint.base.units import Kelvin
from flashpoint.config.calibration import Calibration
from flashpoint.formulation.amounts import Amount
from flashpoint.formulation.recipe import Recipe, recipe_of
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Premix, Query, Record, Table, name_key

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
class Mixture:
    basis: Basis
    amounts: dict[str, Amount]
    """On one scale."""

    def to_dict(self, *, with_units: bool = False) -> dict[str, Any]:
        amounts = {name: amount.written(with_unit=with_units) for name, amount in self.amounts.items()}
        return {"basis": self.basis, "amounts": amounts}


@attrs.frozen
class Stated:
    """What a product's own data sheet says. No class is then milder; the number and the chances stay as they are."""

    flash_point: Kelvin
    boiling_point: Kelvin | None = None

    def to_dict(self) -> dict[str, str]:
        return {key: f"{kelvin!r} K" for key, kelvin in attrs.asdict(self).items() if kelvin}


@attrs.frozen
class ComponentConfig:
    query: Query
    given: Record = attrs.Factory(Record)
    formula: str | None = None
    premix: Premix | None = None
    shown_as: str | None = None
    """For a part of a premix whose own name is taken by something else."""

    @property
    def name(self) -> str:
        return self.shown_as or self.query.name

    def is_among(self, names: Iterable[str]) -> bool:
        return any(name_key(name) in (name_key(self.name), name_key(self.query.cas or self.name)) for name in names)

    def overlaid(self, other: "ComponentConfig") -> "ComponentConfig":
        """With the other's identifiers and values on top."""
        query = Query(self.name, other.query.cas or self.query.cas, other.query.smiles or self.query.smiles)
        return attrs.evolve(
            self, query=query, given=attrs.evolve(self.given, values=self.given.values | other.given.values)
        )


@attrs.frozen
class PairConfig:
    components: tuple[str, str]
    tables: list[Table]


@attrs.frozen
class Config:
    components: tuple[ComponentConfig, ...] = ()
    pairs: tuple[PairConfig, ...] = ()
    models: Models = Models()
    mixture: Mixture | None = None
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
    region: str | None = None
    """Unless `schemes` are named, only those that apply there are used."""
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
        return attrs.evolve(self, components=tuple(components), definitions=self.declared, mixture=None)


def stated_recipe(mixture: Mixture | None, names: Sequence[str]) -> tuple[Recipe, Basis]:
    """The amounts of [mixture] in the order of the names, and their basis."""
    if mixture is None:
        raise InputError(
            "there is no [mixture] table, so there are no amounts. "
            'Add one with basis = "mole", "mass" or "volume" and amounts = { name = number, ... }.',
            code="missing-mixture",
        )
    by_key = {name_key(name): amount for name, amount in mixture.amounts.items()}
    return recipe_of([by_key[name_key(name)] for name in names]), mixture.basis


def check_count(entries: Sequence[object]) -> None:
    if len(entries) > MAX_COMPONENTS:
        raise InputError(
            f"components: {len(entries)} is over the limit of {MAX_COMPONENTS}. Lump or drop minor ones.",
            code="over-limit",
        )
