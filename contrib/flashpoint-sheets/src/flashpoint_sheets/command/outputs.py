"""One sheet as text, and many as a table."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from flashpoint import FlashpointError
from flashpoint.commands import estimate_text, in_unit, notices_text, paragraphs, table, wrapped
from flashpoint.toolkit import DISCLAIMER, Scale
from flashpoint_sheets.checking.check import Check
from flashpoint_sheets.statements.classes import shipped_as

COLUMNS = (
    *("file", "product", "finding", "changes_class", "reason", "contradictions"),
    *("stated_flash_point_C", "stated_bound", "stated_method", "stated_category"),
    *("flash_point_C", "low_C", "high_C", "worst_case_C", "ghs", "ghs_chance", "ghs_in_doubt"),
    *("is_complete", "rest", "undisclosed_percent", "left_out", "ingredients", "warnings", "error"),
)
_LONGEST_PRODUCT = 30
_ADVICE = "A disagreement is a reason to ask the supplier, not proof. For details, give one file, or -o FILE."

Row = Mapping[str, Any]


def sheet_text(checked: Check, scale: Scale, *, verbose: bool) -> str:
    sheet, stated = checked.sheet, checked.sheet.stated
    statements = [
        f"flash point {stated.text or 'not found'}",
        stated.category and f"category {stated.category}",
        stated.transport and f"transport {shipped_as(stated.transport)}",
    ]
    head = [
        f"Product: {sheet.product}" if sheet.product else "",
        f"Stated: {'; '.join(each for each in statements if each)}",
        f"Finding: {checked.finding.replace('-', ' ')}. {in_unit(checked.reason, scale)}",
    ]
    rows = [(each.name, each.cas or "", each.amount if each.is_amount_known else "?") for each in sheet.ingredients]
    return paragraphs(
        "\n".join(wrapped(line) for line in head if line),
        table(("ingredient, as read", "CAS", f"by {sheet.basis}"), rows) if rows else "",
        estimate_text(checked.estimate, scale, verbose=verbose) if checked.estimate else notices_text(sheet.notices),
    )


def row_of(file: Path, result: Check | FlashpointError) -> Row:
    row: dict[str, Any] = dict.fromkeys(COLUMNS) | {"file": str(file)}
    if not isinstance(result, Check):
        return row | {"error": str(result)}
    sheet, estimate = result.sheet, result.estimate
    notices = estimate.notices if estimate else sheet.notices
    row |= {
        "product": sheet.product,
        "finding": result.finding,
        "changes_class": _yes_or_no(result.changes_class),
        "reason": result.reason,
        "contradictions": "; ".join(sheet.contradictions),
        "stated_flash_point_C": sheet.stated.flash_point_C,
        "stated_bound": sheet.stated.bound,
        "stated_method": sheet.stated.method,
        "stated_category": sheet.stated.category,
        "is_complete": _yes_or_no(sheet.is_complete),
        "rest": result.rest,
        "left_out": "; ".join(result.left_out),
        "ingredients": "; ".join(
            f"{each.name}{f' [{each.cas}]' if each.cas else ''} {each.amount if each.is_amount_known else '?'}"
            for each in sheet.ingredients
        ),
        "warnings": " ".join(notice.text for notice in notices if notice.severity != "info"),
    }
    if estimate is None:
        return row
    low, high = estimate.interval_K or (None, None)
    row |= {
        "flash_point_C": "none" if estimate.flash_point_K is None else _celsius(estimate.flash_point_K),
        "low_C": _celsius(low),
        "high_C": _celsius(high),
        "worst_case_C": _celsius((estimate.worst_case or estimate).flash_point_K),
        "undisclosed_percent": round(estimate.undisclosed_percent, 1),
    }
    if verdict := estimate.classification.verdicts.get("ghs"):
        row |= {"ghs": verdict.label or "none", "ghs_in_doubt": _yes_or_no("ghs" in estimate.classification.straddled)}
        row["ghs_chance"] = estimate.classification.rounded_chance("ghs")
    return row


def _celsius(kelvin: float | None) -> float | None:
    return None if kelvin is None or kelvin == math.inf else round(Scale().value(kelvin), 1)


def _yes_or_no(is_so: bool) -> str:
    return "yes" if is_so else "no"


def folder_text(rows: Sequence[Row], scale: Scale) -> str:
    def shown(celsius: float | str | None) -> str:
        return scale.show_celsius(celsius) if isinstance(celsius, float) else celsius or ""

    lines = [
        (
            Path(row["file"]).name,
            (row["product"] or "")[:_LONGEST_PRODUCT],
            row["finding"].replace("-", " ") + (", other class" if row["changes_class"] == "yes" else ""),
            f"{row['stated_bound'] or ''} {shown(row['stated_flash_point_C'])}".strip(),
            shown(row["flash_point_C"]),
            f"{row['ghs'] or ''}{' (in doubt)' if row['ghs_in_doubt'] == 'yes' else ''}",
        )
        for row in rows
        if not row["error"]
    ]
    failures = [wrapped(f"{row['file']}: {row['error']}", "- ") for row in rows if row["error"]]
    contradictions = [wrapped(f"{row['file']}: {row['contradictions']}", "- ") for row in rows if row["contradictions"]]
    counts = Counter((row["finding"] or "not read").replace("-", " ") for row in rows)
    summary = f"{len(rows)} files: {', '.join(f'{count} {finding}' for finding, count in counts.items())}."
    return paragraphs(
        table(("file", "product", "finding", "stated", "estimate", "GHS"), lines) if lines else "",
        "\n".join(["Sheets that contradict themselves:", *contradictions]) if contradictions else "",
        "\n".join(["Not read:", *failures]) if failures else "",
        wrapped(f"{summary} {_ADVICE} {DISCLAIMER}"),
    )
