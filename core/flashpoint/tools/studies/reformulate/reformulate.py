"""The public function: from a product and a stock to blends that have been entered again and checked."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from flashpoint import InputError, Notice, Registry
from flashpoint.plugin import Array, read_library
from flashpoint.text import parse_amount
from flashpoint.toolkit import (
    Basis,
    Composer,
    ConfigLike,
    Mask,
    Mixture,
    PathLike,
    Row,
    at,
    by_urgency,
    check_basis,
    check_keywords,
    not_a_choice,
)
from flashpoint.tools.studies.goals import read_goal
from flashpoint.tools.studies.reformulate.ingredients import Material, check_values, gather, needs_of
from flashpoint.tools.studies.reformulate.problem import CHANGE, ONE_LIQUID, TARGET, Problem
from flashpoint.tools.studies.reformulate.result import Proposal, Reformulation
from flashpoint.tools.studies.reformulate.terms import Tolerance

_MOST_BLENDS = 5
_OBSTACLES = {
    TARGET: "No blend of this stock gets {goal}, by the low end of its interval.",
    ONE_LIQUID: "The blends that get {goal} separate into two liquids.",
    "most": "A blend would do, but it has more new ingredients than --most allows.",
    "stock": "What may be used cannot make up 100 %, within the stock's limits and --most.",
}


def reformulate(
    product: Mapping[str, float | str] | Mixture | None = None,
    *,
    basis: Basis | None = None,
    above: str | float | None = None,
    out_of: str | None = None,
    without: Iterable[str] = (),
    stock: PathLike | Sequence[str | Mapping[str, Any]] | None = None,
    keep: Mapping[str, float | str | None] | None = None,
    minimise: str = CHANGE,
    most: int = 4,
    config: ConfigLike | None = None,
    library: PathLike | None = None,
    plugins: Iterable[object] | Registry = (),
    progress: Callable[[int, int], None] | None = None,
    **choices: Any,
) -> Reformulation:
    """Find up to five blends that meet a target by the low end of their interval, and keep the product's properties.

    Only solvents change, and whatever else the stock lists. Toxicity and the solubility of a resin are not assessed.

    Parameters
    ----------
    product : mapping, optional
        The amount of each ingredient, as in a config. By default, the config's [mixture].
        Ranges give one recipe within them.
    basis : {"mole", "mass", "volume"}, optional
        What the amounts measure, in the product, the stock's limits and the blends.
    above : str or float, optional
        The flash point to pass: a string with its unit, or kelvin.
    out_of : str, optional
        Or else a scheme such as "transport", to leave all its classes, or a class such as "ghs:2".
    without : iterable of str, default ()
        What no blend may hold.
    stock : path or list, optional
        A library, which may be a spreadsheet; or a list of names and component tables. An entry may have a `price`
        a kilogram, and its `least` and `most` per cent. By default, common solvents, with no prices.
    keep : mapping, optional
        By a blend property's name: a tolerance about the original's value, such as 2 or "30 %"; a range or a bound of
        the value, such as "0.5-1" or "<2"; or None for the property's usual tolerance.
    minimise : str, default "change"
        The share of the product that is replaced, or a blend property such as "price".
    most : int, default 4
        How many new ingredients a blend may have.
    config : path or mapping, optional
        A config with models and components.
    library, plugins, **choices
        As for `compose`.
    progress : callable, optional
        It is called with the work done so far, and the whole. An exception from it ends the search.

    Returns
    -------
    Reformulation
        If no blend will do, it has the `obstacles` and the `nearest` blend.

    Raises
    ------
    InputError
        Unless exactly one target is given; if a name is unknown; or if the product lacks a value that is to be kept.

    Examples
    --------
    >>> import flashpoint
    >>> stock = [{"name": "heptane", "price": 1.0}, {"name": "decane", "price": 2.0}]
    >>> found = flashpoint.reformulate({"heptane": 100}, basis="mass", above="23 C", stock=stock, minimise="price")
    >>> best = found.blends[0]
    >>> round(best.amounts["heptane"]), round(best.properties["price"], 1)
    (8, 1.9)
    """
    from threadpoolctl import threadpool_limits

    from flashpoint.tools.studies.reformulate.search import Search

    check_keywords("reformulate", choices)
    if isinstance(most, bool) or not isinstance(most, int) or most < 0:
        raise InputError(f"most: {most!r} is no count of new ingredients. Give 0 or more.", code="bad-argument")
    # What was found of the product, such as its viscosity, need not hold for a new blend.
    composer, materials = _open_stock(Composer.open(config, library, plugins, **choices).with_config(facts={}), stock)
    mixture = product if isinstance(product, Mixture) else _read_product(composer, product, basis)
    keep, known = dict(keep or {}), list(map(composer.registry.unambiguous_name, composer.registry.entries("blend")))
    judged_by = list(dict.fromkeys([*keep, *([] if minimise == CHANGE else [minimise])]))
    for name in judged_by:
        if name not in known:
            raise not_a_choice(f"There is no blend property '{name}'.", name, known, code="unknown-model")
    unwanted = [without] if isinstance(without, str) else list(without)
    ingredients = gather(composer, mixture, materials, without=unwanted, judged_by=judged_by)
    properties = ingredients.blending.properties
    tolerances = {name: Tolerance.read(properties[name], written) for name, written in keep.items()}
    from_original = [name for name, tolerance in tolerances.items() if tolerance.size]
    check_values(ingredients, {name: name in from_original or properties[name].is_distance for name in judged_by})
    before = ingredients.blending.calculator.estimate(ingredients.original, mixture.basis)
    problem = Problem(ingredients, read_goal(before, above=above, out_of=out_of), tolerances, minimise)

    # The matrices are tiny: more threads would only double the processor's time.
    with threadpool_limits(1, "blas"):
        found = Search(problem, most, progress or (lambda done, whole: None)).blends()
        passing = [each.blend for each in found if not each.missed.any()]
        blends = tuple(
            sorted(_different_proposals(composer, problem, passing), key=lambda each: each.value(minimise) or 0)
        )
        obstacles = () if blends else _obstacles(problem, found[0].missed if found else None)
        # The limit on new ingredients is to blame if a search without it succeeds.
        if obstacles and ((ingredients.original == 0) & (ingredients.most > 0)).sum() > most:
            unlimited = Search(problem, len(ingredients.names), lambda done, whole: None).by_slopes(work=0)
            obstacles = ("most",) if any(not each.missed.any() for each in unlimited) else obstacles
    nearest = _proposal(composer, problem, found[0].blend) if found and not blends else None
    original = _proposal(composer, problem, ingredients.original)
    notices = [*ingredients.notices, *_lacking_notices(problem, [original, *blends, nearest or original], judged_by)]
    for name in obstacles:
        text = _OBSTACLES.get(name, f"The {name} cannot be kept in a blend that gets {{goal}}. Allow it more room.")
        notices.insert(0, Notice("no-blend-will-do", text.replace("{goal}", problem.goal.wording)))
    notices.append(Notice("not-assessed", "Toxicity, and the solubility of any resin, are not assessed. Test a blend."))
    return Reformulation(
        status="ok" if blends else "unreachable",
        goal=problem.goal.wording,
        minimise=minimise,
        basis=mixture.basis,
        limit_K=problem.goal.limit_K,
        blends=blends,
        original=original,
        nearest=nearest,
        obstacles=obstacles,
        units={name: getattr(bound.entry.model, "unit", "") for name, bound in properties.items()},
        notices=by_urgency(notices),
    )


def _open_stock(
    composer: Composer, stock: PathLike | Sequence[str | Mapping[str, Any]] | None
) -> tuple[Composer, list[Material] | None]:
    """Return a composer that knows the stock, and the materials. What the original's data sheet states is dropped."""
    composer = composer.with_config(stated=None, is_for_blends=True)
    config = composer.config
    if stock is None:
        return composer, None
    if isinstance(stock, str | os.PathLike):
        entries = read_library(Path(stock)).components
        composer = composer.with_config(libraries=tuple(dict.fromkeys([Path(stock), *config.libraries])))
    else:
        with at("stock"):
            entries = Composer.open(stock, None, composer.registry).config.components
        composer = composer.with_config(definitions=(*config.definitions, *entries))
    limits = [(entry.terms.least, entry.terms.most) if entry.terms else () for entry in entries]
    return composer, [Material(entry.name, *each) for entry, each in zip(entries, limits, strict=True)]


