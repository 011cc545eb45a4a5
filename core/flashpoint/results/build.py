"""From the arrays of an assessment to one Estimate a mixture."""

import math
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from flashpoint.base.arrays import Array, Mask
from flashpoint.base.notices import Notice, by_urgency
from flashpoint.config.calibration import ACTIVITY, LEFT_OUT, UNDISCLOSED_KEY, key_of
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.conversion import fractions_on_basis
from flashpoint.engine.fractions import Mixtures
from flashpoint.results.assess import Assessment
from flashpoint.results.estimate import Estimate, EstimateContext, Moved
from flashpoint.results.warnings import Flag, left_out_notices
from flashpoint.specs.component import Component, frozen_map, properties_of
from flashpoint.specs.schemes import Blend
from flashpoint.substances.resolved import Resolved

# Enough to take off rounding noise, so that 24 % by volume is not 24.000000001.
_PERCENT_DECIMALS = 6
_SHIFT_NAMES = {ACTIVITY: "ln γ∞", LEFT_OUT: "effect on ln activity"}
_MOVES_NOTHING = Notice("calibration-unused", "The calibration moves nothing in this mixture.", "info")


class _Group(NamedTuple):
    """What mixtures share when they have the same components and the same notices."""

    context: EstimateContext
    components: tuple[Component, ...]
    volatile_components: tuple[Component, ...]
    estimated_inputs: tuple[tuple[str, str], ...]


def build_estimates(
    assembly: Assembly, mixtures: Mixtures, assessment: Assessment, *, list_absent: bool
) -> list[Estimate]:
    """With `list_absent`, an estimate also lists the components that its mixture lacks."""
    count, volatile = len(assessment.flash_point), assembly.volatile_components
    listed_amounts, moles = _as_listed(assembly, mixtures)
    groups = _groups(assembly, mixtures.amounts > 0, listed_amounts > 0, assessment, list_absent=list_absent)
    substances = mixtures.contents.substances
    shares = substances / substances.sum(axis=1, keepdims=True)
    volumes = fractions_on_basis(volatile, mixtures.z, mixtures.z_basis, "volume")
    masses = fractions_on_basis(assembly.components, mixtures.amounts, mixtures.basis, "mass") * (1 - shares[:, -1])
    contributions = np.array([each.max(axis=0) for each in assessment.contributions.values()]).reshape(-1, count).T

    # The loop runs once a row, and is faster on lists than on arrays.
    flash_points = _finite_or_none(assessment.flash_point)
    boiling_points = _finite_or_none(assessment.boiling_point)
    may_flash_at = _finite_or_none(assessment.may_flash_at)
    undiluted, lower_tests = _finite_or_none(assessment.undiluted_flash_point), _finite_or_none(assessment.lower_test)
    undisclosed_percent = (100 * shares @ assembly.makeup.is_undisclosed).round(_PERCENT_DECIMALS).tolist()
    unnamed_percent, is_tested = (100 * shares[:, -1]).round(_PERCENT_DECIMALS).tolist(), assessment.is_tested.tolist()
    volume_percent = _percent_of_those_present(volumes, mixtures.z)
    mass_percent = _percent_of_those_present(masses, mixtures.amounts)
    amounts, margins = listed_amounts.T.tolist(), assessment.margins.T.tolist()
    is_listed = (listed_amounts.T != 0) | list_absent
    listed_moles, starts = moles.T[is_listed], [0, *is_listed.sum(axis=1).cumsum().tolist()]
    phase_counts, activity_model = assessment.phase_count.tolist(), assembly.models.get("activity")

    estimates = []
    for row, group in enumerate(groups):
        blend = Blend(
            components=group.volatile_components,
            volume_percent=volume_percent[row],
            liquid_phases=phase_counts[row],
            activity_model=activity_model,
            ingredients=group.components,
            mass_percent=mass_percent[row],
            estimated=group.estimated_inputs,
            undisclosed_percent=unnamed_percent[row],
            undiluted_flash_point_K=undiluted[row],
        )
        estimate = Estimate(
            flash_point_K=flash_points[row],
            boiling_point_K=boiling_points[row],
            may_flash_at_K=may_flash_at[row],
            liquid_phases=phase_counts[row],
            amounts=tuple(amounts[row] if list_absent else filter(None, amounts[row])),
            mole_fractions=listed_moles[starts[row] : starts[row + 1]],
            contributions_K=contributions[row],
            margins_K=tuple(margins[row]),
            context=group.context,
            subject=blend,
            undisclosed_percent=undisclosed_percent[row],
            lower_test_K=lower_tests[row],
            is_tested=is_tested[row],
            contents=(mixtures.contents, row),
        )
        estimates.append(estimate)
    return estimates


