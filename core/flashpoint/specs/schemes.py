"""What a classification scheme is asked, and what it answers."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol

import attrs

from flashpoint.specs.component import Component, frozen_map
from flashpoint.specs.models import Model

_NO_FACTS: Mapping[str, Any] = frozen_map({})


@attrs.frozen
class Blend:
    """What a calculated mixture holds, as a scheme is told it.

    Parameters
    ----------
    components : tuple of Component
        The volatile ones that are present.
    volume_percent : tuple of float, or None
        Of those, as pure liquids before mixing. None if a density is unknown.
    liquid_phases : int
    activity_model : str or None
    ingredients : tuple of Component
        All that it holds, solids and unknown ones included.
    mass_percent : tuple of float, or None
        Of each ingredient in the whole product, so less than 100 if a part is undisclosed. None if unknown.
    estimated : tuple of (str, str)
        A component's name with "vapour pressure" or "activity coefficient", where that is only estimated.
    undisclosed_percent : float
        The share of the product that no ingredient accounts for, on the basis that the amounts were given in.
    undiluted_flash_point_K : float or None
        Of the volatile components alone, where a dissolved resin or the like raises the flash point.
    assumed : tuple of str
        The names of the ingredients that nobody has listed, and that only stand in for an undisclosed part.
    middle : Blend or None
        For a worst case, the blend at the middle of its ranges. That holds every ingredient, which this may not.
    is_contradicted : bool
        Whether a test or a data sheet is far lower than these ingredients explain, so that it may hold others.

    Examples
    --------
    >>> from flashpoint.plugin import Blend, Component
    >>> Blend((Component("ethanol"), Component("water", "inert")), (40.0, 60.0), 1, "nrtl").volume_percent
    (40.0, 60.0)
    """

    components: tuple[Component, ...]
    volume_percent: tuple[float, ...] | None
    liquid_phases: int
    activity_model: str | None
    ingredients: tuple[Component, ...] = ()
    mass_percent: tuple[float, ...] | None = None
    estimated: tuple[tuple[str, str], ...] = ()
    undisclosed_percent: float = attrs.field(default=0.0, kw_only=True)
    undiluted_flash_point_K: float | None = attrs.field(default=None, kw_only=True)
    assumed: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    middle: "Blend | None" = attrs.field(default=None, kw_only=True)
    is_contradicted: bool = attrs.field(default=False, kw_only=True)


@attrs.frozen
class Fact:
    """Something that a user may know of a product beside its amounts, and that a scheme can use.

    Parameters
    ----------
    name : str
        Its key in `[facts]` and `--fact`, and the title of its column in a table.
    description : str
        What to write, in a sentence.
    read : callable
        Turns the user's text into the value that the scheme is given. It raises ValueError with advice if it cannot.
    titles : tuple of str, default ()
        Other titles of its column.

    Examples
    --------
    >>> from flashpoint.plugin import Fact
    >>> Fact("litres", "The size of the package.", float).read("20")
    20.0
    """

    name: str
    description: str
    read: Callable[[str], Any]
    titles: tuple[str, ...] = attrs.field(default=(), kw_only=True)


@attrs.frozen
class Sample:
    """A liquid to classify. Its numbers are rounded to 1e-6, so that 140 °F compares equal to 60 °C.

    Parameters
    ----------
    flash_point_C : float or None
        None if the liquid has no flash point.
    boiling_point_C : float, optional
        The initial boiling point; None if it is unknown.
    blend : Blend, optional
        None for a test result or a pure substance.
    substance : Component, optional
        The pure substance, if it is one.
    parameters : object, optional
        The scheme's `shared_parameters`.
    facts : mapping, optional
        By name, the value of each of the scheme's `facts` that the user has given.

    Examples
    --------
    >>> from flashpoint.plugin import Sample
    >>> Sample(flash_point_C=60.0).components
    ()
    """

    flash_point_C: float | None
    boiling_point_C: float | None = None
    blend: Blend | None = None
    substance: Component | None = None
    parameters: Any = None
    facts: Mapping[str, Any] = _NO_FACTS

    @property
    def components(self) -> tuple[Component, ...]:
        """The volatile ones. Each has the scheme's `component_parameters`, or None where it has no table."""
        return self.blend.components if self.blend else (self.substance,) if self.substance else ()


@attrs.frozen
class Verdict:
    """A scheme's answer for one liquid.

    Parameters
    ----------
    label : str or None
        The class, or None if none applies.
    details : mapping, optional
        Plain data that is shown with it, such as the packing group.
    notes : tuple of str, default ()
    in_doubt : bool, default False
        Whether the law leaves the class open, whatever the flash point's interval.
    remarks : tuple of str, default ()
        Those of the `notes` that must stand beside the class, such as an exemption that is applied or lost.
    needs_test : tuple of str, default ()
        Why the law allows no calculation in place of a test here, as clauses.

    Examples
    --------
    >>> from flashpoint.plugin import Verdict
    >>> Verdict("cabinet", {"most litres": 50}).to_dict()
    {'class': 'cabinet', 'most litres': 50, 'notes': []}
    """

    label: str | None
    details: Mapping[str, Any] = attrs.Factory(dict)
    notes: tuple[str, ...] = ()
    in_doubt: bool = False
    remarks: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    needs_test: tuple[str, ...] = attrs.field(default=(), kw_only=True)

    def to_dict(self) -> dict[str, Any]:
        return {"class": self.label, **self.details, "notes": list(self.notes)}


class ClassificationScheme(Model, Protocol):
    """A set of regulatory classes, for the hook `flashpoint_classification_schemes`.

    These class attributes are optional:

    - `boiling_limits_C`: the boiling points at which the class changes, so that the chances allow for their spread.
      Give () if there are none. Without it, a table solves every boiling point in full, which is slower.
    - `by_numbers_alone`: true if those two numbers alone decide the label of a liquid that boils above all those
      limits and has no facts, which makes the chances quicker.
    - `facts`: each `Fact` that it can use. If they bring further limits, a method `limits_with(facts)` returns those.
    - `label_of(sample)`: a method that gives the label alone, if that is quicker than `classify`.
    - `json_only`: the keys of a verdict's details that are not to be shown in text, tables and reports.
    - `only_when_named`: if true, it runs only if the user lists it among the schemes.
    - `title`: a short name for a table, such as "EU CLP".
    - `regions`: where it applies, such as ("EU",) or ("KR",). None listed means everywhere.
    - `caveat`: a sentence that must go with its classes, for where a verdict's notes are not shown.
    - `class_names`: by label, a name that stands alone, such as "GHS category 3, H226".

    The details `un_number` and `shipping_name` of a verdict are shown as its entry for transport.

    Examples
    --------
    >>> from flashpoint import testing
    >>> from flashpoint.plugin import ModelInfo, Verdict
    >>> class Store:
    ...     info = ModelInfo(name="store", summary="Demo", reference="-", valid_range="-")
    ...     limits_C, classes = (40.0,), ("cabinet",)
    ...
    ...     def classify(self, sample):
    ...         is_low = sample.flash_point_C is not None and sample.flash_point_C < 40
    ...         return Verdict("cabinet" if is_low else None)
    >>> testing.check_classification_scheme(Store, reference={39: "cabinet", 40: None})
    """

    @property
    def limits_C(self) -> Sequence[float]:
        """A class attribute: the flash points at which the class changes."""

    @property
    def classes(self) -> Sequence[str]:
        """A class attribute: from the most hazardous to the least."""

    def classify(self, sample: Sample) -> Verdict:
        """Give the class of the `sample`. If this raises, the class is "failed", and the others stand."""
