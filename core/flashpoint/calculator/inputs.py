"""What a calculator's results rest on."""

from collections.abc import Iterator

from flashpoint.base.scale import Scale
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.recipes import read_mixture, read_recipe
from flashpoint.config.calibration import Test, key_of
from flashpoint.engine.fractions import AmountsLike
from flashpoint.formulation.scale import beside_named_rest
from flashpoint.specs.component import Basis, properties_of
from flashpoint.specs.sources import Table
from flashpoint.text import Amount


class Inputs:
    """All that a calculator's results rest on. `Calculator.inputs` gives it.

    Attributes
    ----------
    substances, premixes, schemes : mapping
        By name: each `Component`; each premix, with its `parts`, `basis` and `flash_point_K`; and each scheme.
    rest : str or None
        The substance that makes up what no ingredient accounts for.
    curves : mapping
        The `Table` of each substance's vapour pressure.
    tables : list of (names, Table)
        The parameters of the `models`, each with the substances that it belongs to.
    models, curve_models : list of Entry
        The mixing rule and any activity model; and the models of the `curves`.
    """

    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator, assembly = evaluator, evaluator.assembly
        self.substances = {each.name: each for each in assembly.components}
        self.premixes, self.rest = assembly.formulation.premix_by_name, assembly.formulation.rest
        self.schemes, self.tables = assembly.schemes.by_name, assembly.tables
        curves = {each.component.name: each.curve for each in assembly.resolved if each.curve}
        self.curves = {name: c.table or Table(c.entry.name, {}, c.source, "estimated") for name, c in curves.items()}
        self.models = [binding.entry for binding in assembly.bindings]
        self.curve_models = [curve.entry for curve in curves.values()]

    def amounts(self, amounts: AmountsLike | None, basis: Basis | None) -> dict[str, Amount]:
        """Read `amounts` and `basis` as `estimate` does, and return each ingredient's amount on one scale."""
        if mixture := read_mixture(self._evaluator, amounts, basis):
            names, scaled = [query.name for query in mixture.amounts], list(mixture.amounts.values())
        else:
            names, values = list(self._evaluator.amounts.names), read_recipe(self._evaluator, amounts, basis)[0].middle
            scaled = list(map(Amount, values, values))
        return dict(zip(names, beside_named_rest(scaled) if self.rest else scaled, strict=True))

    def values(self, name: str, scale: Scale) -> dict[str, str]:
        """Return each property of the substance `name` as text with its unit, and the temperatures on this `scale`."""
        component = self.substances[name]
        return {
            key: (scale.show if spec.dimension == "temperature" else spec.show)(component.value(key))
            for key, spec in properties_of(component).items()
            if key in component.data
        }

    def tests(self) -> Iterator[tuple[Test, dict[str, float], bool]]:
        """Yield the user's tests, each with its volatile mole fractions by name, and whether it fits the calculation.

        A test has its `id`, `source` and `measured_K`, and the `predicted_K` that its blend gets without any test.
        """
        names = {key_of(component): name for name, component in self.substances.items()}
        if evidence := self._evaluator.evidence:
            own = evidence.filter.tests[: evidence.own_count]
            for test, fits in zip(own, evidence.filter.whole.is_absorbed, strict=False):
                yield test, {names.get(key, key): x for key, x in test.fractions.items()}, bool(fits)
