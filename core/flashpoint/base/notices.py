"""What a result tells its reader, in a form that a program can rely on too."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, get_args

Severity = Literal["doubt", "warning", "info"]
"""A doubt leaves a class uncertain. A warning asks the reader to check something. Information asks for nothing."""

SEVERITIES: tuple[Severity, ...] = get_args(Severity)


class Notice(str):
    """A sentence for the reader, with a stable code for programs. It is a `str`, and serves wherever one does.

    Parameters
    ----------
    code : str
        Lower-case words joined by hyphens. It stays the same in later releases, while the text may change.
    text : str
        One or more whole sentences.
    severity : {"doubt", "warning", "info"}, default "warning"
        A doubt on a component or a model leaves no class certain.
    components : iterable of str, default ()
        The names of the components that it is about. For a component's own notice, its name is filled in.

    Examples
    --------
    >>> from flashpoint import Notice
    >>> notice = Notice("acme-old-batch", "The value is from a batch of 2019.", severity="info")
    >>> notice.code, notice.severity, notice.upper()
    ('acme-old-batch', 'info', 'THE VALUE IS FROM A BATCH OF 2019.')
    """

    code: str
    severity: Severity
    components: tuple[str, ...]

    def __new__(cls, code: str, text: str, severity: Severity = "warning", components: Iterable[str] = ()) -> "Notice":
        if severity not in SEVERITIES:
            raise ValueError(f"{severity!r} is not a severity. Use one of: {', '.join(SEVERITIES)}.")
        notice = super().__new__(cls, text)
        notice.code, notice.severity = code, severity
        notice.components = (components,) if isinstance(components, str) else tuple(components)
        return notice

    def __getnewargs__(self) -> tuple[str, str, Severity, tuple[str, ...]]:  # type: ignore[override]
        return self.code, self.text, self.severity, self.components

    @property
    def text(self) -> str:
        """The sentence, as a plain `str`."""
        return str.__str__(self)

    def to_dict(self) -> dict[str, Any]:
        """Return it as plain data for JSON."""
        return {"code": self.code, "text": self.text, "severity": self.severity, "components": list(self.components)}

    @classmethod
    def from_dict(cls, table: Mapping[str, Any]) -> "Notice":
        """Make a notice from a `table` that `to_dict` gave."""
        return cls(table["code"], table["text"], table["severity"], table.get("components", ()))


def as_notice(text: str, *, code: str, severity: Severity | None = None, components: Iterable[str] = ()) -> Notice:
    """Complete what a plugin or a config said. A plain string gets `code`, and a Notice keeps its own."""
    if not isinstance(text, Notice):
        return Notice(code, text, severity or "warning", components)
    return Notice(text.code, text, severity or text.severity, text.components or components)


def by_urgency(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Sort doubts first and information last, and drop repeats."""
    ordered = list(notices)
    if len(ordered) < 2:
        return tuple(ordered)
    ordered.sort(key=lambda notice: SEVERITIES.index(notice.severity))
    return tuple(dict.fromkeys(ordered))


def notices_json(notices: Iterable[Notice]) -> dict[str, Any]:
    """The two keys under which every result gives its notices."""
    listed = list(notices)
    return {"warnings": [notice.text for notice in listed], "notices": [notice.to_dict() for notice in listed]}


class HasNotices:
    """Gives a result that holds `notices` its `warnings`."""

    __slots__ = ()
    notices: tuple[Notice, ...]

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """The same as `notices`. Each is a `str`."""
        return self.notices
