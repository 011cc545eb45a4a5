"""The one way from a config and a caller's choices to a Calculator, for Python and for the command alike."""

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Self

import attrs

from flashpoint.base.errors import InputError, MissingDataError, at, suggest
from flashpoint.base.lazy import Lazy
from flashpoint.calculator.assemble import assemble, check_names
from flashpoint.calculator.calculator import Calculator
from flashpoint.calculator.laboratory import calibrations_of, laboratory_of
from flashpoint.calculator.recipes import missing_mixture_error
from flashpoint.config.calibration import Calibration
from flashpoint.config.files import ConfigLike, load_config
from flashpoint.config.schema import ComponentConfig, Config, Models
from flashpoint.config.structuring import structure
from flashpoint.config.values import as_mapping
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.conversion import check_basis
from flashpoint.engine.schemes import Schemes
from flashpoint.formulation.rows import Mixture, Row
from flashpoint.formulation.scale import added_up
from flashpoint.registry import defaults
from flashpoint.registry.discovery import Registry, enabled_plugins, known_facts
from flashpoint.registry.facts import checked_facts
from flashpoint.registry.host import Host
from flashpoint.specs.component import Basis
from flashpoint.specs.schemes import ClassificationScheme, Fact
from flashpoint.specs.sources import Query, name_key
from flashpoint.substances.formulator import Formulator
from flashpoint.substances.ingredients import Ingredients
from flashpoint.substances.lookup.sources import input_files
from flashpoint.substances.lookups import Lookups

PathLike = str | os.PathLike[str]

_CHOICES = (
    *attrs.fields_dict(Models),
    "non_volatile",
    "leave_out_unknown",
    "rest",
    "disable",
    "prefer",
    "schemes",
    "region",
    "facts",
)


def compose(
    config: ConfigLike,
    *,
    basis: Basis | None = None,
    mixing: str | None = None,
    activity: str | None = None,
    vapour_pressure: str | None = None,
    pure: str | None = None,
    library: PathLike | None = None,
    plugins: Iterable[object] | Registry = (),
    host: Host | None = None,
    leave_out_unknown: bool = False,
    defer_unknown: bool = False,
    disable: Iterable[str] = (),
    prefer: Iterable[str] = (),
    schemes: Iterable[str] | None = None,
    region: str | None = None,
    diluent: str | None = None,
    rest: str | None = None,
    facts: Mapping[str, object] | None = None,
) -> Calculator:
    """Compose a calculator for a set of components.

    Parameters
    ----------
    config : path, mapping or list
        A config file, a mapping of the same shape, or a list of names and component tables.
    basis : {"mole", "mass", "volume"}, optional
        What the amounts measure, in every call that names no basis. By default, the config's.
    mixing, activity, vapour_pressure, pure, diluent : str, optional
        Names of models, which override the config's [models].
    library : path, optional
        A file of your own components and pairs, which may name your tables of tests.
    plugins : iterable or Registry, default ()
        Modules or objects with hook implementations, used beside the installed ones.
    host : Host, optional
        A simulator's own activity coefficients and vapour pressures.
    leave_out_unknown : bool, default False
        If true, an ingredient that cannot be looked up is no error, but no class is certain.
    defer_unknown : bool, default False
        If true, such an ingredient is an error only in a mixture that holds some of it. So is one that lacks a model's
        parameters. Of a pair that lacks them, that is the one which lacks more, but never water.
    disable, prefer, schemes : iterable of str, optional
        The plugins to switch off, the sources that are to win, and the only schemes to use.
    region : str, optional
        Such as "eu" or "us". Only the schemes that apply there are used, unless `schemes` names others.
    rest : str, optional
        What the part of a product is that no ingredient accounts for, such as "water". Bare numbers are then per cent.
    facts : mapping, optional
        What the schemes can use beside the amounts, such as {"use": "paint"}. They hold for every mixture.

    Raises
    ------
    InputError
        If the config is wrong, or a component or one of its values cannot be found.

    Examples
    --------
    >>> import flashpoint
    >>> flashpoint.compose(["ethanol", "water"]).names
    ('ethanol', 'water')
    """
    composer = Composer.open(
        config,
        library,
        plugins,
        host=host,
        basis=basis,
        region=region,
        mixing=mixing,
        activity=activity,
        vapour_pressure=vapour_pressure,
        pure=pure,
        leave_out_unknown=leave_out_unknown,
        defer_unknown=defer_unknown,
        disable=disable,
        prefer=prefer,
        schemes=schemes,
        diluent=diluent,
        rest=rest,
        facts=facts,
    )
    return composer.calculator()


