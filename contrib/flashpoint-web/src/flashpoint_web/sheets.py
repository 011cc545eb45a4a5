"""Data sheets, through the optional package flashpoint-sheets. Only a worker imports it."""

from pathlib import Path
from types import ModuleType
from typing import Any

import flashpoint

_NOT_UNDERSTOOD = "If a flammable ingredient was missed, the true flash point may be lower."


def package() -> ModuleType:
    try:
        import flashpoint_sheets
    except ImportError:
        raise flashpoint.InputError(
            "Data sheets need a further package. From a clone, run: pip install . ./contrib/flashpoint-sheets",
            code="missing-package",
        ) from None
    return flashpoint_sheets


def read(upload: dict[str, Any]) -> object:
    """Read a data sheet. Its worker does nothing else, as a damaged PDF may crash or hang its library."""
    return package().read(upload["content"])


def opened(sheet: Any, source: str, library: Path | None) -> dict[str, Any]:
    """Return the sheet's composition for the editor, with the doubts that belong to the sheet alone."""
    checked = package().check(sheet, library=library)
    sheet = checked.sheet
    if checked.config is None:
        raise flashpoint.InputError(" ".join([checked.reason, *sheet.not_understood[:3]]), code="no-composition")
    finding = flashpoint.Notice(checked.finding, checked.reason)
    states_something = any(sheet.stated.to_dict()[key] is not None for key in ("flash_point_C", "bound", "category"))
    doubts = [] if sheet.is_complete else [flashpoint.Notice("sheet-not-understood", _NOT_UNDERSTOOD, "doubt")]
    config = dict(checked.config)
    stated_class = config.pop("stated", None)
    return {
        "kind": "mixture",
        "product": sheet.product,
        "config": config,
        "states_basis": sheet.basis != "mass",
        "sheet": {
            "source": source,
            "stated": sheet.stated.to_dict(),
            "stated_class": stated_class,
            "not_understood": list(sheet.not_understood),
            "notes": [notice.text for notice in sheet.notices if notice.severity != "doubt"],
            "doubts": [{"code": notice.code, "text": notice.text, "severity": notice.severity} for notice in doubts],
            "finding": states_something and {unit: flashpoint.explain(finding, unit=unit) for unit in "CF"},
        },
    }
