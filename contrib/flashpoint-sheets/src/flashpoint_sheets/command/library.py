"""Writes sheets as premixes in a library, so that formulations can name the suppliers' products."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import attrs
import filelock
import tomlkit

from flashpoint import InputError, Notice
from flashpoint.plugin import name_key, read_library
from flashpoint.toolkit import STANDARD, atomic_output, decode
from flashpoint_sheets.checking.check import Check, Checker
from flashpoint_sheets.checking.redundancy import flash_point_K

_NOTICES_KEPT = ("sheet-not-understood", "sheet-contradicts-itself", "sheet-upper-limits", "sheet-states-lower")
_SAME_GRADE_K = 0.1  # a grade is written to this precision
_WAIT_SECONDS = 30  # for another run, which holds the file only while it writes

Entry = dict[str, Any]


class Library:
    """Adds to a file, and loses nothing that is in it.

    An entry is replaced only by a revision of its own sheet, and only if nobody has edited it.
    """

    def __init__(self, path: Path, checker: Checker) -> None:
        self.path, self._checker = path, checker
        self._parts: dict[str, Entry] = {}
        self._products: list[tuple[Path, Entry]] = []
        if path != STANDARD and path.exists():
            read_library(path)  # Refuses a file that is no library, before any work is done.

    def add(self, file: Path, checked: Check) -> bool:
        """Keep the sheet's product for `write`, and return whether it has anything to export."""
        if checked.config is None or checked.estimate is None or not checked.sheet.ingredients:
            return False
        sheet, product = checked.sheet, checked.sheet.product or file.stem
        amounts, parts = checked.config["mixture"]["amounts"], {}
        for table in checked.config["components"]:
            parts[self._part_entry(table)["name"]] = amounts[table["name"]]
        has_room = sum(each.least for each in sheet.ingredients) <= 100
        notices = [notice for notice in checked.estimate.notices if notice.code in _NOTICES_KEPT]
        # A premix has no place for the signs that showed this.
        if checked.rest and has_room and "rest" not in parts.values():
            parts[checked.rest] = "rest"
            notices.append(Notice("sheet-water-borne", "What the sheet does not list is taken as water."))
        basis = checked.config["mixture"]["basis"]
        entry: Entry = {
            "name": product,
            "parts": parts,
            "basis": basis,
            "notes": [f"Read from the data sheet {file.name}."],
        }
        stated = sheet.stated
        # Only a closed-cup result that the composition bears out, or that is lower, may calibrate the parts.
        is_test_result = stated.flash_point_C is not None and stated.bound is None and stated.method != "open"
        is_test_result &= stated.upper_C is None and not sheet.contradictions
        if is_test_result and checked.finding in ("agrees", "stated-too-low"):
            entry["flash_point"] = f"{stated.flash_point_C:g} C"
        if notices:
            entry["notices"] = [_as_of_premix(notice, product).to_table() for notice in notices]
        self._products.append((file, entry))
        return True

    def _part_entry(self, table: Entry) -> Entry:
        key = json.dumps(table)
        if key not in self._parts:
            self._parts[key] = self._least_entry(table)
        return self._parts[key]

    def _least_entry(self, table: Entry) -> Entry:
        """A library's names hold for every formulation, so a sheet's "Solvent" must not come to mean one substance."""
        if len(table) == 1:
            return table
        name = table["name"]
        unknown = {"name": f"{name} [unknown]", "role": "unknown"}
        if "role" in table:
            return unknown
        if "flash_point" in table:
            # In a library, one grade would stand for every other. So the typical one must do, if it is no milder.
            typical = {key: value for key, value in table.items() if key != "flash_point"}
            own, usual = (flash_point_K(self._checker.component(each)) for each in (table, typical))
            return self._least_entry(typical) if usual <= own + _SAME_GRADE_K else unknown
        numbered = table | {"name": name if table["cas"] in name else f"{name} [{table['cas']}]"}
        # Some kinds of ingredient are known by the words of their name, and some by their number.
        meaning = self._meaning_of(table)
        entries = {"name": name}, {"name": table["cas"]}, numbered
        return next((entry for entry in entries if self._meaning_of(entry) == meaning), unknown)

    def _meaning_of(self, table: Entry) -> object:
        """Return a value that is equal for two component tables if flashpoint takes them alike."""
        if (component := self._checker.component(table)) is None:
            return None
        is_liquid = component.role != "non-volatile"
        return component.role, component.traits, is_liquid and (component.cas, component.data.get("flash_point"))

    def write(self) -> list[str]:
        """Add the products to the file as it stands now. Return a message for each that got another name."""
        is_file = self.path != STANDARD
        lock = filelock.SoftFileLock(f"{self.path.resolve()}.lock", timeout=_WAIT_SECONDS)
        try:
            with lock if is_file else nullcontext():
                document = tomlkit.parse(decode(self.path.read_bytes())[0] if is_file and self.path.exists() else "")
                messages = list(self._add_to(document))
                with atomic_output(self.path) as scratch:
                    scratch.write_text(tomlkit.dumps(document), encoding="utf-8")
        except filelock.Timeout:
            raise InputError(
                f"{self.path}: another run is writing it. If none is, delete {lock.lock_file}.", code="file-in-use"
            ) from None
        return messages

    def _add_to(self, document: Any) -> Iterator[str]:
        components = document.setdefault("components", tomlkit.aot())
        places = {name_key(_name(entry)): place for place, entry in enumerate(components)}
        taken = {name_key(_name(entry)) for entry in document.get("definitions", [])}
        for part in self._parts.values():
            if len(part) > 1 and name_key(part["name"]) not in places.keys() | taken:
                places[name_key(part["name"])] = len(components)
                components.append(part)
        for file, entry in self._products:
            for name in _names_for(entry["name"], file):
                place, named = places.get(name_key(name)), entry | {"name": name}
                if name_key(name) in {*taken, *map(name_key, entry["parts"])}:
                    continue
                if place is None:
                    places[name_key(name)] = len(components)
                    components.append(_signed(named, file, components))
                elif (
                    _is_unedited_export(components[place], file)
                    and components[place]["parts"].keys() == entry["parts"].keys()
                ):
                    components[place] = _signed(named, file, components)
                elif not _has_composition_of(components[place], entry):
                    continue
                if name != entry["name"]:
                    yield f"{file.name}: '{entry['name']}' means something else already, so it is called '{name}'."
                break


