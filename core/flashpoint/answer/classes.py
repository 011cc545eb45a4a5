"""The regulatory classes of a liquid: the one to use under each scheme, and the chance of each."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

import attrs

from flashpoint.answer.distribution import TAIL, Reading, student_below
from flashpoint.base.display import Summary
from flashpoint.base.notices import Notice
from flashpoint.base.scale import Scale
from flashpoint.base.units import ZERO_CELSIUS
from flashpoint.engine.schemes import FAILED, Schemes, between
from flashpoint.specs.component import Component
from flashpoint.specs.schemes import Blend, ClassificationScheme, Sample, Verdict

NO_CLASS = "none"
FLASH_POINT = "flash point"
SURE = 0.9
"""A class with a lower chance is in doubt. Chosen by judgement."""
WORTH_A_MENTION = 0.005
"""The least chance that a text lists."""
_SUREST = 0.999  # An estimate is never quite sure.
# Enough to take off the noise of a conversion, so that 140 °F is 60 °C.
_STEPS_PER_K = 1e6
# A boiling point that lies so many half-widths from every limit is taken as sure.
_SURE_BOILING_MARGINS = 4.0


@attrs.frozen
class Classification:
    """A liquid's class under each scheme.

    Attributes
    ----------
    verdicts : mapping
        The class to use, as a `Verdict` for each scheme by its name. Its label is "failed" if the scheme raised.
    straddled : mapping
        The schemes whose class is in doubt, each with its limits in °C that lie inside the interval.
    chances : mapping
        For each scheme, the chance of each class and of "none". None under a doubt that cannot be put in figures.
    follows : mapping
        For each scheme, what its class is that of: "flash point", "worst case", "test", "data sheet" or a reading.
    """

    verdicts: Mapping[str, Verdict]
    straddled: Mapping[str, tuple[float, ...]]
    chances: Mapping[str, Mapping[str, float] | None]
    follows: Mapping[str, str]
    _schemes: Schemes = attrs.field(repr=False, eq=False)

    @property
    def schemes(self) -> Mapping[str, ClassificationScheme]:
        """The schemes that were applied, by name."""
        return self._schemes.by_name

    @property
    def local(self) -> list[str]:
        """The names of the chosen schemes, or else of those that apply everywhere. The default one comes first."""
        return self._schemes.local

    def limits_on(self, scale: Scale) -> Sequence[float]:
        """Return the flash points at which any class changes, on this `scale`."""
        limits = self._schemes.limits_C
        return limits if scale.unit == "C" else [round(scale.value(each + ZERO_CELSIUS), 6) for each in limits]

    def entry(self, scheme: str | None = None) -> tuple[str | None, str | None]:
        """Return the UN number and the shipping name under this `scheme`, or the first of the `local` ones with any."""
        for name in [scheme] if scheme else self.local:
            if "un_number" in (details := self.verdicts[name].details):
                return details["un_number"], details.get("shipping_name")
        return None, None

    def notes(self, scheme: str) -> list[str]:
        """Return the notes of this `scheme` in full, with its reasons to allow no calculation."""
        verdict = self.verdicts[scheme]
        reasons = [f"A calculation may not replace the test here: {'; '.join(verdict.needs_test)}."]
        return [*verdict.notes, *(reasons if verdict.needs_test else ())]

    def chance(self, scheme: str) -> float | None:
        """Return the chance of the class to use under this `scheme`, or None if it has no figure."""
        chances = self.chances[scheme]
        return chances.get(self.verdicts[scheme].label or NO_CLASS, 0.0) if chances else None

    def rounded_chance(self, scheme: str) -> float | None:
        """Return the `chance` under this `scheme` to three decimals, and never as 1, for a table."""
        chance = self.chance(scheme)
        return chance and min(round(chance, 3), _SUREST)

    def rank(self, scheme: str, label: str | None) -> int:
        """Return 0 if `label` is the most hazardous class of this `scheme`, and the highest number for no class."""
        return _severity_rank(self._schemes, scheme, label)

    def verdicts_for(
        self, flash_point_K: float | None, boiling_point_K: float | None, subject: Blend | Component | None = None
    ) -> dict[str, Verdict]:
        """Classify another liquid under the same schemes. Without a `subject`, only its two temperatures count."""
        return verdicts_of(self._schemes, Case(flash_point_K, boiling_point_K, subject))

    def label_text(self, scheme: str) -> str:
        """Return the class to use under this `scheme`, marked if it is in doubt."""
        label = self.verdicts[scheme].label
        return f"{label or NO_CLASS}{' (in doubt)' if scheme in self.straddled and label != FAILED else ''}"

    def chances_text(self, scheme: str) -> str:
        """Return the classes of this `scheme` whose chance is worth a mention, on one line."""
        chances = (self.chances[scheme] or {}).items()
        return ", ".join(f"{label} {shown_chance(chance)}" for label, chance in chances if chance >= WORTH_A_MENTION)

    def details_text(self, scheme: str) -> str:
        """Return the meaning and the other details of the verdict of this `scheme`, on one line."""
        hidden = ("error", "un_number", "shipping_name", *getattr(self.schemes[scheme], "json_only", ()))
        texts = []
        for key, value in self.verdicts[scheme].details.items():
            if value is not None and key not in hidden:
                text = ", ".join(map(str, value)) if isinstance(value, list) else str(value)
                texts.append(text if key == "meaning" else f"{key}: {text}")
        return "; ".join(filter(None, (*texts, " ".join(filter(None, self.entry(scheme))))))

    def to_dict(self) -> dict[str, Any]:
        return {
            name: verdict.to_dict()
            | {
                "in_doubt": name in self.straddled,
                "chances": self.chances[name],
                "follows": self.follows[name],
                "straddled_limits_C": list(self.straddled.get(name, ())),
            }
            for name, verdict in self.verdicts.items()
        }


class Case(NamedTuple):
    """A liquid with one flash point, to be classified."""

    flash_point_K: float | None
    boiling_point_K: float | None
    subject: Blend | Component | None = None

    @property
    def sample(self) -> Sample:
        return _sample(_rounded_celsius(self.flash_point_K), _rounded_celsius(self.boiling_point_K), self.subject)


def _sample(flash_point_C: float | None, boiling_point_C: float | None, subject: Blend | Component | None) -> Sample:
    if isinstance(subject, Blend):
        return Sample(flash_point_C, boiling_point_C, subject)
    return Sample(flash_point_C, boiling_point_C, None, subject)


def _rounded_celsius(kelvin: float | None) -> float | None:
    if kelvin is None or kelvin == math.inf:
        return None
    # Several times as fast as round(), and a table does this four times a row.
    return ((kelvin - ZERO_CELSIUS) * _STEPS_PER_K + 0.5) // 1 / _STEPS_PER_K


def verdicts_of(schemes: Schemes, case: Case) -> dict[str, Verdict]:
    sample = case.sample
    return {name: scheme.classify(sample) for name, scheme in schemes.by_name.items()}


def severest_labels(schemes: Schemes, cases: Iterable[Case]) -> dict[str, str | None]:
    """Return the most severe class of the `cases` under each scheme, without the work for verdicts and chances."""
    samples = [case.sample for case in cases]
    return {
        name: min((schemes.label(name, each) for each in samples), key=partial(_severity_rank, schemes, name))
        for name in schemes.by_name
    }


def classify_liquid(
    schemes: Schemes,
    cases: Mapping[str, Case],
    *,
    readings: Sequence[Reading] = (),
    interval_K: tuple[float, float] | None = None,
    is_doubted: Callable[[str, Verdict], bool] | None = None,
) -> Classification:
    """Return the most severe class of the `cases` under each scheme, with the chances that the `readings` give.

    The first case is the flash point's. Without readings it is a test result, and its class is sure. `is_doubted`
    tells for a scheme and its class whether a doubt with no figure could change that.
    """
    (first, leading), *others = cases.items()
    verdicts, follows = verdicts_of(schemes, leading), dict.fromkeys(schemes.by_name, first)
    for what, case in others:
        for name, verdict in verdicts_of(schemes, case).items():
            label, shown = verdict.label, verdicts[name].label
            if label != shown and _severity_rank(schemes, name, label) < _severity_rank(schemes, name, shown):
                verdicts[name], follows[name] = verdict, what
    chances: dict[str, Mapping[str, float] | None] = {}
    straddled = {}
    for name, found in _chances(schemes, readings).items():
        verdict = verdicts[name]
        label = verdict.label or NO_CLASS
        if not readings:
            found[label] = 1.0
        # The readings are of the middle of any ranges, so they cannot tell how much of those an exemption covers.
        followed = cases[follows[name]]
        is_by_amounts = followed is not leading and all(followed.subject is not each.subject for each in readings)
        if is_by_amounts:
            as_middle = schemes.by_name[name].classify(followed._replace(subject=leading.subject).sample)
            is_by_amounts = as_middle.label != verdict.label
        has_figure = not (
            verdict.in_doubt or is_by_amounts or FAILED in found or (is_doubted and is_doubted(name, verdict))
        )
        chances[name] = found if has_figure else None
        if not has_figure or found.get(label, 0.0) < SURE or _chance_of_worse(found, label) > TAIL:
            straddled[name] = limits_within(schemes.by_name[name], interval_K)
    return Classification(verdicts, straddled, chances, follows, schemes)


def _chances(schemes: Schemes, readings: Sequence[Reading]) -> dict[str, dict[str, float]]:
    """Return the share of the distribution in each class of each scheme, from the most severe class on."""
    chances = {name: dict.fromkeys((*scheme.classes, NO_CLASS), 0.0) for name, scheme in schemes.by_name.items()}
    for reading in readings:
        below = [reading.chance_below(limit + ZERO_CELSIUS) for limit in (*schemes.limits_C, math.inf)]
        for boiling_point_C, chance in _boiling_points(schemes, reading):
            without_flash = _sample(None, boiling_point_C, reading.subject)
            for name, stretches in schemes.stretches.items():
                found, labels, reached = chances[name], schemes.labels(name, without_flash), 0.0
                for (end, _), label in zip(stretches, labels, strict=False):
                    found[label or NO_CLASS] = found.get(label or NO_CLASS, 0.0) + chance * (below[end] - reached)
                    reached = below[end]
                found[labels[-1] or NO_CLASS] = found.get(labels[-1] or NO_CLASS, 0.0) + chance * (1 - reached)
    return chances


def _boiling_points(schemes: Schemes, reading: Reading) -> list[tuple[float | None, float]]:
    """Return a boiling point in °C for each stretch between the schemes' limits, with its share of the chance."""
    boiling, margin = _rounded_celsius(reading.boiling_point_K), reading.boiling_margin_K
    limits = schemes.boiling_limits_C
    if boiling is None or not (limits and schemes.declare_boiling_limits):
        if boiling is None or all(abs(limit - boiling) >= _SURE_BOILING_MARGINS * margin for limit in limits):
            return [(boiling, reading.chance)]
    elif boiling - limits[-1] >= _SURE_BOILING_MARGINS * margin:
        return [(between(limits)[-1], reading.chance)]
    below = [0.0, *(student_below(limit - boiling, margin) for limit in limits), 1.0]
    return [(celsius, reading.chance * (below[i + 1] - below[i])) for i, celsius in enumerate(between(limits))]


