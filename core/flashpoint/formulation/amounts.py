"""Amounts as people write them: numbers, units, ranges, bounds and "the rest"."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from flashpoint.base.errors import InputError
from flashpoint.base.words import fold, words
from flashpoint.specs.component import Basis

_NUMBER = r"[-+]?(?:\d[\d.,']*|[.,]\d+)(?:e[-+]?\d+)?"
_UNIT = r"(?:[^\d<>≤≥=~-]|(?<=m)3)*?"
_RANGE = re.compile(
    rf"(?:[<>≤≥]=?)?\s*({_NUMBER})({_UNIT})\s*(?:-|~|\.\.\.?|to|bis|à|a)\s*(?:[<≤]=?)?\s*({_NUMBER})({_UNIT})"
)
_BETWEEN = re.compile(rf"(?:[>≥]=?)?\s*({_NUMBER})({_UNIT})\s*(?:[<≤]=?\s*[cx]\s*)?[<≤]=?\s*({_NUMBER})({_UNIT})")
_SINGLE = re.compile(rf"([<≤]=?|[>≥]=?|max\.?|up to|min\.?|[~≈]|ca\.?|approx\.?)?\s*({_NUMBER})({_UNIT})")
_SIGNS = str.maketrans(dict.fromkeys("−–—‐‑", "-") | {"≦": "≤", "≧": "≥", "\u200b": ""})


class Unit(NamedTuple):
    basis: Basis | None
    factor: float
    """To per cent if it is a share; else to kilograms, litres or moles."""
    is_share: bool
    per: str = ""
    """The time in a flow's unit."""


class Amount(NamedTuple):
    low: float
    high: float
    unit: Unit | None = None
    is_rest: bool = False

    def written(self, *, with_unit: bool = False) -> float | str:
        """As a config holds it, once `on_one_scale` has converted it."""
        if self.is_rest:
            return "rest"
        if self.unit and self.unit.is_share:
            return f"{self.low!r} %" if self.low == self.high else f"{self.low!r} - {self.high!r} %"
        size = {"mass": "kg", "volume": "L", "mole": "mol", None: ""}[self.unit.basis if self.unit else None]
        if self.low != self.high:
            return f"{self.low!r} - {self.high!r} {size}"
        return f"{self.low!r} {size}" if with_unit and size else self.low

    def plus(self, other: "Amount") -> "Amount":
        if self.is_rest or other.is_rest:
            return REST
        return Amount(self.low + other.low, self.high + other.high, self.unit or other.unit)


IN_PERCENT = Unit(None, 1.0, True)
REST = Amount(0.0, 100.0, IN_PERCENT, True)


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit | None:
    """None if the text is no unit of an amount. A basis alone, such as "by weight", has the factor NaN."""
    vocabulary = words(__package__, "amounts")
    plain, _, per = unicodedata.normalize("NFKC", text).casefold().strip(" ()[]").rpartition("/")
    if not plain or per.strip() not in vocabulary["times"]:
        plain, per = text, ""
    word = fold(plain.replace("%", "percent").replace("‰", "permille"))
    if word in vocabulary["parts"]:
        return Unit(vocabulary["parts"][word] or None, math.nan, False)
    for basis, sizes in vocabulary["sizes"].items():
        if (factor := sizes.get(word) or sizes.get(word.removesuffix("s"))) is not None:
            return Unit(basis, factor, False, per.strip())
    share = next((name for name in vocabulary["shares"] if name in word), None)
    rest = re.sub("^(by|in|en)|basis$", "", word.replace(share, "", 1) if share else word)
    basis = next((basis for basis, names in vocabulary["bases"].items() if rest in names), None)
    if per or (basis is None and (rest or share is None)):
        return None
    return Unit(basis, vocabulary["shares"][share] if share else math.nan, share is not None)


def plain_number(text: str) -> float:
    """With a decimal point, or a comma where that cannot separate thousands."""
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        raise InputError(
            f"'{text}' may have a decimal mark or a thousands separator. Use a decimal point only.",
            code="ambiguous-number",
        )
    return float(text.replace(",", "."))


