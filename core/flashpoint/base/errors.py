"""The errors that a user can cause, and the wording that they share."""

import difflib
from collections.abc import Iterable


class FlashpointError(Exception):
    """Base of every error that a user can cause."""


class InputError(FlashpointError, ValueError):
    """A config, file, name or amount is wrong."""


class MissingDataError(InputError):
    """A needed value was neither given nor found."""


class UnknownNameError(MissingDataError):
    """No source knows what substance a name or a number stands for."""


class UnknownIngredientsError(MissingDataError):
    """Lists every ingredient of a mixture that cannot be used."""

    reasons: dict[str, str]


class MissingBasisError(InputError):
    """A table does not say what its amounts measure."""


class PluginError(FlashpointError):
    """A plugin is broken, or its model returned something unusable."""


class SolverError(FlashpointError):
    """The equations did not converge, so there is no answer to give."""


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice and lists them all."""
    by_lower = {choice.lower(): choice for choice in choices}
    if not by_lower:
        return "There is nothing to choose from here."
    nearest = difflib.get_close_matches(word.lower()[:100], by_lower, n=1)
    guess = f"Did you mean '{by_lower[nearest[0]]}'? " if nearest else ""
    names = list(by_lower.values())
    return f"{guess}Choose from: {', '.join(names[:40])}{', ...' if len(names) > 40 else ''}."
