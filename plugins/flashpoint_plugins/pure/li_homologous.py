from typing import Literal

import attrs

from flashpoint.plugin import Component, InputError, ModelInfo, Prediction, hookimpl, parameter
from flashpoint_plugins.pure._families import is_1_alkene, may_be_n_alkane

# A, B, C and the carbon range: least squares in T on the closed-cup values of Catoire and Naudet and of Li et al.
# tests/plugins/test_pure.py repeats the fit.
CONSTANTS = {
    "n-alkane": (911.278, 2.953149, 0.0398414, range(3, 20)),
    "1-alkene": (850.696, 2.927596, 0.0439709, range(3, 17)),
}


@attrs.frozen
class Series:
    series: Literal["n-alkane", "1-alkene"] | None = parameter("read from the structure if left out", default=None)


class LiHomologous:
    """log10(A − T/K) = B − C n^(2/3), for n carbon atoms. The paper prints no constants; these are fitted here.

    li-homologous = { series = "1-alkene" }
    """

    info = ModelInfo(
        name="li-homologous",
        summary="From the carbon count, within a homologous series.",
        reference="Li et al. (2014), doi 10.1155/2014/239023",
        valid_range="n-alkanes of 3 to 19 carbon atoms, and 1-alkenes of 3 to 16",
        needs=("carbon_atoms",),
        component_parameters=Series,
        uncertainty=12.0,
    )

    def estimate(self, component: Component) -> Prediction:
        warnings = []
        series = component.parameters.series or ("1-alkene" if is_1_alkene(component) else None)
        if series is None:
            if not may_be_n_alkane(component):
                raise InputError(
                    f"'{component.name}' is outside the range of li-homologous, which covers only n-alkanes and "
                    "1-alkenes. Choose another correlation, or state its series."
                )
            series = "n-alkane"
            if not component.smiles:
                warnings.append(f"'{component.name}' is taken to be an n-alkane, as no series is given for it.")
        a, b, c, fitted = CONSTANTS[series]
        carbons = component.value("carbon_atoms")
        if carbons not in fitted:
            warnings.append(
                f"'{component.name}' is outside the valid range of li-homologous: it has {carbons:g} carbon atoms, "
                f"and the range is {fitted[0]} to {fitted[-1]}."
            )
        return Prediction(a - 10 ** (b - c * carbons ** (2 / 3)), warnings=tuple(warnings))


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [LiHomologous]
