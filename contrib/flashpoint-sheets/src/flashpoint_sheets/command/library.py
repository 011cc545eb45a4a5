"""Writes sheets as premixes in a library, so that formulations can name the suppliers' products."""

from pathlib import Path
from typing import Any

import tomlkit

from flashpoint import Notice
from flashpoint.base.files import STANDARD, atomic_output
from flashpoint.config.files import read_library
from flashpoint.plugin import name_key
from flashpoint.specs.traits import is_undisclosed
from flashpoint_sheets.checking.check import Check, Checker

# Marks the entries that a later export may replace. Any other entry is the user's own.
_NOTE = "Read from the data sheet "
_NOTICES_KEPT = ("sheet-not-understood", "sheet-water-borne", "sheet-upper-limits", "sheet-states-lower")


class Library:
    """What the file holds already is kept, but for an earlier export of the same product."""

    def __init__(self, path: Path, checker: Checker) -> None:
        self.path, self._checker = path, checker
        self._part_names: dict[tuple[tuple[str, str], ...], str] = {}
        self._entries: dict[str, dict[str, Any]] = {}
        self._document = tomlkit.document()
        if path != STANDARD and path.exists():
            read_library(path)  # Refuses a file that is no library, before any work is done.
            self._document = tomlkit.parse(path.read_text(encoding="utf-8-sig"))
        self._own = {
            name_key(_name(entry)) for entry in self._document.get("components", []) if not _is_exported(entry)
        }

    def add(self, file: Path, checked: Check) -> str | None:
        """Return the product's name in the library. None if the sheet has nothing to export."""
        if checked.config is None or checked.estimate is None:
            return None
        sheet, notes = checked.sheet, [f"{_NOTE}{file.name}."]
        amounts, parts = checked.config["mixture"]["amounts"], {}
        hidden = [each.name for each in checked.estimate.components if is_undisclosed(each)]
        for table in checked.config["components"]:
            if not (sheet.rest and table["name"] in hidden):
                parts[self._add_part(table)] = amounts[table["name"]]
        has_room = sum(each.least for each in sheet.ingredients) <= 100
        if sheet.rest and has_room and "rest" not in parts.values():
            parts[sheet.rest] = "rest"
        name = self._free_name(sheet.product or file.stem, file, set(map(name_key, parts)))
        entry: dict[str, Any] = {"name": name, "parts": parts, "basis": sheet.basis, "notes": notes}
        stated = sheet.stated
        # Only a closed-cup result that the composition bears out, or that is lower, may calibrate the parts.
        is_test_result = stated.flash_point_C is not None and stated.bound is None and stated.method != "open"
        if is_test_result and checked.finding in ("agrees", "stated-too-low"):
            entry["flash_point"] = f"{stated.flash_point_C:g} C"
        if notices := [notice for notice in checked.estimate.notices if notice.code in _NOTICES_KEPT]:
            entry["notices"] = [_notice_table(notice, name) for notice in notices]
        self._entries[name_key(name)] = entry
        return name

    def _add_part(self, table: dict[str, Any]) -> str:
        """Return the name to list the part under, and define that name if need be."""
        key = tuple(table.items())
        if key not in self._part_names:
            entry = self._least_entry(table)
            self._part_names[key] = entry["name"]
            if len(entry) > 1:
                self._entries.setdefault(name_key(entry["name"]), entry)
        return self._part_names[key]

    def _least_entry(self, table: dict[str, Any]) -> dict[str, Any]:
        """A library's names hold for every formulation, so a sheet's "Solvent" must not come to mean one substance."""
        if len(table) == 1:
            return table
        name = table["name"]
        unknown = {"name": f"{name} [unknown]", "role": "unknown"}
        if "role" in table:
            return unknown
        numbered = table | {"name": name if table["cas"] in name else f"{name} [{table['cas']}]"}
        # Some kinds of ingredient are known by the words of their name, and some by their number.
        meaning = self._checker.meaning_of(table)
        entries = {"name": name}, {"name": table["cas"]}, numbered
        return next((entry for entry in entries if self._checker.meaning_of(entry) == meaning), unknown)

    def _free_name(self, product: str, file: Path, parts: set[str]) -> str:
        name, count = product, 0
        while name_key(name) in self._entries.keys() | self._own | parts:
            count += 1
            name = f"{product} ({file.stem})" if count == 1 else f"{product} ({file.stem}, {count})"
        return name

    def write(self) -> None:
        components = self._document.setdefault("components", tomlkit.aot())
        places = {name_key(_name(entry)): index for index, entry in enumerate(components)}
        for key, entry in self._entries.items():
            if key not in places:
                components.append(entry)
            elif key not in self._own:
                components[places[key]] = entry
        with atomic_output(self.path) as scratch:
            scratch.write_text(tomlkit.dumps(self._document), encoding="utf-8")


def _notice_table(notice: Notice, product: str) -> dict[str, str]:
    # A premix has no place for a stated class, so in a blend it is a doubt.
    severity = "doubt" if notice.code == "sheet-states-lower" else notice.severity
    return {"code": notice.code, "text": f"{product}: {notice.text}", "severity": severity}


def _name(entry: Any) -> str:
    return str(entry if isinstance(entry, str) else entry.get("name") or entry.get("cas") or entry.get("smiles"))


def _is_exported(entry: Any) -> bool:
    return not isinstance(entry, str) and _NOTE in str(entry.get("notes", ""))
