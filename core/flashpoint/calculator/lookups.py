"""What the data sources and the correlations say of single substances, without a calculator."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice
from flashpoint.calculator.composer import Composer, PathLike, configure, registry_for
from flashpoint.config.components import parse_components
from flashpoint.registry import defaults
from flashpoint.registry.discovery import Registry
from flashpoint.substances.choose.combine_reports import reproducibility
from flashpoint.substances.choose.correlations import correlate, most_trusted
from flashpoint.substances.choose.vapour_pressure import with_first_curve
from flashpoint.substances.lookup.collect import gather
from flashpoint.substances.lookup.dossier import Dossier
from flashpoint.substances.lookup.sources import Sources

_ABOUT_THE_CAS_NUMBER = ("cas-alias", "cas-not-listed", "invalid-cas")
_TWO_SUBSTANCES = "name-contradicts-cas"


def common_names(*, library: PathLike | None = None, plugins: Iterable[object] | Registry = ()) -> list[str]:
    """List some thousands of names of ingredients, to complete what a user types. Many more are understood.

    Parameters
    ----------
    library, plugins
        As for `compose`. Their names are listed too.

    Examples
    --------
    >>> import flashpoint
    >>> "toluene" in flashpoint.common_names()
    True
    """
    config = configure({}, library)
    names: dict[str, str] = {}
    for name in Sources(registry_for(config, plugins), config).common_names():
        names.setdefault(name.casefold(), name)
    return list(names.values())


class Expected(NamedTuple):
    """The flash point that the correlation `model` gives a substance, or else `why_none` is expected.

    A reported value is suspect beyond `tolerance_K` from it. `boiling_point_K` is inf if it is unknown.
    """

    name: str
    flash_point_K: float | None = None
    model: str | None = None
    tolerance_K: float = 0.0
    boiling_point_K: float = math.inf
    why_none: str = ""


def expect_flash_point(composer: Composer, table: dict[str, str]) -> tuple[Expected, list[Notice]]:
    """Estimate the substance of a component `table` without its listed flash points, with notices on its identity."""
    dossier, notices = _identify(table, composer)
    registry, models = composer.registry, composer.config.models
    component = with_first_curve(dossier, dossier.component(), models, registry)
    if component.role != "flammable":
        return Expected(dossier.name, why_none=dossier.role()[1]), notices
    estimate = None if models.pure else most_trusted(dossier, component, registry)
    if estimate is None:
        # Even for a metal compound, whose flash point is never estimated, volatility is a fair check.
        with dossier.explaining():
            estimate = correlate(registry.get("pure", models.pure or defaults.PURE[0]), dossier, component)
    # A correlation's scatter already holds that of a single test, so the two are not added.
    tolerance = max(reproducibility(estimate.datum.value), estimate.tolerance)
    boiling = component.value("boiling_point") if "boiling_point" in component.data else math.inf
    return Expected(dossier.name, estimate.datum.value, estimate.model, tolerance, boiling), notices


def _look_up(component: dict[str, str], composer: Composer) -> Dossier:
    typed = parse_components([component], "given in the table")[0]
    dossier = gather(composer.component(typed.name).overlaid(typed), composer.ingredients.sources)
    if dossier.name_match and dossier.name_match.identity.formula != dossier.identity.formula:
        raise InputError(
            f"the name means {dossier.name_match.identity.name}, and the CAS number means {dossier.identity.name}. "
            "Correct one.",
            code=_TWO_SUBSTANCES,
        )
    return dossier


def _identify(component: dict[str, str], composer: Composer) -> tuple[Dossier, list[Notice]]:
    """Look the row up, by its name alone if its CAS number fails. The notices say where the two disagree."""
    try:
        dossier = _look_up(component, composer)
    except InputError as error:
        if "cas" not in component or "name" not in component or error.code == _TWO_SUBSTANCES:
            raise
        by_name = _look_up({key: text for key, text in component.items() if key != "cas"}, composer)
        return by_name, [Notice("cas-unusable", f"It is taken by its name, as its CAS number is of no use: {error}")]
    if dossier.name_match:
        by_cas, meant = dossier.identity.name, dossier.name_match.identity.name
        text = f"It is taken as {by_cas}, by its CAS number; the name means {meant}."
        return dossier, [Notice("name-cas-mismatch", text)]
    return dossier, [note for note in dossier.notes() if note.code in _ABOUT_THE_CAS_NUMBER]
