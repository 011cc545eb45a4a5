"""The names that the data sources offer for completion."""

from collections.abc import Iterable

from flashpoint.calculator.composer import PathLike, configure, registry_for
from flashpoint.registry.discovery import Registry
from flashpoint.substances.lookup.sources import Sources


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
