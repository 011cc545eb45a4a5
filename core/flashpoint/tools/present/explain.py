"""Words a result for the web page and the report, so that the two cannot differ."""

import math
from collections.abc import Mapping, Sequence
from itertools import compress, pairwise
from typing import Any

from flashpoint import Estimate, FlashpointError, Notice
from flashpoint.plugin import ZERO_CELSIUS, ClassificationScheme
from flashpoint.toolkit import (
    DEFAULT_SCHEME,
    TAIL,
    Scale,
    interval_text,
    is_undisclosed,
    read_amounts,
    shown_chance,
    supported_decimals,
    to_celsius,
)
from flashpoint.tools.present.advice import advise, in_unit, listed, plain, plain_error
from flashpoint.tools.present.entered import total_of

# The room that the chart leaves beyond the outermost limits, and beyond the interval.
_BEYOND_LIMITS_K, _BEYOND_INTERVAL_K = 28.0, 8.0
_LEAST_CHANCE = 0.015  # of a class that is worth a mention
_COMMANDS = {
    "test": "A library's table of tests takes the result, as does --calibrate.",
    "rest": "If the rest is water, pass --rest water.",
    "flash-point": "A config or --library takes it.",
}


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

        - Of an estimate: its `figure`, its `interval`, further `sentences`, `classes` by their real names with their
          chances, a `chart` of the interval over the categories, `section_9` and its `filing`, what `settles` a doubt,
          and its `notices`. `rounded` has the figure, the interval and the sentences with only the digits that the
          interval supports.
        - Of a notice: its `code`, `severity`, `components`, `title` and `text`, and a `remedy` with its `advice`.
        - Of an error: its `code`, `suggestions` and `text`.
        - Of a config: the total of its mixture's amounts as a `figure`, and a `text` on what follows from it.

    Examples
    --------
    >>> import flashpoint
    >>> estimate = flashpoint.compose(["ethanol", "water"]).estimate([40, 60], "volume")
    >>> flashpoint.explain(estimate)["figure"]
    '29.1 °C'
    """
    scale = Scale(unit)
    if isinstance(subject, Notice):
        return advise([subject], scale)[0]
    if isinstance(subject, FlashpointError):
        return {
            "code": subject.code,
            "suggestions": list(subject.suggestions),
            "text": plain_error(str(subject), scale),
        }
    if isinstance(subject, Mapping):
        mixture, rest = subject["mixture"], subject.get("rest")
        return total_of(read_amounts(mixture["amounts"], mixture.get("basis"), has_named_rest=bool(rest)), rest)
    interval, kelvin, classes = subject.interval_K, subject.flash_point_K, _classes(subject, scale, region)
    local = [each["scheme"] for each in classes if each["is_local"]]
    coarse = Scale(scale.unit, supported_decimals(interval[0], interval, ())) if interval else scale
    is_nothing_known = any(notice.code == "nothing-volatile" for notice in subject.notices)
    no_figure = "Nothing volatile listed" if is_nothing_known else "No flash point"
    return {
        "flash_point_C": to_celsius(kelvin),
        "figure": scale.show(kelvin) if kelvin else no_figure,
        "interval": interval and interval_text(interval, scale),
        "rounded": {
            "figure": shown_rounded(subject, scale) if kelvin else no_figure,
            "interval": interval and interval_text(interval, coarse),
            "sentences": _sentences(subject, Scale(scale.unit, _decimals_of_sentences(subject))),
        },
        "sentences": _sentences(subject, scale),
        "depends_on": _depends_on(subject),
        "section_9": subject.sentences("section_9", scale=scale, brief=True)[0],
        "filing": subject.filing._asdict(),
        "settles": what_settles(subject, local),
        "classes": classes,
        "chart": _chart(subject, interval, scale) | {"point_C": to_celsius(kelvin)} if interval else None,
        "notices": _notices(subject, local, scale),
    }


def shown_rounded(estimate: Estimate, scale: Scale) -> str:
    """Return the flash point with only the digits that its interval supports."""
    if (kelvin := estimate.flash_point_K) is None:
        return "none"
    return Scale(scale.unit, _decimals(estimate, kelvin)).show(kelvin)


def _decimals(estimate: Estimate, kelvin: float) -> int:
    """Return how many decimals of a temperature the estimate supports, without rounding it onto a class limit."""
    return supported_decimals(kelvin, estimate.interval_K, estimate.classification.limits_on(Scale()))


def what_settles(estimate: Estimate, schemes: Sequence[str]) -> dict[str, str] | None:
    """Return the one thing that would settle a doubt on these schemes' classes, or None if there is none.

    It has a `title`, a `text`, a `remedy` as notices have, and how to do that with the `command`.
    """
    classification = estimate.classification
    # Where the law leaves a class open, its own note says so.
    in_doubt = [
        name
        for name in schemes
        if name in classification.straddled and (classification.chances[name] or estimate.doubts)
    ]
    if not in_doubt:
        return None
    contributions = estimate.uncertain_inputs
    largest = max(contributions, key=contributions.__getitem__, default=None)
    label = estimate.largest_uncertainty
    remedy, text = "test", "Test it in a closed cup."
    if any(classification.chances[name] is None for name in in_doubt):
        advice = advise(estimate.doubts[:1], Scale())[0]
        remedy, text = advice["remedy"] or "", advice["advice"] or text
    elif any(classification.follows[name] == "data sheet" for name in in_doubt):
        text = "Ask the supplier for the test report, or test it in a closed cup."
    elif estimate.nearest_test and estimate.nearest_test.is_same_blend:
        text = "Test it again, on a fresh sample."
    elif estimate.undisclosed_percent and (label == "undisclosed part" or _readings_differ(estimate, in_doubt)):
        remedy, text = "rest", "Find out what the undisclosed part is."
        if unknown := [f"'{each.name}'" for each in estimate.left_out if is_undisclosed(each)]:
            remedy, text = "parts", f"Ask the supplier about {listed(unknown[:3])}, and whatever else is undisclosed."
    elif label == "ranges of the amounts":
        remedy, text = "amounts", "Get the exact amounts."
    elif largest and largest.key and largest.component and not _is_known_well(estimate, largest.component):
        remedy, text = "flash-point", f"Get the flash point of your own {largest.component}."
    return {"title": "To settle it", "text": text, "remedy": remedy, "command": _COMMANDS.get(remedy, "")}


def _readings_differ(estimate: Estimate, schemes: Sequence[str]) -> bool:
    """Tell whether the compositions with another class than the likeliest one's have a chance to speak of."""
    compositions = [each for each in estimate.readings if each.is_composition]
    classify = estimate.classification.verdicts_for
    verdicts = [classify(each.flash_point_K, each.boiling_point_K, each.subject) for each in compositions]
    differ = (any(each[name].label != verdicts[0][name].label for name in schemes) for each in verdicts)
    return sum(each.chance for each in compress(compositions, differ)) > TAIL


