"""Temperatures as sheets print them: 23 °C, 73.4°F (23°C), (°C) 23."""

import re

_NUMBER = r"\d{1,4}(?:[.,]\d+)?"
_UNIT = r"(?:°|o|deg(?:rees?)?\.?)? ?(?P<unit>[cf])(?:elsius|ahrenheit|entigrade)?(?:(?![a-z])|(?<=°.))"
TEMPERATURE = re.compile(
    rf"(?<![a-z\d.,])(?<![a-z\d]-)(?P<low>(?:- ?)?{_NUMBER})(?: ?(?:°? ?[cf])? ?(?:-|to|~|a|"
    rf"bis) ?<? ?-?{_NUMBER})?\s?{_UNIT}"
)
# Two values in °C and °F that are this close are one value, rounded.
_ROUNDING_K = 1.5


def first_temperature(plain: str) -> tuple[float, str] | None:
    """The first temperature, in °C, with the words before it. Of a range, its lower end."""
    plain = re.sub(r"(?:@|\bat\b(?= ?2[05])|\bbei\b) ?[\d.,]+ ?°? ?[a-z]*|\.{2,}", " ", plain)
    plain = re.sub(r"\b(?:minus|moins(?! de)|menos(?! de)) ?(?=\d)", "-", re.sub(r"(?<=\d)\*+", "", plain))
    matches = list(TEMPERATURE.finditer(plain))
    if matches:
        first = matches[0]
        value, unit, start = number_of(first["low"]), first["unit"], first.start()
        for other in matches[1:2]:
            # The same value in °C is exact where ours is rounded. It also shows whether a dash was a minus sign.
            if other["unit"] != unit:
                fahrenheit, celsius = (
                    (value, number_of(other["low"])) if unit == "f" else (number_of(other["low"]), value)
                )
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
        value, unit, start = number_of(number[0]), label["unit"] or label["first"], number.start()
    celsius = value if unit == "c" else round(_celsius(value), 1)
    return (celsius, plain[:start]) if celsius > -273 else None


def number_of(text: str) -> float:
    return float(text.replace(" ", "").replace(",", "."))


def _celsius(fahrenheit: float) -> float:
    return (fahrenheit - 32) / 1.8
