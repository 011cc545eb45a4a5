"""What a property of a whole blend must provide, and is given."""

from typing import Protocol

import attrs

from flashpoint.base.arrays import Array
from flashpoint.specs.component import System
from flashpoint.specs.models import Model

ROOM_K = 298.15


@attrs.frozen(eq=False)
class Candidates:
    """The blends that a `BlendProperty` is asked about, with a row for each component of its system.

    Parameters
    ----------
    mass_fractions : ndarray of shape (n, m)
        Each of the m blends adds up to 1.
    partial_pressures : ndarray of shape (n, m)
        Pa, over the blend's solvents at 25 °C, by the activity model in use.

    Examples
    --------
    >>> import numpy as np
    >>> from flashpoint.plugin import Candidates
    >>> Candidates(np.array([[0.25], [0.75]]), np.zeros((2, 1))).mass_fractions.shape
    (2, 1)
    """

    mass_fractions: Array
    partial_pressures: Array


class BlendProperty(Model, Protocol):
    """A property that `reformulate` can keep or minimise by name, for the hook `flashpoint_blend_properties`.

    Its system holds only the components that have all of `info.needs`. A blend with any other has no value, and the
    user is told what is lacking. It may have these class attributes:

    - `unit`: that of its value, for display.
    - `of_solvents`: true if resins, pigments and salts do not count. Water does.
    - `tolerance`: a change that a user would just notice, such as "2" or "30 %". It serves when `--keep` names none,
      and of two blends that are otherwise equal, the one with less change in such properties comes first.

    Parameters
    ----------
    system : System

    Examples
    --------
    >>> from flashpoint import testing
    >>> from flashpoint.plugin import ModelInfo
    >>> class Moles:
    ...     info = ModelInfo(name="moles", summary="Demo", reference="-", valid_range="-", needs=("molar_mass",))
    ...     unit = "mol/kg"
    ...
    ...     def __init__(self, system):
    ...         self.molar_masses = system.values("molar_mass")
    ...
    ...     def value(self, candidates):
    ...         return (1 / self.molar_masses) @ candidates.mass_fractions
    >>> testing.check_blend_property(Moles, ["water", "ethanol"], reference=[([1, 0], 55.51)])
    """

    def __init__(self, system: System) -> None: ...

    def value(self, candidates: Candidates) -> Array:
        """Return the value of each of the `candidates`, of shape (m,). It should be smooth in the fractions.

        A result of shape (k, m) is a point in k dimensions. The property is then its distance from the original's.
        """
