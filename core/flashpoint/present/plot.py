"""Plots of flash point against composition, and of predictions against measurements."""

import base64
import io
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.display import Displayed, Summary
from flashpoint.base.errors import InputError, suggest
from flashpoint.base.files import atomic_output, check_output
from flashpoint.base.scale import Scale, to_celsius
from flashpoint.base.units import unit_name
from flashpoint.calculator.calculator import Calculator, evaluator_of
from flashpoint.calculator.composer import PathLike
from flashpoint.calculator.recipes import one_mixture
from flashpoint.engine.fractions import AmountsLike, check_basis, conversion
from flashpoint.formulation.recipe import recipe_of
from flashpoint.registry import defaults
from flashpoint.results.estimate import schemes_of
from flashpoint.specs.component import Basis
from flashpoint.studies.compare import Comparison
from flashpoint.studies.evaporation import Course
from flashpoint.studies.extremum import Extremum, extrema
from flashpoint.studies.workbench import Workbench, measured_rows, require_measurements
from flashpoint.tables.grid import TableOptions

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = (".png", ".svg", ".pdf")


@attrs.frozen(repr=False)
class Plot(Displayed):
    figure: "Figure"
    extrema: tuple[Extremum, ...] = ()
    warnings: tuple[str, ...] = ()

    def _summary(self) -> Summary:
        return Summary("flash points", notes=self.warnings)

    def _repr_png_(self) -> bytes:
        return png(self.figure, 110)

    def _repr_html_(self) -> str:
        return f'<img src="{data_uri(self.figure, 110)}" alt="A plot of flash points">{Displayed._repr_html_(self)}'

    def to_dict(self) -> dict[str, Any]:
        found = [attrs.asdict(each) | {"flash_point_C": to_celsius(each.flash_point_K)} for each in self.extrema]
        return {"extrema": found, "warnings": list(self.warnings)}

    def save(self, path: PathLike) -> None:
        """As PNG, SVG or PDF, by the name's ending."""
        import matplotlib

        check_output(Path(path), (), FORMATS)
        # Journals ask for TrueType in place of matplotlib's Type 3 fonts.
        with atomic_output(Path(path)) as scratch, matplotlib.rc_context({"pdf.fonttype": 42}):
            self.figure.savefig(scratch, dpi=300)


def png(figure: "Figure", dpi: int) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi=dpi)
    return stream.getvalue()


def data_uri(figure: "Figure", dpi: int = 200) -> str:
    return f"data:image/png;base64,{base64.b64encode(png(figure, dpi)).decode()}"


def limits_of(calculator: Calculator, scheme: str | None) -> Sequence[float]:
    schemes = evaluator_of(calculator).assembly.schemes.by_name
    if scheme is None:
        return schemes[defaults.SCHEME].limits_C if defaults.SCHEME in schemes else ()
    if scheme not in schemes:
        raise InputError(f"There is no scheme '{scheme}'. {suggest(scheme, schemes)}")
    return schemes[scheme].limits_C


def plot(
    calculators: Calculator | Iterable[Calculator] | Mapping[str, Calculator],
    output: PathLike | None = None,
    *,
    basis: Basis = "mole",
    measured: PathLike | None = None,
    mark: AmountsLike | None = None,
    scheme: str | None = None,
    unit: str = "C",
    options: TableOptions | None = None,
) -> Plot:
    """Curves for two components, or a contour map for three.

    Several calculators of the same components give one curve each; a mapping gives their labels. `measured` is a
    table, whose rows without a basis are on `basis`. `mark` is one mixture to point out. `scheme` gives the limits.
    """
    from flashpoint.present import figures

    labelled = _labelled(calculators)
    first = next(iter(labelled.values()))
    points, warnings = _measurements(first, measured, check_basis(basis), options) if measured else ([], [])
    found = tuple(extrema(first, basis))
    marked = None
    if mark is not None:
        first.flash_point(mark, basis)
        marked = one_mixture(evaluator_of(first), mark, basis)[0]
        marked = marked / marked.sum()
    scale = Scale(unit_name(unit, "temperature"))
    scene = figures.Scene(labelled, basis, scale, limits_of(first, scheme), found, points, marked)
    figure = figures.binary(scene) if len(first.names) == 2 else figures.ternary(scene)
    warnings += [text for each in labelled.values() for text in each.warnings] + [each.message for each in found]
    result = Plot(figure, found, tuple(dict.fromkeys(warnings)))
    if output is not None:
        result.save(output)
    return result


def parity_plot(comparison: Comparison, output: PathLike | None = None, *, unit: str = "C") -> Plot:
    """Predicted against measured, for the result of `compare`."""
    from flashpoint.present import figures

    if not any(score.answered for score in comparison.scores):
        raise InputError("No model answered any row, so there is nothing to plot. `flashpoint compare` shows why.")
    figure = figures.parity(comparison, Scale(unit_name(unit, "temperature")))
    result = Plot(figure, warnings=(*comparison.warnings, *comparison.unreadable))
    if output is not None:
        result.save(output)
    return result


def evaporation_plot(course: Course, output: PathLike | None = None, *, unit: str = "C") -> Plot:
    """The flash point and the composition as a liquid dries, for the result of `evaporate`."""
    from flashpoint.present import figures

    scheme = schemes_of(course.lowest).by_name.get(defaults.SCHEME)
    figure = figures.drying(course, Scale(unit_name(unit, "temperature")), scheme.limits_C if scheme else ())
    result = Plot(figure, warnings=course.warnings)
    if output is not None:
        result.save(output)
    return result


def can_plot(calculator: Calculator) -> bool:
    return len(calculator.names) in (2, 3) and not any(each.is_left_out for each in calculator.components)


def _labelled(calculators: Calculator | Iterable[Calculator] | Mapping[str, Calculator]) -> dict[str, Calculator]:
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
            "A composition plot takes two or three components, all volatile liquids. Leave the others out."
        )
    if any(each.names != listed[0].names for each in listed):
        raise InputError("The calculators differ in their components. Give all the same ones, in the same order.")
    if len(listed) > 1 and len(listed[0].names) == 3:
        raise InputError("A ternary map shows one model. Draw one for each.")
    return labelled


def _measurements(
    calculator: Calculator, table: PathLike, basis: Basis, options: TableOptions | None
) -> tuple[list[tuple[Array, float]], list[str]]:
    """The rows that hold only the calculator's components, under any of their names, on the plot's basis."""
    own = [{"name": each.name, "cas": each.cas, "role": each.role} for each in calculator.components]
    bench = Workbench.open(own, None, ())
    read = bench.read(table, basis, options)
    require_measurements(read)
    rows, faults = measured_rows(read.rows)
    names = {name for row in rows for name in row.queries}
    position_of = {name: bench.position_of(name, calculator.names) for name in names}
    points = []
    for row in rows:
        present = [(position_of[q], x) for q, x in zip(row.queries, recipe_of(row.amounts).middle, strict=True) if x]
        if all(position is not None for position, _ in present):
            amounts = np.zeros(len(calculator.names))
            for position, amount in present:
                amounts[position] += amount
            amounts *= conversion(calculator.components, row.basis, basis)
            points.append((amounts / amounts.sum(), row.measured or 0.0))
    if not points:
        faults.append(f"{table}: no row is a mixture of just {', '.join(calculator.names)}, so no point is drawn.")
    return points, [*read.notices, *faults]
