"""The results of studies as plain text."""

from collections import Counter

from flashpoint.present.text import paragraphs, table, wrapped
from flashpoint.studies.compare import TOO_HIGH_K, Comparison


def _figure(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)


def comparison_text(comparison: Comparison) -> str:
    scores = [score.to_dict() for score in comparison.scores]
    rows = [
        (
            score["model"],
            f"{score['answered']}/{score['total']} ({score['coverage']:.1%})",
            _figure(score["mean_absolute_error_K"], ".2f"),
            _figure(score["max_error_K"], ".1f"),
            _figure(score["bias_K"], "+.2f"),
            _figure(score["share_too_high"], ".1%"),
        )
        for score in scores
    ]
    header = ("model", "coverage", "mean error, K", "largest error, K", "bias, K", f"over {TOO_HIGH_K:g} K too high")
    causes = Counter(
        row["message"].partition(": ")[2].split("\n")[0] or "no flash point is predicted."
        for score in scores
        for row in score["rows"]
        if row["predicted_C"] is None
    )
    gaps = [wrapped(f"Unanswered {count} times: {cause}", "- ") for cause, count in causes.most_common(8)]
    return paragraphs(table(header, rows), "\n".join(gaps))
