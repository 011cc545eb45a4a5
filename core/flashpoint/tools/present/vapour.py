"""The vapour over a liquid: as text, as a plot, and as the lines of a data sheet's section 9."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from flashpoint import Calculator, FlashpointError, InputError
from flashpoint.plugin import ATMOSPHERE, ZERO_CELSIUS
from flashpoint.toolkit import AS_LISTED, DISCLAIMER, AmountsLike, Basis, PathLike, Scale
from flashpoint.tools.present.explain import shown_rounded
from flashpoint.tools.present.plot import Plot, saved
from flashpoint.tools.present.text import notices_text, paragraphs, table, wrapped
from flashpoint.tools.studies.vapour.conditions import COLDEST_K, HOTTEST_K
from flashpoint.tools.studies.vapour.result import Vapour, VapourComponent
from flashpoint.tools.studies.vapour.vapour import vapour

_STATES = {"lean": "lean", "flammable": "FLAMMABLE", "rich": "rich, and flammable once air gets in or it cools"}
_PLOT_BEYOND_K = 15.0  # past the coldest and the hottest point of interest
_PLOT_POINTS = 200
_TRACE = 1e-3  # a component with less of the vapour than this does not make its limits "estimated"


def vapour_text(result: Vapour, scale: Scale) -> str:
    values = result.to_dict()
    conditions = f"{scale.show_celsius(values['temperature_C'])} and {_pressure(values['pressure_Pa'])}"
    headline = f"At {conditions} the liquid boils."
    if values["headspace"]:
        headline = f"Closed headspace at {conditions}: {_STATES[values['headspace']]}"
        headline += " (in doubt)" if values["in_doubt"] else ""
    lines = [f"Vapour pressure: {_pressure(values['vapour_pressure_Pa'])}"]
    if values["lower_limit"] is None:
        lines.append("No flammable vapour is known.")
    else:
        if values["fuel_fraction"] is not None:
            lines.append(f"Flammable vapour in the headspace: {_percent(values['fuel_fraction'])} by volume")
        limits = f"{_percent(values['lower_limit'])} to {_percent(values['upper_limit'])}"
        lines.append(f"Explosion limits of this vapour in air: {limits}")
        lines += map(": ".join, _explosion_points(values, scale))
    lines.append(f"Flash point at this pressure: {scale.show_celsius(values['flash_point_C'])}{_margin(values, scale)}")
    if values["boiling_point_C"] is not None:
        lines.append(f"Initial boiling point at this pressure: {scale.show_celsius(values['boiling_point_C'])}")
    rows = list(map(_component_row, result.components))
    return paragraphs(
        "\n".join(map(wrapped, (headline, *lines))),
        table(("component", "partial pressure", "share of vapour", "limits in air", "source"), rows) if rows else "",
        notices_text(result.notices),
        wrapped(DISCLAIMER),
    )


def section_9(
    calculator: Calculator, amounts: AmountsLike | None = None, basis: Basis | None = None, scale: Scale | None = None
) -> list[tuple[str, str]]:
    """Return the label and the text of each line that we can fill in. Those on the vapour are for the worst case."""
    scale, middle = scale or Scale(), calculator.estimate(amounts, basis)
    estimate = middle.worst_case or middle
    label, _, figure = middle.sentences("section_9", scale=scale, brief=True)[0].partition(": ")
    lines = [
        (label, figure.rstrip(".")),
        ("Initial boiling point", scale.show(estimate.boiling_point_K) if estimate.boiling_point_K else "not known"),
    ]
    if middle.worst_case:
        lines.insert(
            1, ("Ranges", f"The worst case flashes at {shown_rounded(estimate, scale)}. The lines below are for it.")
        )
    if (reading := middle.leading).name != AS_LISTED:
        lines.insert(0, ("Reading", f"These lines take it that {reading.name}."))
    try:
        cool, warm = (vapour(calculator, amounts, temperature=ZERO_CELSIUS + t, basis=basis) for t in (20, 50))
    except FlashpointError as error:
        return [*lines, ("Vapour pressure and explosion limits", f"not known: {error}")]
    values = cool.to_dict()
    at_20, at_50 = (scale.show_celsius(t) for t in (20, 50))
    for side in ("lower", "upper"):
        limit, text = values[f"{side}_limit"], "none: no flammable vapour is known"
        if limit is not None:
            text = f"{_percent(limit)} by volume{', estimated' if _is_estimated(cool, side) else ''}"
        lines.append((f"{side.capitalize()} explosion limit", text))
    density = values["relative_density"]
    lines += [
        (f"Vapour pressure at {at_20}", _pressure(values["vapour_pressure_Pa"])),
        (f"Vapour pressure at {at_50}", _pressure(float(warm.vapour_pressure_Pa))),
        (f"Relative vapour density at {at_20}", f"{density:.1f} (air = 1)" if density else "not known"),
    ]
    if values["lower_limit"] is not None:
        lines += _explosion_points(values, scale)
    return lines


def vapour_plot(
    calculator: Calculator,
    amounts: AmountsLike | None = None,
    output: PathLike | None = None,
    *,
    temperature: str | float = "20 C",
    pressure: str | float = ATMOSPHERE,
    basis: Basis | None = None,
    unit: str = "C",
) -> Plot:
    """Draw the flammable vapour in a closed headspace against temperature, with its explosion limits.

    Parameters
    ----------
    calculator, amounts, pressure, basis
        As for `vapour`, for one mixture and one pressure.
    output : path, optional
        A .png, .svg or .pdf file to write.
    temperature : str or float, default "20 C"
        The one to point out: a string with its unit, or kelvin.
    unit : {"C", "F", "K"}, default "C"

    Raises
    ------
    InputError
        As `vapour` does, and if there is no flammable vapour to draw.

    Examples
    --------
    >>> import flashpoint
    >>> plot = flashpoint.vapour_plot(flashpoint.compose(["toluene"]), [1], temperature="25 C")
    >>> plot.figure.axes[0].get_xlabel()
    'Temperature of the liquid, °C, under 101.3 kPa'
    """
    from flashpoint.tools.present.figures import draw_vapour

    marked = vapour(calculator, amounts, temperature=temperature, pressure=pressure, basis=basis)
    if np.ndim(marked.temperature_K):
        raise InputError("The plot takes one mixture, at one temperature and one pressure.", code="cannot-plot")
    if marked.lower_limit is None:
        raise InputError("The liquid has no flammable vapour, so there is nothing to plot.", code="cannot-plot")
    points = [marked.temperature_K, *marked.lower_explosion_interval_K, marked.flash_point_K]
    points.append(marked.upper_explosion_interval_K[1] or marked.boiling_point_K)
    known = [float(point) for point in points if point is not None]
    ends = np.clip([min(known) - _PLOT_BEYOND_K, max(known) + _PLOT_BEYOND_K], COLDEST_K, HOTTEST_K)
    kelvin = np.linspace(ends[0], ends[1], _PLOT_POINTS)
    curve = vapour(calculator, amounts, temperature=kelvin, pressure=pressure, basis=basis)
    figure = draw_vapour(curve, marked, Scale(unit))
    return saved(Plot(figure=figure, notices=marked.notices), output)


def _significant(value: float, digits: int) -> str:
    return np.format_float_positional(value, precision=digits, unique=False, fractional=False, trim="-")


def _pressure(pascal: float) -> str:
    if 0 < pascal < 0.01:
        return "below 0.01 Pa"
    if pascal < 1000:
        return f"{_significant(pascal, 2)} Pa"
    return f"{_significant(pascal / 1000, 3 if pascal < 100e3 else 4)} kPa"


def _percent(fraction: float) -> str:
    return "below 0.001 %" if 0 < fraction < 1e-5 else f"{_significant(100 * fraction, 2 if fraction < 0.1 else 3)} %"


def _component_row(component: VapourComponent) -> tuple[str, ...]:
    values, lower, upper = component.to_dict(), component.lower_limit, component.upper_limit
    row = component.name, _pressure(values["partial_pressure_Pa"]), _percent(values["mole_fraction"] or 0.0)
    if lower is None or upper is None:
        return *row, "does not burn", ""
    sources = ("estimated" if each.origin == "estimated" else each.source for each in (lower, upper))
    return *row, f"{_percent(lower.value)} to {_percent(upper.value)}", "; ".join(dict.fromkeys(sources))


def _explosion_points(values: dict[str, Any], scale: Scale) -> Iterator[tuple[str, str]]:
    """Yield the label and the text of the lower and the upper explosion point."""
    for side in ("lower", "upper"):
        text = "none below the boiling point" if values["boiling_point_C"] is not None else "none found"
        if (point := values[f"{side}_explosion_point_C"]) is not None:
            low, high = map(scale.show_celsius, values[f"{side}_explosion_interval_C"])
            text = f"{scale.show_celsius(point)} (may be {low} to {high})"
        yield f"{side.capitalize()} explosion point", text


def _margin(values: dict[str, Any], scale: Scale) -> str:
    if values["margin_K"] is None:
        return ""
    size = f"{1.8 * abs(values['margin_K']):.1f} °F" if scale.unit in "FR" else f"{abs(values['margin_K']):.1f} K"
    return f"; the liquid is {size} {'below' if values['margin_K'] > 0 else 'above'} it"


def _is_estimated(result: Vapour, side: str) -> bool:
    fuels = [each for each in result.components if each.lower_limit]
    total = sum(float(each.partial_pressure_Pa or 0.0) for each in fuels)
    return any(
        getattr(each, f"{side}_limit").origin == "estimated" and float(each.partial_pressure_Pa or 0.0) > _TRACE * total
        for each in fuels
    )
