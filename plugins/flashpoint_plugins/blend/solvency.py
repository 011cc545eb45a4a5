"""The solvency of a blend by Hansen's parameters, and the source of those."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from flashpoint.plugin import (
    Array,
    Candidates,
    DataSource,
    Datum,
    Identity,
    InputError,
    ModelInfo,
    Query,
    Record,
    SharedProperty,
    System,
    hookimpl,
)
from flashpoint_plugins.sources.kinds.cuts import grades

_PARAMETERS = ("hansen_d", "hansen_p", "hansen_h")
# The tables of `chemicals`, in its own order of trust.
_TABLES = ("ruben_manuel", "alshehri", "hspipy", "schrier")
# Cuts are modelled like these mixtures of isomers, of which the tables have one.
_ISOMERS = {"diethylbenzene": "1,2-diethylbenzene", "methylnaphthalene": "1-methylnaphthalene"}


class Solvency:
    """√(4 Δδd² + Δδp² + Δδh²) from the original, where a blend's parameters are the means of its solvents' by volume.

    A small distance makes it likely that the same resins dissolve. It does not prove it.
    """

    info = ModelInfo(
        name="solvency",
        summary="Hansen's distance between the solvents of a blend and those of the original.",
        reference="Hansen's solubility parameters",
        valid_range="one liquid at 25 °C; poor for blends that are mostly water",
        needs=(*_PARAMETERS, "density"),
    )
    unit = "MPa^0.5"
    of_solvents = True
    tolerance = "2"  # chosen by judgement

    def __init__(self, system: System) -> None:
        self.densities = system.values("density")[:, None]
        # In MPa^0.5, and with δd doubled, Hansen's distance is a plain one.
        self.points = np.array([system.values(key) for key in _PARAMETERS]) * [[2], [1], [1]] / 1000

    def value(self, candidates: Candidates) -> Array:
        volumes = candidates.mass_fractions / self.densities
        return np.asarray(self.points @ volumes / volumes.sum(axis=0))


class Hansen(DataSource):
    """The four tables mostly repeat one another, and none tells its measured values from those by group contribution.
    So all count as estimates. A cut has the values of the compound that it is modelled like.
    """

    info = ModelInfo(
        name="hansen",
        summary="Hansen's three solubility parameters.",
        reference="Díaz de los Ríos and Murcia Belmonte, Alshehri and others, HSPiPy and Schrier, as in chemicals",
        valid_range="about 1,300 compounds, at 25 °C",
    )
    phase = "estimate"
    only_for_blends = True

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        cas, source = identity.cas, "chemicals: Hansen's parameters"
        if identity.is_mixture:
            like = getattr(grades.by_whole_name(identity.name), "like", None)
            compound = None
            with suppress(InputError):
                compound = like and self.context.identify(Query(_ISOMERS.get(like, like)))
            cas, source = compound.cas if compound else None, f"modelled like {like}"
        if cas not in _table():
            return None
        values = map(float, _table()[cas].split("\t"))
        return Record(
            {key: [Datum(value, source, "estimated")] for key, value in zip(_PARAMETERS, values, strict=True)}
        )


@cache
def _table() -> dict[str | None, str]:
    """Return each CAS number's row, in Pa^0.5. The files are read directly, as their own loader imports pandas."""
    spec = find_spec("chemicals")
    assert spec and spec.origin
    files = (Path(spec.origin).with_name("Misc") / f"{name}_hansen_solubility_parameters.tsv" for name in _TABLES[::-1])
    rows = (line.partition("\t") for file in files for line in file.read_text(encoding="utf-8").splitlines()[1:])
    return {cas: values for cas, _, values in rows}


@hookimpl
def flashpoint_blend_properties() -> list[type]:
    return [Solvency]


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Hansen]


@hookimpl
def flashpoint_properties() -> list[SharedProperty]:
    # Below the lowest δd of any liquid, MPa^0.5 has been mistaken for Pa^0.5.
    return [
        SharedProperty(key, "Pa^0.5", lowest=5e3 if key == "hansen_d" else 0.0, highest=60e3) for key in _PARAMETERS
    ]
