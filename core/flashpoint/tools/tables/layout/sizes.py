"""A column's amounts as plain numbers, only for judging a layout: whether rows make a whole, or a total."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, Literal

from flashpoint import InputError
from flashpoint.text import Unit, parse_unit
from flashpoint.tools.tables.cells import Line, is_nil
from flashpoint.tools.tables.layout.columns import Column, Columns
from flashpoint.tools.tables.values import Values

Scale = Literal["share", "size", "bare"]

_PLAIN_TYPES = frozenset((str, float, int))

# All chosen by judgement, to allow for rounding.
_WHOLE_TOLERANCE_PERCENT = 0.5
_PROPORTION_TOLERANCE = 0.011  # of the whole
_TOTAL_TOLERANCE = 0.002  # relative


class Sizes:
    """Shares are in per cent, and sizes in kilograms, litres or moles. What cannot be read is NaN."""

    def __init__(self, columns: Columns, column: Column) -> None:
        self.column = column
        self._least = columns.index("least") if column.role == "most" else None
        # A column of units speaks of the amounts that have no unit of their own in the header.
        has_own_unit = column.unit is not None and column.unit.factor > 0
        self._units = None if has_own_unit else columns.index("unit")
        cells = (line.cell(column.index) for line in columns.grid.lines)
        mark = Values.learn(cells, None, columns.decimal).mark
        self._values = Values(None if mark == "either" else mark)
        self._is_simple = self._units is None and self._least is None and mark != ","
        self._factor, self._scale = _factor_and_scale(column.unit)

    def of(self, line: Line) -> tuple[float, float, Scale]:
        """The lowest and the highest amount."""
        cell = line.cell(self.column.index)
        if self._is_simple and type(cell) in _PLAIN_TYPES:
            try:
                value = self._factor * float(cell)  # type: ignore[arg-type]
            except (ValueError, OverflowError):
                pass
            else:
                return value, value, self._scale
        try:
            amount = self._values.amount(cell)
            low = amount.low
            if self._least is not None:
                least = line.cell(self._least)
                low = 0.0 if is_nil(least) else self._values.amount(least).low
        except InputError:
            return math.nan, math.nan, self._scale
        factor, scale = _factor_and_scale(amount.unit or parse_unit(line.text(self._units)) or self.column.unit)
        # A bare range is in per cent, as on a data sheet.
        return factor * low, factor * amount.high, "share" if scale == "bare" and low < amount.high else scale

    def total(self, lines: Sequence[Line]) -> tuple[float, float, Scale]:
        """Of those that can be read."""
        if self._is_simple:
            index = self.column.index
            try:
                cells: list[Any] = [line.cells[index] for line in lines]
                # A spreadsheet's number with a unit is a float too, but of a class of its own.
                if (
                    cells
                    and _PLAIN_TYPES.issuperset(map(type, cells))
                    and math.isfinite(plain := sum(map(float, cells)))
                ):
                    return self._factor * plain, self._factor * plain, self._scale
            except (IndexError, ValueError, OverflowError):
                pass
        low = high = 0.0
        scale: Scale = "bare"
        for least, most, own_scale in map(self.of, lines):
            if not math.isnan(most):
                low, high = low + least, high + most
                scale = own_scale if own_scale == "size" or scale == "bare" else scale
        return low, high, scale

    def may_be_whole(self, lines: Sequence[Line]) -> bool:
        """Whether they can add up to 100 per cent."""
        low, high, scale = self.total(lines)
        if scale == "bare" and len(lines) > 1 and abs(100 * high - 100) < _WHOLE_TOLERANCE_PERCENT:
            return True
        return scale != "size" and low - _WHOLE_TOLERANCE_PERCENT < 100 < high + _WHOLE_TOLERANCE_PERCENT

    def is_whole(self, lines: Sequence[Line]) -> bool:
        """Whether they do add up to 100 per cent. Wide ranges would allow that for two mixtures as well."""
        if not self.may_be_whole(lines):
            return False
        widths = [high - low for low, high, _ in map(self.of, lines) if high > low]
        return widths == [100] or sum(widths) < 2 * _WHOLE_TOLERANCE_PERCENT

    def is_exactly_whole(self, lines: Sequence[Line]) -> bool:
        """Whether they leave no room for anything else."""
        low, high, scale = self.total(lines)
        return scale != "size" and abs(low - 100) < 0.01 and abs(high - 100) < 0.01

    def run_that_makes(self, total: Line, lines: Iterable[Line]) -> int:
        """How many of the first lines add up to the amount in the line `total`, or else 0."""
        stated, low, high = self.of(total)[1], 0.0, 0.0
        for count, (least, most, _) in enumerate(map(self.of, lines), 1):
            if not math.isnan(most):
                low, high = low + least, high + most
            if not low <= stated * (1 + _TOTAL_TOLERANCE):
                break
            if high >= stated * (1 - _TOTAL_TOLERANCE):
                return count
        return 0

    def is_proportional(self, other: "Sizes", lines: Sequence[Line]) -> bool:
        """Ranges and gaps are left out of the comparison."""
        both = zip(map(self.of, lines), map(other.of, lines), strict=True)
        pairs = [(own[0], others[0]) for own, others in both if own[0] == own[1] and others[0] == others[1]]
        own_total, other_total = sum(own for own, _ in pairs), sum(others for _, others in pairs)
        if not (own_total > 0 and other_total > 0):
            return False
        return all(abs(own / own_total - others / other_total) < _PROPORTION_TOLERANCE for own, others in pairs)


def _factor_and_scale(unit: Unit | None) -> tuple[float, Scale]:
    if unit is None or not unit.factor > 0:
        return 1.0, "bare"
    return unit.factor, "share" if unit.is_share else "size"
