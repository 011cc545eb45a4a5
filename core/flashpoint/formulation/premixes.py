"""What a calculator's ingredients are made of. Each is a substance, or a premix of substances and other premixes."""

from collections.abc import Mapping
from functools import cached_property

import attrs

from flashpoint.base.notices import Notice
from flashpoint.formulation.recipe import Recipe, recipe_of
from flashpoint.specs.component import Basis
from flashpoint.text import Amount


@attrs.frozen(kw_only=True)
class ExpandedPremix:
    """A premix whose parts have been looked up."""

    name: str
    cas: str | None
    parts: Mapping[str, Amount]
    """By the name of a substance or of another premix."""
    basis: Basis
    flash_point_K: float | None = None
    """The supplier's test result."""
    notices: tuple[Notice, ...] = ()

    @cached_property
    def recipe(self) -> Recipe:
        return recipe_of(list(self.parts.values()))


@attrs.frozen(kw_only=True)
class Formulation:
    """Each name stands for one substance or one premix."""

    ingredients: tuple[str, ...]
    """What the caller gives amounts for."""
    substances: tuple[str, ...]
    premixes: tuple[ExpandedPremix, ...] = ()
    """Each comes after the premixes that it holds."""
    rest: str | None = None
    """The substance that makes up what no ingredient accounts for."""
    stand_ins: Mapping[str, str] = attrs.Factory(dict)
    """The substances that only readings put in, by the names that the reading models have for them."""

    @property
    def is_plain(self) -> bool:
        """Whether the ingredients are the substances, as they stand."""
        return not self.premixes and self.rest is None and not self.stand_ins

    @cached_property
    def listed(self) -> tuple[str, ...]:
        """What a result lists: the ingredients, and then the rest if it is none of them."""
        return (*self.ingredients, self.rest) if self.rest and self.rest not in self.ingredients else self.ingredients

    @cached_property
    def premix_by_name(self) -> Mapping[str, ExpandedPremix]:
        return {premix.name: premix for premix in self.premixes}

    def within(self, name: str) -> list[str]:
        """This name, and that of every substance and premix in it, at any depth."""
        found, waiting = {name: None}, [name]
        while waiting:
            if premix := self.premix_by_name.get(waiting.pop()):
                new = [part for part, amount in premix.parts.items() if amount.high and part not in found]
                found |= dict.fromkeys(new)
                waiting += new
        return list(found)

    def flattened(self) -> "Formulation":
        """With each substance as an ingredient of its own."""
        return Formulation(ingredients=self.substances, substances=self.substances)
