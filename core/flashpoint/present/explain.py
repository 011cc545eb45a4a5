"""A result as the page and the report's first page show it. Both take it from here, so they cannot differ."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from flashpoint.base.errors import FlashpointError
from flashpoint.base.notices import Notice
from flashpoint.base.scale import Scale, to_celsius
from flashpoint.base.units import ZERO_CELSIUS, unit_name
from flashpoint.config.mixtures import parse_mixture
from flashpoint.engine.schemes import FAILED
from flashpoint.present.advice import advise, listed, plain, plain_error
from flashpoint.present.entered import total_of
from flashpoint.registry import defaults
from flashpoint.results.classes import shown_details
from flashpoint.results.estimate import Estimate, classify_at, schemes_of
from flashpoint.specs.schemes import ClassificationScheme

# The room that the chart leaves beyond the outermost limits, and beyond the interval.
_BEYOND_LIMITS_K, _BEYOND_INTERVAL_K = 28.0, 8.0


def explain(
    subject: Estimate | Notice | FlashpointError | Mapping[str, Any], *, unit: str = "C", region: str | None = None
) -> dict[str, Any]:
    """Put an estimate, a notice, an error or a mixture's total in the words of a page or a report.

    Parameters
    ----------
    subject : Estimate, Notice, FlashpointError, or a config as a mapping
    unit : {"C", "F", "K"}, default "C"
        The unit of the temperatures in the texts. Numbers stay in °C.
    region : str, optional
        Such as "EU" or "US". The classes of other regions are then marked, and their limits raise no doubt.

    Returns
    -------
    dict
        Plain data, whose wording may change. No text names an option of the command, or a model.

        - Of an estimate: the `figure` that the classes follow, its `interval`, further `sentences`, `classes` by their
          real names, a `chart` of the interval over the categories, and its `notices`.
        - Of a notice: its `code`, `severity`, `components`, `title` and `text`, and a `remedy` with its `advice`.
        - Of an error: its `code`, `suggestions` and `text`.
        - Of a config: the total of its mixture's amounts as a `figure`, and a `text` on what follows from it.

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
    if isinstance(subject, FlashpointError):
        return {
            "code": subject.code,
            "suggestions": list(subject.suggestions),
            "text": plain_error(str(subject), scale),
        }
    if isinstance(subject, Mapping):
        return total_of(list(parse_mixture(subject["mixture"]).amounts.values()), subject.get("rest"))
    leading = subject.worst_case or subject
    interval = subject.interval_K or leading.interval_K
    kelvin = min(filter(None, (leading.flash_point_K, subject.lower_test_K)), default=None)
    classes = _classes(subject, interval, scale, region)
    return {
        "flash_point_C": to_celsius(kelvin),
        "figure": scale.show(kelvin) if kelvin else _without_a_figure(subject),
        "interval": interval and " to ".join(map(scale.show, interval)),
        "sentences": _sentences(subject, scale, is_a_test=kelvin != leading.flash_point_K),
        "depends_on": _depends_on(subject if subject.if_rest_is_water else leading),
        "classes": classes,
        "chart": _chart(leading, interval, scale) | {"point_C": to_celsius(kelvin)} if interval else None,
        "notices": _notices(subject, [each["scheme"] for each in classes if each["is_local"]], scale),
    }


def _without_a_figure(estimate: Estimate) -> str:
    is_nothing_known = any(notice.code == "nothing-volatile" for notice in estimate.notices)
    return "Nothing volatile listed" if is_nothing_known else "No flash point"


def _sentences(estimate: Estimate, scale: Scale, *, is_a_test: bool) -> list[str]:
    def gives(other: Estimate) -> str:
        return "no flash point" if other.flash_point_K is None else scale.show(other.flash_point_K)

    leading, sentences = estimate.worst_case or estimate, []
    if is_a_test:
        sentences.append(f"This follows a test result. The calculation gives {gives(leading)}, and cannot explain it.")
    elif gives(leading) != gives(estimate):
        sentences.append(f"This is the worst case that the ranges allow. Their middle gives {gives(estimate)}.")
    elif leading.flash_point_K is None:
        sentences.append("That does not mean that it cannot burn.")
    elif estimate.worst_case:
        sentences.append("This is the worst case that the ranges allow.")
    if (second := estimate.if_rest_is_water) and gives(second := second.worst_case or second) != gives(leading):
        sentences.append(f"If what is not listed is water, that gives {gives(second)}.")
    if estimate.moved:
        sentences.append("It is adjusted to test results.")
    return sentences


def _notices(estimate: Estimate, local_schemes: Sequence[str], scale: Scale) -> list[dict[str, Any]]:
    """A limit that only another region has is no doubt here."""
    straddled = estimate.classification.straddled
    limits = sorted({limit for name in local_schemes for limit in straddled.get(name, ())})
    notices = [notice for notice in estimate.notices if limits or notice.code != "near-class-limit"]
    return advise(notices, scale, limits=listed(list(dict.fromkeys(_limit_text(limit, scale) for limit in limits))))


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


def _severity(scheme: ClassificationScheme, label: str | None) -> int | None:
    """0 for the worst class, and None for no class."""
    return list(scheme.classes).index(label) if label is not None and label in scheme.classes else None


def _classes(
    estimate: Estimate, interval_K: tuple[float, float] | None, scale: Scale, region: str | None
) -> list[dict[str, Any]]:
    """The default scheme's first."""
    classification, schemes = estimate.classification, schemes_of(estimate).by_name
    leading = estimate.worst_case or estimate
    ends = interval_K or filter(None, [leading.may_flash_at_K])
    at_ends = [classify_at(leading, kelvin).verdicts for kelvin in ends]
    classes = []
    for name in sorted(classification.verdicts, key=lambda name: name != defaults.SCHEME):
        verdict, scheme = classification.verdicts[name], schemes[name]
        title, regions = getattr(scheme, "title", name), getattr(scheme, "regions", ())
        in_doubt = name in classification.straddled
        others = dict.fromkeys(end[name].label for end in at_ends if in_doubt and end[name].label != verdict.label)
        # A scheme that does not name its classes is given its own words for them.
        details = "" if hasattr(scheme, "class_names") else shown_details(classification, name)
        classes.append(
            {
                "scheme": name,
                "title": title,
                "regions": list(regions),
                "is_local": region is None or not regions or region in regions,
                "class": verdict.label,
                "name": _class_name(name, scheme, verdict.label),
                "full_name": _class_name(name, scheme, verdict.label) if verdict.label else f"{title}: not classed",
                "severity": _severity(scheme, verdict.label),
                "meaning": verdict.details.get("meaning"),
                "in_doubt": in_doubt,
                "could_be": [_class_name(name, scheme, label) for label in others],
                "notes": [plain(note, scale) for note in (details, *verdict.notes) if note],
            }
        )
    return classes


def _chart(estimate: Estimate, interval_K: tuple[float, float], scale: Scale) -> dict[str, Any]:
    """The bands of the default scheme, or of the first if that is switched off."""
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
        bands.append(
            {
                "from_C": start,
                "to_C": end,
                "name": f"{word} {label}" if label else "Not classed",
                "severity": _severity(schemes[name], label) if name else None,
                "limit": _limit_text(end, scale) if end in limits else None,
            }
        )
    return {
        "title": getattr(schemes[name], "title", name) if name else None,
        "from_C": least,
        "to_C": most,
        "interval_C": [low, high],
        "bands": bands,
    }
