"""What data sources are asked, and what they answer."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import attrs

from flashpoint.base.notices import Notice
from flashpoint.specs.component import Basis, Datum, Origin, Role
from flashpoint.specs.properties import PROPERTIES, Property
from flashpoint.text import Amount, Temperature


@attrs.frozen(cache_hash=True)
class Query:
    """How the user named a component.

    Parameters
    ----------
    name : str
    cas, smiles : str, optional
        A CAS number beats a SMILES, which beats the name.
    strength : Amount, optional
    carrier : str, optional
        What a table's own columns say of a solution. Only `DataSource.premix` is asked with these.

    Examples
    --------
    >>> from flashpoint.plugin import Query
    >>> Query("alcohol", cas="64-17-5")
    Query(name='alcohol', cas='64-17-5', smiles=None)
    """

    name: str
    cas: str | None = None
    smiles: str | None = None
    strength: Amount | None = attrs.field(default=None, kw_only=True, repr=False)
    carrier: str | None = attrs.field(default=None, kw_only=True, repr=False)


@attrs.frozen
class Identity:
    """The substance that a `Query` stands for.

    Parameters
    ----------
    name : str
    cas, smiles, formula : str, optional
    notes : tuple of str or Notice, default ()
        They reach the user as warnings.
    is_mixture : bool, default False
        A cut, an oil or a polymer. One CAS number covers many of these, so the name tells them apart.
    grade : str, optional
        Tells apart the user's own materials that are all the same cut.

    Examples
    --------
    >>> from flashpoint.plugin import Identity
    >>> Identity("ethanol", cas="64-17-5").is_same(Identity("ethyl alcohol", cas="64-17-5"))
    True
    """

    name: str
    cas: str | None = None
    smiles: str | None = None
    formula: str | None = None
    notes: tuple[str | Notice, ...] = ()
    is_mixture: bool = False
    grade: str = attrs.field(default="", kw_only=True)

    @property
    def key(self) -> str:
        """What tells it from other substances: its CAS number, or else its name."""
        return self.cas if self.cas and not self.is_mixture else name_key(self.grade or self.name)

    def is_same(self, other: "Identity") -> bool:
        """Tell whether the `other` is the same substance."""
        return self.key == other.key


@attrs.frozen
class Table:
    """The parameters of one model, as a data source gives them.

    Parameters
    ----------
    model : str
        The model's name.
    values : dict
        Written as they would be in a config, with their units.
    source : str
    origin : {"given", "measured", "estimated"}, default "measured"
    reverse : bool, default False
        For a pair: component 1 of these values is the second one that was asked for.
    uncertainty : float, optional
        For a component's table of an activity model that is only a stand-in: the 95 % half-width of its ln γ.
    is_announced : bool, default False
        Whether its source has told the user that it is an estimate.

    Examples
    --------
    >>> from flashpoint.plugin import Table
    >>> Table("wilson", {"a12": 190.0, "a21": 480.0, "unit": "K"}, "our fit").origin
    'measured'
    """

    model: str
    values: dict[str, Any]
    source: str
    origin: Origin = "measured"
    reverse: bool = False
    uncertainty: float | None = None
    is_announced: bool = attrs.field(default=False, kw_only=True)


@attrs.frozen
class Caution:
    """What the activity models get wrong about a substance when it lies beside a certain kind of other.

    Parameters
    ----------
    beside : str
        The other's trait, such as "water" or "acid".
    ln_gamma : (float, float), default (0, 0)
        How far below and above the model's value its ln γ may be, when it is dilute in the other.
    note : str or Notice, optional
        What the user is told when the two meet. A plain string is a warning.

    Examples
    --------
    >>> from flashpoint.plugin import Caution
    >>> Caution("water", ln_gamma=(0.0, 1.5)).beside
    'water'
    """

    beside: str
    ln_gamma: tuple[float, float] = (0.0, 0.0)
    note: str | Notice = ""


@attrs.frozen
class Record:
    """All that one source knows of one substance.

    Parameters
    ----------
    values : dict
        For each property, a list of `Datum` in SI, the best first.
    tables : list of Table
        Its parameters for models, the best first.
    role : {"flammable", "inert", "non-volatile", "unknown"}, optional
    role_source : str, optional
        The evidence for the role.
    models : dict, optional
        The names of its own "vapour_pressure" or "pure" model.
    notes : list of str or Notice
        A plain string reaches the user as a warning.
    like : str, optional
        A substance or a cut that lends whatever is missing.
    traits : list of str
        Words that cautions and schemes go by, such as "water", "acid", "solid" and "gas oil".
    cautions : list of Caution
    flash_point_bound : Temperature, optional
        Such as "> 60 °C". It is taken as the value only where it says more than the listed values.
    resolved_name : str, optional
        What an export's component was taken as. Schemes know a cut's grade by it.

    Examples
    --------
    >>> from flashpoint.plugin import Datum, Record
    >>> Record({"flash_point": [Datum(317.15, "our test 114")]}, like="decane").like
    'decane'
    """

    values: dict[str, list[Datum]] = attrs.Factory(dict)
    tables: list[Table] = attrs.Factory(list)
    role: Role | None = None
    role_source: str = ""
    models: dict[str, str] = attrs.Factory(dict)
    notes: list[str | Notice] = attrs.Factory(list)
    like: str | None = None
    traits: list[str] = attrs.field(factory=list, kw_only=True)
    cautions: list[Caution] = attrs.field(factory=list, kw_only=True)
    flash_point_bound: Temperature | None = attrs.field(default=None, kw_only=True)
    resolved_name: str | None = attrs.field(default=None, kw_only=True)


@attrs.frozen
class Premix:
    """An ingredient that is itself a mixture.

    Parameters
    ----------
    parts : mapping
        From a name, or a `Query`, to its amount as in a config's [mixture]: 70, "25-35" or "rest"; or to an
        `Amount`. A part may be a premix too. Per cents that fall short of 100 leave a part undisclosed.
    basis : {"mass", "volume", "mole"}, default "mass"
        What the amounts measure.
    flash_point : float, optional
        The supplier's test result in kelvin, which calibrates the parts.
    notices : tuple of str or Notice, default ()
        What the user should know, such as an assumed carrier.

    Examples
    --------
    >>> from flashpoint.plugin import Premix
    >>> Premix({"vanillin": 10, "ethanol": "rest"}).basis
    'mass'
    """

    parts: Mapping[Any, float | str | Amount]
    basis: Basis = "mass"
    flash_point: float | None = None
    notices: tuple[str | Notice, ...] = ()


@attrs.frozen
class SourceContext:
    """What a data source may use of the calculation that it serves.

    Parameters
    ----------
    libraries : tuple of Path
        The user's own.
    identify : callable
        Asks the other sources what a `Query` stands for, and gives an `Identity` or None.
    premix : callable, optional
        Asks them whether it is a mixture, and gives a `Premix` or None.
    properties : mapping, optional
        Those that a component can have, by name: the core's, and those that plugins declare.

    Examples
    --------
    >>> from flashpoint.plugin import DataSource, SourceContext
    >>> DataSource(SourceContext(libraries=(), identify=lambda query: None)).context.libraries
    ()
    """

    libraries: tuple[Path, ...]
    identify: Callable[[Query], Identity | None]
    premix: Callable[[Query], Premix | None] = lambda query: None
    properties: Mapping[str, Property] = attrs.Factory(PROPERTIES.copy)


PHASES = ("identify", "list", "judge", "estimate")


class DataSource:
    """Base of data sources, for the hook `flashpoint_data_sources`. Override what the source can answer.

    These class attributes say when it is asked, and what its values count for:

    - `phase`: "identify" for the user's own names and values; "list", the default, for values that are looked up;
      "judge" for what kind of thing an ingredient is; or "estimate" for what is still missing. They run in that order.
    - `after`: the names of any sources in its phase that must be asked before it.
    - `priority`: at 50, the default, or more, it only fills the gaps in the tables. Below 50, its measurements win.
      Within a phase, the lowest comes first.
    - `is_table`: true for a compilation that may hold errors. Its flash points are averaged with those of the other
      tables, and a value that does not fit is set aside. From any other source, an impossible value is an error.
    - `only_for_blends`: true if only blend properties need its values. No other calculation then asks it.

    Parameters
    ----------
    context : SourceContext

    Examples
    --------
    >>> from flashpoint import testing
    >>> from flashpoint.plugin import DataSource, Datum, ModelInfo, Record
    >>> class Laboratory(DataSource):
    ...     info = ModelInfo(name="laboratory", summary="Demo", reference="-", valid_range="-")
    ...     priority = 40
    ...
    ...     def record(self, identity, known):
    ...         if identity.cas == "71-36-3":
    ...             return Record({"flash_point": [Datum(309.15, "our test 114", uncertainty=1.5)]})
    >>> testing.check_data_source(Laboratory, reference={"1-butanol": {"flash_point": 309.15}})
    """

    phase = "list"
    after: tuple[str, ...] = ()
    priority = 50
    is_table = False
    only_for_blends = False

    def __init__(self, context: SourceContext) -> None:
        self.context = context

    def premix(self, query: Query) -> Premix | None:
        """Return the mixture that the `query` means, or None.

        It is asked before `identify`, unless a library or an earlier plugin knows the name.
        """
        return None

    def identify(self, query: Query) -> Identity | None:
        """Return the substance that the `query` means, or None. Raise InputError to refuse it or to suggest others."""
        return None

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        """Return what is known of this `identity`, or None. `known` has the user's and earlier sources' records."""
        return None

    def common_names(self) -> Iterable[str]:
        """List the names that are worth offering as a user types."""
        return ()

    def pair(self, model: str, first: Identity, second: Identity) -> Table | None:
        """Return the parameters of the `model` for `first` and `second`, or None. Never zeros for an unlisted pair."""
        return None

    def shared(self, model: str, tables: Sequence[Mapping[str, Any]]) -> Table | None:
        """Return the shared parameters of the `model`, enough for components with these `tables`, or None."""
        return None


def name_key(name: str) -> str:
    """Return a name without its letter case, spacing and dashes, for comparing.

    Parameters
    ----------
    name : str

    Examples
    --------
    >>> from flashpoint.plugin import name_key
    >>> name_key("Ethyl Acetate") == name_key("ethyl-acetate")
    True
    """
    return _folded(name)


@lru_cache(maxsize=4096)
def _folded(name: str) -> str:
    plain = unicodedata.normalize("NFKC", name).casefold()
    return re.sub(r"[\s_\-\u00ad\u200b\u2010-\u2015\u2212\ufeff]+", "", plain)