def _read_product(composer: Composer, product: Mapping[str, float | str] | None, basis: Basis | None) -> Mixture:
    basis = check_basis(basis) if basis else composer.config.basis
    if product is None:
        return composer.mixture(None, basis)
    if not isinstance(product, Mapping):
        raise InputError('Give the product by name, such as {"toluene": 60, "xylene": 40}.', code="bad-argument")
    with at("product"):
        return composer.mixture([Row(name, parse_amount(str(amount))) for name, amount in product.items()], basis)


def _different_proposals(composer: Composer, problem: Problem, blends: Iterable[Array]) -> Iterator[Proposal]:
    """Yield the first few blends that are unlike all before them, and that meet the goal when entered again."""
    chosen: list[Array] = []
    for blend in blends:
        if problem.is_unlike(blend, chosen):
            proposal = _proposal(composer, problem, blend)
            if problem.is_safe(proposal.estimate):
                chosen.append(blend)
                yield proposal
        # Where the product will do as it is, no change is smaller.
        if len(chosen) == _MOST_BLENDS or (chosen and problem.minimises_change and not problem.change(chosen[0])):
            return


def _proposal(composer: Composer, problem: Problem, blend: Array) -> Proposal:
    ingredients = problem.ingredients
    amounts = {name: float(amount) for name, amount in zip(ingredients.names, blend, strict=True) if amount}
    properties: dict[str, float | None] = {}
    partial = {}
    for name, values in problem.properties(blend[None]).items():
        bound = ingredients.blending.properties[name]
        value = float(np.linalg.norm(values - problem.original_values[name]) if bound.is_distance else values.item())
        lacking = _lacking(problem, name, blend)
        properties[name] = None if lacking.any() or np.isnan(value) else value
        # Such values can be compared only if the same is left out of each.
        if lacking.any() and ingredients.is_held[lacking].all() and not np.isnan(value):
            partial[name] = value
    return Proposal(
        amounts=amounts,
        change=round(problem.change(blend).item(), 9),
        estimate=composer.calculator(list(amounts)).estimate(amounts, ingredients.basis),
        properties=properties,
        partial=partial,
    )


