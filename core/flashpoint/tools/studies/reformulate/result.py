"""The blends that `reformulate` proposes."""

from collections.abc import Mapping
from typing import Any, Literal

import attrs

from flashpoint import Estimate, Notice
from flashpoint.toolkit import DISCLAIMER, Basis, Displayed, Summary, celsius, notices_json


@attrs.frozen(kw_only=True)
class Proposal:
    """One blend of a `Reformulation`.

    Attributes
    ----------
    amounts : mapping
        The per cent of each ingredient, on the product's basis. They add up to 100.
    change : float
        The per cent of the product that is replaced.
    estimate : Estimate
        Of just these amounts.
    properties : mapping
        The value of each blend property, such as `price`, `solvency`, `drying` and `density`. It is None if an
        ingredient lacks a value.
    partial : mapping
        For a property that is None: its value for the ingredients that have one, if all the others stay as they are.
    """

    amounts: Mapping[str, float]
    change: float
    estimate: Estimate
    properties: Mapping[str, float | None]
    partial: Mapping[str, float]

    def value(self, name: str) -> float | None:
        """Return the property of this `name`, or else its partial value. "change" is one too."""
        return {"change": self.change, **self.properties, **self.partial}.get(name)

    def to_dict(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False) | {"estimate": self.estimate.to_dict()}


@attrs.frozen(repr=False, kw_only=True)
class Reformulation(Displayed):
    """The result of `reformulate`.

    Attributes
    ----------
    status : {"ok", "unreachable"}
        Whether any blend meets every constraint.
    goal, minimise, basis : str
    limit_K : float
        The flash point that the goal asks for, where no exemption applies.
    blends : tuple of Proposal
        Up to five, the best first. Each meets every constraint.
    original : Proposal
    nearest : Proposal or None
        If there are no blends: the one that comes nearest. **It misses a constraint.**
    obstacles : tuple of str
        If there are no blends, what stands in the way: "target", "one liquid", "most", "stock" or a property's name.
    units : mapping
        The unit of each property.
    notices : tuple of Notice
    """

    status: Literal["ok", "unreachable"]
    goal: str
    minimise: str
    basis: Basis
    limit_K: float
    blends: tuple[Proposal, ...]
    original: Proposal
    nearest: Proposal | None
    obstacles: tuple[str, ...]
    units: Mapping[str, str]
    notices: tuple[Notice, ...]

    @property
    def shown(self) -> dict[str, Proposal]:
        """The original, and then the blends or the nearest, each by its label."""
        numbered = {str(number): blend for number, blend in enumerate(self.blends, 1)}
        return {"original": self.original, **numbered, **({"nearest": self.nearest} if self.nearest else {})}

    def _summary(self) -> Summary:
        rows = [
            (
                label,
                ", ".join(f"{name} {amount:g}" for name, amount in each.amounts.items()),
                celsius(each.estimate.flash_point_K) if each.estimate.flash_point_K else "none",
                *each.properties.values(),
            )
            for label, each in self.shown.items()
        ]
        header = ("blend", f"% by {self.basis}", "flash point", *self.units)
        return Summary(f"{len(self.blends) or 'no'} blend(s) {self.goal}", header, rows, (*self.notices, DISCLAIMER))

    def to_dict(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False) | {
            "blends": [blend.to_dict() for blend in self.blends],
            "original": self.original.to_dict(),
            "nearest": self.nearest and self.nearest.to_dict(),
            "obstacles": list(self.obstacles),
            **notices_json(self.notices),
        }
