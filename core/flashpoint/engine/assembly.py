"""The resolved components and bound models of one calculation."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import FlashpointError
from flashpoint.base.lazy import Lazy
from flashpoint.base.notices import Notice
from flashpoint.config.calibration import Calibration, Shift, Test
from flashpoint.config.schema import Stated
from flashpoint.engine.contents import Makeup
from flashpoint.engine.listing import listed_ingredients
from flashpoint.engine.schemes import OwnedTable, Schemes
from flashpoint.formulation.premixes import Formulation
from flashpoint.formulation.rows import Mixture
from flashpoint.registry import defaults
from flashpoint.registry.entries import Credit
from flashpoint.registry.host import HOST
from flashpoint.specs.component import Basis, Component, frozen_map
from flashpoint.substances.binding import Binding
from flashpoint.substances.resolved import Resolved


@attrs.frozen(kw_only=True)
class Assembly:
    resolved: tuple[Resolved, ...]
    """The substances, with every premix expanded."""
    formulation: Formulation
    models: Mapping[str, str] = attrs.field(converter=frozen_map)
    """The name of the model of each kind."""
    mixing: Binding
    activity: Binding | None
    diluent: Binding | None = None
    """Only where something dissolves, or may. It is not among `models`, which a stored calibration must match."""
    further_diluents: tuple[Binding, ...] = ()
    """Those that act on a trait, such as "salt"."""
    schemes: Schemes
    model_notices: tuple[Notice, ...] = ()
    """Each component has its own notices too."""
    mixture: Mixture | None = None
    chosen_schemes: tuple[str, ...] | None = None
    readings: tuple[Binding, ...] = ()
    basis: Basis | None = None
    """For the calls that name none."""
    stated: Stated | None = None
    calibration: Calibration | None = None
    supplier_tests: Mapping[str, Test] = attrs.field(factory=dict, converter=frozen_map)
    """By the name of the premix."""
    with_default_models: "Assembly | None" = None
    """For the reading in which the default models are right, if others are chosen."""
    with_stand_ins: "Lazy[Assembly | None] | None" = None
    """For the readings that put other substances in. None if the models cannot take those."""
    deferred_errors: Mapping[str, FlashpointError] = attrs.field(factory=dict, converter=frozen_map)
    """For each unknown component, the error to raise if a mixture holds any of it."""

    @property
    def shifts(self) -> tuple[Shift, ...]:
        return self.calibration.shifts if self.calibration else ()

    @cached_property
    def is_trusted(self) -> bool:
        """Whether the models rest on the user's own parameters or functions, which are not second-guessed."""
        if self.activity and self.activity.entry.name == HOST:
            return True
        tables = [table for binding in self.bindings for table in binding.pair_tables]
        if not tables and any(table.values for _, table in self.tables):
            tables = [table for _, table in self.tables]
        return bool(tables) and all(table.origin == "given" for table in tables)

    @property
    def needs_default_model_check(self) -> bool:
        is_default = (self.models["mixing"], self.models.get("activity")) == (defaults.MIXING, defaults.ACTIVITY)
        return not (is_default or self.is_trusted or len(self.volatile) <= 1)

    @cached_property
    def components(self) -> tuple[Component, ...]:
        return tuple(each.component for each in self.resolved)

    @property
    def volatile_components(self) -> tuple[Component, ...]:
        """Those that the mixing rule sees."""
        return self.mixing.system.components

    @cached_property
    def volatile(self) -> list[int]:
        """The positions of `volatile_components` among `components`."""
        names = {component.name for component in self.volatile_components}
        return [i for i, component in enumerate(self.components) if component.name in names]

    @cached_property
    def bulk(self) -> list[int]:
        """The positions of the components that take up room and give no vapour."""
        return [i for i, component in enumerate(self.components) if component.role in ("non-volatile", "unknown")]

    @property
    def rule_basis(self) -> Basis:
        return "mole" if self.mixing.entry.judges_vapour else self.mixing.entry.info.basis

    @cached_property
    def makeup(self) -> Makeup:
        return Makeup(self.formulation, self.components)

    @cached_property
    def listed(self) -> tuple[Resolved, ...]:
        """What a result lists: each ingredient as one, and the rest if the user has named it."""
        return listed_ingredients(self.makeup, self.resolved)

    def flattened(self) -> "Assembly":
        """Return the assembly with each substance as an ingredient of its own."""
        premix_notices = [notice for premix in self.formulation.premixes for notice in premix.notices]
        return attrs.evolve(
            self,
            formulation=self.formulation.flattened(),
            model_notices=(*self.model_notices, *premix_notices),
            mixture=None,
            with_default_models=self.with_default_models and self.with_default_models.flattened(),
            with_stand_ins=None,
        )

    @property
    def bindings(self) -> list[Binding]:
        return [binding for binding in (self.mixing, self.activity) if binding]

    @property
    def diluents(self) -> list[Binding]:
        return [binding for binding in (self.diluent, *self.further_diluents) if binding]

    @cached_property
    def acted_on(self) -> frozenset[str]:
        """The names of the non-volatile components that the further diluent models take."""
        count = len(self.volatile)
        return frozenset(each.name for binding in self.further_diluents for each in binding.system.components[count:])

    @cached_property
    def tables(self) -> list[OwnedTable]:
        return [each for binding in self.bindings for each in binding.tables]

    def has_trait(self, trait: str) -> Array:
        """Return 1 for each volatile component with this trait, and 0 for the others."""
        return np.array([float(trait in component.traits) for component in self.volatile_components])

    def range_present(self, key: str, z: Array, *, if_unknown: float) -> tuple[Array, Array]:
        """Return the lowest and the highest value of a property among the volatile components of each mixture."""
        values = np.array([[each.value(key) if key in each.data else if_unknown] for each in self.volatile_components])
        return np.where(z > 0, values, np.inf).min(axis=0), np.where(z > 0, values, -np.inf).max(axis=0)

    @cached_property
    def _has_credits(self) -> bool:
        bindings = (*self.bindings, *self.diluents, *self.readings)
        return any([self.schemes.credits, *(r.credits for r in self.resolved), *(each.credits for each in bindings)])

    def credits(self, present: Sequence[Resolved]) -> tuple[Credit, ...]:
        """Return the third-party plugins that take part in a mixture of these components."""
        if not self._has_credits:
            return ()
        names = {each.component.name for each in present}
        credits = [credit for each in present for credit in each.credits]
        for binding in (*self.bindings, *self.diluents, *self.readings):
            credits += [credit for owners, credit in binding.credits if names.issuperset(owners)]
        return tuple(dict.fromkeys((*credits, *self.schemes.credits)))

    @cached_property
    def estimated_inputs(self) -> list[tuple[str, str]]:
        """The components with an estimated curve or stand-in groups, each with what that makes uncertain."""
        curves = [(each.component.name, each.curve.table) for each in self.resolved if each.curve]
        return [
            *((name, "vapour pressure") for name, table in curves if not table or table.origin == "estimated"),
            *((names[0], "activity coefficient") for names, table in self.tables if names and table.uncertainty),
        ]
