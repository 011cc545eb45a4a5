"""What a classification scheme is asked, and what it answers."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol

import attrs

from flashpoint.specs.component import Component
from flashpoint.specs.models import Model


@attrs.frozen
class Blend:
    """The volatile components that a calculated mixture really holds."""

    components: tuple[Component, ...]
    volume_percent: tuple[float, ...] | None
    """Of the pure liquids before mixing; None if a density is unknown."""
    liquid_phases: int
    activity_model: str | None
    ingredients: tuple[Component, ...] = ()
    """All that it holds, solids and unknown ones included."""
    mass_percent: tuple[float, ...] | None = None
    """Of each ingredient in the whole product, so less than 100 if a part is undisclosed. None if unknown."""
    estimated: tuple[tuple[str, str], ...] = ()
    """A component's name with "vapour pressure" or "activity coefficient", where that is only estimated."""
    undisclosed_percent: float = attrs.field(default=0.0, kw_only=True)
    """The share of the product that no ingredient accounts for, on the basis that the amounts were given in."""
    undiluted_flash_point_K: float | None = attrs.field(default=None, kw_only=True)
    """Of the volatile components alone, where a dissolved resin or the like raises the flash point. Otherwise None."""


@attrs.frozen
class Sample:
    """A liquid to classify. Numbers are rounded to 1e-6, so that 140 °F compares equal to 60 °C."""

    flash_point_C: float | None
    """None if the liquid has no flash point."""
    boiling_point_C: float | None = None
    """The initial boiling point; None if it is unknown."""
    blend: Blend | None = None
    """None for a test result or a pure substance."""
    substance: Component | None = None
    """The pure substance, if it is one."""
    parameters: Any = None
    """The scheme's `shared_parameters`."""

    @property
    def components(self) -> tuple[Component, ...]:
        """The volatile ones. Each has the scheme's `component_parameters`, or None where it has no table."""
        return self.blend.components if self.blend else (self.substance,) if self.substance else ()


@attrs.frozen
class Verdict:
    label: str | None
    """The class, or None if none applies."""
    details: Mapping[str, Any] = attrs.Factory(dict)
    notes: tuple[str, ...] = ()
    in_doubt: bool = False
    """Whether the law leaves the class open, whatever the flash point's interval."""

    def to_dict(self) -> dict[str, Any]:
        return {"class": self.label, **self.details, "notes": list(self.notes)}


class ClassificationScheme(Model, Protocol):
    """A verdict's details are shown, except for those that the scheme lists in a class attribute `json_only`.

    These class attributes are optional too:

    - `only_when_named`: if true, it runs only if the user lists it among the schemes.
    - `title`: a short name for a table, such as "EU CLP".
    - `regions`: where it applies, such as ("EU",) or ("KR",). None listed means everywhere.
    - `caveat`: a sentence that must go with its classes, for where a verdict's notes are not shown.
    - `class_names`: by label, a name that stands alone, such as "GHS category 3, H226".
    """

    @property
    def limits_C(self) -> Sequence[float]:
        """A class attribute: the flash points at which the class changes."""

    @property
    def classes(self) -> Sequence[str]:
        """A class attribute: from the most hazardous to the least."""

    def classify(self, sample: Sample) -> Verdict: ...
