"""Plots of flash point against composition, and of predictions against measurements."""

import base64
import io
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from flashpoint import Calculator, InputError, Notice
from flashpoint.plugin import Array, ClassificationScheme
from flashpoint.toolkit import (
    DEFAULT_SCHEME,
    AmountsLike,
    Basis,
    Composer,
    Displayed,
    PathLike,
    Scale,
    Summary,
    atomic_output,
    by_urgency,
    check_output,
    conversion,
    not_a_choice,
    notices_json,
    solubility_of,
    to_celsius,
)
from flashpoint.tools.studies.compare import Comparison
from flashpoint.tools.studies.evaporation import Course
from flashpoint.tools.studies.extremum import Extremum, extrema
from flashpoint.tools.studies.reading import measured_rows, read_table
from flashpoint.tools.tables.grid import TableOptions

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = (".png", ".svg", ".pdf")


@attrs.frozen(repr=False, kw_only=True)
class Plot(Displayed):
    """The result of `plot` and its kin. In Jupyter it displays itself.

    Attributes
    ----------
    figure : matplotlib.figure.Figure
    extrema : tuple of Extremum
    notices : tuple of Notice
    """

    figure: "Figure"
    extrema: tuple[Extremum, ...] = ()
    notices: tuple[Notice, ...] = ()

    def _summary(self) -> Summary:
        return Summary("flash points", notes=self.notices)

    def _repr_png_(self) -> bytes:
        return png(self.figure, 110)

    def _repr_html_(self) -> str:
        return f'<img src="{data_uri(self.figure, 110)}" alt="A plot of flash points">{Displayed._repr_html_(self)}'

    def to_dict(self) -> dict[str, Any]:
        found = [attrs.asdict(each) | {"flash_point_C": to_celsius(each.flash_point_K)} for each in self.extrema]
        return {"extrema": found, **notices_json(self.notices)}

    def save(self, path: PathLike) -> None:
        """Write the figure to a `path` that ends in .png, .svg or .pdf."""
        import matplotlib

        check_output(Path(path), (), FORMATS)
        # Journals ask for TrueType in place of matplotlib's Type 3 fonts.
        with atomic_output(Path(path)) as scratch, matplotlib.rc_context({"pdf.fonttype": 42}):
            self.figure.savefig(scratch, dpi=300)


def saved(plot: Plot, output: PathLike | None) -> Plot:
    """Write the plot to `output` if one is named, and return it."""
    if output is not None:
        plot.save(output)
    return plot


def png(figure: "Figure", dpi: int) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi=dpi)
    return stream.getvalue()


def data_uri(figure: "Figure", dpi: int = 200) -> str:
    return f"data:image/png;base64,{base64.b64encode(png(figure, dpi)).decode()}"


def limits_of(schemes: Mapping[str, ClassificationScheme], scheme: str | None = None) -> Sequence[float]:
    if scheme is None:
        return schemes[DEFAULT_SCHEME].limits_C if DEFAULT_SCHEME in schemes else ()
    if scheme not in schemes:
        raise not_a_choice(f"There is no scheme '{scheme}'.", scheme, schemes, code="unknown-scheme")
    return schemes[scheme].limits_C


def plot(
    calculators: Calculator | Iterable[Calculator] | Mapping[str, Calculator],
    output: PathLike | None = None,
    *,
    basis: Basis | None = None,
    measured: PathLike | None = None,
    mark: AmountsLike | None = None,
    scheme: str | None = None,
    unit: str = "C",
    options: TableOptions | None = None,
) -> Plot:
    """Draw flash point against composition: curves for two components, or a contour map for three.

    Parameters
    ----------
    calculators : Calculator, or several with the same components
        Each gives one curve. A mapping gives their labels.
    output : path, optional
        A .png, .svg or .pdf file to write.
    basis : {"mole", "mass", "volume"}, optional
        That of the axes, of `mark`, and of the rows of `measured` that state none.
    measured : path, optional
        A table of measured mixtures, to draw as points.
    mark : array_like or mapping, optional
        One mixture to point out.
    scheme : str, optional
        The scheme whose class limits are drawn. By default, GHS.
    unit : {"C", "F", "K"}, default "C"
    options : TableOptions, optional
        How to read `measured`.

    Returns
    -------
    Plot
        The matplotlib figure, and any minimum or maximum flash point.

    Raises
    ------
    InputError
        Unless there are two or three components, all volatile.

    Examples
    --------
    >>> import flashpoint
    >>> drawn = flashpoint.plot(flashpoint.compose(["ethanol", "water"]), basis="mass")
    >>> drawn.figure.axes[0].get_xlabel()
    'Mass fraction of ethanol in water'
    """
    from flashpoint.tools.present import figures

    labelled = _label_calculators(calculators)
    first = next(iter(labelled.values()))
    basis = first.basis_for(basis)
    points, notices = _read_points(first, measured, basis=basis, options=options) if measured else ([], [])
    found = tuple(extrema(first, basis))
    marked = None
    if mark is not None:
        first.flash_point(mark, basis)  # Raises if the amounts are wrong.
        marked = first.middle_amounts(mark, basis)
        marked = marked / marked.sum()
    scene = figures.Scene(
        calculators=labelled,
        basis=basis,
        scale=Scale(unit),
        limits_C=limits_of(first.inputs.schemes, scheme),
        extrema=found,
        measured=points,
        marked=marked,
    )
    figure = figures.draw_binary(scene) if len(first.names) == 2 else figures.draw_ternary(scene)
    for calculator in labelled.values():
        notices += calculator.notices
    notices += [extremum.message for extremum in found]
    return saved(Plot(figure=figure, extrema=found, notices=by_urgency(notices)), output)


