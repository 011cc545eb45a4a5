"""Short reprs, and HTML for notebooks."""

import html
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

_MOST_ROWS = 30
_LONGEST_REPR = 200


class Summary(NamedTuple):
    """What a `Displayed` result shows: a headline, a table and notes."""

    headline: str
    header: Sequence[str] = ()
    rows: Iterable[Sequence[object]] = ()
    notes: Iterable[object] = ()


class Displayed:
    """Base of a result whose repr and notebook view come from the `Summary` that its `_summary()` returns."""

    __slots__ = ()

    def _summary(self) -> Summary:
        raise NotImplementedError

    def __repr__(self) -> str:
        headline = self._summary().headline
        return f"<{type(self).__name__}: {headline[:_LONGEST_REPR]}{'...' * (len(headline) > _LONGEST_REPR)}>"

    def _repr_html_(self) -> str:
        summary = self._summary()
        rows = list(islice(summary.rows, _MOST_ROWS + 1))
        notes = list(islice(summary.notes, _MOST_ROWS))
        if len(rows) > _MOST_ROWS:
            notes.insert(0, f"Only the first {_MOST_ROWS} rows are shown.")
        lines = [_tags("th", summary.header), *(_tags("td", row) for row in rows[:_MOST_ROWS])]
        table = f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>" if rows else ""
        return f"<div><p>{_tags('b', [summary.headline])}</p>{table}<ul>{_tags('li', notes)}</ul></div>"


def _tags(tag: str, items: Iterable[object]) -> str:
    texts = ("" if item is None else f"{item:.4g}" if isinstance(item, float) else str(item) for item in items)
    return "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts)
