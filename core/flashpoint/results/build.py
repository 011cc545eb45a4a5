"""From the arrays of an assessment to one Estimate a mixture."""

import math
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from flashpoint.base.arrays import Array, Mask
from flashpoint.base.notices import Notice, by_urgency
from flashpoint.config.calibration import ACTIVITY, key_of
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.fractions import Mixtures, fractions_on_basis
from flashpoint.results.assess import Assessment
from flashpoint.results.estimate import Estimate, EstimateContext, Moved
from flashpoint.results.warnings import left_out_notices
from flashpoint.specs.component import Component, properties_of
from flashpoint.specs.schemes import Blend

# Enough to take off rounding noise, so that 24 % by volume is not 24.000000001.
_PERCENT_DECIMALS = 6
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
    groups = _groups(assembly, mixtures.amounts > 0, assessment, list_absent=list_absent)
    moles = np.zeros((len(assembly.resolved), count))
    moles[assembly.volatile] = fractions_on_basis(volatile, mixtures.z, mixtures.z_basis, "mole")
    volumes = fractions_on_basis(volatile, mixtures.z, mixtures.z_basis, "volume")
    masses = fractions_on_basis(assembly.components, mixtures.amounts, mixtures.basis, "mass") * mixtures.disclosed
    contributions = np.array([each.max(axis=0) for each in assessment.contributions.values()]).reshape(-1, count).T

    # The loop runs once a row, and is faster on lists than on arrays.
    flash_points = _finite_or_none(assessment.flash_point)
    boiling_points = _finite_or_none(assessment.boiling_point)
    may_flash_at = _finite_or_none(assessment.may_flash_at)
    volume_percent = _percent_of_those_present(volumes, mixtures.z)
    mass_percent = _percent_of_those_present(masses, mixtures.amounts)
    amounts, margins = mixtures.amounts.T.tolist(), assessment.margins.T.tolist()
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
        )
        estimate = Estimate(
            flash_point_K=flash_points[row],
            boiling_point_K=boiling_points[row],
            may_flash_at_K=may_flash_at[row],
            liquid_phases=phase_counts[row],
            amounts=tuple(amounts[row] if list_absent else filter(None, amounts[row])),
            mole_fractions=moles[:, row] if list_absent else moles[np.flatnonzero(amounts[row]), row],
            contributions_K=contributions[row],
            margins_K=tuple(margins[row]),
            context=group.context,
            subject=blend,
        )
        estimates.append(estimate)
    return estimates


def _finite_or_none(kelvin: Array) -> list[float | None]:
    return [T if math.isfinite(T) else None for T in kelvin.tolist()]


def _percent_of_those_present(fractions: Array, amounts: Array) -> list[tuple[float, ...] | None]:
    """For each mixture, without the components that have no amount. None where the fractions are unknown."""
    percent = (100 * fractions).round(_PERCENT_DECIMALS).T.tolist()
    return [
        None if row and math.isnan(row[0]) else tuple(compress(row, is_present))
        for row, is_present in zip(percent, (amounts > 0).T.tolist(), strict=True)
    ]


def _groups(assembly: Assembly, present: Mask, assessment: Assessment, *, list_absent: bool) -> list[_Group]:
    """The group of each mixture."""
    flags = [flag for flag in assessment.flags if flag.applies.any()]
    patterns = np.vstack([present, *(flag.applies for flag in flags)])
    keys = list(map(bytes, np.ascontiguousarray(np.packbits(patterns, axis=0).T)))
    a_row_of_each = {key: row for row, key in enumerate(keys)}
    groups = {}
    for key, row in a_row_of_each.items():
        applying = compress(flags, patterns[len(present) :, row].tolist())
        groups[key] = _group(
            assembly,
            is_present=present[:, row].tolist(),
            notices=[flag.notice for flag in applying],
            contribution_names=tuple(assessment.contributions),
            list_absent=list_absent,
        )
    return [groups[key] for key in keys]


def _group(
    assembly: Assembly,
    *,
    is_present: list[bool],
    notices: list[Notice],
    contribution_names: tuple[str, ...],
    list_absent: bool,
) -> _Group:
    present = tuple(compress(assembly.resolved, is_present))
    components = tuple(each.component for each in present)
    volatile = tuple(compress(assembly.volatile_components, (is_present[i] for i in assembly.volatile)))
    moved = tuple(_moved_inputs(assembly, components))
    notices += left_out_notices(present)
    if assembly.calibration and not moved:
        notices.append(_MOVES_NOTHING)
    context = EstimateContext(
        models=assembly.models,
        notices=by_urgency(notices),
        plugins=assembly.credits(present),
        contribution_names=contribution_names,
        moved=moved,
        listed=assembly.resolved if list_absent else present,
        present=present,
        schemes=assembly.schemes,
        tables=assembly.tables,
    )
    names = {component.name for component in volatile}
    estimated = tuple((name, what) for name, what in assembly.estimated_inputs if name in names)
    return _Group(context=context, components=components, volatile_components=volatile, estimated_inputs=estimated)


def _moved_inputs(assembly: Assembly, components: Sequence[Component]) -> Iterator[Moved]:
    if assembly.calibration is None:
        return
    by_key = {key_of(component): component for component in components}
    for shift in assembly.calibration.shifts:
        if by_key.keys() >= set(shift.of):
            spec = properties_of(by_key[shift.of[0]]).get(shift.what)
            what = "ln γ∞" if shift.what == ACTIVITY else shift.what.replace("_", " ")
            names = " + ".join(by_key[key].name for key in shift.of)
            yield Moved(f"{what} of {names}", shift.by, spec.si_unit if spec else "")
