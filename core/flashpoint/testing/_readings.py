"""The check for reading models."""

from collections.abc import Iterable, Mapping
from typing import Any

import attrs

from flashpoint.calculator.assemble import assemble
from flashpoint.calculator.calculator import Calculator
from flashpoint.registry.discovery import enabled_plugins
from flashpoint.testing._harness import Parameters, check_reference, config_for, pickled, registered, require

_BYSTANDER = "diethyl phthalate"


def check_reading_model(
    model: Any,
    product: Mapping[str, float | str],
    reference: Mapping[str, float] | None = None,
    *,
    shared: Parameters = None,
    plugins: Iterable[object] = (),
) -> None:
    """Check a reading model: its chances, its stand-ins, a component with no amount, its promise, and pickling.

    Parameters
    ----------
    model, shared, plugins
        As for `check_activity_model`.
    product : mapping
        The amounts by mass of a product that the model has something to say about.
    reference : mapping, optional
        The chance of each reading, by its name, with no other reading model at work. They are held to 0.002.

    Examples
    --------
    >>> from flashpoint import Registry, testing
    >>> testing.check_reading_model(Registry().get("reading", "rest").model, {"ethanol": "20 %"})
    """
    with registered(model, "reading", plugins) as registry:
        others = [entry.name for entry in registry.entries("reading") if entry.model is not model]

        def chances(*more: str) -> dict[str, float]:
            config = attrs.evolve(config_for(model, [*product, *more], None, shared), disable=tuple(others))
            calculator = pickled(Calculator(assemble(config, enabled_plugins(registry, config))))
            estimate = calculator.estimate(product, "mass")
            found: dict[str, float] = {}
            require(
                all(each.code != "undisclosed" for each in estimate.notices) or not hasattr(model, "compositions"),
                "its stand-ins must be names that can be looked up, and it must cover what is undisclosed",
            )
            for reading in estimate.readings:
                found[reading.name] = found.get(reading.name, 0.0) + reading.chance
            if getattr(model, "keeps_the_number", False) and not estimate.undisclosed_percent:
                is_one = sum(reading.is_composition for reading in estimate.readings) == 1
                require(
                    is_one, "with keeps_the_number, it may give no composition of a product that is wholly disclosed"
                )
            return found

        alone, beside_another = chances(), chances(_BYSTANDER)
        is_same = alone.keys() == beside_another.keys() and all(
            abs(alone[name] - beside_another[name]) < 1e-6 for name in alone
        )
        require(is_same, "a component with no amount must have no bearing on the readings")
        for name, expected in (reference or {}).items():
            check_reference(f"the chance that {name}", alone.get(name, 0.0), expected, 2e-3)
