"""Vapour-pressure curves from the tables of `chemicals`, less those that contradict the boiling point."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import attrs
from chemicals import dippr, miscdata
from chemicals import vapor_pressure as data

from flashpoint.plugin import ATMOSPHERE, GAS_CONSTANT, Table

# Most liquids flash near this fraction of their boiling point.
_FLASH_RATIO = 0.73
# By a table's id: the table, which keeps the id its own, and its columns. pandas takes 100 times as long to give a row.
_columns: dict[int, tuple[Any, dict[str, Any]]] = {}


def row(frame: Any, cas: str) -> dict[str, float]:
    """The numbers that a table of `chemicals` has for a substance. Some tables are indexed by an integer."""
    digits = cas.replace("-", "")
    key = int(digits) if frame.index.dtype.kind == "i" and digits.isdecimal() else cas
    if key not in frame.index:
        return {}
    if id(frame) not in _columns:
        _columns[id(frame)] = frame, {name: column.to_numpy().tolist() for name, column in frame.items()}
    position = frame.index.get_loc(key) if frame.index.is_unique else frame.index.get_indexer_for([key])[0]
    values = {name: column[position] for name, column in _columns[id(frame)][1].items()}
    return {
        name: float(value) for name, value in values.items() if isinstance(value, int | float) and math.isfinite(value)
    }


@attrs.frozen
class Curve:
    table: Table
    pressure: Callable[[float], float]
    low: float
    high: float

    def enthalpy(self, T: float) -> float:
        """Of vaporisation to an ideal gas, from the slope."""
        return GAS_CONSTANT * T**2 * math.log(self.pressure(T + 0.5) / self.pressure(T - 0.5))


def _curve(
    model: str, values: dict[str, object], source: str, pressure: Callable[[float], float], low: float, high: float
) -> Curve:
    limits = {"t_min": f"{low} K", "t_max": f"{high} K"}
    return Curve(Table(model, values | limits, f"chemicals: {source}"), pressure, low, high)


def _wide_curves(cas: str) -> Iterator[Curve]:
    if found := row(data.Psat_data_Perrys2_8, cas):
        values = {key: found[f"C{i}"] for i, key in enumerate("ABCDE", 1)}
        pressure = partial(dippr.EQ101, **values)
        yield _curve("dippr-101", {**values}, "Perry's handbook, 8th ed.", pressure, found["Tmin"], found["Tmax"])
    for frame, source, form, function in (
        (data.Psat_data_WagnerPoling, "Poling et al., 5th ed.", "2.5-5", data.Wagner),
        (data.Psat_data_VDI_PPDS_3, "VDI Heat Atlas (PPDS)", "2.5-5", data.Wagner),
        (data.Psat_data_WagnerMcGarry, "McGarry (1983)", "3-6", data.Wagner_original),
    ):
        if found := row(frame, cas):
            values = {key: found[key] for key in "ABCD"}
            pressure = partial(function, Tc=found["Tc"], Pc=found["Pc"], **{k.lower(): v for k, v in values.items()})
            table = {**values, "Tc": f"{found['Tc']} K", "Pc": f"{found['Pc']} Pa", "form": form}
            low = found.get("Tmin") or found.get("Tm") or 0.4 * found["Tc"]
            yield _curve("wagner", table, source, pressure, low, found["Tc"])


def _antoine_curves(cas: str) -> Iterator[Curve]:
    for frame, prefix, source, log in (
        (data.Psat_data_AntoinePoling, "", "Poling et al., 5th ed.", "log10"),
        (data.Psat_data_Landolt_Antoine, "", "Landolt-Börnstein", "ln"),
        (miscdata.webbook_data, "Antoine", "NIST WebBook", "ln"),
    ):
        found = {key.removeprefix(prefix): value for key, value in row(frame, cas).items()}
        if found.keys() >= {"A", "B", "C", "Tmin", "Tmax"} and found["B"] > 0:
            values = {key: found[key] for key in "ABC"}
            pressure = partial(data.Antoine, **values, base=10.0 if log == "log10" else math.e)
            table = {**values, "log": log, "pressure": "Pa", "temperature": "K"}
            yield _curve("antoine", table, source, pressure, found["Tmin"], found["Tmax"])


def _is_plausible(curve: Curve, boiling: float | None) -> bool:
    if not 0 < curve.low < curve.high:
        return False
    if boiling is None:
        return True
    try:
        entropy = curve.enthalpy(0.8 * boiling) / boiling
        return 0.7 < curve.pressure(boiling) / ATMOSPHERE < 1.45 and (boiling < 200 or 65 < entropy < 190)
    except (ValueError, ZeroDivisionError, OverflowError):
        return False


def curves(cas: str, boiling: float | None) -> list[Curve]:
    """Best first: wide fits before Antoine's, and fits that reach down to the flash point before those that do not."""
    found = [curve for curve in (*_wide_curves(cas), *_antoine_curves(cas)) if _is_plausible(curve, boiling)]
    needed = _FLASH_RATIO * boiling if boiling else math.inf
    return sorted(found, key=lambda curve: max(curve.low - needed - 40, 0))
