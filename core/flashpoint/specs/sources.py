"""What data sources are asked, and what they answer."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import attrs

from flashpoint.specs.component import Basis, Datum, Origin, Role


@attrs.frozen(cache_hash=True)
class Query:
    """How the user named a component. A CAS number beats a SMILES, which beats the name."""

    name: str
    cas: str | None = None
    smiles: str | None = None


@attrs.frozen
class Identity:
    """The substance that a query resolved to. The notes reach the user as warnings."""

    name: str
    cas: str | None = None
    smiles: str | None = None
    formula: str | None = None
    notes: tuple[str, ...] = ()
    is_mixture: bool = False
    """A cut, an oil or a polymer. One CAS number covers many of these, so the name tells them apart."""

    @property
    def key(self) -> str:
        return self.cas if self.cas and not self.is_mixture else name_key(self.name)

    def is_same(self, other: "Identity") -> bool:
        return self.key == other.key


@attrs.frozen
class Table:
    """Parameters of one model, written as they would be in a config."""

    model: str
    values: dict[str, Any]
    source: str
    origin: Origin = "measured"
    reverse: bool = False
    """For a pair: component 1 of these values is the second one asked for."""
    uncertainty: float | None = None
    """For a component's table of an activity model that is only a stand-in: the 95 % half-width of its ln γ."""
    is_announced: bool = attrs.field(default=False, kw_only=True)
    """Whether its source has told the user that it is an estimate."""


@attrs.frozen
class Caution:
    """What the activity models get wrong about a substance that lies beside one with some trait."""

    beside: str
    ln_gamma: tuple[float, float] = (0.0, 0.0)
    """How far below and above the model's value its ln γ may be, when it is dilute in the other."""
    note: str = ""
    is_grave: bool = False
    """Whether no class is certain then."""


@attrs.frozen
class Record:
    """All that one source knows of one substance. Values and tables are listed best first."""

    values: dict[str, list[Datum]] = attrs.Factory(dict)
    tables: list[Table] = attrs.Factory(list)
    role: Role | None = None
    role_source: str = ""
    models: dict[str, str] = attrs.Factory(dict)
    notes: list[str] = attrs.Factory(list)
    like: str | None = None
    """A substance or a cut that lends whatever is missing."""
    doubts: list[str] = attrs.Factory(list)
    """Warnings so grave that no class is certain."""
    traits: list[str] = attrs.Factory(list)
    """Words that cautions and schemes go by, such as "water", "acid", "solid" and "gas oil"."""
    cautions: list[Caution] = attrs.Factory(list)


@attrs.frozen
class Premix:
    """An ingredient that is itself a mixture.

    Parameters
    ----------
    parts : mapping
        From a name, or a `Query`, to its amount as in a config's [mixture]: 70, "25-35" or "rest". A part may be a
        premix too. Per cents that fall short of 100 leave a part undisclosed.
    basis : {"mass", "volume", "mole"}, default "mass"
        What the amounts measure.
    flash_point : float, optional
        The supplier's test result in kelvin, which calibrates the parts.
    notices : tuple of str, default ()
        What the user should know, such as an assumed carrier.

    Examples
    --------
    >>> Premix({"vanillin": 10, "ethanol": "rest"}).basis
    'mass'
    """

    parts: Mapping[Any, float | str]
    basis: Basis = "mass"
    flash_point: float | None = None
    notices: tuple[str, ...] = ()


@attrs.frozen
class SourceContext:
    """What a data source may use of the calculation that it serves."""

    libraries: tuple[Path, ...]
    identify: Callable[[Query], Identity | None]
    """Asks the other sources."""


class DataSource:
    """Base of data sources: override what the source can answer."""

    priority = 50
    """Lower is asked first. At 50 or more, a plugin fills the gaps in the built-in tables; below 50, it wins."""

    def __init__(self, context: SourceContext) -> None:
        self.context = context

    def premix(self, query: Query) -> Premix | None:
        """The mixture meant, or None. It is asked first, unless a library or an earlier plugin knows the name."""
        return None

    def identify(self, query: Query) -> Identity | None:
        """The substance meant, or None. Raise InputError to refuse a name or to offer suggestions."""
        return None

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        """Values and tables for a substance. `known` holds the user's values and those of earlier sources."""
        return None

    def common_names(self) -> Iterable[str]:
        """Names worth offering as a user types."""
        return ()

    def pair(self, model: str, first: Identity, second: Identity) -> Table | None:
        """Pair parameters, or None. Never zeros for a pair that is not listed."""
        return None

    def shared(self, model: str, tables: Sequence[Mapping[str, Any]]) -> Table | None:
        """A model's shared parameters, enough for components with these tables."""
        return None


def name_key(name: str) -> str:
    """A name without its letter case, spacing and dashes, for comparing."""
    return _folded(name)


@lru_cache(maxsize=4096)
def _folded(name: str) -> str:
    plain = unicodedata.normalize("NFKC", name).casefold()
    return re.sub(r"[\s_\-\u00ad\u200b\u2010-\u2015\u2212\ufeff]+", "", plain)
