import re
from typing import Literal, NamedTuple

import attrs

from flashpoint.plugin import Component, InputError, ModelInfo, Prediction, hookimpl, parameter
from flashpoint_plugins.pure._families import may_be_n_alkane


class _Fit(NamedTuple):
    smiles: str
    """A pattern for the members' SMILES, without marks for cis and trans."""
    a: float
    b: float
    c: float
    carbons: range


_FATTY_ACYL = r"C+(=C+){0,3}\(=O\)O"
# The first two are least squares in T on the closed-cup values of Catoire and Naudet and of Li et al., which
# tests/plugins/test_pure.py repeats. The others are robust fits (soft L1, at 3 K): the esters to the compilation of
# de Omena Souza et al., and the rest to that of Sun et al. A series is kept if, with each member left out in turn,
# it beats Catoire's equation. Acids, amines, ketones and acetates do not.
SERIES = {
    "n-alkane": _Fit("C+", 911.278, 2.953149, 0.0398414, range(3, 20)),
    "1-alkene": _Fit("C=C+|C+=C", 850.696, 2.927596, 0.0439709, range(3, 17)),
    "methyl ester": _Fit(f"{_FATTY_ACYL}C", 771.502, 2.82152, 0.0451606, range(9, 20)),
    "ethyl ester": _Fit(f"{_FATTY_ACYL}CC", 856.528, 2.87578, 0.0376409, range(10, 21)),
    "1-alcohol": _Fit("C+O", 1015.25, 2.90557, 0.0217565, range(3, 15)),
    "aldehyde": _Fit("C+=O", 987.308, 2.92777, 0.0273262, range(3, 12)),
    "alkylbenzene": _Fit("C+1=CC=CC=C1", 999.024, 2.97463, 0.0315214, range(7, 18)),
    "1-thiol": _Fit("C+S", 1046.68, 2.95685, 0.0269593, range(2, 12)),
    "1-chloroalkane": _Fit("C+Cl", 622.98, 2.70432, 0.0598544, range(3, 21)),
    "nitrile": _Fit("C+#N", 892.489, 2.84632, 0.0268138, range(4, 11)),
}
# Oleates and linoleates flash 5 to 10 K below the stearate, in the compilation of de Omena Souza et al.
_UNSATURATED_ESTER_K = 7.0
_ESTER_UNCERTAINTY_K = 6.0  # half as much again as the largest miss of an ester that was left out of the fit

Name = Literal[
    "n-alkane",
    "1-alkene",
    "methyl ester",
    "ethyl ester",
    "1-alcohol",
    "aldehyde",
    "alkylbenzene",
    "1-thiol",
    "1-chloroalkane",
    "nitrile",
]


@attrs.frozen
class Series:
    series: Name | None = parameter("read from the structure if left out", default=None)


class LiHomologous:
    """log10(A − T/K) = B − C n^(2/3), for n carbon atoms. The paper prints no constants; these are fitted here.

    An unsaturated fatty ester is taken to flash 7 K below the saturated one.

    li-homologous = { series = "1-alkene" }
    """

    info = ModelInfo(
        name="li-homologous",
        summary="From the carbon count, within a homologous series.",
        reference="Li et al. (2014), doi 10.1155/2014/239023",
        valid_range="straight chains, by their carbon atoms: "
        + ", ".join(f"{name}s {fit.carbons[0]} to {fit.carbons[-1]}" for name, fit in SERIES.items()),
        needs=("carbon_atoms",),
        component_parameters=Series,
        uncertainty=12.0,
    )

    def estimate(self, component: Component) -> Prediction:
        warnings, smiles = [], re.sub(r"[/\\]", "", component.smiles or "")
        by_structure = (name for name, fit in SERIES.items() if re.fullmatch(fit.smiles, smiles))
        series = component.parameters.series or next(by_structure, None)
        if series is None:
            if not may_be_n_alkane(component):
                raise InputError(
                    f"'{component.name}' is outside the range of li-homologous: it is in none of its series. "
                    "Choose another correlation, or state its series."
                )
            series = "n-alkane"
            warnings.append(f"'{component.name}' is taken to be an n-alkane, as no series is given for it.")
        _, a, b, c, fitted = SERIES[series]
        carbons = component.value("carbon_atoms")
        if carbons not in fitted:
            warnings.append(
                f"'{component.name}' is outside the valid range of li-homologous: it has {carbons:g} carbon atoms, "
                f"and the range is {fitted[0]} to {fitted[-1]}."
            )
        T = a - 10 ** (b - c * carbons ** (2 / 3))
        if series not in ("methyl ester", "ethyl ester"):
            return Prediction(T, warnings=tuple(warnings))
        T -= _UNSATURATED_ESTER_K if "C=C" in smiles else 0.0
        return Prediction(T, None if warnings else _ESTER_UNCERTAINTY_K, tuple(warnings))


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [LiHomologous]
