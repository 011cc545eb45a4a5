"""Which ingredients a blend may hold, and how much of each: from the product, the stock and what must go."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import attrs
import numpy as np

from flashpoint import InputError, Notice
from flashpoint.plugin import Array, Component, name_key
from flashpoint.toolkit import Basis, Blending, BoundProperty, Composer, Mask, Mixture, at, conversion, words

_MOST_MATERIALS = 200
_UNLISTED_PERCENT = 1.0  # so much may be lost by rounding; chosen by judgement
# What is taken for a solvent, and so may change. All chosen by judgement.
_SOLVENTS_BOIL_K = (293.15, 533.15)  # above this lie oils and plasticisers
_OTHER_FUNCTIONS = {"water", "acid", "amine", "solid", "family"}
_ADDITIVE_PERCENT = 2.0  # so little of a liquid that lacks a value stays, where more of it would go
_LOCANT = re.compile(r"^(?:[omp]|ortho|meta|para|\d[\d,]*)-", re.IGNORECASE)


class Material(NamedTuple):
    """An entry of the stock. Its limits are per cent of the blend."""

    name: str
    least: float | None = None
    most: float | None = None


@attrs.frozen(eq=False, kw_only=True)
class Ingredients:
    """The product's ingredients and then the stock's, with the `original`, `least` and `most` per cent of each."""

    blending: Blending
    basis: Basis
    original: Array
    least: Array
    most: Array
    is_liquid: Mask
    notices: tuple[Notice, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return self.blending.calculator.names

    @property
    def is_held(self) -> Mask:
        """For each ingredient: whether every blend has the same amount of it as the original."""
        return np.asarray((self.least == self.original) & (self.most == self.original))

    def allows(self, blends: Array, most: Array, most_new: int) -> Mask:
        """Tell which blends are liquids within these limits, and have at most so many new ingredients."""
        is_few = ((blends > 0) & (self.original == 0)).sum(axis=1) <= most_new
        is_within = ((self.least <= blends) & (blends <= most)).all(axis=1)
        return np.asarray(is_few & is_within & (blends @ self.is_liquid > 0))

    def listed(self, chosen: Mask) -> list[str]:
        return [self.names[i] for i in np.flatnonzero(chosen)]


def common_solvents() -> list[Material]:
    return list(map(Material, words(__package__, "solvents")["names"]))


def gather(
    composer: Composer,
    product: Mixture,
    stock: Sequence[Material] | None,
    *,
    without: Sequence[str],
    judged_by: Iterable[str],
) -> Ingredients:
    """Decide the limits of every ingredient. `judged_by` names the properties that are kept or minimised."""
    percent, notices = _in_percent(composer, product)
    listed = _usable(composer, common_solvents() if stock is None else stock, list(percent), product.basis, notices)
    names = list(percent | listed)
    blending = Blending(composer, names, product.basis)
    original = np.array([percent.get(name, 0.0) for name in names])
    is_solvent = np.array([_is_solvent(parts) for parts in blending.parts])
    is_liquid = np.array([any(not part.is_left_out for part in parts) for parts in blending.parts])
    is_listed = np.array([name in listed for name in names])
    materials = [listed.get(name, Material(name)) for name in names]
    has_limits = np.array([each.least is not None or each.most is not None for each in materials])
    least = np.where(is_listed | is_solvent, [each.least or 0.0 for each in materials], original)
    most = np.where(is_listed | is_solvent, [100.0 if each.most is None else each.most for each in materials], original)
    if stock is None:  # What the common solvents leave out may be left out for its toxicity.
        most = np.where(is_listed, most, original)

    def tell(chosen: Mask, code: str, text: str) -> None:
        if some := [names[i] for i in np.flatnonzero(chosen)]:
            notices.append(Notice(code, text.format(", ".join(some)), components=some))

    is_gone = _find_unwanted(composer, blending, without, can_go=is_solvent | (original == 0), notices=notices)
    least[is_gone] = most[is_gone] = 0.0
    # Left to itself, the search would take a pigment or a resin solution for a cheap solvent.
    is_filler = np.array([any(part.is_left_out for part in parts) for parts in blending.parts]) & ~has_limits
    is_filler &= (original == 0) & (most > 0)
    tell(is_filler, "stock-not-used", "Not used, as it is no solvent and the stock gives it no limits: {}.")
    doubted = {name for each in blending.calculator.notices if each.severity == "doubt" for name in each.components}
    is_doubted = np.array([not doubted.isdisjoint(part.name for part in parts) for parts in blending.parts])
    is_doubted = (is_doubted | np.isin(names, list(doubted))) & (original == 0) & (most > 0) & ~is_filler
    tell(
        is_doubted, "stock-not-used", "Not used, as it would leave every class in doubt; `flashpoint mix` says why: {}."
    )
    most[is_filler | is_doubted] = 0.0
    for name in judged_by:
        lacking = blending.properties[name].lacking & (least < most)
        stays = lacking & (original > 0) & (~is_solvent | (original <= _ADDITIVE_PERCENT))
        least[stays] = most[stays] = np.clip(original, least, most)[stays]
        most[lacking & ~stays] = least[lacking & ~stays]
        needs = needs_of(blending.properties[name])
        tell(lacking & (most == 0), "stock-not-used", f"Not used, for lack of {needs} in the stock: {{}}.")
    is_open = (original > 0) & ~is_solvent & ~has_limits & (least < most)
    tell(is_open, "stock-frees-ingredient", "The stock lists {}, so it may change freely. To hold it, give it limits.")
    _check_limits(names, least, most)
    return Ingredients(
        blending=blending,
        basis=product.basis,
        original=original,
        least=least,
        most=most,
        is_liquid=is_liquid,
        notices=tuple(notices),
    )


def needs_of(bound: BoundProperty) -> str:
    """Name the values that some ingredients lack."""
    return ", ".join(bound.missing or bound.entry.info.needs) or "identity"


def _in_percent(composer: Composer, product: Mixture) -> tuple[dict[str, float], list[Notice]]:
    """Return the product as amounts that can be weighed out and add up to 100."""
    rest = composer.config.rest
    recipe = product.recipe().in_percent() if rest else product.recipe()
    middle, unlisted, notices = np.array(recipe.middle), recipe.undisclosed, list(recipe.notices)
    if recipe.limits:
        low, high = np.array(recipe.limits)
        if recipe.scale == "percent" and high.sum() >= 100 and (middle.sum() > 100 or not rest):
            middle, unlisted = low + (high - low) * max(100 - low.sum(), 0) / (high - low).sum(), 0.0
        text = "The product is taken at one point within its ranges. The blends hold only for their exact amounts."
        notices.append(Notice("point-within-ranges", text))
    amounts = {query.name: float(amount) for query, amount in zip(product.amounts, middle, strict=True) if amount}
    if unlisted and rest:
        position = composer.position_of(rest, list(amounts))
        name = rest if position is None else list(amounts)[position]
        amounts[name] = amounts.get(name, 0.0) + unlisted
    elif unlisted > _UNLISTED_PERCENT:
        raise InputError(
            f"{unlisted:.3g} % of the product is not listed, and a blend needs the whole recipe. Say what that "
            "part is, as with --rest water. If nobody knows, add undisclosed=rest: it may then be a solvent.",
            code="missing-amount",
        )
    if not amounts:
        raise InputError("No ingredient has an amount. Give the product's recipe.", code="no-components")
    shares = {name: 100 * amount / sum(amounts.values()) for name, amount in amounts.items()}
    percent = {name: round(share, 2) if share > 1 else float(f"{share:.3g}") for name, share in shares.items()}
    largest = max(percent, key=percent.__getitem__)
    percent[largest] = round(percent[largest] + 100 - sum(percent.values()), 9)
    return percent, notices


def _usable(
    composer: Composer, stock: Sequence[Material], own: list[str], basis: Basis, notices: list[Notice]
) -> dict[str, Material]:
    """Return the materials that can be calculated, each under the name that the product has for it, if any."""
    if len(stock) > _MOST_MATERIALS:
        raise InputError(
            f"The stock has {len(stock)} materials, and the limit is {_MOST_MATERIALS}. List only those that could "
            "serve, and pass the whole as --library.",
            code="over-limit",
        )
    names = {composer.substance(name): name for name in own}
    usable: dict[str, Material] = {}
    for material in stock:
        name = names.setdefault(composer.substance(material.name), material.name)
        try:
            if name in usable:
                raise InputError(f"It is the same substance as '{usable[name].name}', which comes first.")
            if name not in own:
                conversion(
                    [each for each in composer.assembly([name]).components if not each.is_left_out], basis, "mass"
                )
            usable[name] = material
        except InputError as error:
            if material.least:
                raise
            reason = next(iter(getattr(error, "reasons", {}).values()), error)
            text = f"'{material.name}' of the stock is not used. {reason}"
            notices.append(Notice("stock-not-used", text, components=[material.name]))
    return usable


def _is_solvent(parts: Sequence[Component]) -> bool:
    """Tell whether an ingredient is a solvent, or solvents with some water."""
    others = [part for part in parts if "water" not in part.traits]
    return bool(others) and all(
        not part.is_left_out
        and _OTHER_FUNCTIONS.isdisjoint(part.traits)
        and (
            "boiling_point" not in part.data or _SOLVENTS_BOIL_K[0] < part.value("boiling_point") < _SOLVENTS_BOIL_K[1]
        )
        for part in others
    )


def _find_unwanted(
    composer: Composer, blending: Blending, without: Sequence[str], *, can_go: Mask, notices: list[Notice]
) -> Mask:
    """Tell which ingredients must go. "xylene" means each of its isomers too, and each premix that holds one."""
    names = blending.calculator.names
    result = np.zeros(len(names), dtype=bool)
    for unwanted in without:
        is_named = np.array(list(_are_named(composer, names, unwanted)))
        is_inside = np.array([any(_are_named(composer, (p.name for p in each), unwanted)) for each in blending.parts])
        for i in np.flatnonzero(is_inside & ~is_named & ~can_go):
            raise InputError(
                f"without: {unwanted} is part of '{names[i]}'. List the parts of that as ingredients of their own.",
                code="bad-argument",
            )
        if not (is_named | is_inside).any():
            with at("without"):
                if error := composer.lookups.why_unknown(unwanted):
                    raise error
            text = f"Neither the product nor the stock holds {unwanted}, so nothing goes for it. Is it the right name?"
            notices.append(Notice("nothing-to-remove", text))
        result |= is_named | is_inside
    return result


def _are_named(composer: Composer, names: Iterable[str], unwanted: str) -> Iterator[bool]:
    for name in names:
        is_isomer = name_key(_LOCANT.sub("", name)) == name_key(unwanted)
        yield is_isomer or composer.substance(name) == composer.substance(unwanted)


def _check_limits(names: Sequence[str], least: Array, most: Array) -> None:
    for i in np.flatnonzero(least > most).tolist():
        raise InputError(f"The stock asks for {names[i]}, which cannot be used. Remove its `least`.", code="bad-stock")
    if least.sum() > 100 + 1e-6:
        raise InputError(
            f"What must stay, with the stock's `least` amounts, makes {least.sum():g} %. Lower those.", code="bad-stock"
        )


def check_values(ingredients: Ingredients, needing_original: Mapping[str, bool]) -> None:
    """Raise InputError unless each property can be judged, and those that start from the original's have it."""
    for name, needs_original in needing_original.items():
        bound = ingredients.blending.properties[name]
        missing = bound.lacking & ~ingredients.is_held & (ingredients.original > 0) & needs_original
        if not (~bound.lacking & (ingredients.least < ingredients.most)).any():
            missing = bound.lacking & (ingredients.original > 0)
        if missing.any():
            raise InputError(
                f"The {name} cannot be judged: there is no {needs_of(bound)} for "
                f"{', '.join(ingredients.listed(missing))}. Add it to the stock, as a column or a key.",
                code="missing-property",
            )
