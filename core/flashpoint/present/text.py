"""Results as plain text for people."""

import shutil
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from flashpoint.base.notices import Notice, by_urgency
from flashpoint.base.scale import Scale
from flashpoint.results.classes import Classification, shown_details, shown_label
from flashpoint.results.estimate import Estimate
from flashpoint.results.fields import DISCLAIMER, sentences_of
from flashpoint.studies.pure import PureEstimate


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(len(line[i]) for line in lines) for i in range(len(header))]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def wrapped(text: str, first: str = "") -> str:
    width = max(min(shutil.get_terminal_size((120, 24)).columns, 120), 40)
    return textwrap.fill(text, width, initial_indent=first, subsequent_indent=" " * len(first), break_on_hyphens=False)


def warnings_text(notices: Iterable[Notice]) -> str:
    """Those that ask something of the reader, a line each."""
    lines = [wrapped(notice, "- ") for notice in by_urgency(notices) if notice.severity != "info"]
    return "\n".join(["Warnings:", *lines]) if lines else ""


def information_text(notices: Iterable[Notice]) -> str:
    """Those that ask nothing, as one paragraph."""
    texts = [notice for notice in notices if notice.severity == "info"]
    return wrapped(" ".join(["Notes:", *texts])) if texts else ""


def notices_text(notices: Sequence[Notice]) -> str:
    return paragraphs(warnings_text(notices), information_text(notices))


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
    figure = f"Flash point: {scale.show(estimate.flash_point_K)} (closed cup)"
    if estimate.flash_point_K is None:
        figure = "No flash point"
    if estimate.worst_case:
        figure += ", for the middle of each range"
    if estimate.lower_test_K:
        tested = f"Flash point: {scale.show(estimate.lower_test_K)} by a test result, which the classes follow"
        figure = f"{tested}\nThe estimate is far higher, and cannot explain it: {scale.show(estimate.flash_point_K)}"
    return "\n".join([figure, *map(wrapped, sentences_of(estimate, scale))])


def worst_case_headline(worst: Estimate, middle: Estimate, scale: Scale) -> str:
    figure, *sentences = headline(worst, scale).split("\n")
    for_middle = scale.show(middle.flash_point_K) if middle.flash_point_K else "no flash point"
    lead = f"{figure}, in the worst case, which the classes follow"
    return "\n".join([lead, *sentences, f"For the middle of each range: {for_middle}"])


def classification_text(classification: Classification) -> str:
    lines, shown_notes, unclassified = ["Classes:"], set(), []
    for name, verdict in classification.verdicts.items():
        label, details = shown_label(classification, name), shown_details(classification, name)
        notes = [note for note in verdict.notes if note not in shown_notes]
        if label == "none" and not (details or verdict.notes):
            unclassified.append(name)
            continue
        lines.append(f"  {name:<10} {label}{f': {details}' if details else ''}")
        lines += [wrapped(note, " " * 13) for note in notes]
        shown_notes.update(notes)
    return "\n".join([*lines, f"  {', '.join(unclassified):<10} none"] if unclassified else lines)


def _component_rows(component: Mapping[str, Any], scale: Scale) -> Iterator[tuple[str, ...]]:
    """Its own row, and under a premix one for each of its parts."""

    def row(each: Mapping[str, Any], *, name: str, taken_as: str, mole_fraction: str) -> tuple[str, ...]:
        flash_point = scale.show_celsius(each["flash_point_C"]) if each["role"] == "flammable" else each["role"]
        is_blank = "parts" in each and each["flash_point_C"] is None
        return name, taken_as, mole_fraction, "" if is_blank else flash_point, each["source"]

    fraction = "?" if component["mole_fraction"] is None else f"{component['mole_fraction']:.4g}"
    taken_as = f"a premix, by {component['basis']}" if "parts" in component else identity_text(component)
    yield row(component, name=component["name"], taken_as=taken_as, mole_fraction=fraction)
    for part in component.get("parts", ()):
        yield row(
            part, name=f"  {part['percent']:.3g} % {part['name']}", taken_as=identity_text(part), mole_fraction=""
        )
    if component.get("undisclosed_percent"):
        yield f"  {component['undisclosed_percent']:.3g} % undisclosed", "", "", "", ""


def estimate_text(estimate: Estimate, scale: Scale, *, worst_first: bool = False) -> str:
    worst = estimate.worst_case if worst_first else None
    result = (worst or estimate).to_dict()
    rows = [row for each in result["components"] for row in _component_rows(each, scale)]
    pairs = [
        (" + ".join(each["components"]), each["source"])
        for each in result["parameters"]
        if len(each["components"]) == 2
    ]
    return paragraphs(
        worst_case_headline(worst, estimate, scale) if worst else headline(estimate, scale),
        classification_text(estimate.classification),
        warnings_text(estimate.notices),
        table(("component", "taken as", "mole fraction", "flash point", "source"), rows),
        table(("pair", "source of its parameters"), pairs) if pairs else "",
        information_text(estimate.notices),
        wrapped(DISCLAIMER),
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
        warnings_text(estimate.notices),
        table(("kind", "flash point", "source"), rows) if rows else "",
        information_text(estimate.notices),
        wrapped(DISCLAIMER),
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
