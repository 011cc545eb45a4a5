"""Takes apart a name that describes an ingredient without identifying it."""

import re
import unicodedata
from collections.abc import Iterable

from flashpoint_plugins.sources._data import as_words, load

# What tells one withheld ingredient from the next: "B", "# 13" or a registry's number. "K7" may be a trade name.
_LABEL = re.compile(r" (?:[a-f]|i+|iv|\d\d?|\d{5,}(?: \d+p?)*)$")


def vocabulary(*lists: str) -> list[str]:
    return [pattern for name in lists for pattern in load("kinds/undisclosed/undisclosed")[name]]


def unaccented(name: str) -> str:
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name)))


def plain_words(name: str) -> str:
    """Return a name as the patterns expect it, without accents or a final label such as "B"."""
    return _LABEL.sub("", as_words(unaccented(name).strip("<>")))


def without(patterns: Iterable[str], text: str) -> str:
    """Return the words that none of the patterns accounts for. Where phrases overlap, the longest counts."""
    known = re.compile("|".join(patterns))
    words, left = text.split(), []
    while words:
        length = next((n for n in range(len(words), 0, -1) if known.fullmatch(" ".join(words[:n]))), 0)
        if not length:
            left.append(words[0])
        words = words[length or 1 :]
    return " ".join(left)


def is_declared_unknown(name: str) -> bool:
    words = plain_words(name)
    telling = vocabulary("withheld", "suspect", "functions", "heavy")
    return without(telling, words) != words and not without([*telling, *vocabulary("fillers"), "water"], words)