def _as_listed(assembly: Assembly, mixtures: Mixtures) -> tuple[Array, Array]:
    """The amounts and the mole fractions of what a result lists, one mixture a column."""
    formulation, ingredients = assembly.formulation, mixtures.contents.ingredients.T
    moles = np.zeros((len(assembly.resolved), ingredients.shape[1]))
    if mixtures.z.any():
        moles[assembly.volatile] = fractions_on_basis(
            assembly.volatile_components, mixtures.z, mixtures.z_basis, "mole"
        )
    if formulation.is_plain:
        return ingredients[:-1], moles
    # Each ingredient gets its share of each substance.
    middles = np.nan_to_num(assembly.makeup.middles(mixtures.basis))[:, :-1]
    supplied = middles.T @ ingredients
    moles = np.where(ingredients > 0, ingredients * (middles @ np.where(supplied > 0, moles / supplied, 0.0)), 0.0)
    # The unnamed part is listed only as the rest.
    targets = np.eye(len(formulation.listed), len(ingredients))
    if formulation.rest:
        targets[formulation.listed.index(formulation.rest), -1] = 1.0
    return targets @ ingredients, targets @ moles


def _finite_or_none(kelvin: Array) -> list[float | None]:
    return [T if math.isfinite(T) else None for T in kelvin.tolist()]


def _percent_of_those_present(fractions: Array, amounts: Array) -> list[tuple[float, ...] | None]:
    """For each mixture, without the components that have no amount. None where the fractions are unknown."""
    percent = (100 * fractions).round(_PERCENT_DECIMALS).T.tolist()
    return [
        None if row and math.isnan(row[0]) else tuple(compress(row, is_present))
        for row, is_present in zip(percent, (amounts > 0).T.tolist(), strict=True)
    ]


def _groups(
    assembly: Assembly, present: Mask, listed: Mask, assessment: Assessment, *, list_absent: bool
) -> list[_Group]:
    """The group of each mixture, from the substances and the listed ingredients that it holds."""
    flags = [flag for flag in assessment.flags if flag.applies.any()]
    patterns = np.vstack([*(flag.applies for flag in flags), present, listed, assessment.is_diluted])
    keys = list(map(bytes, np.ascontiguousarray(np.packbits(patterns, axis=0).T)))
    a_row_of_each = {key: row for row, key in enumerate(keys)}
    groups = {}
    for key, row in a_row_of_each.items():
        groups[key] = _group(
            assembly,
            is_present=present[:, row].tolist(),
            listed=assembly.listed if list_absent else tuple(compress(assembly.listed, listed[:, row].tolist())),
            flags=list(compress(flags, patterns[: len(flags), row].tolist())),
            contribution_names=tuple(assessment.contributions),
            is_diluted=bool(assessment.is_diluted[row]),
        )
    return [groups[key] for key in keys]


def _group(
    assembly: Assembly,
    *,
    is_present: list[bool],
    listed: tuple[Resolved, ...],
    flags: list[Flag],
    contribution_names: tuple[str, ...],
    is_diluted: bool,
) -> _Group:
    present = tuple(compress(assembly.resolved, is_present))
    components = tuple(each.component for each in present)
    volatile = tuple(compress(assembly.volatile_components, (is_present[i] for i in assembly.volatile)))
    moved = tuple(_moved_inputs(assembly, components))
    notices = [*(flag.notice for flag in flags), *left_out_notices(present, is_diluted=is_diluted)]
    if assembly.calibration and not moved:
        notices.append(_MOVES_NOTHING)
    models = assembly.models
    if is_diluted and assembly.diluent:
        models = frozen_map({**models, "diluent": assembly.diluent.entry.name})
    context = EstimateContext(
        models=models,
        notices=by_urgency(notices),
        only_milder=frozenset(flag.notice for flag in flags if flag.only_milder),
        plugins=assembly.credits(present),
        contribution_names=contribution_names,
        moved=moved,
        listed=listed,
        present=present,
        schemes=assembly.schemes,
        tables=assembly.tables,
    )
    names = {component.name for component in volatile}
    estimated = tuple((name, what) for name, what in assembly.estimated_inputs if name in names)
    return _Group(context=context, components=components, volatile_components=volatile, estimated_inputs=estimated)


def _moved_inputs(assembly: Assembly, components: Sequence[Component]) -> Iterator[Moved]:
    if not assembly.shifts:
        return
    by_key = {key_of(component): component for component in components}
    for shift in assembly.shifts:
        if shift.of == (UNDISCLOSED_KEY,):
            yield Moved("effect on ln activity of the undisclosed part", shift.by, "")
        elif by_key.keys() >= set(shift.of):
            spec = properties_of(by_key[shift.of[0]]).get(shift.what)
            what = _SHIFT_NAMES.get(shift.what) or shift.what.replace("_", " ")
            names = " + ".join(by_key[key].name for key in shift.of)
            yield Moved(f"{what} of {names}", shift.by, spec.si_unit if spec else "")
