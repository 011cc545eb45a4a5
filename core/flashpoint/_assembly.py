"""The resolved components and bound models of one calculation, and their form as a config."""

import copy
from collections.abc import Mapping
from typing import Any

import attrs

from flashpoint._binding import Binding
from flashpoint._component import Component, Datum, frozen_map
from flashpoint._config import FORMAT, Mixture
from flashpoint._errors import InputError
from flashpoint._host import HOST
from flashpoint._properties import PROPERTIES
from flashpoint._resolving import Resolved
from flashpoint._schemes import Schemes
from flashpoint._tables import exported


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

    @property
    def components(self) -> tuple[Component, ...]:
        return tuple(each.component for each in self.resolved)

    @property
    def volatile(self) -> list[int]:
        """Positions of the components that the models see."""
        return [i for i, each in enumerate(self.resolved) if not each.component.is_left_out]

    @property
    def bindings(self) -> list[Binding]:
        return [binding for binding in (self.mixing, self.activity) if binding]

    def to_config(self) -> dict[str, Any]:
        used = [*self.models.values(), *(each.curve.entry.name for each in self.resolved if each.curve)]
        if HOST in used:
            raise InputError("A host's own functions cannot be written to a config. Compose without the host.")
        components = [_component_table(each) for each in self.resolved]
        members = [components[i] for i in self.volatile]
        pairs = []
        shared = {}
        for binding in self.bindings:
            name = binding.entry.name
            for member, table in zip(members, binding.component_tables, strict=True):
                if table:
                    member[name] = exported(table)
            for pair, table in zip(binding.system.pairs, binding.pair_tables, strict=True):
                pairs.append({"components": [members[pair.i]["name"], members[pair.j]["name"]], name: exported(table)})
            if binding.shared_table:
                shared[name] = exported(binding.shared_table)
        optional = {"mixture": self.mixture and attrs.asdict(self.mixture), "pairs": pairs, "parameters": shared}
        document = {"format": FORMAT, "sources": [], "models": dict(self.models), "components": components}
        return copy.deepcopy(document | {key: value for key, value in optional.items() if value})


def _component_table(resolved: Resolved) -> dict[str, Any]:
    component, curve = resolved.component, resolved.curve
    table: dict[str, Any] = {
        key: value for key in ("name", "cas", "smiles", "formula", "role") if (value := getattr(component, key))
    }
    table |= {key: _datum_table(key, datum) for key, datum in component.data.items()}
    if curve:
        table["models"] = {"vapour_pressure": curve.entry.name}
        if curve.table:
            table[curve.entry.name] = exported(curve.table)
    if resolved.warnings:
        table["notes"] = list(resolved.warnings)
    return table


def _datum_table(key: str, datum: Datum) -> dict[str, Any]:
    unit = PROPERTIES[key].si_unit
    table: dict[str, Any] = {"value": f"{float(datum.value)!r} {unit}" if unit else round(datum.value)}
    if datum.uncertainty is not None and unit:
        table["uncertainty"] = f"{float(datum.uncertainty)!r} {unit}"
    return table | {"origin": datum.origin, "source": datum.source}
