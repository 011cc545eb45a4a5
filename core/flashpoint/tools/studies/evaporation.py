"""The flash point and the classes of a liquid as it dries in the open."""

from collections.abc import Iterator
from itertools import compress, pairwise
from typing import Any

import attrs
import numpy as np

from flashpoint import Calculator, Estimate, Notice
from flashpoint.plugin import Array
from flashpoint.text import parse_argument
from flashpoint.toolkit import (
    DISCLAIMER,
    TAIL,
    AmountsLike,
    Basis,
    Displayed,
    Drying,
    Summary,
    by_urgency,
    celsius,
    notices_json,
    to_celsius,
)

# All chosen by judgement.
_SAME_AS_LOWEST_K = 0.01
_NOTABLE_DROP_K = 1.0  # a smaller fall in the flash point gets no notice
_POINTS_AT_A_CHANGE = 10  # added within a step in which a class changes
_LEAST_STEP = 1e-13  # in the fraction evaporated; nearer points differ only by rounding


@attrs.frozen(kw_only=True)
class ClassChange:
    """A change of class as a liquid dries.

    Attributes
    ----------
    evaporated : float
        The fraction that is gone by then.
    scheme : str
    before, after : str or None
        The classes. None is no class.
    """

    evaporated: float
    scheme: str
    before: str | None
    after: str | None


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Course(Displayed):
    """The result of `evaporate`: the liquid at each of a series of points.

    Attributes
    ----------
    names : tuple of str
        Of the substances: a premix is listed as its parts.
    basis : str
    temperature_K : float
    evaporated : ndarray
        The fraction of the volatile liquid that is gone, on that basis: from 0 to nearly 1.
    flash_point_K : ndarray
        Of what remains; inf where it has none.
    amounts : ndarray
        What remains, in the units that were given.
    estimates : tuple of Estimate
    changes : tuple of ClassChange
    notices : tuple of Notice
    """

    names: tuple[str, ...]
    basis: Basis
    temperature_K: float
    evaporated: Array
    flash_point_K: Array
    amounts: Array
    estimates: tuple[Estimate, ...]
    changes: tuple[ClassChange, ...]
    notices: tuple[Notice, ...] = ()

    @property
    def lowest_K(self) -> float:
        """The lowest flash point on the way; inf if it never has one."""
        return float(self.flash_point_K.min())

    @property
    def lowest_at(self) -> float:
        """The share evaporated when the flash point first comes within 0.01 K of its lowest."""
        return float(self.evaporated[self._lowest_index])

    @property
    def lowest(self) -> Estimate:
        """The estimate at `lowest_at`."""
        return self.estimates[self._lowest_index]

    @property
    def _lowest_index(self) -> int:
        return int((self.flash_point_K <= self.lowest_K + _SAME_AS_LOWEST_K).argmax())

    def _summary(self) -> Summary:
        lowest = f"lowest {celsius(self.lowest_K)}, with {self.lowest_at:.1%} evaporated"
        rows = [
            (f"{each.evaporated:.1%}", each.scheme, each.before or "none", each.after or "none")
            for each in self.changes
        ]
        headline = lowest if np.isfinite(self.lowest_K) else "no flash point at any time"
        return Summary(headline, ("evaporated", "scheme", "from", "to"), rows, (*self.notices, DISCLAIMER))

    def to_dict(self) -> dict[str, Any]:
        has_one = np.isfinite(self.lowest_K)
        return {
            "temperature_C": to_celsius(self.temperature_K),
            "basis": self.basis,
            "evaporated": self.evaporated.tolist(),
            "flash_point_C": [each.flash_point_C for each in self.estimates],
            "amounts": dict(zip(self.names, self.amounts.T.tolist(), strict=True)),
            "lowest_C": to_celsius(self.lowest_K) if has_one else None,
            "lowest_at": self.lowest_at if has_one else None,
            "lowest": self.lowest.to_dict(),
            "changes": list(map(attrs.asdict, self.changes)),
            **notices_json(self.notices),
            "notice": DISCLAIMER,
        }


