"""The notices of a mixture: which there are, and which mixtures each applies to."""

from collections.abc import Iterable, Iterator, Sequence

import attrs
import numpy as np
from numpy.typing import NDArray

from flashpoint.answer.bulk import unsized_diluents
from flashpoint.base.arrays import Array, Mask
from flashpoint.base.notices import Notice, as_notice
from flashpoint.base.units import celsius
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.dilution import Diluents
from flashpoint.engine.engines import Solution
from flashpoint.engine.fractions import Mixtures
from flashpoint.engine.listing import ResolvedPremix
from flashpoint.specs.component import Component
from flashpoint.specs.gas import GAS_BOILS_BELOW_K
from flashpoint.specs.readings import Flag
from flashpoint.specs.traits import DISSOLVES, LATEX, solubility_of
from flashpoint.substances.resolved import Resolved

# All chosen by judgement.
_HARMLESS_EXTRAPOLATION_K = 25.0  # a fitted curve stays good this far past the range of its data
_MOSTLY_SOLID = 0.9  # as a fraction of the volatile components
_HARDLY_FLAMMABLE_K = 373.15  # 100 °C: whether what flashes only here is a solid changes no class that matters
_MUCH_UNDISCLOSED, _MUCH_DECLARED = 0.1, 0.01  # shares of a product: sheets that leave less unsaid are only rounding
_BELOW_ALL_K = 0.1  # a shallower minimum has no practical meaning
_POWDER = 0.9  # by volume: with more of an insoluble solid than this, the liquid only wets it

_NOTHING_VOLATILE = Notice(
    "nothing-volatile",
    "Nothing volatile is listed, so nothing is known of its liquid. If it is a solution or a dispersion, add its "
    "solvent, even if that is water.",
    "doubt",
)
_ONLY_A_HEAVY_LIQUID = Notice(
    "nothing-volatile",
    "Nothing volatile is listed. It is a liquid by itself, such as a polyol or an acid, and any flash point of its "
    "own lies far above the limits for flammable liquids. If it is sold in a solvent, add that.",
)
_UNSIZED_DILUENT = Notice(
    "diluent-by-mole",
    "A polymer has no molar mass, so by mole it dilutes nothing and the result may be too low. Give amounts by mass.",
)
_UNDISCLOSED = Notice(
    "undisclosed",
    "Part of the product is undisclosed. It is left out, as a solid would be, since these models and data allow no "
    "other reading of it. If you know that it is water, say so with --rest water.",
    "doubt",
)
_NO_LIQUID = Notice(
    "no-liquid",
    "It is no liquid, but a solid with a little solvent, so the classes of liquids do not apply. The figure is that of "
    "the solvent, whose vapour can gather in a closed container.",
    "doubt",
)
_TOO_DILUTE = Notice(
    "too-dilute-to-flash",
    "Its volatile part is too dilute to flash. What it is dissolved in may have a flash point of its own, far above "
    "the limits for flammable liquids.",
)
_GAS = Notice(
    "gas",
    "It boils below 20 °C, so it is a gas, or partly one. The rules for gases may apply, not those for liquids.",
    "doubt",
)
_SOLID = Notice("solid", "It is a solid at 20 °C, so the classes of liquids apply only while it is molten.", "doubt")
_MAYBE_SOLID = Notice("solid", "Its main parts are solids at 20 °C, so it may be no liquid.", "doubt")
_BELOW_ALL = Notice(
    "below-all-components", "The blend flashes below each of its components: it is more hazardous than any of them."
)
_NO_FUEL = Notice("no-flammable-component", "The liquid has no flammable component.", "info")
_BOILS_FIRST = Notice(
    "boils-first",
    "The liquid boils before its vapour can flash. It still holds a flammable component, and can become flammable as "
    "its non-flammable part evaporates.",
)
_DRIED = Notice(
    "flashes-when-dry",
    "Its small non-flammable part boils off first, so this is the flash point of the dry liquid that remains. A test "
    "may foam or show none until then.",
)
_SPLITS = Notice(
    "liquid-split",
    "The mixture splits into separate liquid phases. The flash point is that of the layers in equilibrium; an "
    "unstirred top layer can flash lower.",
)


def composition_notices(assembly: Assembly) -> Iterator[tuple[Notice, tuple[int, ...]]]:
    """Yield the notices that need no solving, each with the positions of the components that it is about."""
    positions = {component.name: i for i, component in enumerate(assembly.components)}
    for i, resolved in enumerate(assembly.resolved):
        for notice in resolved.notices:
            yield notice, (i,)
        yield from _reaction_notices(assembly, i)
    for names, table in assembly.tables:
        if table.origin == "estimated" and not table.is_announced:
            text = f"The {table.model} parameters of '{' + '.join(names)}' are estimated: {table.source}."
            yield Notice("estimated-parameters", text, components=names), tuple(positions[name] for name in names)
    for notice in assembly.model_notices:
        yield notice, ()


