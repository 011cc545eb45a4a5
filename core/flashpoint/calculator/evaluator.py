"""Runs an engine over arrays of amounts, a chunk at a time. A Calculator and the studies share it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from flashpoint.base.arrays import Array
from flashpoint.base.errors import FlashpointError, InputError
from flashpoint.calculator.single_call import SingleCall
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.build import build_engine
from flashpoint.engine.engines import Engine, VapourEngine
from flashpoint.engine.fractions import AmountReader, AmountsLike, Mixtures
from flashpoint.equilibrium.survey import COLDEST
from flashpoint.results.assess import assess, assess_without_liquid
from flashpoint.results.build import build_estimates
from flashpoint.results.estimate import Estimate
from flashpoint.specs.component import Basis

# Bounds the memory for one chunk of rows that each hold a few of many components.
_ELEMENTS_IN_SPARSE_CHUNK = 1_400_000


class Chunk(NamedTuple):
    rows: slice
    z: Array
    """The fractions that the engine takes, of shape (n, m)."""
    totals: Array
    """What the amounts were divided by."""


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Evaluator:
    assembly: Assembly
    skip_survey: bool = False
    """For a few rows, or rows that each hold only some of the components: a survey would cost more than it saves."""
    list_absent: bool = True
    """Whether an estimate also lists the components that its mixture lacks."""
    rough_boiling_point: bool = False
    """Whether a boiling point need be exact only where it could change a built-in scheme's class."""
    engine: Engine = attrs.field(init=False)
    amounts: AmountReader = attrs.field(init=False)

    @engine.default
    def _build_engine(self) -> Engine:
        return build_engine(self.assembly, skip_survey=self.skip_survey)

    @amounts.default
    def _build_reader(self) -> AmountReader:
        rule = self.assembly.mixing.entry
        return AmountReader(
            names=tuple(component.name for component in self.assembly.components),
            volatile=np.array(self.assembly.volatile, dtype=np.intp),
            volatile_components=self.assembly.volatile_components,
            rule_basis="mole" if rule.judges_vapour else rule.info.basis,
            deferred_errors=self.assembly.deferred_errors,
        )

    @cached_property
    def single_call(self) -> SingleCall:
        return SingleCall.of(self.engine, self.amounts)

    def vapour_engine(self, wanted_for: str) -> VapourEngine:
        if not isinstance(self.engine, VapourEngine):
            raise InputError(
                f"{self.assembly.models['mixing']} knows nothing of the vapour, so it gives no {wanted_for}.",
                code="needs-vapour-rule",
            )
        return self.engine

    def chunks(self, array: NDArray[np.generic], basis: str, *, for_derivatives: bool = False) -> Iterator[Chunk]:
        factors = self.amounts.factors(basis, array)
        rows = array.reshape(-1, array.shape[-1])
        if self.skip_survey:
            # The work goes by the components that a row really holds.
            most_present = int(np.count_nonzero(rows, axis=1).max(initial=1))
            size = _ELEMENTS_IN_SPARSE_CHUNK // (rows.shape[1] * most_present) + 1
        else:
            # The derivatives of each mixture fill an n × n matrix, so fewer go in a chunk.
            size = max(self.engine.chunk_rows // (len(factors) if for_derivatives else 1), 1)
        for start in range(0, len(rows), size):
            block = slice(start, start + size)
            yield Chunk(block, *self.amounts.fractions(rows[block], factors, start))

    def map(self, function: Callable[[Array], Array], array: NDArray[np.generic], basis: Basis) -> float | Array:
        """Apply a function of the fractions to each mixture."""
        result = np.empty(array.shape[:-1])
        flat = result.reshape(-1)
        with np.errstate(all="ignore"):
            for chunk in self.chunks(array, basis):
                flat[chunk.rows] = function(chunk.z)
        return result if result.ndim else float(result)

    def map_gradient(self, gradient: Callable[[Array], Array], array: NDArray[np.generic], basis: Basis) -> Array:
        """From derivatives by the rule's fractions to those by the amounts as they were given."""
        result = np.zeros(array.shape)
        flat, factors = result.reshape(-1, array.shape[-1]), self.amounts.factors(basis, array)
        factors = np.where(factors, factors, np.nan)[:, None]
        with np.errstate(all="ignore"):
            for chunk in self.chunks(array, basis, for_derivatives=True):
                flat[chunk.rows, self.amounts.volatile] = (gradient(chunk.z) * factors / chunk.totals).T
        return result

    def where_liquid(
        self, solve: Callable[[NDArray[np.generic]], float | Array], amounts: AmountsLike, invalid: str
    ) -> float | Array:
        """Solve the mixtures. One that is no liquid is an error, or NaN if `invalid` is "nan"."""
        array = self.amounts.as_array(amounts)
        if invalid == "raise":
            return solve(array)
        if invalid != "nan":
            raise InputError(f'invalid: {invalid!r} is not allowed. Use "raise" or "nan".', code="bad-argument")
        valid = self.amounts.is_liquid(array)
        solved = np.asarray(solve(array[valid]))
        result = np.full((*valid.shape, *solved.shape[1:]), np.nan)
        result[valid] = solved
        return result if result.ndim else float(result)

    def broadcast(self, T: ArrayLike, amounts: AmountsLike) -> tuple[Array, NDArray[np.generic]]:
        """Temperatures against mixtures: a flat array of kelvin, and the amounts."""
        array = self.amounts.as_array(amounts)
        try:
            kelvin = np.asarray(T, dtype=float)
            shape = np.broadcast_shapes(kelvin.shape, array.shape[:-1])
        except (TypeError, ValueError) as error:
            raise InputError(
                f"T does not fit the amounts ({error}). Give one number, or one a mixture.", code="wrong-shape"
            ) from None
        if not (np.isfinite(kelvin) & (kelvin > COLDEST)).all():
            raise InputError(f"T must be finite, and above {COLDEST:g}. Give it in kelvin.", code="bad-argument")
        return np.broadcast_to(kelvin, shape).reshape(-1), np.broadcast_to(array, (*shape, array.shape[-1]))

    def estimates(self, array: NDArray[np.generic], basis: Basis, disclosed: Array | None = None) -> list[Estimate]:
        """One for each row. `disclosed` is the share of each product that its amounts cover."""
        rows = np.asarray(array, dtype=float).reshape(-1, array.shape[-1])
        disclosed = np.ones(len(rows)) if disclosed is None else disclosed
        if not self.assembly.volatile:
            return self._estimates_without_liquid(rows, basis, disclosed)
        estimates = []
        with np.errstate(all="ignore"):
            for chunk in self.chunks(rows, basis):
                mixtures = self._mixtures(rows[chunk.rows], basis, chunk.z, disclosed[chunk.rows])
                assessment = assess(
                    self.assembly,
                    self.engine,
                    mixtures,
                    by_default_models=self._by_default_models(mixtures),
                    rough_boiling_point=self.rough_boiling_point,
                )
                estimates += build_estimates(self.assembly, mixtures, assessment, list_absent=self.list_absent)
        return estimates

    def _estimates_without_liquid(self, rows: Array, basis: Basis, disclosed: Array) -> list[Estimate]:
        mixtures = self._mixtures(rows, basis, np.zeros((len(self.assembly.volatile), len(rows))), disclosed)
        assessment = assess_without_liquid(self.assembly, mixtures)
        with np.errstate(all="ignore"):
            return build_estimates(self.assembly, mixtures, assessment, list_absent=self.list_absent)

    def _mixtures(self, rows: Array, basis: Basis, z: Array, disclosed: Array) -> Mixtures:
        amounts = np.fmax(rows.T, 0.0)
        return Mixtures(amounts=amounts, basis=basis, z=z, z_basis=self.amounts.rule_basis, disclosed=disclosed)

    @cached_property
    def _with_default_models(self) -> "Evaluator | None":
        """Built on first use, as plain flash points never need it."""
        assembly = self.assembly.with_default_models
        return Evaluator(assembly=assembly, skip_survey=self.skip_survey) if assembly else None

    def _by_default_models(self, mixtures: Mixtures) -> Array | None:
        with suppress(FlashpointError):
            if default := self._with_default_models:
                return np.asarray(default.map(default.engine.flash_point, mixtures.amounts.T, mixtures.basis))
        return None
