"""The units of amounts in a table: those of any formulation, and a laboratory's mass in a volume, such as mg/L."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

from flashpoint.formulation import amounts
from flashpoint.formulation.amounts import Amount, Unit

_MASS_IN_VOLUME = re.compile(r"([kmμu]?g) ?/ ?(l|ml|dl|m3|100 ?ml)|% ?\(?[wm]/v\)?|[wm]/v ?%")
_NOT_DETECTED = re.compile(r"n\.? ?d\.?|not detected|bdl|< ?(lod|loq|dl|mdl|rl)")
_PER_VOLUME = "volume"


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit | None:
    """A mass in a volume becomes a share by mass, as if the liquid weighed 1 kg/L."""
    match = _MASS_IN_VOLUME.fullmatch(unicodedata.normalize("NFKC", text).casefold().strip(" ()[]"))
    if not match:
        return amounts.parse_unit(text)
    kilograms = {"kg": 1.0, "g": 1e-3, "mg": 1e-6, "μg": 1e-9, "ug": 1e-9}[match[1] or "g"]
    litres = {"m3": 1e3, "l": 1.0, "ml": 1e-3}.get(match[2], 0.1)
    return Unit(basis="mass", factor=100 * kilograms / litres, is_share=True, per=_PER_VOLUME)


def is_per_volume(unit: Unit | None) -> bool:
    return unit is not None and unit.per == _PER_VOLUME


def parse_amount(text: str, number: Callable[[str], float] = amounts.plain_number) -> Amount:
    if _NOT_DETECTED.fullmatch(text.casefold()):
        return Amount(0.0, 0.0)
    match = _MASS_IN_VOLUME.search(text.casefold()) if "/" in text else None
    if match and match.end() == len(text):
        bare = amounts.parse_amount(text[: match.start()], number)
        if bare.unit is None:
            return bare._replace(unit=parse_unit(match[0]))
    return amounts.parse_amount(text, number)
