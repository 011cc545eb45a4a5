"""What a result tells its reader, in a form that a program can rely on too."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, Literal, cast, get_args

import attrs

from flashpoint.base.words import words

Severity = Literal["doubt", "warning", "info"]
"""A doubt leaves a class uncertain. A warning asks the reader to check something. Information asks for nothing."""

SEVERITIES: tuple[Severity, ...] = get_args(Severity)


@cache
def catalogue_entry(code: str) -> Mapping[str, str]:
    """Return what the catalogue has for a code or a severity, such as its `title`. Other codes have nothing."""
    catalogue = words(__package__, "codes")
    groups = [
        *catalogue["notices"].values(),
        *catalogue["errors"].values(),
        catalogue["findings"],
        catalogue["severities"],
    ]
    entry: dict[str, str] = next((group[code] for group in groups if code in group), {})
    return {**entry, "usual_advice": catalogue["remedies"][entry["remedy"]]} if "remedy" in entry else entry


def _usual_severity(notice: "Notice") -> Severity:
    return cast(Severity, catalogue_entry(notice.code).get("severity", "warning"))


def _as_names(names: Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


@attrs.frozen(cache_hash=True)
class Notice:
    """A sentence for the reader, with a stable code for programs. Printing it gives its text.

    Parameters
    ----------
    code : str
        Lower-case words joined by hyphens. It stays the same in later releases, while the text may change.
    text : str
        One or more whole sentences.
    severity : {"doubt", "warning", "info"}, optional
        By default a warning, unless one of flashpoint's own codes has another.
        A doubt cannot be put in figures. Each class that it could change is in doubt, and has no chances.
    components : iterable of str, default ()
        The names of the components that it is about. For a component's own notice, its name is filled in.

    Examples
    --------
    >>> from flashpoint import Notice
    >>> notice = Notice("acme-old-batch", "The value is from a batch of 2019.", severity="info")
    >>> notice.code, notice.severity, notice.text
    ('acme-old-batch', 'info', 'The value is from a batch of 2019.')
    """

    code: str
    text: str
    severity: Severity = attrs.field(
        default=attrs.Factory(_usual_severity, takes_self=True), validator=attrs.validators.in_(SEVERITIES)
    )
    components: tuple[str, ...] = attrs.field(default=(), converter=_as_names)

    def __str__(self) -> str:
        return self.text

    def to_dict(self) -> dict[str, Any]:
        """Return it as plain data for JSON."""
        return {"code": self.code, "text": self.text, "severity": self.severity, "components": list(self.components)}

    def to_table(self) -> dict[str, str]:
        """Return it as a config holds it, among a component's `notices`."""
        return {"code": self.code, "text": self.text, "severity": self.severity}

    @classmethod
    def from_dict(cls, table: Mapping[str, Any]) -> "Notice":
        """Make a notice from a `table` that `to_dict` gave."""
        return cls(table["code"], table["text"], table["severity"], table.get("components", ()))


def as_notice(note: str | Notice, *, code: str, components: Iterable[str] = ()) -> Notice:
    """Complete what a plugin or a config said. A plain string gets `code`, and a Notice keeps its own."""
    if not isinstance(note, Notice):
        return Notice(code, note, components=components)
    return attrs.evolve(note, components=note.components or components)


def by_urgency(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Sort doubts first and information last, and drop those that repeat a text."""
    by_text: dict[str, Notice] = {}
    for notice in sorted(notices, key=lambda notice: SEVERITIES.index(notice.severity)):
        by_text.setdefault(notice.text, notice)
    return tuple(by_text.values())


def notices_json(notices: Iterable[Notice]) -> dict[str, Any]:
    """Return the key under which every result gives its notices."""
    return {"notices": [notice.to_dict() for notice in notices]}
