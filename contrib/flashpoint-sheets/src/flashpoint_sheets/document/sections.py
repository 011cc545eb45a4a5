"""The sections of a sheet, found by their titles, since older forms number them differently.

The titles are in English, French, Spanish and German: model-supplied, and unchecked but for the sheets tried.
"""

import math
import re
from collections import defaultdict
from collections.abc import Sequence

from flashpoint.text import CAS_PATTERN
from flashpoint_sheets.document.lines import Line

Sections = dict[str, list[Line]]
"""The lines under each title. What comes before the first title counts as identification."""

# For each section: how its title starts after a number, and the whole title, which is enough with no number.
_TITLES = {
    "composition": (
        r"(?:product |chemical )?composi[tc]ion|zusammensetzung|(?:hazardous |information on |product )?"
        r"(?:ingredient|component)(?:s|\(s| inf| list)|"
        r"informa[tc]ion (?:sur les|sobre los) (?:compo|ingred)|composants|bestandteile",
        r"(?:composi[tc]ion|zusammensetzung)\W+(?:(?:and|et|e|y) )?(?:informa|angaben|data|ingred).{0,45}",
    ),
    "hazards": (
        r"hazards?\W*(?:s\W+)?i\w?dentif|hazards?\W*$|identifica[tc]ion (?:des?|du|del|de los|of)(?: the)? "
        r"(?:dang|risq|pelig|riesg|hazard)|mogliche gefahren",
        r"hazards?\W*(?:s\W+)?identification|identifica[tc]ion de\w*(?: los)? (?:dangers|peligros)|mogliche gefahren",
    ),
    "identification": (
        r"(?:chemical |product |and |company |substance |& ){0,5}identifica[tc]ion|bezeichnung des stoff|"
        r"(?:chemical )?product (?:and|&) company",
        r"(?:chemical )?product and company identification",
    ),
    "first aid": (
        r"(?:emergency (?:and |& )?)?first\W*aid|(?:mesures de |medidas de )?(?:premiers s|primeros aux)|erste\W*hilfe",
        r"first\W*aid measures|premiers (?:secours|soins)|primeros auxilios|erste\W*hilfe\W*ma\w+",
    ),
    "fire": (
        r"fire\W*(?:fight|and expl|& expl|or expl|expl)|.{0,35}(?:incendi|brandbekampf)",
        r"fire\W*fighting measures",
    ),
    "physical": (
        r"physical\b(?! (?:state|form|hazard))|(?:chemical (?:and|&) physical)|proprietes? physi|propiedades fisi|"
        r"physikalische",
        r"physical (?:and|&) chemical properties|proprietes physiques et chimiques|propiedades fisicas y quimicas|"
        r"physikalische und chemische eigenschaften",
    ),
    "transport": (r"transport|informa[tc]ion\w* .{0,20}transport|angaben zum transport", r"transport information"),
    "other": (
        r"accidental rel|handling (?:and|&)|exposure control|stability|reactivity d|toxicolog|ecolog|disposal|regulat|"
        r"other inf|health hazard (?:data|inf)|spill|manipula[tc]ion|manutention|controles? de|stabilite|estabilidad|"
        r"informa[tc]ion\w* (?:toxi|ecol|regl|relatives a la regl)|handhabung|begrenzung|stabilitat|toxikolog|"
        r"rechtsvorschr|autres inf|otra inf|sonstige ang",
        r"stability and reactivity|handling and storage|accidental release measures|regulatory information",
    ),
}
_NUMBER = (
    r"[\W_]*(?:\w\d\t|\w\d )?[\W_]*(?:(?:section|seccion|abschnitt|rubrique|chapter|part)\W*)?"
    r"(?:(?:\d\d?\s+)?\d\d?(?:\.0)?(?!\.?\d)|[ivx]{1,4}\b|(?:one|two|three|four|five|nine|ten)\b)(?! ?%)[\W_]*"
)
_NUMBERED = re.compile(_NUMBER + "(?:" + "|".join(f"({start})" for start, _ in _TITLES.values()) + ")")
_UNNUMBERED = re.compile(r"\W*(?:" + "|".join(f"({whole})" for _, whole in _TITLES.values()) + r")[ .*]*(?:\t|$)")
_TITLE_AFTER_SENTENCE = re.compile(r"[a-z]\. (?=(?:SECTION )?\d\d?[.:] [A-Z]{4}[^a-z]*$)")
_KINDS = tuple(_TITLES)
_PAGE_NUMBER = re.compile(
    r"\b(?:page|pagina|seite)\W{0,3}\d|^\W*\d\d? ?(?:/|of) ?\d\d?\W*$|\((?:contd|continued|suite|fortsetzung)\b"
)
_HAS_CAS = re.compile(rf"{CAS_PATTERN}(?!\d)")
# A page's header and footer are sought among this many lines at its top and at its foot.
_MARGIN_LINES = 10


