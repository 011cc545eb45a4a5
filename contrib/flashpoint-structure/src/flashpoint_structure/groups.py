"""UNIFAC groups from thermo's SMARTS."""

from collections.abc import Container
from functools import lru_cache

from flashpoint.plugin import Table
from flashpoint_structure.facts import CACHE

_SUBGROUPS = {"unifac": "UFSG", "unifac-dortmund": "DOUFSG", "unifac-dortmund-2": "DOUFSG"}
_MOST_ATOMS = 80


def tables(smiles: str, listed: Container[str]) -> list[Table]:
    """Return the groups for each UNIFAC model that is not `listed`, if they cover every atom."""
    return [
        Table(model, {"groups": dict(groups)}, "matched to the structure by thermo's SMARTS", "estimated")
        for model, subgroups in _SUBGROUPS.items()
        if model not in listed and (groups := _groups(smiles, subgroups))
    ]


@lru_cache(maxsize=256)
def _groups(smiles: str, subgroups: str) -> tuple[tuple[str, int], ...]:
    return tuple(map(tuple, CACHE.get(["groups", smiles, subgroups], lambda: _match(smiles, subgroups))))


def _match(smiles: str, subgroups: str) -> tuple[tuple[str, int], ...]:
    from thermo import unifac
    from thermo.group_contribution.group_contribution_base import smarts_fragment_priority

    from flashpoint_structure import molecule

    parsed = molecule.standard(smiles)
    if parsed.GetNumAtoms() > _MOST_ATOMS:
        return ()
    counts, _, _, is_whole, _ = smarts_fragment_priority(list(getattr(unifac, subgroups).values()), rdkitmol=parsed)
    return tuple((str(number), count) for number, count in sorted(counts.items())) if is_whole else ()
