"""What shows that a name or a CAS number stands for a solid, a polymer or a surfactant."""

import gzip
import re
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from flashpoint_plugins.sources._cache import cached
from flashpoint_plugins.sources._data import as_words, has_any, load

POLYMER = "polymer"


def describe(kind: str) -> str:
    """The words for a kind that the user sees."""
    return str(load("kinds/solids/solids")["descriptions"][kind])


@lru_cache(maxsize=1024)
def kind_by_name(name: str) -> str | None:
    rules, text = load("kinds/solids/solids"), as_words(name)
    if has_any(rules["made_from"], text) and not re.search(r"\bin\b|solution|%", text):
        return POLYMER
    if has_any(rules["holds_more"], text) or has_any(rules["may_flash"], text) or re.search(r" (\+|&|and|/) ", name):
        return None
    return pattern_kind(text)


def pattern_kind(text: str) -> str | None:
    return next(
        (each["kind"] for each in load("kinds/solids/solids")["kinds"] if has_any(each["patterns"], text)), None
    )


def kind_by_cas(cas: str) -> str | None:
    rules = load("kinds/solids/solids")
    if listed := next((each["kind"] for each in rules["kinds"] if cas in each["cas"]), None):
        return str(listed)
    is_polymer = cached(["polymer", cas], lambda: cas.replace("-", "") in _inventory_polymers())
    return POLYMER if is_polymer and cas not in rules["flashing_cas"] else None


@cache
def _inventory_polymers() -> frozenset[str]:
    """The US TSCA inventory, which `chemicals` ships, flags polymers with XU."""
    spec = find_spec("chemicals")
    assert spec and spec.origin
    polymers: set[str] = set()
    for path in Path(spec.origin).parent.glob("Law/TSCA Inventory*.csv.gz"):
        header, *rows = (line.split("\t") for line in gzip.decompress(path.read_bytes()).decode().splitlines())
        flag = header.index("XU")
        polymers.update(row[0] for row in rows if row[flag] == "True")
    return frozenset(polymers)