def _names_for(product: str, file: Path) -> Iterator[str]:
    yield product
    yield f"{product} ({file.stem})"
    yield from (f"{product} ({file.stem}, {count})" for count in range(2, 10**6))


def _signature(entry: Entry, file: Path) -> str:
    return hashlib.sha256(json.dumps([str(file.resolve()), entry], sort_keys=True, default=str).encode()).hexdigest()[
        :12
    ]


def _signed(entry: Entry, file: Path, components: Any) -> Any:
    """Return the entry with a comment by which a later export knows it. An inline list has no room for one."""
    if not isinstance(components, tomlkit.items.AoT):
        return entry
    table = tomlkit.item(entry)
    table["notes"].comment(f"exported {_signature(entry, file)}")
    return table


def _is_unedited_export(entry: Any, file: Path) -> bool:
    if not isinstance(entry, tomlkit.items.Table) or entry.as_string().count("#") > str(entry.unwrap()).count("#") + 1:
        return False
    return _signature(entry.unwrap(), file) in entry.as_string()


def _has_composition_of(entry: Any, other: Entry) -> bool:
    return (
        not isinstance(entry, str)
        and all(entry.get(key) == other[key] for key in ("parts", "basis"))
        and (entry.get("flash_point") == other.get("flash_point") or other["notes"][0] in entry.get("notes", ()))
    )


def _as_of_premix(notice: Notice, product: str) -> Notice:
    # A premix has no place for a stated class, so in a blend it is a doubt.
    severity = "doubt" if notice.code == "sheet-states-lower" else notice.severity
    return attrs.evolve(notice, text=f"{product}: {notice.text}", severity=severity)


def _name(entry: Any) -> str:
    return str(entry if isinstance(entry, str) else entry.get("name") or entry.get("cas") or entry.get("smiles"))
