"""The resolved components and bound models of one calculation, and their form as a config."""

import copy
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import attrs

from flashpoint.base.errors import FlashpointError, InputError
from flashpoint.config.calibration import Calibration
from flashpoint.config.schema import FORMAT, Mixture
from flashpoint.registry import defaults
from flashpoint.registry.entries import Credit
from flashpoint.registry.host import HOST
from flashpoint.registry.parameters import exported
from flashpoint.results.classes import Schemes
from flashpoint.specs.component import Component, Datum, frozen_map, properties_of
from flashpoint.specs.properties import PROPERTIES, Property
from flashpoint.specs.sources import Table
from flashpoint.substances.binding import Binding
from flashpoint.substances.resolved import Resolved


@attrs.frozen
class Assembly:
    resolved: tuple[Resolved, ...]
    models: Mapping[str, str] = attrs.field(converter=frozen_map)
    mixing: Binding
    activity: Binding | None
    warnings: tuple[str, ...]
    """Those about the models; each component has its own."""
    mixture: Mixture | None
    schemes: Schemes
    chosen_schemes: tuple[str, ...] | None = None
    reference: "Assembly | None" = None
    """The same under the default models, to check the chosen ones by."""
    calibration: Calibration | None = None
    uncalibrated: "Assembly | None" = None
    refusals: Mapping[str, FlashpointError] = attrs.field(factory=dict, converter=frozen_map)
    """Why each of these components can be used only with no amount."""

    @cached_property
    def is_trusted(self) -> bool:
        """Whether the models rest on the user's own parameters or functions, which are not second-guessed."""
        tables = [table for binding in self.bindings for table in binding.pair_tables]
        if not tables:
            tables = [table for _, table in self.tables]
            tables = tables if any(table.values for table in tables) else []
        is_hosts = self.activity is not None and self.activity.entry.name == HOST
        return is_hosts or (bool(tables) and all(table.origin == "given" for table in tables))

    @property
    def wants_reference(self) -> bool:
        is_default = list(self.models.values()) == [defaults.MIXING, defaults.ACTIVITY]
        return not (is_default or self.is_trusted or len(self.volatile) == 1)

    @cached_property
    def components(self) -> tuple[Component, ...]:
        return tuple(each.component for each in self.resolved)

    @cached_property
    def volatile(self) -> list[int]:
        """Positions of the components that the models see."""
        return [i for i, each in enumerate(self.resolved) if not each.component.is_left_out]

    @property
    def bindings(self) -> list[Binding]:
        return [binding for binding in (self.mixing, self.activity) if binding]

    @cached_property
    def tables(self) -> list[tuple[tuple[str, ...], Table]]:
        return [each for binding in self.bindings for each in binding.tables]

    @cached_property
    def _has_credits(self) -> bool:
        return (
            any(each.credits for each in self.resolved)
            or any(each.credits for each in self.bindings)
            or bool(self.schemes.credits)
        )

    def credits(self, held: Sequence[Resolved]) -> tuple[Credit, ...]:
        """The third-party plugins that take part in a mixture of these components."""
        if not self._has_credits:
            return ()
        names = {each.component.name for each in held}
        bound = (credit for binding in self.bindings for owners, credit in binding.credits if names.issuperset(owners))
        return tuple(
            dict.fromkeys((*(credit for each in held for credit in each.credits), *bound, *self.schemes.credits))
        )

    def estimated(self) -> list[tuple[str, str]]:
        """The components with an estimated curve or a stand-in, each with what that makes uncertain."""
        curves = [(each.component.name, each.curve.table) for each in self.resolved if each.curve]
        return [
            *((name, "vapour pressure") for name, table in curves if not table or table.origin == "estimated"),
            *((names[0], "activity coefficient") for names, table in self.tables if names and table.uncertainty),
        ]

    def notes(self) -> Iterator[tuple[tuple[int, ...], str, bool]]:
        """Warnings that do not depend on the amounts: who must be present, the text, and whether it is grave."""
        positions = {each.component.name: i for i, each in enumerate(self.resolved)}
        for i, each in enumerate(self.resolved):
            yield from (((i,), text, text in each.doubts) for text in (*each.doubts, *each.warnings))
            for caution in (caution for caution in each.cautions if caution.note):
                for j, other in enumerate(self.components):
                    if j != i and caution.beside in other.traits:
                        yield (i, j), f"'{each.component.name}' with '{other.name}': {caution.note}.", caution.is_grave
        for names, table in self.tables:
            owners = tuple(positions[name] for name in names)
            is_told = any(table.source in text for i in owners for text in self.resolved[i].warnings)
            if table.origin == "estimated" and not is_told:
                told = f"The {table.model} parameters of '{' + '.join(names)}' are estimated: {table.source}."
                yield owners, told, False
        yield from (((), text, False) for text in self.warnings)

    def to_config(self) -> dict[str, Any]:
        if self.calibration and self.uncalibrated:
            return self.uncalibrated.to_config() | {"calibration": self.calibration.to_dict()}
        used = [*self.models.values(), *(each.curve.entry.name for each in self.resolved if each.curve)]
        if HOST in used:
            raise InputError("A host's own functions cannot be written to a config. Compose without the host.")
        # With what the check by the default models needs.
        checks = [self.reference] if self.reference else []
        bindings = [binding for each in (self, *checks) for binding in each.bindings]
        entries = [*(binding.entry for binding in bindings), *(e.curve.entry for e in self.resolved if e.curve)]
        # A plugin's property that no model here needs would only tie the config to that plugin.
        keys = {*PROPERTIES, *(key for entry in entries for key in entry.info.needs)}
        components = [_component_table(each, keys) for each in self.resolved]
        by_name = {table["name"]: table for table in components}
        for each in (each for check in checks for each in check.resolved):
            by_name[each.component.name] |= _component_table(each, keys) | by_name[each.component.name]
        pairs = []
        shared: dict[str, Any] = {}
        for names, table in (*self.tables, *(each for check in checks for each in check.tables), *self.schemes.tables):
            if len(names) == 2:
                pairs.append({"components": list(names), table.model: exported(table)})
            else:
                (by_name[names[0]] if names else shared)[table.model] = exported(table)
        optional = {"mixture": self.mixture and self.mixture.to_dict(), "pairs": pairs, "parameters": shared}
        schemes = {} if self.chosen_schemes is None else {"schemes": list(self.chosen_schemes)}
        document = {"format": FORMAT, "sources": [], **schemes, "models": dict(self.models), "components": components}
        return copy.deepcopy(document | {key: value for key, value in optional.items() if value})