def parse_amount(text: str, number: Callable[[str], float] = plain_number) -> Amount:
    plain = unicodedata.normalize("NFKC", text[:100]).translate(_SIGNS).casefold().strip().rstrip("* ")
    if fold(plain).removesuffix("100") in words(__package__, "amounts")["rest"]:
        return REST
    try:
        amount = _parsed(plain, number) if len(text) <= 100 else None
    except ValueError as error:
        if isinstance(error, InputError):
            raise
        amount = None
    if amount is None or not math.isfinite(amount.high):
        shown = f"'{text[:60]}'" if text.strip() else "an empty cell"
        raise InputError(
            f"{shown} is not a number or a range. Write it like 40, 10-25, <1, 500 ppm, 5 kg or rest.",
            code="bad-amount",
        )
    if amount.low < 0:
        raise InputError("it is negative. Use zero or more.", code="bad-amount")
    if amount.low > amount.high:
        raise InputError(f"the range '{text}' must rise. Write it like 10-25.", code="bad-amount")
    return amount


def _parsed(plain: str, number: Callable[[str], float]) -> Amount | None:
    if match := _SINGLE.fullmatch(plain):
        sign, value, unit = match[1] or "", number(match[2]), _unit(match[3])
        if sign.startswith((">", "≥", "min")):
            return Amount(value, 100 / (unit.factor if unit else 1), unit) if not unit or unit.is_share else None
        return Amount(0.0 if sign.startswith(("<", "≤", "max", "up")) else value, value, unit)
    if match := _RANGE.fullmatch(plain) or _BETWEEN.fullmatch(plain):
        first, second = _unit(match[2]), _unit(match[4])
        low, unit = number(match[1]), second or first
        if first and second:
            if first.is_share != second.is_share or first.basis not in (None, second.basis):
                return None
            low *= first.factor / second.factor
        return Amount(0.0 if plain.startswith(("<", "≤")) else low, number(match[3]), unit)
    return None


def _unit(text: str) -> Unit | None:
    if not text.strip():
        return None
    unit = parse_unit(text.strip())
    if unit is None or (math.isnan(unit.factor) and unit.basis):
        raise ValueError(text)
    return None if math.isnan(unit.factor) else unit


def basis_of(amounts: Sequence[Amount]) -> Basis | None:
    """The basis that the units imply."""
    bases = {each.unit.basis for each in amounts if each.unit and each.unit.basis}
    if len(bases) > 1:
        raise InputError(
            f"the amounts are in different units, by {' and by '.join(sorted(bases))}. Use one kind.",
            code="mixed-units",
        )
    return bases.pop() if bases else None


def on_one_scale(amounts: Sequence[Amount], *, in_percent: bool = False) -> list[Amount]:
    """All in per cent, or all in one size. Bare numbers are per cent beside a range, a share or the rest."""
    present = [each for each in amounts if each.high]
    sizes = [each.unit for each in present if each.unit and not each.unit.is_share]
    if sizes:
        if any(each.unit is None or each.is_rest for each in present) or len({unit.per for unit in sizes}) > 1:
            raise InputError(
                "the amounts are in different units, or some have none. Give each a unit of one kind.",
                code="mixed-units",
            )
        return _as_sizes(amounts, Unit(basis_of(present), 1.0, False))
    if not in_percent and all(each.unit is None and each.low == each.high for each in present):
        return [Amount(each.low, each.high) for each in amounts]
    return [each if each.is_rest else _scaled(each, 1.0, IN_PERCENT) for each in amounts]


def _scaled(amount: Amount, scale: float, unit: Unit) -> Amount:
    factor = scale * (amount.unit.factor if amount.unit else 1.0)
    return Amount(amount.low * factor, amount.high * factor, unit)


def _as_sizes(amounts: Sequence[Amount], unit: Unit) -> list[Amount]:
    """A share beside sizes, such as 500 ppm, is a share of the whole."""
    is_share = [bool(each.unit and each.unit.is_share) for each in amounts]
    scaled = [_scaled(each, 1.0, unit) for each in amounts]
    shares, sizes = (
        sum(a.high for a, share in zip(scaled, is_share, strict=True) if share == s) for s in (True, False)
    )
    if shares >= 100:
        raise InputError(
            "the amounts are in different units, and the shares leave no room for the others. Use one.",
            code="mixed-units",
        )
    return [
        _scaled(each, sizes / (100 - shares), unit) if share else each
        for each, share in zip(scaled, is_share, strict=True)
    ]


def added_up(amounts: Sequence[Amount], targets: Sequence[int]) -> Sequence[Amount]:
    """Amounts on one scale, summed by their target positions."""
    if max(targets) + 1 == len(amounts):
        return amounts
    sums: dict[int, Amount] = {}
    for amount, target in zip(amounts, targets, strict=True):
        total = sums[target].plus(amount) if target in sums else amount
        sums[target] = (
            total._replace(low=min(total.low, 100.0), high=min(total.high, 100.0))
            if total.unit == IN_PERCENT
            else total
        )
    return list(sums.values())
