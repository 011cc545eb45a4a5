"""The word lists that are kept in TOML files beside the sources."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path
from typing import Any


@cache
def load(name: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).parent.joinpath(f"{name}.toml").read_text(encoding="utf-8"))


def as_words(name: str) -> str:
    """Lower case, with single spaces in place of punctuation. Patterns in the data files are matched against this."""
    return re.sub(r"[^\w%&<]+|_", " ", name[:300].casefold()).strip()


def has_any(patterns: Iterable[str], text: str) -> bool:
    """Whether one of the patterns stands in the text as whole words."""
    return compile_words(tuple(patterns)).search(text) is not None


@lru_cache(maxsize=2048)
def compile_words(patterns: tuple[str, ...]) -> re.Pattern[str]:
    """Compile the patterns as whole words. There are more of these than `re` keeps compiled."""
    return re.compile(rf"(?<!\w)(?:{'|'.join(patterns)})(?!\w)")


def ec_number(text: str) -> str | None:
    pattern = r"(?:(?:ec|einecs|eg)\b[\s.:#-]*(?:no|nr|number)?[\s.:#]*)?(\d{3})[-–‑](\d{3})[-–‑](\d)"
    match = re.fullmatch(pattern, text.strip().casefold())
    return "-".join(match.groups()) if match else None
