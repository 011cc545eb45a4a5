"""A component's `boiling_range` or `distillation`, as the few temperatures that the correlations take."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from flashpoint.base.errors import InputError, at
from flashpoint.specs.component import Datum
from flashpoint.specs.properties import PROPERTIES
from flashpoint.text import parse_number

_PERCENTS = (0, 5, 10, 50)
_TEMPERATURE = PROPERTIES["distilled_10"]
_RANGE_FORM = 'Write it as ["178 C", "193 C"].'
_CURVE_FORM = 'Write it as { 0 = "165 C", 10 = "179 C", 50 = "203 C" }, in per cent by volume.'
# The light end rules the flash point, and a curve bends too much there to be drawn back from further off.
_LATEST_FIRST_PERCENT = 10


def distillation_values(table: Mapping[str, Any], source: str) -> dict[str, list[Datum]]:
    """Join the points by straight lines, and draw the first line back to 0 %, which is the boiling point."""
    if "boiling_range" in table and "distillation" in table:
        raise InputError("it has a boiling_range and a distillation. Keep the distillation.", code="bad-distillation")
    key = next((key for key in ("boiling_range", "distillation") if key in table), None)
    if key is None:
        return {}
    with at(key):
        points = _read_range(table[key]) if key == "boiling_range" else _read_curve(table[key])
        if any(later < earlier for (_, earlier), (_, later) in pairwise(points)):
            raise InputError("the temperatures must rise. Check their order and units.", code="bad-distillation")
    if points[0][0] > 0 and len(points) > 1:
        (first, first_K), (second, second_K) = points[:2]
        points.insert(0, (0.0, max(first_K - first * (second_K - first_K) / (second - first), _TEMPERATURE.lowest)))
    percents, kelvins = zip(*points, strict=True)
    source = f"from the {key.replace('_', ' ')} {source}"
    values = {
        f"distilled_{percent}": [Datum(float(np.interp(percent, percents, kelvins)), source, "given")]
        for percent in _PERCENTS
        if percents[0] <= percent <= percents[-1]
    }
    return values | {"boiling_point": [Datum(kelvins[0], source, "given")]}


def _read_range(written: object) -> list[tuple[float, float]]:
    if isinstance(written, str) or not isinstance(written, Sequence) or len(written) != 2:
        raise InputError(f"{written!r} is not a pair of temperatures. {_RANGE_FORM}", code="bad-distillation")
    return [(0.0, _TEMPERATURE.parse(written[0])), (100.0, _TEMPERATURE.parse(written[1]))]


def _read_curve(written: object) -> list[tuple[float, float]]:
    if not isinstance(written, Mapping):
        raise InputError(f"{written!r} is not a table. {_CURVE_FORM}", code="bad-distillation")
    points: dict[float, float] = {}
    for key, temperature in written.items():
        percent = _read_percent(key)
        if percent in points:
            raise InputError(f"{percent:g} % is listed twice. Keep one.", code="bad-distillation")
        if isinstance(temperature, Mapping):
            raise InputError('a per cent with decimals needs quotes, as in "2.5" = "170 C".', code="bad-distillation")
        with at(f"{percent:g} %"):
            points[percent] = _TEMPERATURE.parse(temperature)
    if not points or not min(points) <= _LATEST_FIRST_PERCENT <= max(points):
        raise InputError(
            f"it needs the 10 % point, or a point on each side of it. {_CURVE_FORM}", code="bad-distillation"
        )
    return sorted(points.items())


def _read_percent(key: object) -> float:
    text = str(key).strip().lower().removesuffix("%")
    try:
        percent = parse_number({"ibp": "0", "fbp": "100"}.get(text, text), most=100)
    except InputError:
        percent = np.nan
    if not 0 <= percent <= 100:
        raise InputError(f"'{key}' is not a per cent from 0 to 100. {_CURVE_FORM}", code="bad-distillation")
    return percent
