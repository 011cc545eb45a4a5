"""What a reading model is shown, and what it answers. A reading is one way that a product may truly be."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, Protocol

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Mask
from flashpoint.base.notices import Notice
from flashpoint.base.units import Kelvin
from flashpoint.specs.component import Component, System
from flashpoint.specs.models import Model

REST = "(the rest)"
"""Stands for the part of a product that no ingredient accounts for."""


_PER_CENT = attrs.validators.optional([attrs.validators.ge(0.0), attrs.validators.le(100.0)])


@attrs.frozen(kw_only=True)
class Signs:
    """What is known of a whole product, as from section 9 of its data sheet. Each is None if it is not known.

    Parameters
    ----------
    relative_density : float, optional
        Water's is 1.
    boiling_point : float, optional
        Where it starts to boil, in kelvin.
    in_water : {"soluble", "dispersible", "insoluble"}, optional
    has_ph : bool, optional
        True if it has a pH as it is, and false if a pH is said not to apply.
    voc_percent, solids_percent : float, optional
        Its volatile organic compounds, and what stays when it dries, by mass.

    Examples
    --------
    >>> from flashpoint.plugin import Signs
    >>> Signs(relative_density=0.86, in_water="insoluble").has_ph is None
    True
    """

    relative_density: float | None = attrs.field(
        default=None, validator=attrs.validators.optional([attrs.validators.gt(0.0), attrs.validators.lt(20.0)])
    )
    boiling_point: Kelvin | None = None
    in_water: Literal["soluble", "dispersible", "insoluble"] | None = None
    has_ph: bool | None = None
    voc_percent: float | None = attrs.field(default=None, validator=_PER_CENT)
    solids_percent: float | None = attrs.field(default=None, validator=_PER_CENT)

    def to_dict(self) -> dict[str, object]:
        """Return those that are known, as a config holds them."""
        known = {key: value for key, value in attrs.asdict(self).items() if value is not None}
        return known | ({"boiling_point": f"{self.boiling_point!r} K"} if self.boiling_point else {})


@attrs.frozen(eq=False, kw_only=True)
class Products:
    """The mixtures that a reading model is asked about, one a column.

    Parameters
    ----------
    components : tuple of Component
        The n substances of the model's `System`.
    fractions : ndarray of shape (n, m)
        The share of each in the whole product, by mass.
    rest : ndarray of shape (m,)
        The share that no ingredient accounts for.
    assumed : ndarray of shape (m,)
        The share that a `Composition` has put in.
    signs : Signs, optional
        What the config's `stated` tells of the product, for a model to weigh its readings by.

    Examples
    --------
    >>> import numpy as np
    >>> from flashpoint.plugin import Component, Products
    >>> brine = (Component("salt", "non-volatile"), Component("water", "inert", traits=("water",)))
    >>> products = Products(components=brine, fractions=np.array([[0.1], [0.6]]), rest=np.array([0.3]), assumed=0.0)
    >>> products.having("water") @ products.fractions
    array([0.6])
    """

    components: tuple[Component, ...]
    fractions: Array
    rest: Array
    assumed: Array
    signs: Signs = Signs()

    def having(self, trait: str) -> Mask:
        """Tell for each component whether it has this `trait`, or this role."""
        return np.array([trait == each.role or trait in each.traits for each in self.components], dtype=bool)


@attrs.frozen(eq=False, kw_only=True)
class Vapours:
    """The solved `Products` at their flash points. The arrays of shape (n, m) are zero where there is no vapour.

    Parameters
    ----------
    flash_point_K : ndarray of shape (m,)
        ``inf`` where there is none.
    boiling_point_K : ndarray of shape (m,)
        NaN where it is unknown.
    pressures : ndarray of shape (n, m)
        Partial pressures, in Pa.
    shares : ndarray of shape (n, m)
        Each component's share in the flammability.
    activities : ndarray of shape (n, m)
    undiluted_flash_point_K : ndarray of shape (m,), optional
        What it would be without the non-volatile part, where that lowers an activity. Elsewhere ``inf``.

    Examples
    --------
    >>> import numpy as np
    >>> from flashpoint.plugin import Vapours
    >>> one, kelvin = np.ones((1, 1)), {"flash_point_K": np.array([286.0]), "boiling_point_K": np.array([351.0])}
    >>> Vapours(**kelvin, pressures=3800 * one, shares=one, activities=one).shares
    array([[1.]])
    """

    flash_point_K: Array
    boiling_point_K: Array
    pressures: Array
    shares: Array
    activities: Array
    undiluted_flash_point_K: Array | float = np.inf
    _solve: Callable[[Mask, Array, Array], Array] | None = None

    def flash_point_if(self, where: Mask, *, factors: Array | float = 1.0, most_Pa: Array | float = np.inf) -> Array:
        """Solve the products `where` again, with each partial pressure multiplied by `factors` and held to `most_Pa`.

        Both broadcast to (n, m), and a factor of zero takes a component out of the liquid. Return kelvin: ``inf`` if
        the liquid boils first, and unchanged in the other products.
        """
        kelvin = self.flash_point_K.copy()
        if self._solve and where.any():
            kelvin[where] = self._solve(where, *np.broadcast_arrays(factors, most_Pa, self.pressures)[:2])
        return kelvin


@attrs.frozen(eq=False)
class Composition:
    """A reading in which a part of the product is something else. It is solved in full.

    Parameters
    ----------
    name : str
        A clause for the user, such as "the rest is water".
    chance : ndarray of shape (m,)
        What the chances of a model's compositions leave of 1 goes to the product as it is listed. Those of different
        models count as independent, and each pair of them is solved too.
    taken_as : mapping
        From a component's name, or `REST`, to one of the model's `stand_ins`.
    uncertainty : float, default 0
        What the guess adds to the half-width of the 95 % interval, in kelvin.

    Examples
    --------
    >>> import numpy as np
    >>> from flashpoint.plugin import REST, Composition
    >>> Composition("the rest is water", np.array([0.9]), {REST: "water"}).uncertainty
    0.0
    """

    name: str
    chance: Array
    taken_as: Mapping[str, str]
    uncertainty: float = 0.0


@attrs.frozen(eq=False)
class Outcome:
    """A reading in which a test shows something other than the equation gives.

    Parameters
    ----------
    name : str
        A clause for the user, such as "the vapour smothers the flame".
    chance : ndarray of shape (m,)
        It is taken from the composition that was solved.
    flash_point_K : float or ndarray of shape (m,), default inf
        By default, the liquid does not flash.
    uncertainty : float, optional
        The half-width of its 95 % interval, in kelvin. By default, that of the composition.
    boiling_point_K : float or ndarray of shape (m,), default inf
        It counts where it is lower than the composition's.

    Examples
    --------
    >>> import numpy as np
    >>> from flashpoint.plugin import Outcome
    >>> Outcome("the vapour smothers the flame", np.array([0.3])).flash_point_K
    inf
    """

    name: str
    chance: Array
    flash_point_K: Array | float = np.inf
    uncertainty: float | None = None
    boiling_point_K: Array | float = np.inf


@attrs.frozen(eq=False)
class Ceiling:
    """For compositions that have no flash point: the temperature above which their spread can give none either.

    Parameters
    ----------
    kelvin : ndarray of shape (m,)
        ``inf`` or NaN where there is no such limit below the boiling point.

    Examples
    --------
    >>> import numpy as np
    >>> from flashpoint.plugin import Ceiling
    >>> Ceiling(np.array([348.0, np.inf])).kelvin
    array([348.,  inf])
    """

    kelvin: Array


@attrs.frozen(eq=False)
class Flag:
    """A notice, and the mixtures that it applies to.

    Parameters
    ----------
    notice : Notice
    applies : ndarray of bool, of shape (m,)
    only_milder : bool, default False
        For a doubt: whether the liquid can only be milder than calculated, so that having no class stays certain.

    Examples
    --------
    >>> import numpy as np
    >>> from flashpoint.plugin import Flag, Notice
    >>> Flag(Notice("acme-foams", "It foams in the cup."), np.array([True, False])).only_milder
    False
    """

    notice: Notice
    applies: Mask
    only_milder: bool = False


class ReadingModel(Model, Protocol):
    """A model of the ways that a product may truly be, for the hook `flashpoint_reading_models`.

    It has one of these methods, or both. A component with no amount must have no bearing on either.

    - `compositions(products)` yields each `Composition`, before anything is solved.
    - `outcomes(products, vapours)` yields each `Outcome`, `Ceiling` and `Flag`, for the compositions that were solved.

    These class attributes are optional:

    - `stand_ins`: the names of the substances that its compositions put in.
    - `keeps_the_number`: true if it never changes the flash point of a mixture that is wholly disclosed. Its outcomes
      then stay the less likely, and arrays need not ask it. Without it, they are solved as slowly as estimates.

    A model that changes the number of only a few mixtures can spare the others that cost, in two ways:

    - `may_change_the_number(products, flash_point_K)` tells which they may be, from the equation's results.
    - `keeps_the_number_below_K` says that it changes no result below this. Single calls need it to stay quick.

    Parameters
    ----------
    system : System
        All the substances, volatile or not.

    Examples
    --------
    >>> from flashpoint import testing
    >>> from flashpoint.plugin import ModelInfo, Outcome
    >>> class Foam:
    ...     info = ModelInfo(name="foam", summary="Demo", reference="-", valid_range="-")
    ...     keeps_the_number = True
    ...
    ...     def __init__(self, system): ...
    ...
    ...     def outcomes(self, products, vapours):
    ...         foams = products.having("surfactant") @ products.fractions > 0.1
    ...         yield Outcome("foam puts the flame out", 0.2 * foams)
    >>> testing.check_reading_model(Foam, {"ethanol": 60, "polysorbate 20": 40}, {"foam puts the flame out": 0.2})
    """

    def __init__(self, system: System) -> None: ...


def stand_ins_of(model: object) -> Sequence[str]:
    """Return the names of the substances that a reading model puts in."""
    return getattr(model, "stand_ins", ())
