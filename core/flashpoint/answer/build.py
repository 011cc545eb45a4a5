"""From the arrays of the solved compositions and their odds to one Estimate a product."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import attrs
import numpy as np

from flashpoint.answer.assess import Assessment
from flashpoint.answer.distribution import Reading
from flashpoint.answer.estimate import Estimate, EstimateContext, Moved, Solved
from flashpoint.answer.flags import left_out_notices
from flashpoint.answer.lesson import Columns
from flashpoint.answer.odds import LOWER_TEST, Odds
from flashpoint.base.arrays import Array, Indices
from flashpoint.base.notices import Notice, by_urgency
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.conversion import fractions_on_basis
from flashpoint.engine.fractions import Mixtures
from flashpoint.specs.component import Component, frozen_map
from flashpoint.specs.readings import Flag
from flashpoint.specs.schemes import Blend

# Enough to take off rounding noise, so that 24 % by volume is not 24.000000001.
_PERCENT_DECIMALS = 6
_NEGLIGIBLE_MOVE_K = 0.05
_MOVES_NOTHING = Notice("calibration-unused", "The calibration moves nothing in this mixture.")


class _Held(NamedTuple):
    """What the compositions with the same substances share."""

    components: tuple[Component, ...]
    volatile: tuple[Component, ...]
    estimated_inputs: tuple[tuple[str, str], ...]
    assumed: tuple[str, ...]


@attrs.frozen(eq=False, kw_only=True, slots=False)
class EstimateBuilder:
    """Builds the estimates. Its loops run once a product, so they use lists, which are faster there than arrays."""

    assembly: Assembly
    mixtures: Mixtures
    """As they were solved."""
    written: Array
    """Their substances as the user gave them, before a reading put its stand-ins in."""
    columns: Columns
    assessment: Assessment
    flags: Sequence[Flag]
    odds: Odds
    solved: Solved
    list_absent: bool
    """Whether an estimate also lists the components that its mixture lacks."""

    def estimates(self, rows: Indices) -> list[Estimate]:
        """Return the estimates of these products."""
        assembly, lesson, leading = self.assembly, self.odds.lesson, self.odds.leading[rows]
        columns = self.odds.entries.column[leading]
        amounts, moles, shares = self._as_listed(columns)
        is_listed = (amounts != 0) | self.list_absent
        moles, shares, starts = moles[is_listed], shares[is_listed], [0, *is_listed.sum(axis=1).cumsum().tolist()]
        listed_amounts = amounts[is_listed].tolist()
        half_widths = [each.max(axis=0)[columns] for each in self.odds.contributions.values()]
        contributions = np.reshape(half_widths, (len(half_widths), len(columns))).T
        undisclosed = (100 * self._written_shares[columns] @ assembly.makeup.is_undisclosed).round(_PERCENT_DECIMALS)
        fields = zip(
            columns.tolist(),
            self._readings(rows),
            self._contexts(columns, is_listed),
            self.assessment.phase_count[columns].tolist(),
            undisclosed.tolist(),
            _finite_or_none(lesson.lowest_own[columns]),
            strict=True,
        )
        return [
            Estimate(
                readings=readings,
                leading=median,
                liquid_phases=phases,
                amounts=tuple(listed_amounts[starts[i] : starts[i + 1]]),
                undisclosed_percent=percent,
                nearest_test=lesson.nearest[column],
                moved=self._moved(column) if lesson.moves else (),
                own_test_K=own_test_K,
                solved=(self.solved, column),
                context=context,
                mole_fractions=moles[starts[i] : starts[i + 1]],
                vapour_shares=shares[starts[i] : starts[i + 1]],
                contributions_K=contributions[i],
            )
            for i, (column, (readings, median), context, phases, percent, own_test_K) in enumerate(fields)
        ]

    @cached_property
    def _written_shares(self) -> Array:
        """The substances' shares in each column. A worst case keeps those of its middle, as ranges hide no more."""
        result: Array = (self.written / self.written.sum(axis=1, keepdims=True))[self.columns.middle]
        return result

    def _readings(self, rows: Indices) -> list[tuple[tuple[Reading, ...], Reading]]:
        """Return the readings of each product, and the one among them that is the median."""
        entries, assessment = self.odds.entries, self.assessment
        row_of = self.columns.row[entries.column]
        chosen = np.flatnonzero((np.bincount(rows, minlength=row_of.max() + 1)[row_of] > 0) & (entries.chance > 0))
        chosen = chosen[np.argsort(-entries.chance[chosen], kind="stable")]
        columns = entries.column[chosen]
        blends = self._blends(np.flatnonzero(np.bincount(np.append(columns, self.columns.middle[columns]))))
        fields = (
            entries.name[chosen].tolist(),
            entries.chance[chosen].tolist(),
            _finite_or_none(entries.flash_point[chosen]),
            (chosen < len(self.columns.row)).tolist(),
            entries.centre[chosen].tolist(),
            entries.margins[:, chosen].T.tolist(),
            entries.ceiling[chosen].tolist(),
            _finite_or_none(np.fmin(assessment.boiling_point[columns], entries.boiling_point[chosen])),
            assessment.boiling_margin[columns].tolist(),
            map(blends.__getitem__, columns.tolist()),
        )
        by_entry = dict(zip(chosen.tolist(), map(Reading, *fields), strict=True))
        for entry in chosen[entries.name[chosen] == LOWER_TEST].tolist():
            by_entry[entry].subject = attrs.evolve(blends[entries.column[entry]], is_contradicted=True)
        by_row: dict[int, list[Reading]] = {}
        for row, reading in zip(row_of[chosen].tolist(), by_entry.values(), strict=True):
            by_row.setdefault(row, []).append(reading)
        medians = self.odds.leading[rows].tolist()
        return [(tuple(by_row[row]), by_entry[median]) for row, median in zip(rows.tolist(), medians, strict=True)]

    def _blends(self, columns: Indices) -> dict[int, Blend]:
        """Return what the schemes are told of each of these compositions."""
        assembly, mixtures = self.assembly, self.mixtures
        z, amounts = mixtures.z[:, columns], mixtures.amounts[:, columns]
        of_middles = mixtures.contents.substances[self.columns.middle[columns]]
        named = 1 - of_middles[:, -1] / of_middles.sum(axis=1)
        # What a reading has put in stays undisclosed, so that no exemption rests on it.
        written = self._written_shares[columns]
        unnamed = written[:, -1] + (written - of_middles / of_middles.sum(axis=1, keepdims=True))[:, :-1].clip(0).sum(
            axis=1
        )
        volumes = fractions_on_basis(assembly.volatile_components, z, assembly.rule_basis, "volume")
        masses = fractions_on_basis(assembly.components, amounts, mixtures.basis, "mass") * named
        is_assumed = (amounts > 0) & (written[:, :-1].T == 0)
        keys, held, model = _keys(np.vstack([amounts > 0, is_assumed])), {}, assembly.models.get("activity")
        for key, i in dict(zip(keys, range(len(keys)), strict=True)).items():
            held[key] = self._held((amounts[:, i] > 0).tolist(), is_assumed[:, i].tolist())
        fields = zip(
            columns.tolist(),
            self.columns.middle[columns].tolist(),
            map(held.__getitem__, keys),
            _percent_of_those_present(volumes, z),
            _percent_of_those_present(masses, amounts),
            self.assessment.phase_count[columns].tolist(),
            (100 * unnamed).round(_PERCENT_DECIMALS).tolist(),
            _finite_or_none(self.assessment.undiluted_flash_point[columns]),
            strict=True,
        )
        blends: dict[int, Blend] = {}
        # A worst case comes after its middle.
        for column, middle, each, by_volume, by_mass, phases, unnamed, undiluted in fields:
            blends[column] = Blend(
                components=each.volatile,
                volume_percent=by_volume,
                liquid_phases=phases,
                activity_model=model,
                ingredients=each.components,
                mass_percent=by_mass,
                estimated=each.estimated_inputs,
                undisclosed_percent=unnamed,
                undiluted_flash_point_K=undiluted,
                assumed=each.assumed,
                middle=blends.get(middle),
            )
        return blends

    def _held(self, is_present: list[bool], is_assumed: list[bool]) -> _Held:
        assembly = self.assembly
        volatile = tuple(compress(assembly.volatile_components, map(is_present.__getitem__, assembly.volatile)))
        names = {component.name for component in volatile}
        estimated = tuple(each for each in assembly.estimated_inputs if each[0] in names)
        assumed = tuple(each.name for each in compress(assembly.components, is_assumed))
        return _Held(tuple(compress(assembly.components, is_present)), volatile, estimated, assumed)

    def _as_listed(self, columns: Indices) -> tuple[Array, Array, Array]:
        """Return the amounts, mole fractions and shares of the vapour of what a result lists, one mixture a row."""
        assembly, mixtures, formulation = self.assembly, self.mixtures, self.assembly.formulation
        ingredients, z = mixtures.contents.ingredients[columns], mixtures.z[:, columns]
        moles, shares = values = np.zeros((2, len(columns), len(assembly.resolved)))
        in_moles = fractions_on_basis(assembly.volatile_components, z, assembly.rule_basis, "mole")
        moles[:, assembly.volatile] = np.where(z.any(axis=0), in_moles, 0.0).T
        shares[:, assembly.volatile] = self.assessment.shares[:, columns].T
        if formulation.is_plain:
            return ingredients[:, :-1], moles, shares
        # Each ingredient gets its share of each substance, of which a reading may have put in more.
        middles = np.nan_to_num(assembly.makeup.middles(mixtures.basis))[:, :-1]
        supplied = ingredients @ middles + (mixtures.contents.substances - self.written)[columns, :-1].clip(0)
        values = np.where(
            ingredients > 0, ingredients * (np.where(supplied > 0, values / supplied, 0.0) @ middles.T), 0.0
        )
        targets = listing(assembly)
        return ingredients @ targets, values[0] @ targets, values[1] @ targets

    def _contexts(self, columns: Indices, is_listed: np.ndarray) -> list[EstimateContext]:
        """Return the context of each column. Those with the same substances and notices share one."""
        flags, lesson = [flag for flag in self.flags if flag.applies[columns].any()], self.odds.lesson
        if self.assembly.calibration:
            moves = sum((np.abs(each) for each in lesson.moves.values()), lesson.settled)
            flags.append(Flag(_MOVES_NOTHING, (moves == 0) & np.isinf(lesson.low_test)))
        applies = np.reshape([flag.applies[columns] for flag in flags], (len(flags), len(columns))).astype(bool)
        present, is_diluted = self.mixtures.amounts[:, columns] > 0, self.assessment.is_diluted[columns]
        keys = _keys(np.vstack([applies, present, is_listed.T, is_diluted]))
        contexts = {
            key: self._context(
                is_present=present[:, i].tolist(),
                is_listed=is_listed[i].tolist(),
                flags=list(compress(flags, applies[:, i].tolist())),
                is_diluted=bool(is_diluted[i]),
            )
            for key, i in dict(zip(keys, range(len(keys)), strict=True)).items()
        }
        return [contexts[key] for key in keys]

    def _context(
        self, *, is_present: list[bool], is_listed: list[bool], flags: list[Flag], is_diluted: bool
    ) -> EstimateContext:
        assembly = self.assembly
        present, models = tuple(compress(assembly.resolved, is_present)), assembly.models
        if is_diluted and assembly.diluent:
            models = frozen_map({**models, "diluent": assembly.diluent.entry.name})
        return EstimateContext(
            basis=self.mixtures.basis,
            models=models,
            notices=by_urgency(
                [*(flag.notice for flag in flags), *left_out_notices(assembly, present, is_diluted=is_diluted)]
            ),
            only_milder=frozenset(flag.notice for flag in flags if flag.only_milder),
            plugins=assembly.credits(present),
            stated=assembly.stated,
            sources=tuple(self.odds.contributions),
            listed=tuple(compress(assembly.listed, is_listed)),
            present=present,
            schemes=assembly.schemes,
            tables=assembly.tables,
        )

    def _moved(self, column: int) -> tuple[Moved, ...]:
        moves = [(key, float(move[column])) for key, move in self.odds.lesson.moves.items()]
        return tuple(Moved(self._label(key, column), by) for key, by in moves if abs(by) >= _NEGLIGIBLE_MOVE_K)

    def _label(self, key: str, column: int) -> str:
        """Return the name of the input with this key, as this column's product calls its substance."""
        own = (
            each
            for each, widths in self.assessment.contributions.items()
            if each.key == key and widths[:, column].any()
        )
        return next((source.label for source in own), key)


def listing(assembly: Assembly) -> Array:
    """Return the matrix from the ingredients, and the unnamed part, to what a result lists. That is only the rest."""
    formulation = assembly.formulation
    targets = np.eye(len(formulation.ingredients) + 1, len(formulation.listed))
    targets[-1] = [name == formulation.rest for name in formulation.listed]
    return targets


def _keys(patterns: np.ndarray) -> list[bytes]:
    """Return a key for each column of truth values."""
    return list(map(bytes, np.ascontiguousarray(np.packbits(patterns, axis=0).T)))


def _finite_or_none(kelvin: Array) -> list[float | None]:
    return [T if math.isfinite(T) else None for T in kelvin.tolist()]


def _percent_of_those_present(fractions: Array, amounts: Array) -> list[tuple[float, ...] | None]:
    """Return each mixture's per cents of the components that have an amount, or None where they are unknown."""
    is_present = (amounts > 0).T
    percent = (100 * fractions.T[is_present]).round(_PERCENT_DECIMALS).tolist()
    ends = is_present.sum(axis=1).cumsum().tolist()
    return [
        None if end > start and math.isnan(percent[start]) else tuple(percent[start:end])
        for start, end in zip([0, *ends], ends, strict=False)
    ]
