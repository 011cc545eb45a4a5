"""The columns of results in the table that `batch` writes."""

from collections.abc import Callable, Mapping, Sequence
from sys import intern
from typing import NamedTuple

from flashpoint.results.classes import Classification, shown_details
from flashpoint.results.estimate import Estimate
from flashpoint.results.fields import calibration_sentence, table_columns
from flashpoint.specs.schemes import Verdict
from flashpoint.specs.sources import Query
from flashpoint.tables.cells import Cell
from flashpoint.tables.filling import MixtureRow

# The order that was released, with a column for each scheme between the two. Any other column follows.
_BEFORE_CLASSES = ("predicted_C", "interval_low_C", "interval_high_C", "liquid_phases")
_AFTER_CLASSES = (
    *("worst_case_C", "in_doubt", "left_out", "details", "plugins"),
    *("taken_as", "table_read_as", "status", "message"),
)
_MOST_TEXTS_KEPT = 5000


class _ClassTexts(NamedTuple):
    labels: list[str]
    details: str
    verdicts: Mapping[str, Verdict]
    """Kept so that no others can come to have their ids."""


class ResultColumns:
    """A long table repeats a few classifications and lists of names, so their texts are kept."""

    def __init__(self, schemes: Sequence[str], taken_as: Callable[[Query], str]) -> None:
        self._schemes, self._taken_as, of_fields = schemes, taken_as, table_columns()
        new = [title for title in of_fields if title not in (*_BEFORE_CLASSES, *_AFTER_CLASSES)]
        self.titles = [*_BEFORE_CLASSES, *schemes, *_AFTER_CLASSES, *new]
        self._of_schemes = slice(len(_BEFORE_CLASSES), len(_BEFORE_CLASSES) + len(schemes))
        # A third party's scheme may have the title of another column.
        self._position_of = {title: i for i, title in enumerate(self.titles)} | {
            title: i for i, title in enumerate(_BEFORE_CLASSES)
        }
        self._of_fields = [(self._position_of[title], cell) for title, cell in of_fields.items()]
        self._class_texts: dict[tuple[int, ...], _ClassTexts] = {}
        self._last_queries: Sequence[Query] = ()
        self._last_names = ""

    def cells(self, row: MixtureRow, result: Estimate | str) -> list[Cell]:
        """In the order of `titles`."""
        cells: list[Cell] = [None] * len(self.titles)
        at = self._position_of
        cells[at["taken_as"]] = self._names(row.queries)
        if isinstance(result, str):
            cells[at["status"]], cells[at["message"]] = "error", " ".join(result.split())
            return cells
        classes = self._texts_of(result.classification)
        cells[self._of_schemes], cells[at["details"]] = classes.labels, classes.details
        for position, cell in self._of_fields:
            cells[position] = cell(result)
        cells[at["status"]] = (result.worst_case or result).status
        sentences = (*result.notices, *row.notices, calibration_sentence(result))
        cells[at["message"]] = intern(" ".join(dict.fromkeys(filter(None, sentences))))
        return cells

    def _names(self, queries: Sequence[Query]) -> str:
        if queries is not self._last_queries:
            self._last_queries = queries
            self._last_names = "; ".join(f"{query.name} = {self._taken_as(query)}" for query in queries)
        return self._last_names

    def _texts_of(self, classification: Classification) -> _ClassTexts:
        verdicts = classification.verdicts
        key = tuple(map(id, verdicts.values()))
        if key not in self._class_texts:
            if len(self._class_texts) > _MOST_TEXTS_KEPT:
                self._class_texts.clear()
            details = {
                name: ". ".join(filter(None, (shown_details(classification, name), " ".join(verdicts[name].notes))))
                for name in self._schemes
            }
            self._class_texts[key] = _ClassTexts(
                labels=[verdicts[name].label or "none" for name in self._schemes],
                details=" | ".join(f"{name}: {text}" for name, text in details.items() if text),
                verdicts=verdicts,
            )
        return self._class_texts[key]
