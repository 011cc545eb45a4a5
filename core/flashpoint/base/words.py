"""Lists of words, which are kept in TOML files beside the code that uses them."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import Any


@cache
def words(package: str, name: str) -> dict[str, Any]:
    """Read the TOML file of this `name` that lies in a `package`, once."""
    path = Path(__file__).parents[2].joinpath(*package.split("."), f"{name}.toml")
    return tomllib.loads(path.read_text(encoding="utf-8"))


def without_accents(text: str) -> str:
    return "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Return only the letters and digits of a text, without case or accents, to compare it with a list of words.

    Parameters
    ----------
    text : str

    Examples
    --------
    >>> from flashpoint.text import fold
    >>> fold("Point d'éclair (°C)")
    'pointdeclairc'
    """
    return re.sub(r"[\W_]+", "", without_accents(text.replace("º", "°")).casefold())
