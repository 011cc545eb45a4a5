"""From the arrays of an assessment to one Estimate a mixture."""

import math
from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.config.calibration import ACTIVITY, key_of
from flashpoint.engine.assembly import Assembly, left_out_note
from flashpoint.engine.fractions import Mixtures, conversion
from flashpoint.results.assess import Assessment
from flashpoint.results.estimate import Estimate, Moved, Setting
from flashpoint.results.warnings import Note
from flashpoint.specs.component import Basis, Component, properties_of
from flashpoint.specs.schemes import Blend


def itemised(assembly: Assembly, mixtures: Mixtures, found: Assessment, *, lists_absent: bool) -> list[Estimate]:
    members, activity = assembly.mixing.system.components, assembly.models.get("activity")
    z, basis, count = mixtures.z, mixtures.z_basis, len(found.T)
    moles = np.zeros((len(assembly.resolved), count))
    moles[assembly.volatile] = _shares(members, z, basis, "mole")
    volumes = (100 * _shares(members, z, basis, "volume")).round(6)
    masses = (100 * mixtures.disclosed * _shares(assembly.components, mixtures.amounts, mixtures.basis, "mass")).round(
        6
    )
    notes = [note for note in found.notes if note.applies.any()]
    # Mixtures with the same components and the same warnings share one setting.
    patterns = np.vstack([mixtures.amounts > 0, *(note.applies for note in notes)])
    keys = list(map(bytes, np.ascontiguousarray(np.packbits(patterns, axis=0).T)))
    firsts = {key: row for row, key in enumerate(keys)}
    names, guesses = tuple(found.parts), assembly.estimated()
    settings = {
        key: _setting(assembly, names, notes, patterns[:, row].tolist(), guesses, lists_absent)
        for key, row in firsts.items()
    }
    widths = np.array([part.max(axis=0) for part in found.parts.values()]).reshape(-1, count).T
    temperatures = (np.where(np.isfinite(each), each, 0.0) for each in (found.T, found.boiling, found.may_flash))
    columns = (*temperatures, found.phase_count, *(each.T for each in (z, volumes, mixtures.amounts, masses)))
    estimates = []
    for key, x, width, below, above, kelvin, bubble, nearly, phases, fractions, volume, amounts, mass in zip(
        keys, moles.T, widths, *found.margins.tolist(), *(column.tolist() for column in columns), strict=True
    ):
        setting, present, held, guessed = settings[key]
        listed = tuple(amounts if lists_absent else filter(None, amounts))
        if not lists_absent:
            x = x[np.flatnonzero(amounts)]
        by_volume = None if math.isnan(volume[0]) else tuple(compress(volume, fractions))
        by_mass = None if math.isnan(mass[0]) else tuple(compress(mass, amounts))
        blend = Blend(present, by_volume, phases, activity, held, by_mass, guessed)
        estimates.append(
            Estimate(
                kelvin or None, bubble or None, phases, setting, listed, x, width, (below, above), blend, nearly or None
            )
        )
    return estimates


def _setting(
    assembly: Assembly,
    parts: tuple[str, ...],
    notes: list[Note],
    pattern: list[bool],
    guesses: list[tuple[str, str]],
    lists_absent: bool,
) -> tuple[Setting, tuple[Component, ...], tuple[Component, ...], tuple[tuple[str, str], ...]]:
    """With the volatile components, all the ingredients, and what is estimated of them."""
    held = tuple(compress(assembly.resolved, pattern))
    applying = list(compress(notes, pattern[len(assembly.resolved) :]))
    moved = tuple(_moved(assembly, [each.component for each in held])) if assembly.calibration else ()
    unmoved = ["The calibration moves nothing in this mixture."] if assembly.calibration and not moved else []
    setting = Setting(
        moved=moved,
        models=assembly.models,
        resolved=assembly.resolved if lists_absent else held,
        held=held,
        notes=(*dict.fromkeys(note.text for note in applying), *left_out_note(held), *unmoved),
        doubts=tuple(note.text for note in applying if note.is_grave),
        schemes=assembly.schemes,
        plugins=assembly.credits(held),
        parts=parts,
        tables=assembly.tables,
    )
    present = tuple(
        each for each, i in zip(assembly.mixing.system.components, assembly.volatile, strict=True) if pattern[i]
    )
    names = {each.name for each in present}
    return setting, present, tuple(each.component for each in held), tuple(each for each in guesses if each[0] in names)


def _moved(assembly: Assembly, held: list[Component]) -> Iterator[Moved]:
    by_key = {key_of(each): each for each in held}
    for shift in assembly.calibration.shifts if assembly.calibration else ():
        if by_key.keys() >= set(shift.of):
            spec = properties_of(by_key[shift.of[0]]).get(shift.what)
            what = "ln γ∞" if shift.what == ACTIVITY else shift.what.replace("_", " ")
            names = " + ".join(by_key[key].name for key in shift.of)
            yield Moved(f"{what} of {names}", shift.by, spec.si_unit if spec else "")


def _shares(components: Sequence[Component], amounts: Array, source: Basis, target: Basis) -> Array:
    """All NaN for a mixture that holds a component which cannot be converted."""
    converted = np.where(amounts > 0, amounts * conversion(components, source, target, unknown=np.nan)[:, None], 0.0)
    result: Array = converted / converted.sum(axis=0)
    return result
