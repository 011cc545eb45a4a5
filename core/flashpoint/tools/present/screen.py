"""An estimate on one screen: the number, the class to use, what drives it, and what would settle a doubt."""

from collections.abc import Iterator, Sequence

from flashpoint import Estimate, Notice
from flashpoint.toolkit import DISCLAIMER, Scale, shown_chance
from flashpoint.tools.present.advice import entry_of, in_unit, listed
from flashpoint.tools.present.explain import class_name, could_be, what_settles
from flashpoint.tools.present.text import figure_line, full_text, identity_text, paragraphs, table, wrapped

_MOST_DRIVERS = 6
_MOST_WARNINGS = 4  # Doubts are all shown.
_MOST_NAMED = 3
_LONGEST_NAME = 38
_NOTABLE_K = 1.0
_INDENT = " " * len("Class to use: ")
# The lines on the classes and the readings say these already.
_SAID_ABOVE = ("near-class-limit", "may-flash", "inert-vapour", "marginal-halocarbon", "held-by-surfactant")
_FOLLOWED = ("worst case", "test", "data sheet")


def estimate_text(estimate: Estimate, scale: Scale, *, verbose: bool = False) -> str:
    if verbose:
        return full_text(estimate, scale)
    settles = what_settles(estimate, estimate.classification.local)
    closing = [settles and f"{settles['title']}: {settles['text']} {settles['command']}".strip(), DISCLAIMER]
    return paragraphs(
        "\n".join(
            filter(
                None, (*_answer_lines(estimate, scale), *_class_lines(estimate, scale), *_entry_lines(estimate, scale))
            )
        ),
        _drivers(estimate, scale),
        "\n".join([*_warning_lines(estimate, scale), *(wrapped(text) for text in closing if text)]),
    )


def _answer_lines(estimate: Estimate, scale: Scale) -> Iterator[str]:
    yield figure_line(estimate, scale)
    parts = estimate.sentences("interval_C", "worst_case_C", "undisclosed_percent", scale=scale, brief=True)
    yield wrapped(". ".join(parts))
    yield from map(wrapped, estimate.sentences("readings", "nearest_test", "plugins", scale=scale, brief=True))


def _class_lines(estimate: Estimate, scale: Scale) -> Iterator[str]:
    classification, schemes, local = (
        estimate.classification,
        estimate.classification.schemes,
        estimate.classification.local,
    )
    by_numbers = classification.verdicts_for(estimate.flash_point_K, estimate.boiling_point_K)
    for position, name in enumerate(local):
        verdict, scheme, follows = classification.verdicts[name], schemes[name], classification.follows[name]
        title, shown = getattr(scheme, "title", name), class_name(name, scheme, verdict.label)
        chance, in_doubt = classification.chance(name), name in classification.straddled
        odds = [chance is not None and f"chance {shown_chance(chance)}", in_doubt and "in doubt"]
        text = f"{shown if title.split()[-1] in shown else f'{title}: {shown[:1].lower()}{shown[1:]}'}"
        text += f" ({', '.join(each for each in odds if each)})"
        if follows != "flash point":
            text += f", as in the {follows}" if follows in _FOLLOWED else f", in case {follows}"
        if position == 0 and in_doubt and (others := could_be(estimate, name)):
            text += f". It could be: {'; '.join(others)}"
        # A note is shown where the law leaves the class open, or where an exemption has changed it.
        remarks, caveat = verdict.remarks, getattr(scheme, "caveat", "")
        if not remarks and (verdict.in_doubt or (follows == "flash point" and verdict.label != by_numbers[name].label)):
            remarks = tuple(note for note in verdict.notes if note != caveat)
        if caveat:
            text += ", for flammability alone"
        yield wrapped(text, "Class to use: " if position == 0 else _INDENT)
        entry = " ".join(filter(None, classification.entry(name)))
        yield from (wrapped(each, _INDENT + "  ") for each in (entry, in_unit(" ".join(remarks), scale)) if each)
    if others := [f"{name} {classification.label_text(name)}" for name in schemes if name not in local]:
        yield wrapped(", ".join(others), "By --region:  ")


