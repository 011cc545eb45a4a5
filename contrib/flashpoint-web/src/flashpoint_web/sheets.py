"""Data sheets, through the optional package flashpoint-sheets. Only a worker imports it."""

import codecs
import json
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any

import attrs

import flashpoint
from flashpoint.commands import write_table
from flashpoint.plugin import Query, Signs
from flashpoint.text import Unit
from flashpoint.toolkit import read_amounts
from flashpoint_web import materials, views
from flashpoint_web.document import WITHHELD, Document, Row, document_of, filled
from flashpoint_web.setting import Setting
from flashpoint_web.tables import NamedFile
from flashpoint_web.views import Case, Question

_AS_READ = ("basis", "has_upper_limits", "not_understood", "contradictions")


def package() -> ModuleType:
    try:
        import flashpoint_sheets
    except ImportError:
        raise flashpoint.InputError(
            "Data sheets need a further package. From a clone, run: pip install . ./contrib/flashpoint-sheets",
            code="missing-package",
        ) from None
    return flashpoint_sheets


def _toolkit() -> ModuleType:
    package()
    from flashpoint_sheets import toolkit

    return toolkit


def read(upload: dict[str, Any]) -> object:
    """Read a data sheet. Its worker does nothing else, as a damaged PDF may crash or hang its library."""
    return package().read(upload["content"])


class Sheets:
    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._checker = lru_cache(1)(lambda version: _toolkit().Checker(setting.library))

    def opened(self, asked: Question) -> dict[str, Any]:
        """Return a sheet as a `document`, if it has a composition, and as a `line` of a list of sheets."""
        checked, toolkit = self._checker(self._setting.version).check(asked["sheet"]), _toolkit()
        sheet, finding = checked.sheet, flashpoint.Notice(checked.finding, checked.reason)
        line = {
            **(views.line(checked.estimate) if checked.estimate else {}),
            "product": sheet.product,
            "stated": sheet.stated.to_dict(),
            "finding": {unit: flashpoint.explain(finding, unit=unit) for unit in "CF"},
            "changes_class": checked.changes_class,
            "urgency": toolkit.urgency(checked),
            "cells": json.dumps(toolkit.row_of(Path(), checked)),  # As text, since a browser would turn 70.0 into 70.
        }
        if checked.config is None:
            error = " ".join([checked.reason, *sheet.not_understood[:3]])
            return {"kind": "nothing", "line": line, "error": error, "code": "no-composition"}
        document = document_of(checked.config)
        document.product = sheet.product or ""
        document.sheet = {key: getattr(sheet, key) for key in _AS_READ}
        document.sheet |= {
            "source": asked["name"],
            "stated": sheet.stated.to_dict(),
            "signs": attrs.asdict(sheet.signs),
        }
        document.sheet["row_count"] = len(document.rows)
        for row in document.rows:
            row.read = {"amount": row.amount, "cas": row.table.get("cas"), "ingredients": []}
        for ingredient in sheet.ingredients:
            if (own := self._row_for(ingredient, document.rows)) and own.read:
                own.read["ingredients"].append(attrs.asdict(ingredient, recurse=False))
        _mark_withheld(document)
        doubts = [notice.to_table() for notice in sheet.notices if notice.severity == "doubt"]
        return views.mixture(document, line=line, states_basis=True, doubts=doubts)

    def _row_for(self, ingredient: Any, rows: list[Row]) -> Row | None:
        """Return the row that holds a sheet's ingredient. The ingredients of one substance have been added up."""
        substance = self._setting.composer.substance
        wanted = substance(Query(ingredient.name, ingredient.cas))
        return next((row for row in rows if substance(Query(row.name, row.table.get("cas"))) == wanted), None)

    def judged(self, case: Case, document: Document) -> Case:
        """Return the case with the finding and the notices that the sheet gives rise to, for the rows as they are."""
        sheets, saved = package(), document.sheet or {}
        sheet = sheets.Sheet(
            ingredients=tuple(self._ingredients(document, case.estimate)),
            stated=sheets.Stated(**saved["stated"]),
            signs=Signs(**saved["signs"]),
            **{key: saved[key] for key in _AS_READ} | {"basis": document.basis},
        )
        checked = self._checker(self._setting.version).judge(sheet, case.estimate)
        known = {(notice.code, notice.text) for notice in case.estimate.notices}
        added = [
            notice.to_table()
            for notice in checked.estimate.notices
            if (notice.code, notice.text) not in known and notice.code != "near-class-limit"
        ]
        config = case.config | {"mixture": case.config["mixture"] | {"notices": [*document.notices, *added]}}
        states_something = any(saved["stated"][key] is not None for key in ("flash_point_C", "bound", "category"))
        finding = flashpoint.Notice(checked.finding, checked.reason) if states_something else None
        return case._replace(estimate=checked.estimate, config=config, finding=finding)

    def _ingredients(self, document: Document, estimate: flashpoint.Estimate) -> Iterator[Any]:
        """Yield the rows as a sheet's ingredients: as they were read, unless they have been changed."""
        rows, lookups = filled(document.rows), self._setting.composer.lookups
        for position, row in enumerate(rows):
            cas, as_read = materials.table_of(row, lookups).get("cas"), []
            if row.read and row.read["cas"] == cas and _has_its_material(row, lookups):
                as_read = [
                    package().Ingredient(**each | {"unit": Unit(*each["unit"]), "other_cas": tuple(each["other_cas"])})
                    for each in row.read["ingredients"]
                ]
                # The row that stands in for a sheet with no ingredients has none.
                if row.read["amount"] == row.amount:
                    yield from as_read
                    continue
            least, most, is_rest = _in_percent(rows, estimate)[position]
            kept = {key: getattr(each, key) for each in as_read[:1] for key in ("other_cas", "category")}
            yield package().Ingredient(name=row.name, cas=cas, least=least, most=most, is_rest=is_rest, **kept)

    def file(self, asked: Question) -> bytes:
        """Return the table of `flashpoint sheet -o`, in the `format` csv or xlsx, for the page's `rows`."""
        columns, output = _toolkit().COLUMNS, NamedFile(f"sheets.{asked['format']}")
        if asked["format"] == "csv":
            output.write(codecs.BOM_UTF8)
        rows = [
            json.loads(row.get("cells", "{}")) | {"file": row["id"], "error": row.get("error")} for row in asked["rows"]
        ]
        write_table(output, columns, [[row.get(column) for column in columns] for row in rows])
        return output.getvalue()


