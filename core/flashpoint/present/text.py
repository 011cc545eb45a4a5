"""Results as plain text for people."""

import shutil
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import attrs

from flashpoint.base.units import ZERO_CELSIUS, from_si
from flashpoint.results.classes import Classification, shown_details, shown_label
from flashpoint.results.estimate import NOTICE, Estimate, calibration_note
from flashpoint.studies.pure import PureEstimate


@attrs.frozen
class Scale:
    """A temperature scale to show results in: C, F or K."""

    unit: str = "C"

    @property
    def symbol(self) -> str:
        return "K" if self.unit == "K" else f"°{self.unit}"

    def value(self, kelvin: float) -> float:
        return from_si(kelvin, self.unit, "temperature")

    def show(self, kelvin: float | None) -> str:
        if kelvin is None:
            return "none"
        return f"{round(self.value(kelvin), 2) + 0.0:.{2 if self.unit == 'K' else 1}f} {self.symbol}"

    def show_celsius(self, celsius: float | None) -> str:
        return self.show(None if celsius is None else celsius + ZERO_CELSIUS)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(len(line[i]) for line in lines) for i in range(len(header))]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def wrapped(text: str, first: str = "") -> str:
    width = max(min(shutil.get_terminal_size((120, 24)).columns, 120), 40)
    return textwrap.fill(text, width, initial_indent=first, subsequent_indent=" " * len(first), break_on_hyphens=False)


def warnings_text(warnings: Iterable[str]) -> str:
    lines = [wrapped(warning, "- ") for warning in warnings]
    return "\n".join(["Warnings:", *lines]) if lines else ""


def paragraphs(*parts: str) -> str:
    return "\n\n".join(part for part in parts if part)


def parameters_text(values: object) -> str:
    """A model's table on one line."""
    if isinstance(values, Mapping):
        nested = {
            key: f"({parameters_text(value)})" for key, value in values.items() if isinstance(value, Mapping | list)
        }
        return ", ".join(f"{key} = {nested.get(key) or parameters_text(value)}" for key, value in values.items())
    if isinstance(values, list):
        return ", ".join(map(parameters_text, values))
    return f"{values:.7g}" if isinstance(values, float) else str(values)


def identity_text(component: Mapping[str, Any]) -> str:
    cas = f"CAS {component['cas']}" if component["cas"] else None
    return ", ".join(filter(None, (component["resolved_name"], cas))) or "as defined"


def headline(estimate: Estimate, scale: Scale) -> str:
    worst = estimate.worst_case
    where = ", for the middle of each range" if worst else ""
    if estimate.flash_point_K is None:
        lines = [f"No flash point{where}"]
    else:
        low, high = map(scale.show, estimate.interval_K or (None, None))
        lines = [
            f"Flash point: {scale.show(estimate.flash_point_K)} (closed cup){where}",
            f"95 % interval: {low} to {high}; it depends most on the {estimate.largest_uncertainty}",
        ]
    if worst:
        lines.append(f"Worst case: {scale.show(worst.flash_point_K)}, which the classes follow")
    if unknown := [each.name for each in estimate.left_out if each.role == "unknown"]:
        lines.append(f"Left out as unknown: {', '.join(unknown)}. The result may be too high.")
    lines += map(wrapped, calibration_note(estimate))
    if estimate.plugins:
        lines.append(wrapped(f"Third-party plugins: {', '.join(map(str, estimate.plugins))}"))
    return "\n".join(lines)


def classification_text(classification: Classification) -> str:
    lines, told, clear = ["Classes:"], set(), []
    for name, verdict in classification.verdicts.items():
        label, details = shown_label(classification, name), shown_details(classification, name)
        notes = [note for note in verdict.notes if note not in told]
        if label == "none" and not (details or verdict.notes):
            clear.append(name)
            continue
        lines.append(f"  {name:<10} {label}{f': {details}' if details else ''}")
        lines += [wrapped(note, " " * 13) for note in notes]
        told.update(notes)
    return "\n".join([*lines, f"  {', '.join(clear):<10} none"] if clear else lines)


def estimate_text(estimate: Estimate, scale: Scale) -> str:
    result = estimate.to_dict()
    rows = [
        (
            each["name"],
            identity_text(each),
            "?" if each["mole_fraction"] is None else f"{each['mole_fraction']:.4g}",
            scale.show_celsius(each["flash_point_C"]) if each["role"] == "flammable" else each["role"],
            each["source"],
        )
        for each in result["components"]
    ]
    pairs = [
        (" + ".join(each["components"]), each["source"])
        for each in result["parameters"]
        if len(each["components"]) == 2
    ]
    boiling = f"Initial boiling point: {scale.show(estimate.boiling_point_K)}. " if estimate.boiling_point_K else ""
    models = ", ".join(f"{name} ({kind})" for kind, name in estimate.models.items())
    return paragraphs(
        f"{headline(estimate, scale)}\n{boiling}Liquid phases: {estimate.liquid_phases}. Models: {models}.",
        classification_text(estimate.classification),
        warnings_text(estimate.warnings),
        table(("component", "taken as", "mole fraction", "flash point", "source"), rows),
        table(("pair", "source of its parameters"), pairs) if pairs else "",
        wrapped(NOTICE),
    )


def pure_text(estimate: PureEstimate, scale: Scale) -> str:
    result = estimate.to_dict()
    rows = [("reported", scale.show(datum.value), datum.source) for datum in estimate.reported]
    rows += [
        ("correlation", scale.show(each.datum.value), each.model + (" (outside its range)" if each.warnings else ""))
        for each in estimate.correlations
    ]
    return paragraphs(
        f"{result['name']}: {identity_text(result)}\n{headline(estimate, scale)}\nSource: {result['source']}",
        classification_text(estimate.classification),
        warnings_text(estimate.warnings),
        table(("kind", "flash point", "source"), rows) if rows else "",
        wrapped(NOTICE),
    )


def models_text(models: Sequence[Mapping[str, Any]]) -> str:
    rows = [
        (
            model.get("choose_as", model["name"]),
            model["kind"],
            model["distribution"],
            model.get("error") or model["summary"],
        )
        for model in models
    ]
    return table(("name", "kind", "distribution", "summary"), rows)


def model_text(model: Mapping[str, Any]) -> str:
    facts = {
        "Needs: ": ", ".join(model["needs"]),
        "Valid range: ": model["valid_range"],
        "Reference: ": model["reference"],
    }
    rows = [
        (
            each["name"],
            each["scope"],
            "required" if each["required"] else "optional",
            each["takes"],
            each["description"],
        )
        for each in model["parameters"]
    ]
    return paragraphs(
        f"{model['name']} ({model['kind']}, from {model['distribution']} {model['version']})\n{model['summary']}",
        model["description"],
        "\n".join(wrapped(text, label) for label, text in facts.items() if text),
        table(("parameter", "of", "", "takes", "meaning"), rows) if rows else "",
    )
