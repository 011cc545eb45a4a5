"""The check for blend properties."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.calculator.blending import Blending
from flashpoint.calculator.composer import Composer
from flashpoint.testing._harness import Entry, check_reference, registered, require
from flashpoint.text import parse_amount


def check_blend_property(
    model: Any,
    components: Sequence[Entry] = ("toluene", "ethanol", "butyl acetate"),
    reference: Iterable[tuple[Sequence[float], float | Sequence[float]]] = (),
    *,
    plugins: Iterable[object] = (),
) -> None:
    """Check a blend property: its shapes, kept state, and that neither order nor an absent component has a bearing.

    Parameters
    ----------
    model, plugins
        As for `check_activity_model`.
    components : sequence, optional
        Two or more names or component tables, which have all that the model needs.
    reference : iterable of (amounts by mass, value), optional
        Each value is held to 0.5 % of its size. That of a distance is the point itself.

    Examples
    --------
    >>> from flashpoint import Registry, testing
    >>> priced = [{"name": "toluene", "price": 1.0}, {"name": "ethanol", "price": 2.0}]
    >>> testing.check_blend_property(Registry().get("blend", "price").model, priced, [([75, 25], 1.25)])
    """
    with registered(model, "blend", plugins) as registry:
        composer = Composer.open(list(components), None, registry)
        names = [component.name for component in composer.config.components]
        if hasattr(model, "tolerance"):
            require(parse_amount(str(model.tolerance)).low > 0, 'its tolerance must be such as "2" or "30 %"')

        def values(names: Sequence[str], *calls: Array) -> list[Array]:
            blending = Blending(composer, names, "mass")
            bound = blending.properties[model.info.name]
            for name in np.array(names)[bound.lacking]:
                require(False, f"'{name}' lacks one of info.needs: give it in a table among the components")
            return [bound.values(amounts, blending.state(amounts)) for amounts in calls]

        blends = np.random.default_rng(0).dirichlet(np.ones(len(names)), 5)
        together, alone, again = values(names, blends, blends[-1:], blends)
        require(np.allclose(together, again), "a model must keep no state between calls")
        require(np.allclose(together[:, -1:], alone), "each column must be independent of the others")
        [backward] = values(names[::-1], blends[:, ::-1])
        require(np.allclose(together, backward), "the order of the components must have no bearing")
        [with_absent], [without] = (
            values(names, blends[-1:] * (np.arange(len(names)) > 0)),
            values(names[1:], blends[-1:, 1:]),
        )
        require(np.allclose(with_absent, without), "a component with no amount must have no bearing")
        for amounts, expected in reference:
            [found] = values(names, np.array([amounts], dtype=float))
            tolerance = 0.005 * float(np.abs(expected).max())
            check_reference(f"the value of {list(amounts)}", found[:, 0], np.atleast_1d(expected), tolerance)
