from collections.abc import Iterator

from flashpoint.plugin import Flag, ModelInfo, Notice, Outcome, Products, System, Vapours, hookimpl

# All chosen by judgement.
_CHANCE = 0.45
_TRACE = 0.02  # by mass
_NEAR_SATURATION = 0.2  # a trace with this activity hardly dissolves in the liquid
_RULES_THE_VAPOUR = 0.5  # as a share of its flammability

_HELD = Notice(
    "held-by-surfactant",
    "The flash point is that of a trace which hardly dissolves in water. The surfactant may hold it in solution, and a "
    "test may then show a higher flash point or none.",
)


class Surfactant:
    """Where an oily trace of under 2 % rules the vapour over water, and there is at least as much surfactant, the
    chance of no flash is 0.45. The number stays that of the equation.
    """

    info = ModelInfo(
        name="surfactant",
        summary="The chance that a surfactant holds an oily trace in water.",
        reference="chosen by judgement",
        valid_range="water-based products",
    )
    keeps_the_number = True

    def __init__(self, system: System) -> None: ...

    def outcomes(self, products: Products, vapours: Vapours) -> Iterator[Outcome | Flag]:
        if not (is_surfactant := products.having("surfactant")).any():
            return
        masses, is_liquid = products.fractions, products.having("flammable") | products.having("inert")
        is_trace = (masses < _TRACE) & (masses <= is_surfactant @ masses) & (vapours.activities > _NEAR_SATURATION)
        is_aqueous = products.having("water") @ masses > is_liquid @ masses / 2
        is_held = is_aqueous & ((is_trace * vapours.shares).sum(axis=0) > _RULES_THE_VAPOUR)
        yield Outcome("the surfactant holds the trace", _CHANCE * is_held)
        yield Flag(_HELD, is_held)


@hookimpl
def flashpoint_reading_models() -> list[type]:
    return [Surfactant]
