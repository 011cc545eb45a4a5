"""The errors that a user can cause, and the wording that they share."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

_MOST_CHOICES_LISTED = 40


class FlashpointError(Exception):
    """Base of every error that a user can cause.

    Parameters
    ----------
    *message : str
        The place, the cause and the fix.
    code : str, optional
        What went wrong. It stays the same in later releases, while the message may change. Each subclass has a default.
    suggestions : iterable of str, default ()
        What the user may have meant, the likeliest first.

    Examples
    --------
    >>> import flashpoint
    >>> try:
    ...     flashpoint.compose(["ethanol"], activity="idael")
    ... except flashpoint.FlashpointError as error:
    ...     print(error.code, error.suggestions)
    unknown-model ('ideal',)
    """

    code = "error"
    suggestions: tuple[str, ...] = ()

    def __init__(self, *message: object, code: str | None = None, suggestions: Iterable[str] = ()) -> None:
        super().__init__(*message)
        self.code = code or self.code
        self.suggestions = tuple(suggestions)

    def to_dict(self) -> dict[str, Any]:
        """Return it as plain data for JSON."""
        return {"error": str(self), "code": self.code, "suggestions": list(self.suggestions)}


class InputError(FlashpointError, ValueError):
    """A config, a file, a name or an amount is wrong. It is a `FlashpointError` and a `ValueError`.

    Examples
    --------
    >>> import flashpoint
    >>> try:
    ...     flashpoint.classify("60")
    ... except flashpoint.InputError as error:
    ...     print(error.code)
    missing-unit
    """

    code = "invalid-input"


class MissingDataError(InputError):
    """A needed value was neither given nor found. It is an `InputError`.

    Examples
    --------
    >>> import flashpoint
    >>> try:
    ...     flashpoint.pure("ethanl")
    ... except flashpoint.MissingDataError as error:
    ...     print(error.code, error.suggestions[0])
    unknown-name ethanol
    """

    code = "missing-data"


class UnknownNameError(MissingDataError):
    """No source knows what substance a name or a number stands for. It is a `MissingDataError`.

    Examples
    --------
    >>> from flashpoint.plugin import UnknownNameError
    >>> UnknownNameError("'AC-7' is not in our catalogue.", suggestions=["AC-70"]).code
    'unknown-name'
    """

    code = "unknown-name"


class UnknownIngredientsError(MissingDataError):
    """Lists every ingredient of a mixture that cannot be used."""

    code = "unknown-ingredients"
    reasons: dict[str, FlashpointError]
    """Each ingredient's own error, by its name."""


class MissingBasisError(InputError):
    """It is not said what the amounts measure."""

    code = "missing-basis"


class PluginError(FlashpointError):
    """A plugin is broken, or its model returned something unusable. It is a `FlashpointError`.

    Examples
    --------
    >>> import flashpoint
    >>> broken = flashpoint.Host(gamma=lambda T, x: x * float("nan"))
    >>> try:
    ...     flashpoint.compose(["ethanol", "water"], host=broken).flash_point([1, 1], "mole")
    ... except flashpoint.PluginError as error:
    ...     print(error.code)
    bad-model-output
    """

    code = "plugin-failed"


class SolverError(FlashpointError):
    """The equations did not converge, so there is no answer to give. It is a `FlashpointError`.

    Examples
    --------
    >>> import flashpoint
    >>> flashpoint.SolverError("The liquid's split did not converge.").code
    'no-convergence'
    """

    code = "no-convergence"


@contextmanager
def at(place: object) -> Iterator[None]:
    """Put the place in front of any error of ours that the block raises. Its code and suggestions stay."""
    try:
        yield
    except FlashpointError as error:
        if place:
            error.args = (f"{place}: {error}",)
        raise


def nearest(word: str, choices: Iterable[str]) -> list[str]:
    """The choice that the word may be a misspelling of, if there is one."""
    by_lower = {choice.lower(): choice for choice in choices}
    return [by_lower[match] for match in difflib.get_close_matches(word.lower()[:100], by_lower, n=1)]


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice and lists them all."""
    names = list({choice.lower(): choice for choice in choices}.values())
    if not names:
        return "There is nothing to choose from here."
    guess = "".join(f"Did you mean '{name}'? " for name in nearest(word, names))
    more = ", ..." if len(names) > _MOST_CHOICES_LISTED else ""
    return f"{guess}Choose from: {', '.join(names[:_MOST_CHOICES_LISTED])}{more}."


def not_a_choice(problem: str, word: object, choices: Iterable[str], *, code: str) -> InputError:
    """Return the error for a word that is none of the choices. It offers the nearest one."""
    names = list(choices)
    return InputError(f"{problem} {suggest(str(word), names)}", code=code, suggestions=nearest(str(word), names))