def _is_known_well(estimate: Estimate, name: str) -> bool:
    """Tell whether a substance's flash point is one that a supplier could not improve on."""
    datum = next(each for each in estimate.substances if each.name == name).data.get("flash_point")
    return datum is None or (datum.origin != "estimated" and datum.span is None)


def _decimals_of_sentences(estimate: Estimate) -> int:
    """Return the most decimals that any temperature in the sentences needs."""
    named = (estimate.worst_case, estimate.nearest_test, *(each for each in estimate.readings if each.chance >= TAIL))
    return max((_decimals(estimate, each.flash_point_K) for each in named if each and each.flash_point_K), default=0)


def _sentences(estimate: Estimate, scale: Scale) -> list[str]:
    sentences = [
        "That does not mean that it cannot burn" if estimate.flash_point_K is None else None,
        "This is for the middle of each range" if estimate.worst_case else None,
        *estimate.sentences("worst_case_C", "readings", "nearest_test", scale=scale, brief=True),
    ]
    return [f"{in_unit(text, scale)}." for text in sentences if text]


def _notices(estimate: Estimate, local_schemes: Sequence[str], scale: Scale) -> list[dict[str, Any]]:
    """Return the advice for each notice. A limit that only another region has raises no doubt."""
    straddled = estimate.classification.straddled
    limits = sorted({limit for name in local_schemes for limit in straddled.get(name, ())})
    notices = [notice for notice in estimate.notices if limits or notice.code != "near-class-limit"]
    return advise(notices, scale, limits=listed(list(dict.fromkeys(_limit_text(limit, scale) for limit in limits))))


def _limit_text(celsius: float, scale: Scale) -> str:
    return scale.show_celsius(celsius).replace(".0 ", " ")


def _depends_on(estimate: Estimate) -> dict[str, str | None] | None:
    """Return what widens the interval most, and the ingredient whose own flash point would narrow it."""
    largest = estimate.largest_uncertainty
    if largest is None:
        return None
    for component in estimate.components:
        if largest == f"flash point of {component.name}":
            return {"text": f"the {largest}", "component": component.name}
    is_of_a_model = any(largest.endswith(f" model {name}") for name in estimate.models.values())
    is_mixing = is_of_a_model or largest.startswith("stand-in groups")
    return {"text": "how the ingredients behave together" if is_mixing else f"the {largest}", "component": None}


def class_name(name: str, scheme: ClassificationScheme, label: str | None) -> str:
    if label is None:
        return "Not classed"
    if label == "failed":
        return "Could not be classed"
    return str(getattr(scheme, "class_names", {}).get(label, f"{getattr(scheme, 'title', name)} {label}"))