def _reaction_notices(assembly: Assembly, i: int) -> Iterator[tuple[Notice, tuple[int, ...]]]:
    name = assembly.components[i].name
    for caution in assembly.resolved[i].cautions:
        if not caution.note:
            continue
        note = as_notice(caution.note, code="caution")
        for j, other in enumerate(assembly.components):
            if j != i and caution.beside in other.traits:
                text = f"'{name}' with '{other.name}': {note}."
                yield attrs.evolve(note, text=text, components=(name, other.name)), (i, j)


def premix_notices(assembly: Assembly) -> Iterator[tuple[Notice, int]]:
    """Yield the notices of the premixes, each with the position of its ingredient."""
    for i, resolved in enumerate(assembly.listed):
        if isinstance(resolved, ResolvedPremix):
            yield from ((notice, i) for notice in resolved.notices)


def left_out_notices(assembly: Assembly, resolved: Iterable[Resolved], *, is_diluted: bool) -> Iterator[Notice]:
    """Yield one notice for what is dissolved among these, and one for the other solids, polymers and inert gases."""
    left_out = [each for each in resolved if each.component.is_left_out and each.component.role != "unknown"]
    if names := [each.component.name for each in left_out if each.component.name in assembly.acted_on]:
        text = f"In water, these drive solvents out or take oily ones up: {', '.join(names)}. The effect is calculated."
        yield Notice("dissolved", text, "info", names)
    if dissolved := [each for each in left_out if is_diluted and solubility_of(each.component) == DISSOLVES]:
        yield _dissolved_notice(dissolved)
    if inactive := [each for each in left_out if each not in dissolved and each.component.name not in names]:
        yield _inactive_notice(inactive)


def _dissolved_notice(dissolved: Sequence[Resolved]) -> Notice:
    listed = ", ".join(f"{each.component.name} ({each.role_source})" for each in dissolved)
    text = f"These give no flammable vapour, and are taken as dissolved or molten, which dilutes the rest: {listed}."
    if any(LATEX in each.component.traits for each in dissolved):
        text += " Beside much water, or much that is undisclosed, a resin counts as dispersed."
    text += " A solvent that one is sold in would lower the flash point."
    return Notice("dissolved", text, "info", (each.component.name for each in dissolved))


def _inactive_notice(left_out: Sequence[Resolved]) -> Notice:
    gas = "an inert gas, which escapes and gives no protection"
    listed = ", ".join(
        f"{each.component.name} ({gas if each.component.role == 'inert' else each.role_source})" for each in left_out
    )
    text = f"These give no flammable vapour, and are left out: {listed}."
    if any(each.component.role == "non-volatile" for each in left_out):
        text += " A solvent that one is sold in would lower the flash point."
    return Notice("left-out", text, "info", (each.component.name for each in left_out))


def gas_notices(flash_point_K: float | None, boiling_point_K: float | None) -> tuple[Notice, ...]:
    return (_GAS,) if flash_point_K and boiling_point_K and boiling_point_K < GAS_BOILS_BELOW_K else ()


def composition_flags(assembly: Assembly, mixtures: Mixtures) -> Iterator[Flag]:
    present = mixtures.amounts > 0
    for notice, position in premix_notices(assembly):
        yield Flag(notice, mixtures.contents.ingredients[:, position] > 0)
    if rest := assembly.formulation.rest:
        text = f"Whatever is undisclosed is taken as {rest}."
        yield Flag(Notice("rest-named", text, components=[rest]), present[assembly.makeup.position[rest]])
    for notice, positions in composition_notices(assembly):
        yield Flag(notice, np.asarray(present[list(positions)].all(axis=0)))


def undisclosed_flag(assembly: Assembly, substances: Array, *, is_open: Mask) -> Flag:
    """Return the doubt for an undisclosed part of the mixtures that are `is_open`: no reading or test covers them."""
    shares = substances / substances.sum(axis=1, keepdims=True) * assembly.makeup.is_undisclosed
    is_much = (shares.sum(axis=1) >= _MUCH_UNDISCLOSED) | (shares[:, :-1].sum(axis=1) >= _MUCH_DECLARED)
    return Flag(_UNDISCLOSED, is_much & is_open)