@attrs.frozen(slots=False)
class Composer:
    """Composes calculators for any components, under one config and one set of plugins."""

    config: Config
    registry: Registry
    _learnt: Lazy[tuple[Calibration, ...]] | None = attrs.field(default=None, eq=False)
    """The laboratory's tests, which are solved on first use."""
    _substance_keys: dict[str | Query, str] = attrs.field(factory=dict, init=False, eq=False)

    @classmethod
    def open(
        cls,
        config: ConfigLike | None,
        library: PathLike | Sequence[PathLike] | None = None,
        plugins: Iterable[object] | Registry = (),
        *,
        host: Host | None = None,
        **choices: Any,
    ) -> Self:
        """Read the config and find the plugins. Faults of the config are raised here, and not for every mixture."""
        chosen = configure({} if config is None else config, library, **choices)
        registry = registry_for(chosen, plugins)
        if host is not None:
            if not isinstance(host, Host):
                raise InputError(
                    "host must be a flashpoint.Host. Write host=flashpoint.Host(gamma=...).", code="bad-argument"
                )
            chosen, registry = host.applied_to(chosen), registry.extended([host])
        composer = cls(chosen, registry, Lazy(partial(calibrations_of, chosen, registry)))
        with at(chosen.path):
            check_names(chosen, registry)
            _ = composer.ingredients  # Reads the libraries.
        return composer

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Pickle only the arguments: a worker process opens its own sources."""
        return type(self), (self.config, self.registry, self._learnt)

    @cached_property
    def ingredients(self) -> Ingredients:
        return Ingredients(self.config, self.registry)

    def with_models(self, **models: Any) -> Self:
        return self.open(self.config, None, self.registry, **models)

    def with_config(self, **changes: Any) -> Self:
        return type(self)(attrs.evolve(self.config, **changes), self.registry, self._learnt)

    def without_tests(self) -> Self:
        """Return a composer that learns from no test, of its config or of a library."""
        return type(self)(attrs.evolve(self.config, calibration=None), self.registry)

    @cached_property
    def config_with_tests(self) -> Config:
        """The config, with the laboratory's tests solved."""
        return attrs.evolve(self.config, library_calibrations=self._learnt.get()) if self._learnt else self.config

    @property
    def has_tests(self) -> bool:
        """Whether its calculators learn from any test. Asking solves the laboratory's tests."""
        return bool(self.config.calibration or self.config_with_tests.library_calibrations)

    @cached_property
    def schemes(self) -> Mapping[str, ClassificationScheme]:
        """The classification schemes that every estimate has, by name."""
        return Schemes.installed(self.registry).by_name

    @property
    def facts(self) -> Mapping[str, Fact]:
        """The facts that the schemes can use, by name."""
        return known_facts(self.registry)

    def checked_facts(self, facts: Mapping[str, object]) -> dict[str, str]:
        """Return these `facts` as texts. Raises InputError for one that no scheme can read."""
        return checked_facts(self.registry, facts)

    @cached_property
    def lookups(self) -> Lookups:
        """Answers questions about names."""
        return Lookups(self.ingredients)

    def formulator(self, *, aliases: Mapping[str, str] | None = None, source: str = "given") -> Formulator:
        """Return what turns the rows of one file into mixtures.

        `aliases` say what some names stand for, and `source` is the origin to show for a row's own values.
        """
        return Formulator(self.ingredients, aliases=aliases, source=source)

    def knowing(self, definitions: Sequence[ComponentConfig]) -> Self:
        """Return a composer that also has a formulator's `definitions`."""
        return self.with_config(definitions=(*self.config.definitions, *definitions)) if definitions else self

    def mixture(self, rows: Sequence[Row] | None = None, basis: Basis | None = None) -> Mixture:
        """Formulate rows that have only names and amounts, with each substance once. By default, the config's own."""
        if rows is None and not self.config.rows:
            raise missing_mixture_error()
        with at(self.config.path if rows is None else None):
            if rows is None:
                config = self.config
                own = self.formulator().formulate(config.rows, config.rows_basis or basis or config.basis)
                return attrs.evolve(own, notices=(*config.rows_notices, *own.notices))
            return self._merged(self.formulator().formulate(rows, basis))

    def _merged(self, mixture: Mixture) -> Mixture:
        """Add up the entries of one substance, and give each the name that the config has for it."""
        queries, targets = self.merge_duplicates(list(mixture.amounts))
        named = [Query(self.component(query).name, query.cas) for query in queries]
        amounts = added_up(list(mixture.amounts.values()), targets)
        return attrs.evolve(mixture, amounts=dict(zip(named, amounts, strict=True)))

    def calculator(self, wanted: Sequence[str | Query] | Mixture | None = None) -> Calculator:
        """Compose a calculator for these components or this mixture. By default, for the config's own."""
        if wanted is None:
            wanted = self.mixture() if self.config.rows else [component.name for component in self.config.components]
        assembly = self._assembly_of(wanted) if isinstance(wanted, Mixture) else self.assembly(wanted)
        with at(self.config.path):
            return Calculator(assembly)

    def _assembly_of(self, mixture: Mixture) -> Assembly:
        """Assemble a mixture. If that fails, add up its duplicates, or drop its components with no amount."""
        try:
            return self.assembly(list(mixture.amounts), mixture)
        except InputError as error:
            present = {query: amount for query, amount in mixture.amounts.items() if amount.high}
            fewer = attrs.evolve(mixture, amounts=present) if isinstance(error, MissingDataError) else mixture
            fewer = self._merged(fewer) if error.code == "duplicate-component" else fewer
            if len(fewer.amounts) == len(mixture.amounts):
                raise
        return self._assembly_of(fewer)

    def assembly(self, wanted: Sequence[str | Query], mixture: Mixture | None = None) -> Assembly:
        config = attrs.evolve(self.select(wanted), mixture=mixture)
        with at(config.path):
            return assemble(config, self.registry, self.ingredients)

    def select(self, wanted: Sequence[str | Query]) -> Config:
        """Return the config for just these components."""
        return self.config_with_tests.with_components([self.component(each) for each in wanted])

    def component(self, wanted: str | Query) -> ComponentConfig:
        """Return the config's entry for this substance under any of its names, or else one to look up."""
        return self.ingredients.component(wanted)

    def substance(self, wanted: str | Query) -> str:
        """Return a key that is the same for all names of one substance."""
        if (key := self._substance_keys.get(wanted)) is None:
            key = self._substance_keys[wanted] = self.ingredients.substance(self.component(wanted))
        return key

    def position_of(self, name: str | Query, names: Sequence[str]) -> int | None:
        """Return the position in `names` of the substance `name`, under any of its names, or None."""
        substances = [self.substance(each) for each in names]
        return substances.index(wanted) if (wanted := self.substance(name)) in substances else None

    def merge_duplicates(self, queries: Sequence[Query]) -> tuple[list[Query], list[int]]:
        """Return one query a substance, each with a name of its own, and the position among them of every query."""
        distinct: dict[str, Query] = {}
        substances = [self.substance(query) for query in queries]
        for substance, query in zip(substances, queries, strict=True):
            if substance not in distinct:
                is_name_taken = any(name_key(query.name) == name_key(other.name) for other in distinct.values())
                distinct[substance] = Query(f"{query.name} [{query.cas}]", query.cas) if is_name_taken else query
        return list(distinct.values()), list(map(list(distinct).index, substances))

    @property
    def input_files(self) -> list[Path | None]:
        """The config's file, the libraries and the tables of tests, which no output may overwrite."""
        return [*input_files(self.config), *laboratory_of(self.config).tables]

    def model_name(self, kind: str) -> str:
        """Return the name of the model of this `kind`, "mixing" or "activity": the config's, or else the default."""
        return getattr(self.config.models, kind) or {"mixing": defaults.MIXING, "activity": defaults.ACTIVITY}[kind]