def _lacking(problem: Problem, name: str, amounts: Array) -> Mask:
    """Tell which ingredients leave these amounts without this property. A distance needs the original's too."""
    bound = problem.ingredients.blending.properties[name]
    return np.asarray(bound.lacking & (amounts + bound.is_distance * problem.ingredients.original > 0))


def _lacking_notices(problem: Problem, shown: Sequence[Proposal], judged_by: Sequence[str]) -> Iterator[Notice]:
    ingredients = problem.ingredients
    amounts = np.array([sum(each.amounts.get(name, 0.0) for each in shown) for name in ingredients.names])
    for name, bound in ingredients.blending.properties.items():
        if lacking := ingredients.listed(_lacking(problem, name, amounts)):
            whose = "any ingredient" if bound.lacking.all() else ", ".join(lacking)
            text = f"The {name} is not known in full: there is no {needs_of(bound)} for {whose}."
            text += " The blends are judged by the other ingredients." if name in judged_by else ""
            yield Notice("property-lacks-value", text, "warning" if name in judged_by else "info", components=lacking)


def _obstacles(problem: Problem, missed: Mask | None) -> tuple[str, ...]:
    """Name what stands in the way, from the constraints that the nearest blend misses."""
    if missed is None:
        return ("stock",)
    names = [term.name for term, is_missed in zip(problem.constraints, missed, strict=True) if is_missed]
    # The search gives up every property before it gives up these two.
    return tuple([name for name in names if name in (TARGET, ONE_LIQUID)] or names or [TARGET])