def parity_plot(comparison: Comparison, output: PathLike | None = None, *, unit: str = "C") -> Plot:
    """Draw predicted against measured flash points.

    Parameters
    ----------
    comparison : Comparison
        The result of `compare`.
    output : path, optional
        A .png, .svg or .pdf file to write.
    unit : {"C", "F", "K"}, default "C"

    Returns
    -------
    Plot

    Examples
    --------
    >>> import flashpoint
    >>> comparison = flashpoint.compare("docs/examples/measured/alcohols.csv", activity="ideal")
    >>> flashpoint.parity_plot(comparison, unit="F").figure.axes[0].get_xlabel()
    'Measured flash point, °F'
    """
    from flashpoint.tools.present import figures

    if not any(score.answered for score in comparison.scores):
        raise InputError(
            "No model answered any row, so there is nothing to plot. `flashpoint compare` shows why.",
            code="no-usable-rows",
        )
    figure = figures.draw_parity(comparison, Scale(unit))
    notices = by_urgency([*comparison.notices, *_unusable_rows(comparison.unreadable)])
    return saved(Plot(figure=figure, notices=notices), output)


def evaporation_plot(course: Course, output: PathLike | None = None, *, unit: str = "C") -> Plot:
    """Draw the flash point and the composition of a liquid as it dries.

    Parameters
    ----------
    course : Course
        The result of `evaporate`.
    output : path, optional
        A .png, .svg or .pdf file to write.
    unit : {"C", "F", "K"}, default "C"

    Returns
    -------
    Plot

    Examples
    --------
    >>> import flashpoint
    >>> course = flashpoint.evaporate(flashpoint.compose(["toluene", "decane"]), [1, 1], basis="mass")
    >>> flashpoint.evaporation_plot(course).figure.axes[0].get_ylabel()
    'Flash point, °C'
    """
    from flashpoint.tools.present import figures

    figure = figures.draw_drying(course, Scale(unit), limits_of(course.lowest.classification.schemes))
    return saved(Plot(figure=figure, notices=course.notices), output)


def can_plot(calculator: Calculator) -> bool:
    left_out = [solubility_of(each) for each in calculator.components if each.is_left_out]
    return len(calculator.names) in (2, 3) and left_out in ([], ["dissolves"])


def _label_calculators(
    calculators: Calculator | Iterable[Calculator] | Mapping[str, Calculator],
) -> dict[str, Calculator]:
    if isinstance(calculators, Mapping):
        labelled = dict(calculators)
    else:
        labelled = {}
        for each in [calculators] if isinstance(calculators, Calculator) else calculators:
            label = each.models.get("activity", each.models["mixing"])
            labelled[f"{label} ({len(labelled) + 1})" if label in labelled else label] = each
    listed: Sequence[Calculator] = list(labelled.values())
    if not listed or not can_plot(listed[0]):
        raise InputError(
            "A composition plot takes two or three components, all volatile liquids but for one that dissolves. "
            "Leave the others out.",
            code="cannot-plot",
        )
    if any(each.names != listed[0].names for each in listed):
        raise InputError(
            "The calculators differ in their components. Give all the same ones, in the same order.", code="cannot-plot"
        )
    if len(listed) > 1 and len(listed[0].names) == 3:
        raise InputError("A ternary map shows one model. Draw one for each.", code="cannot-plot")
    return labelled


def _read_points(
    calculator: Calculator, table: PathLike, *, basis: Basis, options: TableOptions | None
) -> tuple[list[tuple[Array, float]], list[Notice]]:
    """Return the rows that hold only the calculator's components, under any of their names, on the plot's basis."""
    own = [{"name": each.name, "cas": each.cas, "role": each.role} for each in calculator.components]
    composer = Composer.open(own, None, ())
    read = read_table(composer, table, basis, options)
    rows, faults = measured_rows(read)
    names = {name for row in rows for name in row.queries}
    position_of = {name: composer.position_of(name, calculator.names) for name in names}
    points = []
    for row in rows:
        middles = zip(row.mixture.amounts, row.mixture.recipe().middle, strict=True)
        present = [(position_of[query], amount) for query, amount in middles if amount]
        if all(position is not None for position, _ in present):
            amounts = np.zeros(len(calculator.names))
            for position, amount in present:
                amounts[position] += amount
            amounts *= conversion(calculator.components, row.basis, basis)
            points.append((amounts / amounts.sum(), row.measured or 0.0))
    notices = [*read.notices, *_unusable_rows(faults)]
    if not points:
        text = f"{table}: no row is a mixture of just {', '.join(calculator.names)}, so no point is drawn."
        notices.append(Notice("no-points-drawn", text))
    return points, notices


def _unusable_rows(faults: Iterable[str]) -> list[Notice]:
    return [Notice("unusable-row", fault) for fault in faults]