def _entry_lines(estimate: Estimate, scale: Scale) -> Iterator[str]:
    yield wrapped(estimate.sentences("section_9", scale=scale, brief=True)[0], "Section 9:    ")
    yield wrapped(estimate.filing.text, _INDENT)


def _drivers(estimate: Estimate, scale: Scale) -> str:
    """Return the table of the ingredients that matter most."""
    effects = zip(
        estimate.components, estimate.amounts, estimate.vapour_shares, estimate.rises_if_removed_K, strict=True
    )
    ranked = sorted((each for each in effects if each[1]), key=lambda each: (-(each[2] or 0), each[0].is_left_out))
    rows = []
    for component, _, share, rise in ranked[:_MOST_DRIVERS]:
        taken_as = identity_text(component.resolved_name, component.cas)
        without = (
            "no flash"
            if rise is None
            else f"{round(scale.difference(rise), 1) + 0.0:+.1f} {'°F' if scale.unit == 'F' else 'K'}"
        )
        of_vapour = component.role if component.role != "flammable" else "" if share is None else f"{100 * share:.0f} %"
        rows.append((_cut(component.name), _cut(taken_as), of_vapour, without if estimate.flash_point_K else ""))
    if rest := ranked[_MOST_DRIVERS:]:
        share = sum(each[2] or 0 for each in rest)
        rows.append((f"{len(rest)} more", "see --verbose", f"{100 * share:.0f} %" if share else "", ""))
    is_known = any(estimate.vapour_shares)
    header = (
        "ingredient",
        "taken as",
        "share of vapour" if is_known else "",
        "without it" if estimate.flash_point_K else "",
    )
    return table(header, rows)


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…"


def _warning_lines(estimate: Estimate, scale: Scale) -> Iterator[str]:
    """Yield the doubts, and the warnings that could move the result. Those of one kind share a line."""
    effects: dict[str, float] = {}
    for source, half_width in (estimate.worst_case or estimate).uncertain_inputs.items():
        effects[source.component] = max(effects.get(source.component, 0.0), half_width)
    fuels = {each.name for each in estimate.substances if each.role == "flammable"}

    def effect_of(notice: Notice) -> float:
        """Return how far a notice could move the result, in kelvin: inf unless a fuel's own values settle it."""
        names, remedy = notice.components, entry_of(notice).get("remedy")
        is_known = remedy in ("flash-point", "name") and names and fuels.issuperset(names)
        return max(effects.get(name, 0.0) for name in names) if is_known else float("inf")

    groups: dict[tuple[str, str], list[Notice]] = {}
    for notice in sorted(estimate.notices, key=lambda each: (each.severity != "doubt", -effect_of(each))):
        if notice.severity == "doubt" or (
            notice.severity == "warning" and notice.code not in _SAID_ABOVE and effect_of(notice) >= _NOTABLE_K
        ):
            groups.setdefault((notice.severity, notice.code if notice.components else notice.text), []).append(notice)
    doubts = sum(severity == "doubt" for severity, _ in groups)
    shown = list(groups.values())[: max(doubts, _MOST_WARNINGS)]
    for first, *others in shown:
        yield wrapped(
            in_unit(f"{first}{_likewise(others)}", scale), "Doubt: " if first.severity == "doubt" else "Check: "
        )
    if hidden := len(groups) - len(shown):
        yield f"Check: --verbose has {hidden} more."


def _likewise(notices: Sequence[Notice]) -> str:
    names = [f"'{_cut(notice.components[0])}'" for notice in notices]
    more = [f"{len(names) - _MOST_NAMED} more"] * (len(names) > _MOST_NAMED)
    return f" Likewise {listed([*names[:_MOST_NAMED], *more])}." if names else ""