def _chance_of_worse(chances: Mapping[str, float], label: str) -> float:
    worse = 0.0
    for other, chance in chances.items():
        if other == label:
            break
        worse += chance
    return worse


def limits_within(scheme: ClassificationScheme, interval_K: tuple[float, float] | None) -> tuple[float, ...]:
    """Return the limits of a scheme, in °C, that lie inside the interval."""
    low, high = (kelvin - ZERO_CELSIUS for kelvin in interval_K or (math.inf, math.inf))
    return tuple([limit for limit in scheme.limits_C if low <= limit <= high])


@lru_cache(maxsize=1024)
def straddling_notices(subject: str, straddled: tuple[tuple[str, tuple[float, ...]], ...], code: str) -> list[Notice]:
    """Return a notice that names the straddled limits, if there are any. `subject` begins its sentence."""
    limits = sorted({round(limit, 1) for _, inside in straddled for limit in inside})
    listed = ", ".join(f"{limit:g}" for limit in limits)
    schemes = ", ".join(name for name, inside in straddled if inside)
    text = f"{subject} a class limit ({listed} °C), so the class is in doubt under {schemes}."
    return [Notice(code, text)] if limits else []


def _severity_rank(schemes: Schemes, name: str, label: str | None) -> int:
    classes = list(schemes.by_name[name].classes)
    if label is None:
        return len(classes)
    return classes.index(label) if label in classes else 0


def failed_scheme_notices(classification: Classification) -> list[Notice]:
    failed = (verdict for verdict in classification.verdicts.values() if verdict.label == FAILED)
    return [Notice("scheme-failed", verdict.details["error"]) for verdict in failed if "error" in verdict.details]


def shown_chance(chance: float) -> str:
    """Return a chance in whole per cent. An estimate is never quite sure, and never quite rules a class out."""
    percent = math.floor(100 * chance + 1e-9) if SURE - 0.01 < chance < SURE else round(100 * chance)
    return "over 99 %" if percent > 99 else "under 1 %" if percent < 1 else f"{percent} %"


def class_summary(headline: str, classification: Classification, notes: Iterable[str | Notice]) -> Summary:
    rows = [
        (
            name,
            classification.label_text(name),
            "" if (chance := classification.chance(name)) is None else shown_chance(chance),
            classification.details_text(name),
            " ".join(verdict.notes),
        )
        for name, verdict in classification.verdicts.items()
    ]
    return Summary(headline=headline, header=("scheme", "class", "chance", "details", "notes"), rows=rows, notes=notes)
