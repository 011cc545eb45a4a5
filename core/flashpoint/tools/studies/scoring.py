"""How well the classes and their chances agree with measurements."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from flashpoint import Estimate
from flashpoint.plugin import ZERO_CELSIUS

_BINS = (0.0, 0.05, 0.2, 0.4, 0.6, 0.8, 0.9, 0.97, 1.0)
_JUST_ABOVE_K = 0.01


def classes_too_mild(estimate: Estimate, measured_K: float, scheme: str, *, is_bound: bool = False) -> int:
    """Return by how many classes the estimate is milder than a test; negative if it is more severe.

    With `is_bound`, the liquid did not flash up to that temperature, so any milder class is right too.
    """
    classification = estimate.classification
    if scheme not in classification.schemes:
        return 0
    tested = (estimate.worst_case or estimate).classify_at(measured_K + _JUST_ABOVE_K if is_bound else measured_K)
    ours, theirs = (classification.rank(scheme, each[scheme].label) for each in (classification.verdicts, tested))
    return min(ours - theirs, 0) if is_bound else ours - theirs


def score_chances(results: Sequence[tuple[float, Estimate, bool]], scheme: str) -> dict[str, Any]:
    """Return Brier's score, and a table of stated chance against observed share.

    Each result is a measured temperature, its estimate, and whether the liquid did not flash up to there. Classes that
    only the boiling point tells apart count as one. An estimate without chances is scored as if they were even.
    """
    scored = [_chances_and_truths(*each, scheme) for each in results if scheme in each[1].classification.chances]
    if not scored:
        return {"brier_score": None, "reliability": []}
    chances, truths = np.concatenate(scored, axis=1)
    bins = np.digitize(chances, _BINS[1:-1])
    reliability = [
        {
            "from": low,
            "to": high,
            "count": int(np.count_nonzero(bins == number)),
            "stated_chance": float(chances[bins == number].mean()),
            "observed_share": float(truths[bins == number].mean()),
        }
        for number, (low, high) in enumerate(pairwise(_BINS))
        if (bins == number).any()
    ]
    return {"brier_score": float(((chances - truths) ** 2).sum() / len(scored)), "reliability": reliability}


def _chances_and_truths(measured_K: float, estimate: Estimate, is_bound: bool, scheme: str) -> list[list[float]]:
    """Return the chance of each stretch between the scheme's limits, and 1 for the stretch that the test lies in."""
    limits = sorted(estimate.classification.schemes[scheme].limits_C)
    chances = [1 / (len(limits) + 1)] * (len(limits) + 1)
    if by_class := estimate.classification.chances[scheme]:
        listed = list(by_class.values())
        chances = [sum(listed[: -len(limits)]), *listed[-len(limits) :]]
    celsius = round(measured_K - ZERO_CELSIUS, 6) if measured_K < np.inf else np.inf
    # The lowest limit belongs to the class above it, and the others to the class below.
    stretch = sum(celsius > limit or (celsius == limit and (is_bound or i == 0)) for i, limit in enumerate(limits))
    if is_bound:
        chances[stretch:] = [sum(chances[stretch:])]
    return [chances, [float(i == stretch) for i in range(len(chances))]]