def left_out_note(resolved: Iterable[Resolved]) -> tuple[str, ...]:
    """One line for the solids, polymers and inert gases among these."""
    known = [each for each in resolved if each.component.is_left_out and each.component.role != "unknown"]
    if not known:
        return ()
    gas = "an inert gas, which escapes and gives no protection"
    listed = ", ".join(
        f"{each.component.name} ({gas if each.component.role == 'inert' else each.role_source})" for each in known
    )
    salting = " A solvent that one is sold in, or salting out, would lower the flash point."
    solids = any(each.component.role == "non-volatile" for each in known)
    return (f"These give no flammable vapour, and are left out: {listed}.{salting if solids else ''}",)


def _component_table(resolved: Resolved, keys: Container[str]) -> dict[str, Any]:
    component, curve = resolved.component, resolved.curve
    table: dict[str, Any] = {
        key: value for key in ("name", "cas", "smiles", "formula", "role") if (value := getattr(component, key))
    }
    specs = properties_of(component)
    table |= {key: _datum_table(specs[key], datum) for key, datum in component.data.items() if key in keys}
    if curve:
        table["models"] = {"vapour_pressure": curve.entry.name}
        if curve.table:
            table[curve.entry.name] = exported(curve.table)
    if resolved.warnings:
        table["notes"] = list(resolved.warnings)
    if resolved.role_source:
        table["role_source"] = resolved.role_source
    if resolved.doubts:
        table["doubts"] = list(resolved.doubts)
    if component.traits:
        table["traits"] = list(component.traits)
    if resolved.cautions:
        table["cautions"] = [attrs.asdict(each) | {"ln_gamma": list(each.ln_gamma)} for each in resolved.cautions]
    return table


def _datum_table(spec: Property, datum: Datum) -> dict[str, Any]:
    def written(value: float) -> str | float:
        return round(value) if spec.is_count else f"{float(value)!r} {spec.si_unit}" if spec.si_unit else float(value)

    table: dict[str, Any] = {"value": written(datum.value)}
    if datum.uncertainty is not None and not spec.is_count:
        table["uncertainty"] = written(datum.uncertainty)
    if datum.span:
        table["span"] = list(map(written, datum.span))
    return table | {"origin": datum.origin, "source": datum.source}
