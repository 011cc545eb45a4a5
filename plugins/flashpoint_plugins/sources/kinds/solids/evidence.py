"""What shows that a name or a CAS number stands for a solid, a polymer or a surfactant."""

import gzip
import re
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from flashpoint.plugin import Identity, Notice
from flashpoint_plugins.sources._cache import cached
from flashpoint_plugins.sources._data import as_words, has_any, load

POLYMER = "polymer"
_POLYMER_NUMBER = re.compile(r"90\d\d-")


def rules() -> dict[str, Any]:
    return load("kinds/solids/solids")


def describe(kind: str) -> str:
    """The words for a kind that the user sees."""
    return str(rules()["descriptions"][kind])


def filled(patterns: list[str]) -> list[str]:
    """Return the patterns with the lists of monomers and metals in place of {monomer} and {metal}."""
    monomer = f"(?:{'|'.join(load('words/leftovers')['monomers'])})"
    return [pattern.replace("{monomer}", monomer).replace("{metal}", rules()["metal"]) for pattern in patterns]


@cache
def patterns_by_kind() -> dict[str, list[str]]:
    return {entry["kind"]: filled(entry["patterns"]) for entry in rules()["kinds"]}


def kind_by_name(name: str) -> str | None:
    """Return the kind of solid that a name tells. Its other words are still to be accounted for."""
    text = as_words(name)
    is_index_name = has_any(["polymers? with", "homopolymer"], text)
    return None if has_any(rules()["look_alikes"], text) and not is_index_name else pattern_kind(text)


@lru_cache(maxsize=1024)
def pattern_kind(text: str) -> str | None:
    return next((kind for kind, patterns in patterns_by_kind().items() if has_any(patterns, text)), None)


def listed_kind(cas: str | None) -> str | None:
    return next((str(entry["kind"]) for entry in rules()["kinds"] if cas in entry["cas"]), None)


def kind_by_cas(cas: str) -> str | None:
    """Return the kind by our lists, the name table or the inventory's flag, which is weak: see `is_surely_polymer`."""
    if listed := listed_kind(cas):
        return listed
    is_polymer = cached(["polymer", cas], lambda: cas.replace("-", "") in _inventory_polymers() or _is_tabled(cas))
    return POLYMER if is_polymer and cas not in rules()["flashing_cas"] else None


def _is_tabled(cas: str) -> bool:
    """Whether the name table has a polymer under this number. It draws one as its monomers, or as a short chain."""
    from flashpoint_plugins.sources.listed.chemicals import index

    entry = index.by_cas(cas)
    if entry is None or "[" in entry.smiles:
        return False
    names = entry.names if "." in entry.smiles else entry.names[:2]
    return bool(_POLYMER_NUMBER.match(cas)) or any(
        "poly" in name.lower() and kind_by_name(name) == POLYMER for name in names
    )


def may_be_stream(cas: str) -> bool:
    return re.match(f"({'|'.join(rules()['stream_cas'])})-", cas) is not None


def flagged_polymer(cas: str, *, called: str, advice: str = "") -> Identity:
    """Return the identity of a polymer, with a doubt if only the inventory's flag shows that it is one."""
    text = f"{called} is taken as a polymer only by a flag in the US inventory, which some flammable liquids bear too."
    doubts = () if is_surely_polymer(cas) else (Notice("weak-identity", text + advice),)
    return Identity(describe(POLYMER), cas, notes=doubts)


def is_surely_polymer(cas: str) -> bool:
    """Whether the flag is backed: CAS kept the numbers from 9000 for polymers, or another list has it as one."""

    def is_named_polymer() -> bool:
        from flashpoint_plugins.sources.listed.chemicals import index

        entries = [index.by_cas(cas), *index.by_name(cas)]
        return any(kind_by_name(name) for entry in entries if entry for name in entry.names)

    is_classed = any(cas in entry.get("cas", ()) for entry in load("kinds/dissolving/dissolving")["classes"])
    return bool(_POLYMER_NUMBER.match(cas) or is_classed or cached(["named polymer", cas], is_named_polymer))


@cache
def _inventory_polymers() -> frozenset[str]:
    """Return the numbers that the US TSCA inventory in `chemicals` flags XU (exempt): mostly polymers."""
    spec = find_spec("chemicals")
    assert spec and spec.origin
    polymers: set[str] = set()
    for path in Path(spec.origin).parent.glob("Law/TSCA Inventory*.csv.gz"):
        header, *rows = (line.split("\t") for line in gzip.decompress(path.read_bytes()).decode().splitlines())
        flag = header.index("XU")
        polymers.update(row[0] for row in rows if row[flag] == "True")
    return frozenset(polymers)
