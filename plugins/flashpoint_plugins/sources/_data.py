"""The data files beside the sources, and what the earlier sources have found."""

import csv
import re
import tomllib
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from flashpoint.plugin import Datum, Record, preference


@cache
def load(name: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).parent.joinpath(f"{name}.toml").read_text(encoding="utf-8"))


@cache
def csv_rows(name: str) -> tuple[dict[str, str], ...]:
    with Path(__file__).parent.joinpath(f"{name}.csv").open(encoding="utf-8") as stream:
        return tuple(csv.DictReader(stream))


def known_values(known: Sequence[Record], key: str) -> list[Datum]:
    """Return the values that these records have for a property, in the records' order."""
    return [datum for record in known for datum in record.values.get(key, ())]


def best_value(known: Sequence[Record], key: str) -> Datum | None:
    return min(known_values(known, key), key=preference, default=None)


def as_words(name: str) -> str:
    """Return a name as the data files' patterns expect it: in lower case, with single spaces for punctuation."""
    return re.sub(r"[^\w%&<]+|_", " ", name[:300].casefold()).strip()


def has_any(patterns: Iterable[str], text: str) -> bool:
    """Tell whether one of the patterns stands in the text as whole words."""
    return compile_words(tuple(patterns)).search(text) is not None


@lru_cache(maxsize=4096)
def compile_words(patterns: tuple[str, ...]) -> re.Pattern[str]:
    """Compile the patterns as whole words. There are more of these than `re` keeps compiled."""
    return re.compile(rf"(?<!\w)(?:{'|'.join(patterns)})(?!\w)")


def ec_number(text: str) -> str | None:
    pattern = r"(?:(?:ec|einecs|eg)\b[\s.:#-]*(?:no|nr|number)?[\s.:#]*)?(\d{3})[-–‑](\d{3})[-–‑](\d)"
    match = re.fullmatch(pattern, text.strip().casefold())
    return "-".join(match.groups()) if match else None
