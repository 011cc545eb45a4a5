"""The words of data sheets, with one file a language. en.toml says what each key is for.

To add a language, add its file. A sheet is searched for the words of all languages, as many are printed in two.
"""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any


@cache
def languages() -> list[dict[str, Any]]:
    """Return the content of each language's file."""
    files = sorted(Path(__file__).parent.glob("*.toml"))
    return [tomllib.loads(file.read_text(encoding="utf-8")) for file in files]


def entries(key: str) -> list[str]:
    """Return what all the languages list under a key such as "table.amount"."""
    group, name = key.split(".")
    found = [language.get(group, {}).get(name, []) for language in languages()]
    return list(dict.fromkeys(entry for own in found for entry in ([own] if isinstance(own, str) else own)))


def any_of(key: str) -> str:
    """Return a pattern for any entry under this key."""
    return f"(?:{'|'.join(entries(key))})"


@cache
def pattern(template: str) -> re.Pattern[str]:
    """Compile a pattern in which each key in angle brackets, such as <table.amount>, stands for its entries."""
    return re.compile(re.sub(r"<([a-z]+\.[a-z_]+)>", lambda key: any_of(key[1]), template))
