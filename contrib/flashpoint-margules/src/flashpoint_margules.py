import attrs

from flashpoint.plugin import Array, ModelInfo, System, hookimpl, parameter


@attrs.frozen
class MargulesPair:
    a12: float = parameter("ln γ of component 1 at infinite dilution in 2", start=0.0, scale=1.0)
    a21: float = parameter("ln γ of component 2 at infinite dilution in 1", start=0.0, scale=1.0)


class Margules:
    """G^E/RT = Σ_{i<j} x_i x_j [(a_ij + a_ji)/2 + (a_ji − a_ij)(x_i − x_j)/2]

    For a binary this is x_1 x_2 (a21 x_1 + a12 x_2).

    margules = { a12 = 1.6022, a21 = 0.7947 }
    """

    info = ModelInfo(
        name="margules",
        summary="The two-parameter Margules model, summed over pairs.",
        reference="Margules, Sitzungsber. Akad. Wiss. Wien 104, 1243 (1895)",
        valid_range="molecules of similar size, near the temperature that the parameters were fitted at",
        pair_parameters=MargulesPair,
        api_version=1,
    )

    def __init__(self, system: System) -> None:
        a = system.matrix("a12", "a21")
        self.mean, self.skew = (a + a.T) / 2, (a.T - a) / 2

    def ln_gamma(self, T: Array, x: Array) -> Array:
        even, odd = self.mean @ x, self.skew @ x
        quadratic, cubic = (x * even).sum(axis=0) / 2, (x * x * odd).sum(axis=0)
        result: Array = even - quadratic + 2 * x * odd - self.skew @ (x * x) - 2 * cubic
        return result


@hookimpl
def flashpoint_activity_models() -> list[type]:
    return [Margules]
