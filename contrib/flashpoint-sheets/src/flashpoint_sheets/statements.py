"""What sections 1, 2 and 9 state: the product's name, its category, its flash point and its form.

The labels are in English, French, Spanish and German: model-supplied, and unchecked but for the sheets tried.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from flashpoint_sheets.document.lines import Line
from flashpoint_sheets.document.sections import Sections
from flashpoint_sheets.sheet import Bound, Stated

_PRODUCT_LABELS = (
    r"(?:product|trade|material|commercial) name(?:\(s\))?|nom (?:du produit|commercial)|nombre (?:del producto|comercial)|"
    r"handelsname|produktname",
    r"(?:ghs )?product identifier|identificateur d[eu] produit|identificador (?:sga )?del producto|produktidentifikator",
    r"(?:product|name|identity|produit|producto|produkt)(?=\s?[:\t])",
)
_FLASH_POINT = (
    r"flash[ -]?(?:points?|pt\b\.?)|point d' ?eclair|point eclair|punto de (?:inflama\w+|destello)|flammpunkt"
)
_FORM = (
    r"physical (?:state|form)s?|form(?:e|a)?(?= ?[:\t/])|appearance|aspect|apariencia|etat physique|estado fisico|"
    r"aggregatzustand|aussehen"
)
_PH = r"ph(?![a-z])(?:[ -](?:value|wert))?"
_DENSITY = r"(?:relative )?density|specific gravity|densite(?: relative)?|densidad(?: relativa)?|(?:relative )?dichte"
_SOLUBILITY = r"(?:water |hydro|wasser)?(?:solubilit\w+|solubilidad|loslichkeit)(?:\(\w+\))?"
_BOILING_POINT = (
    r"(?:initial )?boiling (?:point|range|pt)|point (?:initial )?d'ebullition|punto (?:inicial )?de ebullicion|siede\w+"
)
# In two columns, the next property may follow on the same line.
_NEXT_LABEL = re.compile(
    rf"\b(?:{_FLASH_POINT}|{_BOILING_POINT}|auto\W?ig|(?:upper|lower) (?:expl|flam)|flammab\w+ lim|explosi\w+ lim|[lu]el\b|"
    r"vapou?r (?:pres|dens)|decomposition|evaporation|partition|viscosity|melting|freezing|flammability|molecular|"
    r"specific grav|odou?r\b|colou?r\b|taste|ph\b|solubility|fire point|pour point)"
)
_NUMBER = r"\d{1,4}(?:[.,]\d+)?"
_UNIT = r"(?:°|o|deg(?:rees?)?\.?)? ?(?P<unit>[cf])(?:elsius|ahrenheit)?(?![a-z])"
_TEMPERATURE = re.compile(
    rf"(?<![a-z\d.,])(?<![a-z\d]-)(?P<low>(?:- ?)?{_NUMBER})(?: ?(?:°? ?[cf])? ?(?:-|to|~|a|bis) ?<? ?-?{_NUMBER})?\s?{_UNIT}"
)
_ABOVE = re.compile(
    r"[>≥]|above|over\b|(?:greater|more|higher) than|exceeds|not (?:below|less)|until|up to|\bmin\b|superieur|plus de|"
    r"mayor|superior|uber|(?:none|no flash\w*) (?:to|at|below|under)"
)
_BELOW = re.compile(r"[<≤]|below|(?:less|lower) than|under|inferieur|moins de|menor|inferior|unter")
_NONE = re.compile(
    r"\bnone\b(?! known)|not? ?(?:appl|apli|flash|relevant)|(?:not|non)\W?(?:in)?(?:flam|combust|appl)|\bn[/.] ?a\b(?!\.v)|"
    r"\bna\b|\bn[/.]ap|does not|will not|aucun\b|sans objet|ininflam|ningun|no (?:es )?inflam|nicht (?:anwend|entfl|zutr|brenn)|"
    r"entfallt|\bkein(?:er)?\b(?! daten)"
)
_NO_DATA = re.compile(r"no data|not (?:avail|determ|establ)|no information")
_CLOSED = re.compile(
    r"closed|\b(?:t|pm|s)?\.?c\.?c\b|pensky|seta|abel|\btag\b(?! open)|ferme|cerrad|geschlossen|d[ -]?(?:56|93|3278|3828)\b"
)
_OPEN = re.compile(r"\bopen|\b[ct]?oc\b|cleveland(?! closed)|ouvert|abiert|offen|d[ -]?92\b")
_CATEGORY = re.compile(
    r"(?:flam(?:mable|\.)? ?liq(?:uids?|\.)?|combustible liquids?|liquid[eo]s? inflam+ables?|entzundbare flussigkeit(?:en)?)"
    r"[\s:,;(.-]*(?:(?:hazard )?[ck]at\w*\.?[\s:]*)?([1-4])(?![\d.]\d)\b|"
    r"[ck]ategor\w+ ([1-4])[\s:,-]+flammable liquid"
)
# The hazard statement of each category, for a sheet that gives no more (GHS, annex 3).
_HAZARD_STATEMENTS = (
    r"h224|extremely flammable liquid",
    r"h225|highly flammable liquid|liquide et vapeurs tres inflam|vapores muy inflam|dampf leicht entzund",
    r"h226|flammable liquid and vapo|liquide et vapeurs inflam|liquido y vapores inflam|dampf entzund",
    r"h227|(?<!non-)(?<!non )(?<!not a )combustible liquid|liquid[eo] combustible",
)
_AEROSOL_HAZARD = re.compile(
    r"\bh22[239]\b|(?:flammable|extremely) aerosol|aerosol\w*[\s,:-]+(?:[ck]at\w+ )?[123]\b|aerosol \w* ?inflam"
)
_FLUID = re.compile(r"liquid|flussig|fluid|\bpast[ea]|\bpate\b|\bgel\b|cream|viscous|solution|emulsion|lotion")
_SOLID = re.compile(
    r"\bsolid[eo]?\b|powder|granul|pellet|tablet|\bdust\b|flakes|crystals|poudre|polvo|pulver|\bfest\b|feststoff"
)

# Signs of a water-borne product. A stated pH, or two of the other three, found 106 of 115 water-borne products, and
# 18 of 133 others, among the sheets of about 60 makers.
_WATERY_DENSITY = (0.95, 1.45)
_WATERY_BOILING_C = (93.0, 110.0)
_POUNDS_PER_GALLON_OF_WATER = 8.345
# Two values in °C and °F that are this close are one value, rounded.
_ROUNDING_K = 1.5


class Value(NamedTuple):
    """What follows a label, as printed and in plain lower case."""

    text: str
    plain: str


class Field(NamedTuple):
    beside: Value
    below: Value
    """The next line, where a value may wrap or stand by itself. Empty if that has a label of its own."""

    @property
    def plain(self) -> str:
        return self.beside.plain if re.search(r"\w", self.beside.plain) else self.below.plain


def _fields(lines: Sequence[Line], label: str, *, starts_cell: bool = True) -> Iterator[Field]:
    pattern = re.compile(rf"(?:^|\t|: |- )[^a-z\t]{{0,8}}(?:\w\) ?)?(?:{label})" if starts_cell else label)
    for number, line in enumerate(lines):
        if match := pattern.search(line.plain):
            below = Value("", "")
            if number + 1 < len(lines):
                # In a page's second column, the words to the left of the label belong to the first.
                left = line.words_in(match.start(), match.end())[0].left - 2 * line.height
                next_line = lines[number + 1]
                words = [word for word in next_line.words if word.right > left or not match.start()]
                below = _value_after(next_line.with_words(words), 0)
            yield Field(_value_after(line, match.end()), below)


def _value_after(line: Line, start: int) -> Value:
    following = _NEXT_LABEL.search(line.plain, start)
    end = following.start() if following else len(line.plain)
    return Value(line.text[start:end], line.plain[start:end])


def _tidy(text: str) -> str:
    return " ".join(text.split()).lstrip(" :;.,·•").rstrip(" :;,")[:200]


def product_name(sections: Sections) -> str | None:
    for label in _PRODUCT_LABELS:
        for field in _fields(sections.get("identification", []), rf"(?:{label})(?![a-z])"):
            for value in field:
                cells = [cell for cell in map(_tidy, value.text.split("\t")) if len(cell) > 1]
                if (
                    cells
                    and not value.text.startswith((" /", "/", " and"))
                    and not re.match(r"[^:]*\w:", cells[0] + value.text[-1])
                ):
                    return cells[0]
                if cells and value is field.beside and ":" in value.text[:3]:
                    return cells[0]
    return None


def stated_values(sections: Sections) -> Stated:
    category = _category(sections.get("hazards", []))
    unread = ""
    # Older forms give the flash point with the fire data.
    for title in ("physical", "fire"):
        for field in _fields(sections.get(title, []), _FLASH_POINT, starts_cell=False):
            value = _flash_point_text(field)
            temperature, bound = _flash_point(value.plain)
            if temperature is not None or bound:
                return Stated(
                    flash_point_C=temperature,
                    bound=bound,
                    method=_method(value.plain) or _method(field.below.plain),
                    text=_tidy(value.text),
                    category=category,
                )
            unread = unread or _tidy(field.beside.text)
    return Stated(text=unread, category=category)


def _flash_point_text(field: Field) -> Value:
    """The part that gives the closed cup's value, if the sheet gives both cups'."""
    beside, below = field
    has_value = re.search(r"\d", beside.plain) or _NONE.search(beside.plain) or _NO_DATA.search(beside.plain)
    is_own = not re.match(r"[a-z /()-]{12,}[:\t]", below.plain) or _method(below.plain)
    if is_own and not has_value:
        return Value(f"{beside.text} {below.text}", f"{beside.plain} {below.plain}")
    is_other_cup = {_method(beside.plain), _method(below.plain)} == {"open", "closed"}
    if is_other_cup and _TEMPERATURE.search(below.plain):
        return below if _method(below.plain) == "closed" or not _TEMPERATURE.search(beside.plain) else beside
    return beside


def _flash_point(plain: str) -> tuple[float | None, Bound | None]:
    found = _temperature(plain)
    if found is None:
        return None, "none" if _NONE.search(plain) and not _NO_DATA.search(plain) else None
    celsius, before = found
    # "Not flammable up to 93 °C" and "None (>93 °C)" both say that it is higher.
    if (
        _ABOVE.search(before)
        or _NONE.search(before)
        or re.search(r"\d ?°? ?[cf]? ?(?:\+|\(?min\b|(?:and|or) (?:above|higher|more))", plain)
    ):
        return celsius, ">"
    return celsius, "<" if _BELOW.search(before) else None


def _temperature(plain: str) -> tuple[float, str] | None:
    """The first temperature, in °C, with the words before it. Of a range, its lower end."""
    plain = re.sub(r"(?:@|\bat\b(?= ?2[05])|\bbei\b) ?[\d.,]+ ?°? ?[a-z]*|\.{2,}", " ", plain)
    matches = list(_TEMPERATURE.finditer(plain))
    if matches:
        first = matches[0]
        value, unit, start = _number(first["low"]), first["unit"], first.start()
        for other in matches[1:2]:
            # The same value in °C is exact where ours is rounded. It also shows whether a dash was a minus sign.
            if other["unit"] != unit:
                fahrenheit, celsius = (value, _number(other["low"])) if unit == "f" else (_number(other["low"]), value)
                agree = [each for each in (celsius, abs(celsius)) if abs(each - _celsius(fahrenheit)) < _ROUNDING_K]
                if agree:
                    value, unit = agree[0], "c"
    else:
        # The unit is in the label, as in "Flash point (°C): 23".
        label = re.search(r"[°(] ?(?P<unit>[cf])\b|\b(?P<first>[cf]) ?°", plain)
        number = label and re.compile(rf"(?<![a-z\d.,-])(?<!d )(?<!iso )(?<!astm )-?{_NUMBER}(?![a-z\d])").search(
            plain, label.end()
        )
        if not label or not number:
            return None
        value, unit, start = _number(number[0]), label["unit"] or label["first"], number.start()
    celsius = value if unit == "c" else round(_celsius(value), 1)
    return (celsius, plain[:start]) if celsius > -273 else None


def _number(text: str) -> float:
    return float(text.replace(" ", "").replace(",", "."))


def _celsius(fahrenheit: float) -> float:
    return (fahrenheit - 32) / 1.8


def _method(plain: str) -> Literal["closed", "open"] | None:
    closed, opened = _CLOSED.search(plain), _OPEN.search(plain)
    if closed and (not opened or closed.start() < opened.start() or "cleveland closed" in plain):
        return "closed"
    return "open" if opened else None


def _category(lines: Sequence[Line]) -> int | None:
    text = "\n".join(line.plain for line in lines)
    if match := _CATEGORY.search(text):
        return int(match[1] or match[2])
    return next((n for n, statement in enumerate(_HAZARD_STATEMENTS, 1) if re.search(statement, text)), None)


def product_form(sections: Sections) -> tuple[Literal["aerosol", "solid", "gas"], str] | None:
    """If it is no liquid: what it is, and the words that say so."""
    described = [*sections.get("physical", []), *sections.get("hazards", []), *sections.get("identification", [])]
    forms = [field.plain.strip(" :.\t").split("\t")[0] for field in _fields(described, _FORM)]
    for form in forms:
        if "aerosol" in form:
            return "aerosol", _tidy(form)
    hazards = " ".join(line.plain for line in sections.get("hazards", []))
    transport = " ".join(line.plain for line in sections.get("transport", []))
    if match := _AEROSOL_HAZARD.search(hazards) or re.search(r"\bun ?-?1950\b|\b1950\b.{0,60}aerosol", transport):
        return "aerosol", _tidy(match[0])
    for form in forms:
        if re.match(r"(?:compressed |liqu[ei]fied )?ga[sz]\b", form):
            return "gas", _tidy(form)
    if any(_FLUID.search(form) for form in forms):
        return None
    return next((("solid", _tidy(form)) for form in forms if _SOLID.search(form)), None)


def signs_of_water(sections: Sections) -> tuple[str, ...]:
    """What section 9 says that shows a water-borne product. Empty if it does not show one."""
    lines = sections.get("physical", [])
    solubility = " ".join(
        field.plain
        for field in _fields(lines, _SOLUBILITY)
        if not re.match(r"\W*(?:in )?(?:other|solvent|oil|fat)", field.plain)
    )
    is_insoluble = bool(
        re.search(r"insol|immisc|unlos|(?:not|non|nicht|no)\W(?:sol|misc)|negligible|slight", solubility)
    )
    for field in _fields(lines, _PH):
        # The pH of a dilution says nothing of the product itself.
        if re.search(r"dilut|solution(?!\))|\d ?%|g/l", field.beside.plain) and not re.search(
            r"conc|100 ?%|neat|undil", field.beside.plain
        ):
            continue
        number = re.search(r"(?<![\d.,a-z])\d\d?(?:[.,]\d+)?(?![\d.,]* ?[°%]|\d)", field.beside.plain)
        if number and _number(number[0]) <= 14 and not re.search(r"not|n/a", field.beside.plain[: number.start()]):
            return (f"a pH of {number[0]}",)
    signs = []
    density = next(filter(None, (_density(field.beside.plain) for field in _fields(lines, _DENSITY))), None)
    if density and _WATERY_DENSITY[0] <= density <= _WATERY_DENSITY[1]:
        signs.append(f"a relative density of {density:.3g}")
    if not is_insoluble and re.search(
        r"\bsoluble|miscible|complete|dispers|loslich|mischbar|100 ?%|infinite", solubility
    ):
        signs.append("solubility in water")
    boiling = next(filter(None, (_temperature(field.beside.plain) for field in _fields(lines, _BOILING_POINT))), None)
    if boiling and _WATERY_BOILING_C[0] <= boiling[0] <= _WATERY_BOILING_C[1]:
        signs.append(f"a boiling point of {boiling[0]:g} °C")
    return tuple(signs) if len(signs) >= 2 else ()


def _density(plain: str) -> float | None:
    plain = re.sub(r"\([^()]*\)|[\d.,]+ ?° ?[cf]|(?:water|h2[o0]) ?= ?1?", " ", plain)
    number = re.search(r"(?<![a-z\d])\d+(?:[.,]\d+)?", plain)
    if not number:
        return None
    value = _number(number[0])
    if re.search(r"lb|pound", plain) and value > 5:
        return value / _POUNDS_PER_GALLON_OF_WATER
    return value / 1000 if value > 500 else value