def _severity(scheme: ClassificationScheme, label: str | None) -> int | None:
    """Return 0 for the worst class, and None for no class."""
    return list(scheme.classes).index(label) if label is not None and label in scheme.classes else None


def could_be(estimate: Estimate, name: str) -> list[str]:
    """Return the other classes of a scheme that have a chance to speak of, the likeliest first."""
    classification, scheme = estimate.classification, estimate.classification.schemes[name]
    chances = sorted((classification.chances[name] or {}).items(), key=lambda item: -item[1])
    return [
        f"{class_name(name, scheme, None if label == 'none' else label)} ({shown_chance(chance)})"
        for label, chance in chances
        if label != (classification.verdicts[name].label or "none") and chance >= _LEAST_CHANCE
    ]


def _classes(estimate: Estimate, scale: Scale, region: str | None) -> list[dict[str, Any]]:
    """Return an entry for each scheme, the default one first."""
    classification, schemes = estimate.classification, estimate.classification.schemes
    classes = []
    for name in sorted(classification.verdicts, key=lambda name: name != DEFAULT_SCHEME):
        verdict, scheme = classification.verdicts[name], schemes[name]
        title, regions = getattr(scheme, "title", name), getattr(scheme, "regions", ())
        in_doubt = name in classification.straddled
        chance = classification.chance(name)
        # A scheme that does not name its classes is given its own words for them.
        details = "" if hasattr(scheme, "class_names") else classification.details_text(name)
        classes.append(
            {
                "scheme": name,
                "title": title,
                "regions": list(regions),
                "is_local": region is None or not regions or region.upper() in regions,
                "class": verdict.label,
                "name": class_name(name, scheme, verdict.label),
                "full_name": class_name(name, scheme, verdict.label) if verdict.label else f"{title}: not classed",
                "severity": _severity(scheme, verdict.label),
                "meaning": verdict.details.get("meaning"),
                "in_doubt": in_doubt,
                "chance": None if chance is None else shown_chance(chance),
                "follows": classification.follows[name],
                "could_be": could_be(estimate, name) if in_doubt else [],
                "notes": [plain(note, scale) for note in (details, *classification.notes(name)) if note],
                "un_number": classification.entry(name)[0],
                "shipping_name": classification.entry(name)[1],
                "section_14": _section_14(estimate, name),
                "remark": in_unit(" ".join(verdict.remarks), scale),
            }
        )
    return classes


def _section_14(estimate: Estimate, name: str) -> str | None:
    """Return the entry for section 14 under a scheme, or None if it is no scheme of transport."""
    classification = estimate.classification
    verdict = classification.verdicts[name]
    if "un_number" not in verdict.details:
        return None
    if verdict.label is None:
        return "Not classed as a flammable liquid for transport."
    shown = class_name(name, classification.schemes[name], verdict.label)
    entry = list(filter(None, classification.entry(name)))
    return f"{', '.join([*entry, shown[:1].lower() + shown[1:]]) if entry else shown}."


def _chart(estimate: Estimate, interval_K: tuple[float, float], scale: Scale) -> dict[str, Any]:
    """Return the interval over the bands of the default scheme, or of the first if that is switched off."""
    schemes = estimate.classification.schemes
    name = DEFAULT_SCHEME if DEFAULT_SCHEME in schemes else next(iter(schemes), None)
    limits = sorted(schemes[name].limits_C) if name else []
    low, high = (kelvin - ZERO_CELSIUS for kelvin in interval_K)
    least = min([low - _BEYOND_INTERVAL_K, *(limit - _BEYOND_LIMITS_K for limit in limits)])
    # An interval that reaches "no flash" runs to the edge.
    highest = high if high < math.inf else max(low, estimate.flash_point_C or low)
    most = max([highest + _BEYOND_INTERVAL_K, *(limit + _BEYOND_LIMITS_K for limit in limits)])
    bands, chances = [], estimate.classification.chances[name] if name else None
    for start, end in pairwise([least, *limits, most]):
        label = estimate.classify_at(ZERO_CELSIUS + (start + end) / 2)[name].label if name else None
        chance = (chances or {}).get(label or "none", 0.0)
        word = "Category" if name == DEFAULT_SCHEME else "Class"
        bands.append(
            {
                "from_C": start,
                "to_C": end,
                "name": f"{word} {label}" if label else "Not classed",
                "severity": _severity(schemes[name], label) if name else None,
                "chance": shown_chance(chance) if chance >= _LEAST_CHANCE else None,
                "limit": _limit_text(end, scale) if end in limits else None,
            }
        )
    return {
        "title": getattr(schemes[name], "title", name) if name else None,
        "from_C": least,
        "to_C": most,
        "interval_C": [low, min(high, most)],
        "is_open": high == math.inf,
        "bands": bands,
    }
