"""The one place where the possible readings of a table are scored. The points are in scores.toml."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeVar

from flashpoint.toolkit import words

Meaning = TypeVar("Meaning")
Signs = Mapping[str, object]
"""Whether each sign is there, by its name in scores.toml."""


def _score(question: Mapping[str, Any], signs: Signs) -> int:
    return sum(question["signs"][name] for name, is_there in signs.items() if is_there)


def choose(question: str, readings: Sequence[tuple[Meaning, Signs]]) -> Meaning | None:
    """Return the meaning of the reading that clearly leads, or None if the user must be asked."""
    rules = words(__package__, "scores")[question]
    scores = [_score(rules, signs) for _, signs in readings]
    best, *others = sorted(scores, reverse=True)
    is_clear = best >= rules["least"] and all(best - other >= rules["lead"] for other in others)
    return readings[scores.index(best)][0] if is_clear else None


def judge(question: str, signs: Signs) -> Literal["yes", "ask", "doubt", "no"]:
    """Answer a question of yes or no. Between the two lie asking, and going on in doubt."""
    rules = words(__package__, "scores")[question]
    score = _score(rules, signs)
    return (
        "yes"
        if score >= rules["yes"]
        else "ask"
        if score >= rules["ask"]
        else "doubt"
        if score >= rules["doubt"]
        else "no"
    )
