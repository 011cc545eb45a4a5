"""Suggests listed names for one that may be misspelt."""

import difflib
from functools import cache

import numpy as np
from numpy.typing import NDArray

from flashpoint_plugins.sources.listed.chemicals import index, vocabulary

_LEAST_LIKENESS = 0.75  # difflib's ratio. Chosen by judgement.
_MOST_SUGGESTIONS = 4


def near_names(typed: str, *, least_likeness: float = _LEAST_LIKENESS) -> list[str]:
    """Return the listed names that resemble this one, the most alike first."""
    text = typed.lower()[:100]
    names, counts, lengths = _choices()
    # difflib is slow, so it sees only the names that share enough letters to have a chance.
    shared = np.minimum(counts, _letter_counts(text)).sum(axis=1)
    hopeful = np.flatnonzero(2 * shared >= least_likeness * (lengths + len(text)))
    return difflib.get_close_matches(text, [names[i] for i in hopeful], n=_MOST_SUGGESTIONS, cutoff=least_likeness)


@cache
def _choices() -> tuple[list[str], NDArray[np.uint8], NDArray[np.intp]]:
    names = sorted({*index.common_names(), *vocabulary.ABBREVIATIONS.values()})
    return names, np.array([_letter_counts(name) for name in names]), np.array([len(name) for name in names])


def _letter_counts(text: str) -> NDArray[np.uint8]:
    """Count each character of a text. All those outside ASCII count as one and the same."""
    return np.bincount(np.frombuffer(text.encode("ascii", "replace"), np.uint8), minlength=128).astype(np.uint8)
