"""The ingredients as a result lists them: a premix is one, and shows what it holds."""

from collections.abc import Sequence
from typing import NamedTuple

import attrs
import numpy as np

from flashpoint.base.notices import Notice
from flashpoint.engine.contents import Makeup
from flashpoint.engine.conversion import rough_conversion
from flashpoint.formulation.premixes import ExpandedPremix
from flashpoint.specs.component import Basis, Component, Datum, Role
from flashpoint.substances.resolved import Resolved

_MOST_PARTS_NAMED = 6
_BASES: tuple[Basis, ...] = ("mole", "mass", "volume")
_RATIOS: dict[str, tuple[Basis, Basis]] = {
    "molar_mass": ("mass", "mole"),
    "density": ("mass", "volume"),
    "molar_volume": ("volume", "mole"),
}


class Part(NamedTuple):
    resolved: Resolved
    percent: float


@attrs.frozen(kw_only=True)
class ResolvedPremix(Resolved):
    parts: tuple[Part, ...]
    """Its substances at any depth, for the middle of its ranges."""
    basis: Basis
    undisclosed_percent: float


def listed_ingredients(makeup: Makeup, substances: Sequence[Resolved]) -> tuple[Resolved, ...]:
    premixes = makeup.formulation.premix_by_name
    return tuple(
        _as_one(premixes[name], makeup, substances) if name in premixes else substances[makeup.position[name]]
        for name in makeup.formulation.listed
    )


def _as_one(premix: ExpandedPremix, makeup: Makeup, substances: Sequence[Resolved]) -> ResolvedPremix:
    shares = np.nan_to_num(makeup.of_premix(premix))
    parts = [Part(each, 100 * share) for each, share in zip(substances, shares.tolist(), strict=False) if share]
    parts.sort(key=lambda part: -part.percent)
    volatile_roles = {part.resolved.component.role for part in parts if not part.resolved.component.is_left_out}
    role: Role = "flammable" if "flammable" in volatile_roles else "inert" if volatile_roles else "non-volatile"

    data = {"flash_point": Datum(premix.flash_point_K, "the supplier's", "given")} if premix.flash_point_K else {}
    amount_by = {
        basis: shares[shares > 0] @ rough_conversion([*makeup.substances, None], premix.basis, basis)[shares > 0]
        for basis in _BASES
    }
    for key, (above, below) in _RATIOS.items():
        if amount_by[below] > 0 and np.isfinite(ratio := float(amount_by[above] / amount_by[below])):
            data[key] = Datum(ratio, "from its parts", "estimated")

    named = [f"{part.percent:.3g} % {part.resolved.component.name}" for part in parts[:_MOST_PARTS_NAMED]]
    named += [f"{len(parts) - len(named)} more"] * (len(parts) > len(named))
    named += [f"{100 * shares[-1]:.3g} % undisclosed"] * bool(shares[-1])
    inner = filter(None, map(makeup.formulation.premix_by_name.get, makeup.formulation.within(premix.name)))
    return ResolvedPremix(
        component=Component(premix.name, role, data, resolved_name=f"{' + '.join(named)}, by {premix.basis}"),
        role_source="its parts",
        notices=tuple(notice for each in inner for notice in (*each.notices, *_total_notices(each))),
        parts=tuple(parts),
        basis=premix.basis,
        undisclosed_percent=100 * float(shares[-1]),
    )


def _total_notices(premix: ExpandedPremix) -> list[Notice]:
    return [
        Notice(notice.code, f"In '{premix.name}': {notice}", notice.severity, [premix.name])
        for notice in premix.recipe.notices
    ]