def liquid_flags(
    assembly: Assembly, dilution: Diluents, mixtures: Mixtures, T: Array, *, dissolved_share: Array
) -> Iterator[Flag]:
    z, flashes = mixtures.z, np.isfinite(T)
    if not assembly.volatile:
        return
    if "flash_point" in assembly.mixing.entry.info.needs:
        lowest, _ = assembly.range_present("flash_point", z, if_unknown=np.inf)
        yield Flag(_BELOW_ALL, flashes & (lowest - T > _BELOW_ALL_K))
    is_mostly_solid = assembly.has_trait("solid") @ z * (1 - dissolved_share) > _MOSTLY_SOLID
    is_one_substance = z.max(axis=0) > _MOSTLY_SOLID
    for notice, applies in (
        (_SOLID, is_mostly_solid & is_one_substance),
        (_MAYBE_SOLID, is_mostly_solid & ~is_one_substance),
    ):
        yield Flag(notice, applies & (T < _HARDLY_FLAMMABLE_K))
        yield Flag(notice, applies & (T >= _HARDLY_FLAMMABLE_K), only_milder=True)
    is_insoluble = ~(dilution.dissolves | dilution.may_dissolve | dilution.is_unknown)
    yield Flag(_NO_LIQUID, flashes & (is_insoluble @ dilution.shares(z, mixtures.bulk) > _POWDER))
    yield Flag(_UNSIZED_DILUENT, flashes & (unsized_diluents(assembly, mixtures) @ mixtures.amounts > 0))


def nothing_volatile_flags(assembly: Assembly, mixtures: Mixtures) -> Iterator[Flag]:
    if (has_liquid := mixtures.z.any(axis=0)).all():
        return
    substances = mixtures.contents.substances
    shares = substances / substances.sum(axis=1, keepdims=True)
    is_heavy_liquid = shares[:, :-1] @ np.array(list(map(_needs_no_solvent, assembly.components))) > _MOSTLY_SOLID
    # The liquid of a product may be in its undisclosed part, which has its own readings. But a resin needs a solvent.
    is_whole = shares @ assembly.makeup.is_undisclosed < _MUCH_UNDISCLOSED
    is_resin = shares[:, :-1] @ np.array([LATEX in each.traits for each in assembly.components]) >= _MUCH_UNDISCLOSED
    yield Flag(_NOTHING_VOLATILE, ~has_liquid & ~is_heavy_liquid & (is_whole | is_resin))
    yield Flag(_ONLY_A_HEAVY_LIQUID, ~has_liquid & is_heavy_liquid)


def _needs_no_solvent(component: Component) -> bool:
    """Tell a diluent that is a liquid as it is from a resin, which is mostly sold dissolved."""
    is_diluent = component.role == "non-volatile" and solubility_of(component) == DISSOLVES
    return is_diluent and LATEX not in component.traits


def vapour_flags(
    assembly: Assembly, solved: Solution, phase_count: NDArray[np.int_], *, is_diluted: Mask
) -> Iterator[Flag]:
    inert = np.array([component.role == "inert" for component in assembly.volatile_components])
    flashes, has_fuel = np.isfinite(solved.T), solved.x[~inert].sum(axis=0) > 0
    yield Flag(_NO_FUEL, ~has_fuel)
    is_too_dilute = is_diluted & np.isinf(solved.roots.T)
    yield Flag(_TOO_DILUTE, has_fuel & is_too_dilute)
    yield Flag(_BOILS_FIRST, has_fuel & ~flashes & ~is_too_dilute)
    yield Flag(_DRIED, solved.dried)
    yield Flag(_SPLITS, flashes & (phase_count > 1))
    for position, fraction in zip(assembly.volatile, solved.x, strict=True):
        resolved = assembly.resolved[position]
        if (component := resolved.component).role == "flammable":
            # A curve is used at the mixture's flash point and at the component's own.
            own = component.value("flash_point") if "flash_point" in component.data else solved.T
            yield from extrapolation_flags(resolved, flashes & (fraction > 0), solved.T, own)


def extrapolation_flags(resolved: Resolved, counts: Mask, T: Array, also_K: Array | float) -> Iterator[Flag]:
    """Flag the mixtures that count, and that use a vapour pressure far outside its range, at `T` or at `also_K`."""
    if resolved.curve is None:
        return
    component, (lowest_valid, highest_valid) = resolved.component, resolved.curve.limits
    for side, limit, overshoot in (
        ("below", lowest_valid, lowest_valid - np.minimum(T, also_K)),
        ("above", highest_valid, np.maximum(T, also_K) - highest_valid),
    ):
        applies = counts & (overshoot > _HARMLESS_EXTRAPOLATION_K)
        if applies.any():
            text = f"The vapour pressure of '{component.name}' is extrapolated {side} its valid range"
            text += f", which ends at {celsius(limit)}."
            yield Flag(Notice("curve-extrapolated", text, components=[component.name]), applies)
