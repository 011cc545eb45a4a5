"""Runs an engine over arrays of amounts, a chunk at a time."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from flashpoint.answer.evidence import Evidence
from flashpoint.answer.flags import composition_notices, left_out_notices, premix_notices
from flashpoint.answer.readings import Screens
from flashpoint.base.arrays import Array, Mask
from flashpoint.base.errors import FlashpointError, InputError, MissingBasisError
from flashpoint.base.notices import Notice, by_urgency
from flashpoint.calculator.single_call import SingleCall
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.build import build_engine
from flashpoint.engine.contents import Contents
from flashpoint.engine.conversion import check_basis
from flashpoint.engine.engines import Engine, VapourEngine
from flashpoint.engine.fractions import AmountReader, AmountsLike, with_gaps_as_nan
from flashpoint.equilibrium.survey import COLDEST
from flashpoint.specs.component import Basis
from flashpoint.specs.traits import UNDISCLOSED

# Bounds the memory for one chunk of rows that each hold a few of many components.
_ELEMENTS_IN_SPARSE_CHUNK = 1_400_000


class Chunk(NamedTuple):
    rows: slice
    z: Array
    """The fractions that the engine takes, of shape (n, m)."""
    totals: Array
    """What the amounts were divided by."""
    factors: Array
    """What they were multiplied by, for each row of `z`."""


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Evaluator:
    assembly: Assembly
    skip_survey: bool = False
    """For a few rows, or rows that each hold only some of the components: a survey would cost more than it saves."""
    in_table: bool = False
    """Whether an estimate omits the components that its mixture lacks, and its worst case is sought less finely."""
    rough_boiling_point: bool = False
    """Whether a boiling point need be exact only where it could change a scheme's class."""
    engine: Engine = attrs.field(init=False)

    @engine.default
    def _build_engine(self) -> Engine:
        return build_engine(self.assembly, skip_survey=self.skip_survey)

    @cached_property
    def amounts(self) -> AmountReader:
        return AmountReader(self.assembly)

    @cached_property
    def single_call(self) -> SingleCall:
        return SingleCall(self.assembly, self.engine, self.screens if self.evidence is None else None)

    def vapour_engine(self, wanted_for: str) -> VapourEngine:
        if not self.assembly.volatile:
            raise InputError(
                f"Nothing volatile is listed, so there is no {wanted_for}. Add the solvent, even if it is water.",
                code="no-liquid",
            )
        if not isinstance(self.engine, VapourEngine):
            raise InputError(
                f"{self.assembly.models['mixing']} knows nothing of the vapour, so it gives no {wanted_for}. "
                "Use the default mixing rule.",
                code="needs-vapour-rule",
            )
        return self.engine

    def chunks(self, array: NDArray[np.generic], basis: Basis, *, for_derivatives: bool = False) -> Iterator[Chunk]:
        """Yield the fractions of these amounts of the ingredients, a chunk at a time."""
        reader, rows = self.amounts, array.reshape(-1, array.shape[-1])
        factors = reader.factors(basis, lambda: reader.makeup.holds[rows.any(axis=0)].any(axis=0))
        is_plain = self.assembly.formulation.is_plain and not self.engine.is_diluted
        for block in self.blocks(rows, for_derivatives=for_derivatives):
            if is_plain:
                amounts = reader.checked(rows[block], block.start)
            else:
                amounts = reader.contents(rows[block], basis, first_row=block.start).substances.T
            yield self._chunk(block, amounts, factors, basis)

    def chunks_of(self, contents: Contents, basis: Basis, *, for_derivatives: bool = False) -> Iterator[Chunk]:
        factors = self.amounts.factors_of(contents, basis)
        for block in self.blocks(contents.substances, for_derivatives=for_derivatives):
            yield self._chunk(block, contents.substances[block].T, factors, basis)

    def blocks(self, rows: NDArray[np.generic], *, for_derivatives: bool = False) -> Iterator[slice]:
        count = max(len(self.assembly.volatile), 1)
        if self.skip_survey:
            # The work goes by the components that a row really holds.
            most_present = int(np.count_nonzero(rows, axis=1).max(initial=1))
            size = _ELEMENTS_IN_SPARSE_CHUNK // (len(self.assembly.resolved) * most_present) + 1
        else:
            # The derivatives of each mixture fill an n × n matrix, so fewer go in a chunk.
            size = max(self.engine.chunk_rows // (count if for_derivatives else 1), 1)
        return (slice(start, start + size) for start in range(0, len(rows), size))

    def _chunk(self, block: slice, amounts: Array, factors: Array, basis: Basis) -> Chunk:
        z, totals = self.amounts.fractions(amounts, factors, block.start)
        if self.engine.is_diluted:
            of_bulk = self.amounts.bulk_factors(basis)
            z = np.vstack([z, amounts[self.amounts.bulk] * of_bulk[:, None] / totals])
            factors = np.append(factors, of_bulk)
        return Chunk(block, z, totals, factors)

    def map(self, function: Callable[[Array], Array], array: NDArray[np.generic], basis: Basis) -> float | Array:
        """Apply a function of the fractions to each mixture."""
        result = np.empty(array.shape[:-1])
        flat = result.reshape(-1)
        with np.errstate(all="ignore"):
            for chunk in self.chunks(array, basis):
                flat[chunk.rows] = function(chunk.z)
        return result if result.ndim else float(result)

    def map_gradient(self, gradient: Callable[[Array], Array], array: NDArray[np.generic], basis: Basis) -> Array:
        """Return derivatives by the amounts as they were given, from a function that gives those by the fractions."""
        result = np.zeros(array.shape)
        flat, makeup = result.reshape(-1, array.shape[-1]), self.assembly.makeup
        with np.errstate(all="ignore"):
            for chunk in self.chunks(array, basis, for_derivatives=True):
                slopes = self.by_substance(gradient(chunk.z), chunk)
                if not makeup.formulation.is_plain:
                    middles = makeup.middles(basis)
                    slopes = np.where(np.isnan(slopes) @ (middles.T != 0), np.nan, np.nan_to_num(slopes) @ middles.T)
                # Where a rest makes up 100, more of one ingredient is less of that.
                rest = self.amounts.rest_of(array.reshape(flat.shape)[chunk.rows])
                flat[chunk.rows] = slopes[:, :-1] - (0 if rest is None else np.where(rest[:, None], slopes[:, -1:], 0))
        return result

    def by_substance(self, by_z: Array, chunk: Chunk) -> Array:
        """Return derivatives in the shape of `Contents.substances`. NaN for a liquid that cannot be converted."""
        volatile, result = self.amounts.volatile, np.zeros((by_z.shape[1], len(self.assembly.resolved) + 1))
        positions = np.append(volatile, self.amounts.bulk)[: len(by_z)]
        result[:, positions] = (by_z * chunk.factors[:, None] / chunk.totals).T
        result[:, volatile[chunk.factors[: len(volatile)] == 0]] = np.nan
        return result

    def where_liquid(
        self, solve: Callable[..., float | Array], amounts: AmountsLike, invalid: str, *alongside: Array
    ) -> float | Array:
        """Solve the mixtures. One that is no liquid is an error, or NaN if `invalid` is "nan".

        Each array `alongside` has a value for every mixture, and is passed on after the amounts.
        """
        array = self.amounts.as_array(amounts)
        if (valid := self.valid_rows(array, invalid)) is None:
            return solve(array, *alongside)
        solved = np.asarray(solve(array[valid], *(each[valid] for each in alongside)))
        result = np.full((*valid.shape, *solved.shape[1:]), np.nan)
        result[valid] = solved
        return result if result.ndim else float(result)

    def valid_rows(self, array: NDArray[np.generic], invalid: str) -> Mask | None:
        """Return which mixtures to solve, or None for all."""
        if invalid not in ("raise", "nan"):
            raise InputError(f'invalid: {invalid!r} is not allowed. Use "raise" or "nan".', code="bad-argument")
        if invalid == "raise":
            return None
        makeup = self.assembly.makeup
        is_deferred = makeup.holds[:, [makeup.position[name] for name in self.assembly.deferred_errors]].any(axis=1)
        return self.amounts.is_liquid(array) & ~(np.asarray(array[..., is_deferred], dtype=float) > 0).any(axis=-1)

    def broadcast(self, T: ArrayLike, amounts: AmountsLike, invalid: str) -> tuple[Array, NDArray[np.generic]]:
        """Broadcast temperatures against mixtures, and return a flat array of kelvin and the amounts.

        If `invalid` is "nan", a temperature that is NaN makes its mixture so too.
        """
        array = self.amounts.as_array(amounts)
        try:
            kelvin = with_gaps_as_nan(T).astype(float)
            shape = np.broadcast_shapes(kelvin.shape, array.shape[:-1])
        except (TypeError, ValueError) as error:
            raise InputError(
                f"T does not fit the amounts ({error}). Give one number, or one a mixture.", code="wrong-shape"
            ) from None
        is_missing = np.isnan(kelvin) & (invalid == "nan")
        if is_missing.any():
            array = np.where(is_missing[..., None], np.nan, np.asarray(array, dtype=float))
        if not (is_missing | (np.isfinite(kelvin) & (kelvin > COLDEST))).all():
            raise InputError(f"T must be finite, and above {COLDEST:g}. Give it in kelvin.", code="bad-argument")
        return np.broadcast_to(kelvin, shape).reshape(-1), np.broadcast_to(array, (*shape, array.shape[-1]))

    def basis(self, named: Basis | None) -> Basis:
        """Return the basis of a call: the one that it names, or else the calculator's."""
        if (basis := named if named is not None else self.assembly.basis) is not None:
            return check_basis(basis)
        if len(self.amounts.names) == 1 and self.assembly.formulation.is_plain:
            return self.assembly.rule_basis  # One substance alone is the same on every basis.
        raise MissingBasisError(
            'It is not said what the amounts measure. Pass basis="mass", "volume" or "mole", here or once to compose: '
            "40 % ethanol is a different liquid by each.",
            code="no-basis",
        )

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Those that hold for every mixture."""
        notices = [notice for notice, _ in (*composition_notices(self.assembly), *premix_notices(self.assembly))]
        notices += left_out_notices(self.assembly, self.assembly.resolved, is_diluted=self.engine.is_diluted)
        notices += [notice for _, notice in self.evidence.refusals()] if self.evidence else []
        return by_urgency(notices)

    # These are built on first use, as plain flash points never need them.
    @cached_property
    def evidence(self) -> Evidence | None:
        return Evidence.of(self.assembly)

    @cached_property
    def screens(self) -> Screens:
        return Screens(self.assembly)

    @cached_property
    def holds_undisclosed(self) -> Mask:
        """For each ingredient: whether it is a declared unknown, or a premix with an undisclosed part."""
        makeup = self.assembly.makeup
        is_partly_unnamed = makeup.middles("mass")[:-1, -1] != 0  # NaN too: a premix by mole with such a part.
        return np.asarray(makeup.holds[:, makeup.is_undisclosed[:-1]].any(axis=1) | is_partly_unnamed)

    @cached_property
    def holds_doubt(self) -> Mask:
        """For each ingredient: whether it holds anything undisclosed, or anything that a doubt is about."""
        assembly, result = self.assembly, self.holds_undisclosed.copy()
        doubted = [i for notice, held in composition_notices(assembly) if notice.severity == "doubt" for i in held[:1]]
        doubted += [i for i, each in enumerate(assembly.components) if UNDISCLOSED in each.traits]
        result[[i for notice, i in premix_notices(assembly) if notice.severity == "doubt"]] = True
        return np.asarray(result | assembly.makeup.holds[:, doubted].any(axis=1))

    @cached_property
    def with_default_models(self) -> "Evaluator | None":
        return self._for_other_assembly(self.assembly.with_default_models)

    @cached_property
    def with_stand_ins(self) -> "Evaluator | None":
        own = self.assembly
        wider = own.with_stand_ins.get() if own.with_stand_ins else None
        wider = wider and attrs.evolve(wider, calibration=own.calibration, supplier_tests=own.supplier_tests)
        return self._for_other_assembly(wider, skip_survey=True)

    def _for_other_assembly(self, assembly: Assembly | None, **changes: bool) -> "Evaluator | None":
        with suppress(FlashpointError):
            return attrs.evolve(self, assembly=assembly, **changes) if assembly else None
        return None
