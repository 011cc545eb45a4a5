"""Results as plain text for people."""

import re
import shutil
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from flashpoint import Estimate, Notice
from flashpoint.toolkit import DISCLAIMER, Classification, PureEstimate, Scale, by_urgency


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(len(line[i]) for line in lines) for i in range(len(header))]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def wrapped(text: str, first: str = "") -> str:
    width = max(min(shutil.get_terminal_size((120, 24)).columns, 120), 40)
    # A number stays on one line with its unit.
    bound = re.sub(r"(?<=\d) (?=%|°|K\b)", "\0", text)
    lines = textwrap.fill(
        bound, width, initial_indent=first, subsequent_indent=" " * len(first), break_on_hyphens=False
    )
    return lines.replace("\0", " ")


def warnings_text(notices: Iterable[Notice]) -> str:
    """Return the notices that ask something of the reader, a line each."""
    lines = [wrapped(notice.text, "- ") for notice in by_urgency(notices) if notice.severity != "info"]
    return "\n".join(["Warnings:", *lines]) if lines else ""


def information_text(notices: Iterable[Notice]) -> str:
    """Return the notices that ask nothing of the reader, as one paragraph."""
    texts = [notice.text for notice in notices if notice.severity == "info"]
    return wrapped(" ".join(["Notes:", *texts])) if texts else ""


def notices_text(notices: Sequence[Notice]) -> str:
    return paragraphs(warnings_text(notices), information_text(notices))


def paragraphs(*parts: str) -> str:
    return "\n\n".join(part for part in parts if part)


def parameters_text(values: object) -> str:
    """Return a model's table on one line."""
    if isinstance(values, Mapping):
        nested = {
            key: f"({parameters_text(value)})" for key, value in values.items() if isinstance(value, Mapping | list)
        }
        return ", ".join(f"{key} = {nested.get(key) or parameters_text(value)}" for key, value in values.items())
    if isinstance(values, list):
        return ", ".join(map(parameters_text, values))
    return f"{values:.7g}" if isinstance(values, float) else str(values)


def identity_text(resolved_name: str | None, cas: str | None) -> str:
    return ", ".join(filter(None, (resolved_name, cas and f"CAS {cas}"))) or "as defined"


def figure_line(estimate: Estimate, scale: Scale) -> str:
    figure = (
        f"Flash point: {scale.show(estimate.flash_point_K)} (closed cup)"
        if estimate.flash_point_K
        else "No flash point"
    )
    return f"{figure}, for the middle of each range" if estimate.worst_case else figure


def headline(estimate: Estimate, scale: Scale) -> str:
    return "\n".join([figure_line(estimate, scale), *map(wrapped, estimate.sentences(scale=scale))])


def classification_text(classification: Classification, *, with_chances: bool = True) -> str:
    lines, shown_notes, unclassified = ["Classes:"], set(), []
    for name in classification.verdicts:
        label, details = classification.label_text(name), classification.details_text(name)
        notes = [note for note in classification.notes(name) if note not in shown_notes]
        odds = classification.chances_text(name) if with_chances else ""
        follows = classification.follows[name] if odds and classification.follows[name] != "flash point" else None
        if label == "none" and not (details or classification.notes(name)):
            unclassified.append(name)
            continue
        lines.append(wrapped(f"{label}{f': {details}' if details else ''}", f"  {name:<10} "))
        if odds:
            lines.append(wrapped(f"Chances: {odds}.{f' It follows: {follows}.' if follows else ''}", " " * 13))
        lines += [wrapped(note, " " * 13) for note in notes]
        shown_notes.update(notes)
    return "\n".join([*lines, f"  {', '.join(unclassified):<10} none"] if unclassified else lines)


def _component_rows(component: Mapping[str, Any], scale: Scale) -> Iterator[tuple[str, ...]]:
    """Yield the row of a component, and under a premix one for each of its parts."""

    def row(each: Mapping[str, Any], *, name: str, mole_fraction: str = "", taken_as: str = "") -> tuple[str, ...]:
        flash_point = scale.show_celsius(each["flash_point_C"]) if each["role"] == "flammable" else each["role"]
        is_blank = "parts" in each and each["flash_point_C"] is None
        share, rise = each.get("vapour_share"), each.get("rise_if_removed_K")
        effects = f"{100 * share:.1f} %" if share else "", "" if rise is None else f"{round(rise, 1) + 0.0:+.1f} K"
        taken_as = taken_as or identity_text(each["resolved_name"], each["cas"])
        return name, taken_as, mole_fraction, *effects, "" if is_blank else flash_point, each["source"]

    fraction = "?" if component["mole_fraction"] is None else f"{component['mole_fraction']:.4g}"
    taken_as = f"a premix, by {component['basis']}" if "parts" in component else ""
    yield row(component, name=component["name"], taken_as=taken_as, mole_fraction=fraction)
    for part in component.get("parts", ()):
        yield row(part, name=f"  {part['percent']:.3g} % {part['name']}")
    if component.get("undisclosed_percent"):
        yield f"  {component['undisclosed_percent']:.3g} % undisclosed", *[""] * 6


def full_text(estimate: Estimate, scale: Scale) -> str:
    """Return all that there is to say of an estimate."""
    result = estimate.to_dict()
    rows = [row for each in result["components"] for row in _component_rows(each, scale)]
    pairs = [
        (" + ".join(each["components"]), each["source"])
        for each in result["parameters"]
        if len(each["components"]) == 2
    ]
    header = ("component", "taken as", "mole fraction", "of vapour", "without it", "flash point", "source")
    tables = table(header, rows), table(("pair", "source of its parameters"), pairs) if pairs else ""
    return _around_tables(estimate, headline(estimate, scale), *tables)


def _around_tables(estimate: Estimate, opening: str, *tables: str) -> str:
    """Return the opening, the classes and the warnings, then the tables, and last the notes."""
    above = classification_text(estimate.classification), warnings_text(estimate.notices)
    return paragraphs(opening, *above, *tables, information_text(estimate.notices), wrapped(DISCLAIMER))


def pure_text(estimate: PureEstimate, scale: Scale) -> str:
    result = estimate.to_dict()
    rows = [("reported", scale.show(datum.value), datum.source) for datum in estimate.reported]
    rows += [
        ("correlation", scale.show(each.datum.value), each.model + (" (outside its range)" if each.warnings else ""))
        for each in estimate.correlations
    ]
    identity = identity_text(result["resolved_name"], result["cas"])
    opening = f"{result['name']}: {identity}\n{headline(estimate, scale)}\nSource: {result['source']}"
    return _around_tables(estimate, opening, table(("kind", "flash point", "source"), rows) if rows else "")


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
