"""Notices for someone who has no command line: a title, a text in their unit, and what settles each."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from flashpoint import Notice
from flashpoint.toolkit import Scale, catalogue_entry

_NUMBER = r"[-−]?\d+(?:\.\d+)?"
_QUOTED = r"(?<!\w)'[^']+'(?!\w)"
_TEMPERATURES = re.compile(
    rf"{_QUOTED}|(?<![\w.])(?P<numbers>(?:{_NUMBER}(?:, | to | and | or ))*{_NUMBER}) (?P<unit>°C|K\b)"
    r"(?P<is_gap>(?= (?:above|below|lower|higher)\b))?"
)
# Results give temperatures in °C and differences in K. A value this large in K can only be a temperature.
_LARGEST_DIFFERENCE_K = 150.0
_OPTION = r"(?<![\w-])--[a-z]"
# An option, a config key, a setting as it is typed, or a model's symbol.
_FOR_THE_COMMAND = re.compile(_OPTION + r"|\b[a-z]+_[a-z_]+\b|\w=\w|\w = [\"{\[]|γ|`")
_CLAUSE_END = re.compile(r"(?<=[.;?])\s+")
_PLACE_IN_CONFIG = re.compile(r"^mixture\.amounts(?:\.|: )")
_KEY = re.compile(rf"{_QUOTED}|\b[a-z]+_[a-z_]+\b(?!\.\w)")


def in_unit(text: str, scale: Scale) -> str:
    """Return the text with its temperatures and differences in °F, if that is the scale. Quoted names stay."""

    def converted(match: re.Match[str]) -> str:
        if not match["numbers"]:
            return match[0]

        def one(number: re.Match[str]) -> str:
            value = float(number[0].replace("−", "-"))
            if match["unit"] == "K":
                zero = 0.0 if abs(value) < _LARGEST_DIFFERENCE_K else -459.67
            else:
                zero = 32.0 if match["is_gap"] is None else 0.0
            return f"{round(1.8 * value + zero, 1):g}"

        return f"{re.sub(_NUMBER, one, match['numbers'])} °F"

    return _TEMPERATURES.sub(converted, text) if scale.unit == "F" else text


def plain(text: str, scale: Scale) -> str:
    """Return the text without the clauses that only a user of the command could follow, unless all are such."""
    clauses = _CLAUSE_END.split(text)
    return _joined(list(filter(_is_for_anyone, clauses)) or clauses, scale)


def plain_error(text: str, scale: Scale) -> str:
    """Return an error's text as `plain` does, but keep its cause. A config's keys become words."""
    lines: list[str] = []
    for line in text.splitlines():
        cause, *advice = _CLAUSE_END.split(_PLACE_IN_CONFIG.sub("", line.strip()))
        if lines and re.search(_OPTION, re.sub(_QUOTED, "", cause)):
            continue  # A line of advice for the command, after the causes.
        cause = _KEY.sub(lambda match: match[0] if match[0][0] == "'" else match[0].replace("_", " "), cause)
        lines.append(_joined([cause[:1].upper() + cause[1:], *filter(_is_for_anyone, advice)], scale))
    return "\n".join(lines)


def _is_for_anyone(clause: str) -> bool:
    return not _FOR_THE_COMMAND.search(re.sub(_QUOTED, "", clause))


def _joined(clauses: Sequence[str], scale: Scale) -> str:
    return in_unit(re.sub(r";(?= [A-Z]|$)", ".", " ".join(clauses)), scale)


def listed(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def advise(notices: Iterable[Notice], scale: Scale, *, limits: str = "a limit") -> list[dict[str, Any]]:
    """Return one entry for all the notices of one code and severity, in their order."""
    groups: dict[tuple[str, str], list[Notice]] = {}
    for notice in notices:
        groups.setdefault((notice.code, notice.severity), []).append(notice)
    return [_advice(group, scale, limits) for group in groups.values()]


def entry_of(notice: Notice) -> dict[str, Any]:
    """Return what the catalogue has for a notice: its `title`, and any `remedy`, `text` and `advice`."""
    return {**catalogue_entry(notice.severity), **catalogue_entry(notice.code)}


def _advice(group: Sequence[Notice], scale: Scale, limits: str) -> dict[str, Any]:
    entry = entry_of(group[0])
    components = list(dict.fromkeys(name for notice in group for name in notice.components))
    fields = {"names": listed(components) or "an ingredient", "limits": limits}
    own_text = " ".join(dict.fromkeys(plain(notice.text, scale) for notice in group))
    return {
        "code": group[0].code,
        "severity": group[0].severity,
        "components": components,
        "title": entry["title"].format_map(fields),
        "text": entry["text"].format_map(fields) if "text" in entry else own_text,
        "remedy": entry.get("remedy"),
        "advice": entry.get("advice") or entry.get("usual_advice"),
        "is_advice_general": "advice" not in entry,
    }