def check_keywords(function: str, choices: Mapping[str, object]) -> None:
    """Raise TypeError in the name of a `function` if one of its `choices` is no keyword of `compose`."""
    for keyword in choices:
        if keyword not in _CHOICES:
            raise TypeError(
                f"{function}() got an unexpected keyword argument '{keyword}'. {suggest(keyword, _CHOICES)}"
            )


def registry_for(config: Config, plugins: Iterable[object] | Registry) -> Registry:
    if not isinstance(plugins, Registry):
        plugins = Registry(plugins if isinstance(plugins, Iterable) else [plugins])
    with at(config.path):
        return enabled_plugins(plugins, config)


def configure(
    config: ConfigLike,
    library: PathLike | Sequence[PathLike] | None = None,
    *,
    non_volatile: Iterable[str] = (),
    leave_out_unknown: bool = False,
    defer_unknown: bool = False,
    disable: Iterable[str] = (),
    prefer: Iterable[str] = (),
    schemes: Iterable[str] | None = None,
    region: str | None = None,
    rest: str | None = None,
    basis: str | None = None,
    facts: Mapping[str, object] | None = None,
    **models: str | None,
) -> Config:
    """Return the config with a caller's choices applied."""
    loaded = load_config(config)
    overrides = {kind: name for kind, name in models.items() if name is not None}
    for kind, name in overrides.items():
        if not isinstance(name, str):
            raise InputError(
                f"{kind}={name!r} is not a name. Hand your own model to plugins=[...], then name it.",
                code="bad-argument",
            )
    libraries = [library] if isinstance(library, str | os.PathLike) else library or ()
    return attrs.evolve(
        loaded,
        models=attrs.evolve(loaded.models, **overrides),
        libraries=tuple(dict.fromkeys((*map(Path, filter(None, libraries)), *loaded.libraries))),
        non_volatile=(*loaded.non_volatile, *_as_names(non_volatile)),
        leave_out_unknown=leave_out_unknown or loaded.leave_out_unknown,
        defer_unknown=defer_unknown or loaded.defer_unknown,
        disable=(*loaded.disable, *_as_names(disable)),
        prefer=(*_as_names(prefer), *loaded.prefer),
        schemes=loaded.schemes if schemes is None else _as_names(schemes),
        region=loaded.region if region is None else structure(region, str, "region"),
        basis=loaded.basis if basis is None else check_basis(basis),
        rest=loaded.rest if rest is None else structure(rest, str, "rest"),
        facts={**loaded.facts, **as_mapping(facts or {}, "facts")},
    )


def _as_names(names: Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)