def _mark_withheld(document: Document) -> None:
    """Write "?" for each amount that the sheet withholds, so that it follows the others when they are edited."""
    marked = document.model_copy(deep=True)
    for row in marked.rows:
        if row.read and [each["is_amount_known"] for each in row.read["ingredients"]] == [False]:
            row.amount = row.read["amount"] = WITHHELD
    # The reader may have narrowed a range further, as where the amounts do not add up.
    if [row.amount for row in marked.with_open_amounts().rows] == [row.amount for row in document.rows]:
        document.rows = marked.rows


def _has_its_material(row: Row, lookups: Any) -> bool:
    old_name, cas = row.described_as or "", row.table.get("cas")
    return not filled(row.parts) and materials.is_same_material(row.name.strip(), old_name, cas, lookups)


def _in_percent(rows: list[Row], estimate: flashpoint.Estimate) -> list[tuple[float, float, bool]]:
    """Return each row's least and most per cent, and whether it is the rest."""
    amounts = read_amounts({row.id: row.amount for row in rows}, estimate.basis, has_named_rest=False)
    are_shares = any(amount.unit and amount.unit.is_share for amount in amounts)
    factor = 1.0 if are_shares else 100 / sum(amount.high for amount in amounts)
    return [(factor * amount.low, factor * amount.high, amount.is_rest) for amount in amounts]


def remarks(case: Case, document: Document, unit: str) -> list[str]:
    """Return what a report says of the product's data sheet."""
    if not document.sheet:
        return []
    as_read = [(row.described_as, row.read and row.read["amount"]) for row in filled(document.rows)]
    is_edited = as_read != [(row.name, row.amount) for row in filled(document.rows)]
    is_edited |= len(as_read) != document.sheet["row_count"]
    source = f"Read from {document.sheet['source']}{', and then edited' if is_edited else ''}."
    return [f"{source} {flashpoint.explain(case.finding, unit=unit)['text']}" if case.finding else source]