def evaporate(
    calculator: Calculator,
    amounts: AmountsLike | None = None,
    basis: Basis | None = None,
    *,
    temperature: str | float = "20 C",
) -> Course:
    """Follow a stirred liquid that loses its vapour at a steady temperature.

    Parameters
    ----------
    calculator : Calculator
    amounts : array_like or mapping, optional
        The liquid at the start; by default, the config's mixture. With ranges, their worst case is taken.
    basis : {"mole", "mass", "volume"}, optional
        What the amounts, and the fraction evaporated, measure.
    temperature : str or float, default "20 C"
        That of the liquid: a string with its unit, or kelvin.

    Returns
    -------
    Course
        Results are given against the fraction evaporated, not against time.

    Raises
    ------
    SolverError
        If the evaporation cannot be followed.

    Examples
    --------
    >>> import flashpoint
    >>> cleaner = flashpoint.compose(["dichloromethane", "decane"])
    >>> course = flashpoint.evaporate(cleaner, [95, 5], basis="mass")
    >>> course.estimates[0].status, round(course.lowest_K - 273.15)
    ('no-flash-point', 50)
    """
    kelvin = parse_argument(temperature, "temperature", "temperature")
    drying = Drying(calculator, amounts, basis, kelvin)
    # Once coarsely, and then more finely wherever a class changes.
    estimate_at = drying.estimates_at(drying.times)
    finer = [
        np.linspace(earlier, later, _POINTS_AT_A_CHANGE)[1:-1]
        for earlier, later in pairwise(estimate_at)
        if estimate_at[earlier].classes != estimate_at[later].classes
    ]
    if finer:
        estimate_at |= drying.estimates_at(np.concatenate(finer))
    times = np.array(sorted(estimate_at))
    evaporated = drying.evaporated(times)
    is_distinct = np.concatenate([[True], np.diff(np.maximum.accumulate(evaporated)) > _LEAST_STEP])
    evaporated = evaporated[is_distinct]
    evaporated[0] = 0.0
    estimates = [estimate_at[time] for time in times[is_distinct]]
    course = Course(
        names=drying.names,
        basis=drying.start.basis,
        temperature_K=kelvin,
        evaporated=evaporated,
        flash_point_K=np.array([estimate.flash_point_K or np.inf for estimate in estimates]),
        amounts=drying.remaining(times[is_distinct])[:, :-1],
        estimates=tuple(estimates),
        changes=tuple(_find_class_changes(evaporated, estimates)),
    )
    of_readings = list(_reading_notices(drying.start, drying.reading))
    of_lowest = [each for each in course.lowest.notices if not of_readings or each.code != "undisclosed"]
    notices = [*_drying_notices(course), *drying.notices, *of_readings, *of_lowest]
    return attrs.evolve(course, notices=by_urgency(notices))


def _reading_notices(start: Estimate, followed: str) -> Iterator[Notice]:
    """Say which composition is followed, if the product has several."""
    if others := [each for each in start.readings if each.is_composition and each.name != followed]:
        text = f"Only one reading of the product is followed as it dries: {followed}. Its classes are that reading's."
        if start.interval_K:
            text += f" Allowing for the others, it may flash at {celsius(start.interval_K[0])} from the start."
        yield Notice("one-reading-dried", text, "doubt" if sum(each.chance for each in others) > TAIL else "warning")


def _find_class_changes(evaporated: Array, estimates: list[Estimate]) -> Iterator[ClassChange]:
    classes = [each.classes for each in estimates]
    for share, (before, after) in zip(evaporated[1:].tolist(), pairwise(classes), strict=True):
        for scheme in before:
            if before[scheme] != after[scheme]:
                yield ClassChange(evaporated=share, scheme=scheme, before=before[scheme], after=after[scheme])


def _drying_notices(course: Course) -> Iterator[Notice]:
    temperature = celsius(course.temperature_K)
    if course.lowest_K < course.flash_point_K[0] - _NOTABLE_DROP_K:
        text = f"It becomes more flammable as it dries, and then flashes at {celsius(course.lowest_K)}."
        yield Notice("more-flammable-as-it-dries", text)
    if course.lowest_K <= course.temperature_K:
        yield Notice("ignitable-while-drying", f"At {temperature} its vapour can be ignited while it dries.")
    if (course.estimates[0].boiling_point_K or np.inf) < course.temperature_K:
        yield Notice("boils-while-drying", f"At {temperature} it would boil.")
    schemes = course.lowest.classification.schemes
    for change in course.changes:
        if caveat := getattr(schemes[change.scheme], "caveat", None):
            yield Notice("scheme-caveat", caveat)
    held = compress(course.lowest.components, course.lowest.amounts)
    cuts = [each.name for each in held if each.formula is None and not each.is_left_out]
    if cuts:
        text = "A cut is followed as one compound. A real one loses its light ends first."
        yield Notice("cut-dries-as-one-compound", text, components=cuts)
