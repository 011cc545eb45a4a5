"""A result as the page and the report's first page show it. Both take it from here, so they cannot differ."""

from itertools import pairwise
from typing import Any

from flashpoint.base.notices import Notice
from flashpoint.base.scale import Scale, to_celsius
from flashpoint.base.units import ZERO_CELSIUS, unit_name
from flashpoint.engine.schemes import FAILED
from flashpoint.present.advice import advise, listed, plain
from flashpoint.registry import defaults
from flashpoint.results.classes import shown_details
from flashpoint.results.estimate import Estimate, classify_at, schemes_of
from flashpoint.specs.schemes import ClassificationScheme

# The room that the chart leaves beyond the outermost limits, and beyond the interval.
_BEYOND_LIMITS_K, _BEYOND_INTERVAL_K = 28.0, 8.0


def explain(subject: Estimate | Notice, *, unit: str = "C") -> dict[str, Any]:
    """Put an estimate, or one notice, in the words of a page or a report.

    Parameters
    ----------
    subject : Estimate or Notice
    unit : {"C", "F", "K"}, default "C"
        The unit of the temperatures in the texts. Numbers stay in °C.

    Returns
    -------
    dict
        Plain data, whose wording may change. For a notice: its `code`, `severity` and `components`; a `title`; a
        `text` that names no option or model; and a `remedy` with its `advice`, or None. For an estimate: the `figure`
        that the classes follow, `classes` by their real names, a `chart` of the interval over the categories, and
        its `notices`.

    Examples
    --------
    >>> import flashpoint
    >>> estimate = flashpoint.compose(["ethanol", "water"]).estimate([40, 60], "volume")
    >>> flashpoint.explain(estimate)["figure"]
    '29.2 °C'
    """
    scale = Scale(unit_name(unit, "temperature"))
    if isinstance(subject, Notice):
        return advise([subject], scale)[0]
    leading = subject.worst_case or subject
    interval = subject.interval_K or leading.interval_K
    limits = sorted({limit for inside in subject.classification.straddled.values() for limit in inside})
    shown_limits = listed(list(dict.fromkeys(_limit_text(limit, scale) for limit in limits)))
    return {
        "flash_point_C": leading.flash_point_C,
        "figure": "No flash point" if leading.flash_point_K is None else scale.show(leading.flash_point_K),
        "interval": interval and " to ".join(map(scale.show, interval)),
        "middle": scale.show(subject.flash_point_K) if subject.worst_case else None,
        "may_flash_at": leading.may_flash_at_K and scale.show(leading.may_flash_at_K),
        "boiling_point": leading.boiling_point_K and scale.show(leading.boiling_point_K),
        "depends_on": _depends_on(leading),
        "classes": _classes(leading, interval, scale),
        "chart": _chart(leading, interval, scale) if interval else None,
        "notices": advise(subject.notices, scale, limits=shown_limits),
    }


def _limit_text(celsius: float, scale: Scale) -> str:
    return scale.show_celsius(celsius).replace(".0 ", " ")


def _depends_on(estimate: Estimate) -> dict[str, str | None] | None:
    """What widens the interval most, and the ingredient whose own flash point would narrow it."""
    largest = estimate.largest_uncertainty
    if largest is None:
        return None
    for component in estimate.components:
        if largest == f"flash point of {component.name}":
            return {"text": f"the {largest}", "component": component.name}
    is_of_a_model = any(largest.endswith(f" model {name}") for name in estimate.models.values())
    is_mixing = is_of_a_model or largest.startswith("stand-in groups")
    return {"text": "how the ingredients behave together" if is_mixing else f"the {largest}", "component": None}


def _class_name(name: str, scheme: ClassificationScheme, label: str | None) -> str:
    if label is None:
        return "Not classed"
    if label == FAILED:
        return "Could not be classed"
    return str(getattr(scheme, "class_names", {}).get(label, f"{getattr(scheme, 'title', name)} {label}"))


def _classes(estimate: Estimate, interval_K: tuple[float, float] | None, scale: Scale) -> list[dict[str, Any]]:
    """The default scheme's first."""
    classification, schemes = estimate.classification, schemes_of(estimate).by_name
    ends = interval_K or filter(None, [estimate.may_flash_at_K])
    at_ends = [classify_at(estimate, kelvin).verdicts for kelvin in ends]
    classes = []
    for name in sorted(classification.verdicts, key=lambda name: name != defaults.SCHEME):
        verdict, scheme = classification.verdicts[name], schemes[name]
        in_doubt = name in classification.straddled
        others = dict.fromkeys(end[name].label for end in at_ends if in_doubt and end[name].label != verdict.label)
        # A scheme that does not name its classes is given its own words for them.
        details = "" if hasattr(scheme, "class_names") else shown_details(classification, name)
        classes.append(
            {
                "scheme": name,
                "title": getattr(scheme, "title", name),
                "regions": list(getattr(scheme, "regions", ())),
                "class": verdict.label,
                "name": _class_name(name, scheme, verdict.label),
                "meaning": verdict.details.get("meaning"),
                "in_doubt": in_doubt,
                "could_be": [_class_name(name, scheme, label) for label in others],
                "notes": [plain(note, scale) for note in (details, *verdict.notes) if note],
            }
        )
    return classes


def _chart(estimate: Estimate, interval_K: tuple[float, float], scale: Scale) -> dict[str, Any]:
    """The bands of the default scheme, or of the first if that is switched off. `severity` is 0 for the worst class."""
    schemes = schemes_of(estimate).by_name
    name = defaults.SCHEME if defaults.SCHEME in schemes else next(iter(schemes), None)
    limits = sorted(schemes[name].limits_C) if name else []
    low, high = (kelvin - ZERO_CELSIUS for kelvin in interval_K)
    least = min([low - _BEYOND_INTERVAL_K, *(limit - _BEYOND_LIMITS_K for limit in limits)])
    most = max([high + _BEYOND_INTERVAL_K, *(limit + _BEYOND_LIMITS_K for limit in limits)])
    bands = []
    for start, end in pairwise([least, *limits, most]):
        label = classify_at(estimate, ZERO_CELSIUS + (start + end) / 2).verdicts[name].label if name else None
        word = "Category" if name == defaults.SCHEME else "Class"
        classes = list(schemes[name].classes) if name else []
        bands.append(
            {
                "from_C": start,
                "to_C": end,
                "name": f"{word} {label}" if label else "Not classed",
                "severity": classes.index(label) if label in classes else None,
                "limit": _limit_text(end, scale) if end in limits else None,
            }
        )
    return {
        "title": getattr(schemes[name], "title", name) if name else None,
        "from_C": least,
        "to_C": most,
        "interval_C": [low, high],
        "point_C": to_celsius(estimate.flash_point_K),
        "bands": bands,
    }