def title_of(line: Line) -> str | None:
    start = line.plain[:120]
    match = _NUMBERED.match(start) or _UNNUMBERED.match(start)
    if not match or not match.lastindex or _HAS_CAS.search(line.plain):
        return None
    return _KINDS[match.lastindex - 1]


def _title_apart(line: Line) -> list[Line]:
    """Split off a title in capitals that has run on after a sentence, as in text copied from a PDF."""
    if match := _TITLE_AFTER_SENTENCE.search(line.text):
        count = sum(start < match.end() for start in line.starts)
        if title_of(title := line.with_words(line.words[count:])):
            return [line.with_words(line.words[:count]), title]
    return [line]


def split_into_sheets(lines: Sequence[Line]) -> list[Sections]:
    """Return the sections of each sheet in the file. A kit has several, and so has a sheet in two languages."""
    sheets: list[Sections] = [defaultdict(list)]
    current = "identification"
    lines = [part for line in lines for part in _title_apart(line)]
    titles = [title_of(line) for line in lines]
    numbered = {title for line, title in zip(lines, titles, strict=True) if title and _NUMBERED.match(line.plain[:120])}
    for line, title in zip(lines, titles, strict=True):
        # Section 15 may have a subheading on composition.
        if title is None or (title in numbered and not _NUMBERED.match(line.plain[:120])):
            sheets[-1][current].append(line)
            continue
        if title in ("identification", "hazards", "composition") and {"composition", "physical"} <= set(sheets[-1]):
            sheets.append(defaultdict(list))
        current = title
        sheets[-1].setdefault(title, [])
    # A list of the sections that were revised does not start another sheet.
    return [
        dict(sheets[0]),
        *(dict(sections) for sections in sheets[1:] if {"hazards", "composition"} <= set(sections)),
    ]


def headers_and_footers(lines: Sequence[Line]) -> set[Line]:
    """Return the lines at the edge of a page that other pages repeat, whatever their numbers."""
    pages: dict[int, list[Line]] = defaultdict(list)
    for line in lines:
        pages[line.page].append(line)
    edges = [edge[:_MARGIN_LINES] for page in pages.values() for edge in (page, page[::-1])]
    keys = {line: re.sub(r"[\d\s]+", "", line.plain) for edge in edges for line in edge}
    places: dict[str, list[Line]] = defaultdict(list)
    for line, key in keys.items():
        places[key].append(line)

    def is_repeated(line: Line) -> bool:
        # A text has no fixed height of page.
        slack = math.inf if line.height == 1 else 2 * line.height
        others = {other.page for other in places[keys[line]] if abs(other.y - line.y) < slack}
        return len(others) >= max(2, len(pages) // 3)

    found = set()
    for edge in edges:
        for index, line in enumerate(edge):
            if _HAS_CAS.search(line.plain) or title_of(line):
                break
            if is_repeated(line) or _PAGE_NUMBER.search(line.plain):
                found.add(line)
            elif index > 1 and not found.intersection(edge[index - 2 : index]):
                break
    return found | {line for line in lines if _PAGE_NUMBER.search(line.plain) and not _HAS_CAS.search(line.plain)}
