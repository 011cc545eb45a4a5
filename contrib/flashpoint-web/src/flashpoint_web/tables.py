"""A worker's tasks for a table: to read it, to solve it, and to open one of its rows."""

import base64
import codecs
import io
import re
from collections.abc import Callable
from typing import Any

import flashpoint
from flashpoint import Notice
from flashpoint.plugin import ZERO_CELSIUS, name_key
from flashpoint_web import limits, views
from flashpoint_web.document import Document, Recipe, Test, document_of, every_row

Upload = dict[str, Any]
_MOST_NAMES_SHOWN = 12


class NamedFile(io.BytesIO):
    def __init__(self, name: str, content: bytes = b"") -> None:
        super().__init__(content)
        self.name = name


class Tables:
    def __init__(self, setting: dict[str, Any], progress: Callable[[int, int], None]) -> None:
        self._setting, self._progress = setting, progress

    def _arguments(self, upload: Upload) -> dict[str, Any]:
        reading = {key: upload[key] for key in ("sheet", "layout", "decimal", "encoding", "keep", "columns")}
        choices = ("basis", "activity", "mixing", "rest", "non_volatile", "leave_out_unknown")
        return {
            "table": NamedFile(upload["name"], upload["content"]),
            "options": flashpoint.TableOptions(most_rows=limits.ROWS, **reading),
            **{key: upload[key] for key in choices if upload[key]},
            **self._setting,
        }

    def file(self, upload: Upload) -> tuple[dict[str, Any], bytes]:
        """Return the summary and the file that `flashpoint batch` writes."""
        output = NamedFile(f"results.{upload['format']}")
        solved = flashpoint.batch(output=output, progress=self._progress, **self._arguments(upload))
        return {**solved.to_dict(), "errors": solved.errors[:10]}, output.getvalue()

    def reading(self, upload: Upload) -> dict[str, Any]:
        return _reading(flashpoint.preview(**self._arguments(upload)).to_dict())

    def opened(self, upload: Upload) -> dict[str, Any]:
        """Return how a table is read. Pasted cells that are one clear mixture go straight to the editor."""
        is_paste = "." not in upload["name"]
        preview = flashpoint.preview(**self._arguments(upload))
        read = preview.to_dict()
        if is_paste:
            # As for typed rows, the editor's menu says what they measure, unless they do so themselves.
            lacks_basis = preview.refusal is not None and preview.refusal.code == "missing-basis"
            if lacks_basis:
                preview = flashpoint.preview(**self._arguments(upload | {"basis": upload["editor_basis"]}))
            errors = [each["error"] for each in preview.to_dict()["mixtures"]]
            if errors == [None] and not (preview.refusal or views.advice(preview.notices, "C")):
                return views.mixture(_document(preview, 0), states_basis=not lacks_basis)
        return {"kind": "table", **_reading(read), "is_text": is_paste or upload["name"].lower().endswith(".txt")}

    def row(self, upload: Upload) -> dict[str, Any]:
        return views.mixture(_document(flashpoint.preview(**self._arguments(upload)), int(upload["index"])))

    def results(self, upload: Upload) -> dict[str, Any]:
        """Return each row's result for the screen, with the files to download."""
        lines = _Lines()
        solved = flashpoint.batch(progress=self._progress, on_result=lines.add, **self._arguments(upload))
        csv, xlsx = NamedFile("results.csv"), NamedFile("results.xlsx")
        # Without the mark, Excel reads the file in the system's own code page.
        csv.write(codecs.BOM_UTF8)
        solved.save(csv)
        notices = [*solved.notices, *solved.save(xlsx)]
        return {
            "rows": [{"id": str(row[0]), "index": i, **lines.by_position[i]} for i, row in enumerate(solved.rows)],
            "texts": [{"C": in_celsius, "F": in_fahrenheit} for in_celsius, in_fahrenheit in lines.texts],
            "notices": views.advice(notices, "C"),
            "files": {
                "csv": base64.b64encode(csv.getvalue()).decode(),
                "xlsx": base64.b64encode(xlsx.getvalue()).decode(),
            },
        }


class _Lines:
    """A line on the screen for each mixture. Many share a text, so they hold its number."""

    def __init__(self) -> None:
        self.by_position: dict[int, dict[str, Any]] = {}
        self.texts: dict[tuple[str, str], int] = {}

    def add(self, position: int, result: flashpoint.Estimate | str) -> None:
        if isinstance(result, str):
            texts = [flashpoint.explain(flashpoint.InputError(result), unit=unit)["text"] for unit in "CF"]
            self.by_position[position] = {"has_failed": True, "notices": [self._number(*texts)]}
            return
        line = views.line(result)
        self.by_position[position] = line | {"notices": [self._number(title, title) for title in line["notices"]]}

    def _number(self, in_celsius: str, in_fahrenheit: str) -> int:
        return self.texts.setdefault((in_celsius, in_fahrenheit), len(self.texts))


def _document(preview: Any, index: int) -> Document:
    """Return one mixture of a table as `batch` solves it, with its own test."""
    document = document_of(preview.config(index))
    for row in every_row(document.rows):
        row.amount = re.sub(r"(?<=\d)\.0(?!\d)", "", row.amount) if isinstance(row.amount, str) else row.amount
    if kelvin := preview.measured_K(index):
        tested = {key: getattr(document, key) for key in Recipe.model_fields}
        document.tests = [Test(flash_point=f"{kelvin - ZERO_CELSIUS:.10g} C", **tested)]
    return document


def _reading(preview: dict[str, Any]) -> dict[str, Any]:
    refusal = preview["refusal"]
    if refusal:
        refusal = refusal | {"error": flashpoint.explain(flashpoint.InputError(refusal["error"]))["text"]}
    taken = {each["name"]: each["taken_as"] for mixture in preview["mixtures"] for each in mixture["ingredients"]}
    # A name that was taken at its word says nothing.
    names = [f"{name} = {meant}" for name, meant in taken.items() if not name_key(meant).startswith(name_key(name))]
    if len(names) > _MOST_NAMES_SHOWN:
        names[_MOST_NAMES_SHOWN:] = [f"{len(names) - _MOST_NAMES_SHOWN} more"]
    return {
        **{key: preview[key] for key in ("layout", "sheets", "roles", "columns")},
        "mixtures": len(preview["mixtures"]),
        "names": names,
        "notices": views.advice(map(Notice.from_dict, preview["notices"]), "C"),
        "refusal": refusal,
    }
