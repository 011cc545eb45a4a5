"""A vapour-pressure curve for a substance that has only a boiling point."""

import math
import re
from collections.abc import Sequence

from flashpoint.plugin import ATMOSPHERE, GAS_CONSTANT, DataSource, Identity, ModelInfo, Record, Table, hookimpl
from flashpoint_plugins.sources._data import best_value

_ROOM = 298.15
_HYDROXYL = re.compile(r"(?<![=\]])O(\)|$)|^O[Cc]")


class Estimates(DataSource):
    """Antoine's equation through the boiling point, with Thomson's C = 18 − 0.19 Tb.

    B comes from the enthalpy of vaporisation at 25 °C if that is known, else from Kistiakowsky's entropy of boiling.
    """

    info = ModelInfo(
        name="estimates",
        summary="A vapour-pressure curve from the boiling point, marked as estimated.",
        reference="Grain, in Lyman et al., Handbook of Chemical Property Estimation Methods (1982), ch. 14",
        valid_range="organic liquids; the slope is good to about 10 %",
    )
    phase = "estimate"
    after = ("smiles", "atoms", "henry")  # It needs the best boiling point, and henry must not see its curve.

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        boiling, hvap = best_value(known, "boiling_point"), best_value(known, "hvap")
        if boiling is None or not 100 < boiling.value < 1000:
            return None
        is_alcohol = _HYDROXYL.search(identity.smiles or "") is not None
        values = curve_through(boiling.value, hvap.value if hvap else None, is_alcohol=is_alcohol)
        basis = "the boiling point and enthalpy of vaporisation" if hvap else "the boiling point alone"
        return Record(tables=[Table("antoine", values, f"from {basis}", "estimated")])


def curve_through(boiling: float, hvap: float | None = None, *, is_alcohol: bool = False) -> dict[str, float | str]:
    c = 18 - 0.19 * boiling
    entropy = (1.25 if is_alcohol else 1.03) * (36.6 + GAS_CONSTANT * math.log(boiling)) / 0.97
    b = entropy / GAS_CONSTANT * (boiling + c) ** 2 / boiling
    if hvap:
        # Antoine's form bends too much far below the boiling point, so the enthalpy is matched where it holds.
        T = min(max(_ROOM, 0.7 * boiling), boiling)
        enthalpy = hvap * ((1.45 * boiling - T) / (1.45 * boiling - min(_ROOM, T))) ** 0.45
        b = enthalpy / GAS_CONSTANT * ((T + c) / T) ** 2
    a = math.log(ATMOSPHERE) + b / (boiling + c)
    return {"A": a, "B": b, "C": c, "log": "ln", "pressure": "Pa", "temperature": "K"}


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Estimates]
