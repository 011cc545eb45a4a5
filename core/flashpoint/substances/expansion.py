"""Expands the premixes among a config's ingredients, down to substances that each stand once."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import count

import attrs

from flashpoint.base.errors import InputError, at
from flashpoint.base.notices import as_notice
from flashpoint.config.schema import MAX_COMPONENTS, ComponentConfig
from flashpoint.formulation.premixes import ExpandedPremix, Formulation
from flashpoint.formulation.recipe import recipe_of
from flashpoint.formulation.rows import rows_of
from flashpoint.formulation.scale import added_up, put_on_one_scale
from flashpoint.specs.sources import Premix, name_key
from flashpoint.substances.ingredients import Ingredients

# Only a source that makes up new names without end comes near this.
_MOST_PREMIXES = 5000


def expand(
    components: Sequence[ComponentConfig], rest: str | None, ingredients: Ingredients, stand_ins: Sequence[str] = ()
) -> tuple[list[ComponentConfig], Formulation]:
    """Return the substances, with those that are ingredients first, and how the ingredients are made of them."""
    expansion = _Expansion(components, ingredients)
    for component in components:
        if ingredients.premix(component):
            expansion.add_premix(component)
    rest_name = None
    if rest is not None:
        if ingredients.premix(filler := ingredients.component(rest)):
            raise InputError(f"rest: '{rest}' is a mixture. Name one substance, such as water.", code="bad-argument")
        rest_name = expansion.add_substance(filler)
    called = ingredients.config.stand_ins
    put_in = {name: expansion.add_substance(ingredients.component(called.get(name, name))) for name in stand_ins}
    formulation = Formulation(
        ingredients=tuple(component.name for component in components),
        substances=tuple(component.name for component in expansion.substances),
        premixes=tuple(expansion.premixes.values()),
        rest=rest_name,
        stand_ins=put_in,
    )
    return expansion.substances, formulation


def _premix_key(component: ComponentConfig) -> tuple[str, str | None]:
    return name_key(component.name), component.query.cas


class _Expansion:
    def __init__(self, components: Sequence[ComponentConfig], ingredients: Ingredients) -> None:
        self._ingredients = ingredients
        self.substances = [each for each in components if not ingredients.premix(each)]
        self.premixes: dict[tuple[str, str | None], ExpandedPremix] = {}
        self._ingredient_names = {_premix_key(each): each.name for each in components}
        self._taken_names = {name_key(each.name) for each in components}
        self._name_by_substance: dict[str, str] = {}

    def add_substance(self, component: ComponentConfig, *, tested_in: str | None = None) -> str:
        """Return the name that it goes by, which is that of the same substance if it is there already.

        A cut, a family or a resin that is `tested_in` a premix is that supplier's grade, and stands by itself.
        """
        if not self._name_by_substance:
            self._name_by_substance = {self._ingredients.substance(each): each.name for each in self.substances}
        key = self._ingredients.substance(component)
        with suppress(InputError):
            identity = self._ingredients.dossier(component).identity
            if tested_in and identity.is_mixture and not identity.formula:
                key = f"{key} in {tested_in}"
        if key not in self._name_by_substance:
            if len(self.substances) >= MAX_COMPONENTS:
                raise InputError(
                    f"the premixes hold over {MAX_COMPONENTS} substances. Lump or drop minor ones.", code="over-limit"
                )
            name = self._name_by_substance[key] = self._free_name(component)
            self.substances.append(attrs.evolve(component, shown_as=None if name == component.name else name))
        return self._name_by_substance[key]

    def add_premix(self, outermost: ComponentConfig) -> None:
        """Depth first, and without recursion, as premixes nest to any depth."""
        path = {_premix_key(outermost): outermost}
        while path:
            key, component = next(reversed(path.items()))
            premix = self._ingredients.premix(component)
            assert premix
            parts = [self._ingredients.component(part) for part in premix.parts]
            waiting = (part for part in parts if _premix_key(part) not in self.premixes)
            inner = next(filter(self._ingredients.premix, waiting), None)
            if inner is None:
                if key not in self.premixes:
                    self.premixes[key] = self._expanded(component, premix, parts)
                del path[key]
            elif _premix_key(inner) in path or len(path) > _MOST_PREMIXES:
                raise _circle_error([each.name for each in path.values()], inner.name)
            else:
                path[_premix_key(inner)] = inner

    def _expanded(self, component: ComponentConfig, premix: Premix, parts: list[ComponentConfig]) -> ExpandedPremix:
        tested_in = component.name if premix.flash_point else None
        names = [
            self.premixes[_premix_key(part)].name
            if self._ingredients.premix(part)
            else self.add_substance(part, tested_in=tested_in)
            for part in parts
        ]
        distinct = list(dict.fromkeys(names))
        name = self._ingredient_names.get(_premix_key(component)) or self._free_name(component)
        with at(f"premix '{component.name}'"):
            rows = rows_of(premix.parts, "parts")
            part_of = dict(zip(map(id, rows), parts, strict=True))
            scaled = put_on_one_scale(
                rows, premix.basis, lambda row: self._ingredients.properties_of(part_of[id(row)].query)
            )
            recipe_of(scaled.amounts)  # Raises if they cannot make a whole.
        notices = (*premix.notices, *scaled.notices)
        return ExpandedPremix(
            name=name,
            cas=component.query.cas,
            parts=dict(zip(distinct, added_up(scaled.amounts, list(map(distinct.index, names))), strict=True)),
            basis=scaled.basis,
            flash_point_K=premix.flash_point,
            notices=tuple(as_notice(text, code="component-note", components=[name]) for text in notices),
        )

    def _free_name(self, component: ComponentConfig) -> str:
        name, cas = component.name, component.query.cas
        if name_key(name) in self._taken_names:
            with suppress(InputError):
                cas = cas or self._ingredients.dossier(component).identity.cas
            marked = (f"{name} [{mark}]" for number in count(2) for mark in (cas, number) if mark)
            name = next(each for each in marked if name_key(each) not in self._taken_names)
        self._taken_names.add(name_key(name))
        return name


def _circle_error(path: list[str], again: str) -> InputError:
    start = next((i for i, name in enumerate(path) if name_key(name) == name_key(again)), 0)
    circle = " holds ".join(f"'{name}'" for name in [*path[start : start + 10], again])
    return InputError(
        f"a premix holds itself: {circle}. Correct its parts, or give it a name of its own.", code="circular-premix"
    )
