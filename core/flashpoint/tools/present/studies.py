"""The results of studies as plain text."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from flashpoint import Notice
from flashpoint.toolkit import DISCLAIMER, Scale, interval_text
from flashpoint.tools.present.screen import estimate_text
from flashpoint.tools.present.text import paragraphs, parameters_text, table, warnings_text, wrapped
from flashpoint.tools.studies.compare import FAR_TOO_HIGH_K, TOO_HIGH_K, Comparison
from flashpoint.tools.studies.evaporation import Course

if TYPE_CHECKING:
    from flashpoint.tools.studies.audit import Audit
    from flashpoint.tools.studies.dilute import Dilution
    from flashpoint.tools.studies.fit.fit import Fit
    from flashpoint.tools.studies.next_test import NextTests

_MOST_NEXT_TESTS, _MOST_IDS = 10, 5
_WORTH_A_TEST = 0.05  # expected doubts settled


def _format_or_dash(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)


def comparison_text(comparison: Comparison) -> str:
    scores = [score.to_dict() for score in comparison.scores]
    figures = {
        "mean error, K": ("mean_absolute_error_K", ".2f"),
        "median error, K": ("median_absolute_error_K", ".2f"),
        "largest error, K": ("max_error_K", ".1f"),
        "bias, K": ("bias_K", "+.2f"),
        f"over {TOO_HIGH_K:g} K too high": ("share_too_high", ".1%"),
        f"over {FAR_TOO_HIGH_K:g} K too high, or missed": ("share_far_too_high", ".1%"),
        "in a milder GHS category": ("share_milder_class", ".1%"),
        "GHS category certain": ("share_certain", ".1%"),
        "of those, the test's category": ("share_right_of_certain", ".1%"),
        "of those, milder than the test": ("certain_and_milder", "d"),
        "Brier's score": ("brier_score", ".3f"),
        "in interval": ("share_in_interval", ".1%"),
        "median half-width, K": ("median_half_width_K", ".1f"),
    }
    header = ("model", *(score["model"] for score in scores))
    rows = [("coverage", *(f"{s['answered']}/{s['total']} ({s['coverage']:.1%})" for s in scores))]
    rows += [
        (label, *(_format_or_dash(score[key], form) for score in scores)) for label, (key, form) in figures.items()
    ]
    if any(score["measured_without_flash"] for score in scores):
        alarms = (f"{score['false_alarms']}/{score['measured_without_flash']}" for score in scores)
        rows.append(("flashes, where the test did not", *alarms))
    doubts = dict.fromkeys(row["message"] for s in scores for row in s["rows"] if row["status"] != "error")
    causes = Counter(cause for score in comparison.scores for cause in score.causes_of_gaps())
    gaps = [wrapped(f"Unanswered {count} times: {cause}", "- ") for cause, count in causes.most_common(8)]
    bins = [
        (
            f"{100 * each['from']:g} to {100 * each['to']:g} %",
            each["count"],
            f"{each['stated_chance']:.1%}",
            f"{each['observed_share']:.1%}",
        )
        for each in scores[0]["reliability"]
    ]
    return paragraphs(
        table(header, rows),
        table((f"chance of a GHS category, by {scores[0]['model']}", "count", "stated", "observed"), bins)
        if bins
        else "",
        "\n".join(gaps),
        warnings_text(Notice("row-message", text) for text in doubts if text),
    )


def next_tests_text(result: "NextTests", scale: Scale) -> str:
    def some(ids: Sequence[str]) -> str:
        return ", ".join(ids[:_MOST_IDS]) + (f" and {len(ids) - _MOST_IDS} more" if len(ids) > _MOST_IDS else "")

    best = [each for each in result.ranked[:_MOST_NEXT_TESTS] if each.settles >= _WORTH_A_TEST]
    rows = [(c.id, scale.show(c.estimate.flash_point_K), f"{c.settles:.1f}", some(c.bears_on)) for c in best]
    meaning = "Each figure is the number of doubts that the test is expected to settle, after the tests above it."
    beyond = f"These are tested already, or need more than a flash point: {some(result.beyond_tests)}."
    return paragraphs(
        result.headline,
        table(("test", "estimate", "settles", "likeliest"), rows) if rows else "No test is expected to settle a doubt.",
        "\n".join(map(wrapped, [meaning] * bool(rows) + [beyond] * bool(result.beyond_tests))),
    )


def dilution_text(dilution: "Dilution", scale: Scale, *, verbose: bool) -> str:
    name, goal = dilution.additive, dilution.goal
    if dilution.status == "unreachable":
        answer = f"No amount of {name} brings the mixture {goal}. Without any:"
    elif dilution.status == "already":
        answer = f"The mixture is already {goal}."
    else:
        answer = (
            f"Adding {dilution.amount:.4g} of {name} brings the mixture {goal}. That is by {dilution.basis}, in the "
            f"units of your amounts, and {100 * (dilution.fraction or 0):.4g} % of the result."
        )
    caution = ""
    if dilution.amount and dilution.cautious_amount == 0:
        caution = f"The low end of the 95 % interval is already {goal}, with nothing added."
    elif dilution.cautious_amount != dilution.amount:
        needed = "no amount does" if dilution.cautious_amount is None else f"it takes {dilution.cautious_amount:.4g}"
        caution = f"For the low end of the 95 % interval, {needed}."
    lines = [wrapped(str(text)) for text in (answer, caution, *dilution.notices) if text]
    return paragraphs("\n".join(lines), estimate_text(dilution.estimate, scale, verbose=verbose))


def course_headline(course: Course, scale: Scale) -> str:
    first, last = (scale.show(course.estimates[at].flash_point_K) for at in (0, -1))
    overall = f"Drying at {scale.show(course.temperature_K)}, the flash point goes from {first} to {last}."
    if not (course.lowest.flash_point_K and course.lowest.interval_K):
        return f"Drying at {scale.show(course.temperature_K)}, it never has a flash point."
    interval = interval_text(course.lowest.interval_K, scale)
    return (
        f"{overall} The lowest is {scale.show(course.lowest_K)} (95 % interval {interval}), when "
        f"{100 * course.lowest_at:.1f} % of the liquid, by {course.basis}, has evaporated."
    )


def course_changes(course: Course) -> list[tuple[str, str]]:
    rows: dict[str, list[str]] = {}
    for each in course.changes:
        change = f"{each.scheme} {each.before or 'none'} → {each.after or 'none'}"
        rows.setdefault(f"{100 * each.evaporated:.1f} %", []).append(change)
    return [(share, ", ".join(changes)) for share, changes in rows.items()]


def course_text(course: Course, scale: Scale) -> str:
    changes = [wrapped(text, f"  {share:>7}  ") for share, text in course_changes(course)]
    return paragraphs(
        wrapped(course_headline(course, scale)),
        "\n".join(["Classes change, by the share evaporated:", *changes]) if changes else "No class changes.",
        warnings_text(course.notices),
        wrapped(DISCLAIMER),
    )


def fit_text(fit: "Fit", scale: Scale) -> str:
    pairs = [
        (" + ".join(each["components"]) or "all", parameters_text(each[fit.model]))
        for each in (*fit.pairs, *fit.parameters)
    ]
    pure = [(name, scale.show_celsius(celsius)) for name, celsius in fit.pure_flash_points_C.items()]
    residuals = [
        (
            row["id"],
            scale.show_celsius(row["measured_C"]),
            *(_format_or_dash(row[key], "+.2f") for key in ("residual_K", "cross_validated_residual_K")),
        )
        for row in fit.rows
    ]
    errors = [
        (name, *(_format_or_dash(value, ".2f") for value in each.values()))
        for name, each in fit.to_dict()["systems"].items()
    ]
    return paragraphs(
        table(("id", "measured", "residual, K", "if left out, K"), residuals),
        table(("of", f"{fit.model} parameters"), pairs),
        table(("component", "adjusted flash point"), pure) if pure else "",
        table(("system", "mean error, K", "cross-validated, K"), errors),
        warnings_text(fit.notices),
    )


def audit_text(audit: "Audit", scale: Scale) -> str:
    summary = audit.to_dict()
    flagged = sorted((each for each in audit.findings if each.status == "flagged"), key=lambda each: not each.hazardous)
    rows = [
        (
            each.name,
            scale.show_celsius(each.reported_C),
            scale.show_celsius(each.estimate_C),
            "hazardous" if each.hazardous else "safe",
            each.message,
        )
        for each in flagged
    ]
    share = _format_or_dash(summary["share_flagged"], ".1%")
    return paragraphs(
        table(("name", "reported", "estimated", "side", "likely cause"), rows) if rows else "",
        f"Flagged {summary['flagged']} of {summary['checked']} values ({share}); "
        f"{summary['total'] - summary['checked']} could not be checked.\nA flag is a reason to retest, not a verdict.",
    )
