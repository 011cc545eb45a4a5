"""Draws figures. matplotlib's object interface is used alone, so a caller's pyplot state is never touched."""

import math
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, MaxNLocator, NullFormatter
from matplotlib.tri import Triangulation

from flashpoint import Calculator, Estimate
from flashpoint.plugin import ZERO_CELSIUS, Array
from flashpoint.toolkit import Basis, Scale
from flashpoint.tools.present.charts import COLOURS, band_of, main_shares, on_scale
from flashpoint.tools.studies.compare import TOO_HIGH_K, Comparison
from flashpoint.tools.studies.evaporation import Course
from flashpoint.tools.studies.extremum import Extremum
from flashpoint.tools.studies.reformulate.result import Reformulation
from flashpoint.tools.studies.vapour.result import Vapour

# These also tell models apart in grey.
_DASHES = ("-", "--", "-.", ":")
_MARKERS = "os^Dv"
_CORNERS = np.array([[0.5, math.sqrt(3) / 2], [0.0, 0.0], [1.0, 0.0]])
_MESH_STEPS = 60  # along each side of a ternary map
_MESH_CROWDING = 1.4  # an exponent that crowds the mesh toward the sides, where the surface is steepest


@attrs.frozen(kw_only=True)
class Scene:
    """What a composition figure shows. The first calculator has the interval, phases and extremes."""

    calculators: Mapping[str, Calculator]
    basis: Basis
    scale: Scale
    limits_C: Sequence[float]
    extrema: Sequence[Extremum]
    measured: Sequence[tuple[Array, float]] = ()
    """Fractions and kelvin."""
    marked: Array | None = None

    @property
    def first(self) -> Calculator:
        return next(iter(self.calculators.values()))

    def estimates(self, amounts: Array) -> list[Estimate]:
        return list(self.first.estimates(amounts, self.basis, ranges=False))

    def shown(self, kelvin: Any) -> Array:
        return on_scale(kelvin, self.scale)


def _hatch_where(axes: Axes, x: Array, where: Any, *, label: str, hatch: str) -> None:
    if any(where):
        style: dict[str, Any] = {"facecolor": "none", "edgecolor": "0.8", "lw": 0, "hatch": hatch, "zorder": 0}
        axes.fill_between(x, 0, 1, where=where, transform=axes.get_xaxis_transform(), label=label, **style)


def _escape(text: str) -> str:
    """Escape dollar signs, which would start mathematics."""
    return text.replace("$", r"\$")


def _new_axes(width: float = 6.0, height: float = 4.4) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(width, height), layout="constrained")
    axes = figure.add_subplot()
    axes.tick_params(direction="in", top=True, right=True)
    return figure, axes


def _add_legend(figure: Figure, columns: int = 3) -> None:
    figure.legend(loc="outside lower center", ncols=columns, frameon=False, fontsize=8.5)


def _mark_extremum(axes: Axes, extremum: Extremum, point: Iterable[Any], scale: Scale, **style: Any) -> None:
    label = f"{extremum.kind}, {scale.show(extremum.flash_point_K)}"
    axes.plot(*point, "v" if extremum.kind == "minimum" else "^", label=label, **style)


def draw_binary(scene: Scene) -> Figure:
    figure, axes = _new_axes()
    # Crowded toward both ends, where the curve is steepest.
    x = (1 - np.cos(np.linspace(0, math.pi, 301))) / 2
    amounts = np.c_[x, 1 - x]
    for i, (label, calculator) in enumerate(scene.calculators.items()):
        curve = scene.shown(calculator.flash_point(amounts, scene.basis, invalid="nan"))
        axes.plot(x, curve, _DASHES[i % 4], color=COLOURS[i % 6], lw=1.6, label=_escape(label))
    estimates = scene.estimates(amounts)
    low, high = scene.shown([band_of(each) for each in estimates]).T
    axes.fill_between(x, low, high, color=COLOURS[0], alpha=0.12, lw=0, label="95 % interval")
    splits = [each.liquid_phases > 1 and each.status == "ok" for each in estimates]
    _hatch_where(axes, x, splits, label="two liquids", hatch="//")
    never_flashes = [each.status != "ok" and 0 < fraction < 1 for each, fraction in zip(estimates, x, strict=True)]
    _hatch_where(axes, x, never_flashes, label="no flash point", hatch="xx")
    if scene.measured:
        points = [fractions[0] for fractions, _ in scene.measured], scene.shown([T for _, T in scene.measured])
        axes.plot(*points, "o", mfc="white", mec="black", ms=5, label="measured", clip_on=False)
    for each in scene.extrema:
        _mark_extremum(axes, each, (each.fractions[0], scene.shown(each.flash_point_K)), scene.scale, color="black")
    if scene.marked is not None:
        T = scene.shown(scene.first.flash_point(scene.marked, scene.basis))
        axes.plot(scene.marked[0], T, "*", color="black", ms=12, label="this mixture", clip_on=False)
    _draw_class_limits(axes, scene.limits_C, scene.scale)
    first, second = map(_escape, scene.first.names)
    axes.set(xlim=(0, 1), xlabel=f"{scene.basis.capitalize()} fraction of {first} in {second}")
    axes.set_ylabel(f"Flash point, {scene.scale.symbol}")
    _add_legend(figure)
    return figure


def _draw_class_limits(axes: Axes, limits_C: Sequence[float], scale: Scale) -> None:
    bottom, top = axes.get_ylim()
    for limit in limits_C:
        if bottom < (level := scale.value(limit + ZERO_CELSIUS)) < top:
            axes.axhline(level, color="0.45", lw=0.7, ls=(0, (6, 3)), zorder=1)
            text = f" limit\n {scale.show_celsius(limit)}"
            axes.text(1, level, text, transform=axes.get_yaxis_transform(), va="center", fontsize=8, color="0.3")


def draw_ternary(scene: Scene) -> Figure:
    figure, axes = _new_axes(6.0, 5.2)
    a, b = (axis.ravel() for axis in np.mgrid[: _MESH_STEPS + 1, : _MESH_STEPS + 1])
    x = np.c_[a, b, _MESH_STEPS - a - b][a + b <= _MESH_STEPS] ** _MESH_CROWDING
    x /= x.sum(axis=1, keepdims=True)
    estimates = scene.estimates(x)
    T = scene.shown([each.flash_point_K or np.inf for each in estimates])
    known = np.isfinite(T)
    across, up = (x @ _CORNERS).T
    if known.sum() > 3 and np.ptp(T[known]) > 0.01:
        _draw_contours(axes, scene, x=across[known], y=up[known], T=T[known])
    split = np.array([each.liquid_phases > 1 for each in estimates], dtype=float)
    if split.any():
        mesh = Triangulation(across, up)
        outline = axes.tricontour(mesh, split, [0.5], colors="0.25", linewidths=0.8)
        hatched = axes.tricontourf(mesh, split, [0.5, 1.5], colors="none", hatches=["//"])
        _snap_to_boundary([*outline.get_paths(), *hatched.get_paths()], scene, x=x, split=split, edges=mesh.edges)
        hatched.set(edgecolor=(1, 1, 1, 0.6), linewidth=0)
        axes.fill([], [], facecolor="none", edgecolor="0.5", hatch="///", label="separate liquids")
    if not known.all():
        axes.plot(across[~known], up[~known], "s", color="0.85", ms=3, label="no flash point")
    for fractions, kelvin in scene.measured:
        axes.annotate(
            f"{scene.scale.value(kelvin):.1f}", fractions @ _CORNERS, (4, 3), textcoords="offset points", size=7
        )
    if scene.measured:
        points = np.array([fractions for fractions, _ in scene.measured]) @ _CORNERS
        axes.plot(*points.T, "o", mfc="white", mec="black", ms=4, label="measured")
    for each in scene.extrema:
        _mark_extremum(axes, each, each.fractions @ _CORNERS, scene.scale, mfc="white", mec="black")
    if scene.marked is not None:
        axes.plot(*(scene.marked @ _CORNERS), "*", mfc="white", mec="black", ms=13, label="this mixture")
    _draw_triangle(axes, scene)
    if axes.get_legend_handles_labels()[0]:
        _add_legend(figure)
    return figure


def _snap_to_boundary(paths: list[Any], scene: Scene, *, x: Array, split: Array, edges: Any) -> None:
    """Move the contour from the middles of the mesh's edges onto the phase boundary, by bisection."""
    edges = edges[split[edges[:, 0]] != split[edges[:, 1]]]
    if not len(edges):
        return
    middles = x[edges].mean(axis=1) @ _CORNERS
    inside, outside = x[np.take_along_axis(edges, np.argsort(-split[edges], axis=1), axis=1)].transpose(1, 0, 2)
    for _ in range(7):
        middle = (inside + outside) / 2
        splits = np.array([[each.liquid_phases > 1] for each in scene.estimates(middle)])
        inside, outside = np.where(splits, middle, inside), np.where(splits, outside, middle)
    for path in paths:
        gaps = np.abs(path.vertices[:, None] - middles).sum(axis=2)
        is_middle = gaps.min(axis=1) < 1e-9
        path.vertices[is_middle] = (inside @ _CORNERS)[gaps.argmin(axis=1)[is_middle]]


def _draw_contours(axes: Axes, scene: Scene, *, x: Array, y: Array, T: Array) -> None:
    # The steep corner next to an inert component would otherwise take nearly all the colours.
    top = max(np.percentile(T, 92), T.min() + 0.01)
    levels = MaxNLocator(12).tick_values(T.min(), top)
    colours = ListedColormap(colormaps["YlOrRd"](np.linspace(0.72, 0, 64)))  # Light enough to read labels on.
    filled = axes.tricontourf(x, y, T, levels, cmap=colours, extend="max" if T.max() > levels[-1] else "neither")
    assert axes.figure
    axes.figure.colorbar(filled, ax=axes, shrink=0.75, label=f"Flash point, {scene.scale.symbol}")
    limits = [
        level for limit in scene.limits_C if T.min() < (level := scene.scale.value(limit + ZERO_CELSIUS)) < T.max()
    ]
    if limits:
        axes.tricontour(x, y, T, limits, colors="black", linewidths=1, linestyles="dashed")
        listed = ", ".join(f"{level:.4g}" for level in limits)
        axes.plot([], [], "k--", lw=1, label=f"class limit, {listed} {scene.scale.symbol}")


def _draw_triangle(axes: Axes, scene: Scene) -> None:
    axes.fill(*_CORNERS.T, facecolor="none", edgecolor="black", lw=1)
    offsets = ((0.045, 0.01), (-0.04, 0.02), (-0.015, -0.035))
    for i, name in enumerate(scene.first.names):
        own, following, last = np.roll(_CORNERS, -i, axis=0)
        for fraction in (0.2, 0.4, 0.6, 0.8):
            ends = np.array([fraction * own + (1 - fraction) * other for other in (following, last)])
            axes.plot(*ends.T, color="0.3", lw=0.4, alpha=0.5)
            axes.annotate(f"{fraction:g}", ends[1] + offsets[i], size=7.5, ha="center", va="center")
        axes.text(own[0], own[1] + (0.045 if i == 0 else -0.075), _escape(name), ha="center", va="center")
    axes.set(aspect="equal", xlim=(-0.1, 1.1), ylim=(-0.11, 0.95))
    axes.set_title(f"{scene.basis.capitalize()} fractions; {_escape(next(iter(scene.calculators)))}", fontsize=9)
    axes.set_axis_off()


def draw_drying(course: Course, scale: Scale, limits_C: Sequence[float]) -> Figure:
    figure = Figure(figsize=(6.0, 5.4), layout="constrained")
    axes, below = figure.subplots(2, sharex=True, height_ratios=(2, 1))
    percent, flashes = 100 * course.evaporated, np.isfinite(course.flash_point_K)
    axes.plot(percent, on_scale(course.flash_point_K, scale), color="black", lw=1.6, label="flash point")
    low, high = on_scale([band_of(each) for each in course.estimates], scale).T
    axes.fill_between(percent, low, high, color="black", alpha=0.1, lw=0, label="95 % interval")
    _hatch_where(axes, percent, ~flashes, label="no flash point", hatch="xx")
    if flashes.any():
        label = f"lowest, {scale.show(course.lowest_K)}"
        axes.plot(100 * course.lowest_at, scale.value(course.lowest_K), "v", color="black", label=label, clip_on=False)
    _draw_class_limits(axes, limits_C, scale)
    axes.set_ylabel(f"Flash point, {scale.symbol}")
    for i, (name, shares) in enumerate(main_shares(course)):
        below.plot(percent, shares, _DASHES[i % 4], color=COLOURS[i], label=_escape(name))
    below.set(xlim=(0, 100), ylim=(-3, 103), ylabel=f"% by {course.basis}")
    below.set_xlabel(f"Evaporated at {scale.show(course.temperature_K)}, % by {course.basis} of the liquid")
    _add_legend(figure)
    return figure


def draw_blends(result: Reformulation, scale: Scale) -> Figure:
    figure, axes = _new_axes(6.4, 5.2)
    blends = list(result.shown.values())
    name = next(name for name in ("price", result.minimise, "change") if blends[-1].value(name) is not None)
    in_all = set.intersection(*(set(blend.amounts.items()) for blend in blends)) if result.blends[1:] else set()
    for i, (label, blend) in enumerate(result.shown.items()):
        by_amount = sorted((each for each in blend.amounts.items() if each not in in_all), key=lambda each: -each[1])
        recipe = ", ".join(f"{each} {amount:g}" for each, amount in by_amount)
        colour = "0.4" if i == 0 else COLOURS[i - 1]
        style: dict[str, Any] = {"color": colour, "marker": "X" if i == 0 else _MARKERS[i - 1], "ls": "none"}
        kelvin, value = blend.estimate.flash_point_K, blend.value(name)
        height = np.nan if value is None else value
        remark = f" (no {name})" * (value is None) + " (no flash point)" * (kelvin is None)
        legend = _escape(textwrap.shorten(f"{label}{remark}: {recipe}", 90, placeholder=" ..."))
        axes.plot(on_scale(kelvin or np.inf, scale), height, label=legend, **style)
        axes.plot(on_scale(band_of(blend.estimate), scale), [height] * 2, "|-", color=colour, lw=0.9)
    target = f"target, {scale.show(result.limit_K)}"
    axes.axvline(scale.value(result.limit_K), color="0.45", lw=0.7, ls=(0, (6, 3)), label=target)
    title = ", ".join(filter(None, [name.capitalize(), result.units.get(name, "%")]))
    is_partial = any(name in each.partial for each in blends)
    axes.set_ylabel(_escape(title) + (", of the ingredients that have one" if is_partial else ""))
    axes.set_xlabel(f"Flash point with its 95 % interval, {scale.symbol}")
    _add_legend(figure, columns=1)
    return figure


def draw_parity(comparison: Comparison, scale: Scale) -> Figure:
    figure, axes = _new_axes(5.2, 5.6)
    for i, score in enumerate(each for each in comparison.scores if each.answered):
        points = [(scale.value(measured), scale.value(predicted)) for measured, predicted, _ in score.answered]
        label = f"{_escape(score.model)}: {score.to_dict()['mean_absolute_error_K']:.1f} K, n = {len(points)}"
        axes.plot(*np.transpose(points), _MARKERS[i % 5], mfc="none", color=COLOURS[i % 6], ms=4.5, label=label)
    span = np.array([min(*axes.get_xlim(), *axes.get_ylim()), max(*axes.get_xlim(), *axes.get_ylim())])
    band = scale.value(TOO_HIGH_K) - scale.value(0)
    axes.plot(span, span, color="black", lw=0.8)
    axes.fill_between(span, span - band, span + band, color="0.92", zorder=0, label=f"within {TOO_HIGH_K:g} K")
    axes.text(0.03, 0.97, "too high: the hazardous side", transform=axes.transAxes, va="top", size=8.5, color="0.3")
    axes.set(xlim=span, ylim=span, aspect="equal", xlabel=f"Measured flash point, {scale.symbol}")
    axes.set_ylabel(f"Predicted flash point, {scale.symbol}")
    _add_legend(figure, 2)
    return figure


def draw_vapour(curve: Vapour, marked: Vapour, scale: Scale) -> Figure:
    """Draw a headspace against the temperatures of `curve`, and point out that of `marked`."""
    figure, axes = _new_axes(6.0, 5.0)
    t = on_scale(curve.temperature_K, scale)
    fuel, lower, upper = (
        100 * np.asarray(each) for each in (curve.fuel_fraction, curve.lower_limit, curve.upper_limit)
    )
    axes.plot(t, fuel, color="black", lw=1.6, label="saturated vapour")
    axes.fill_between(t, lower, upper, color=COLOURS[1], alpha=0.2, lw=0, label="flammable range")
    for name, point, limit, marker in (
        ("lower explosion point", marked.lower_explosion_point_K, lower, "^"),
        ("upper explosion point", marked.upper_explosion_point_K, upper, "v"),
    ):
        if point is not None and t[0] <= (shown := scale.value(float(point))) <= t[-1]:
            label = f"{name}, {scale.show(float(point))}"
            axes.plot(shown, np.interp(shown, t, limit), marker, color="black", label=label)
    _hatch_where(axes, t, np.asarray(curve.in_doubt), label="in doubt", hatch="//")
    _hatch_where(axes, t, np.isnan(fuel), label="boils", hatch="xx")
    if marked.flash_point_K is not None:
        kelvin = float(marked.flash_point_K)
        axes.axvline(scale.value(kelvin), color="0.3", ls=":", lw=1.2, label=f"flash point, {scale.show(kelvin)}")
    kelvin = float(marked.temperature_K)
    label = f"at {scale.show(kelvin)}: {marked.headspace or 'boils'}{' (in doubt)' if marked.in_doubt else ''}"
    axes.axvline(scale.value(kelvin), color=COLOURS[0], lw=1.4, label=label)
    style: dict[str, Any] = {"transform": axes.transAxes, "size": 8.5, "bbox": {"fc": "white", "lw": 0, "pad": 1.5}}
    axes.text(0.02, 0.97, "rich: flammable once air gets in or it cools", va="top", **style)
    axes.text(0.98, 0.03, "lean", ha="right", va="bottom", **style)
    axes.set(yscale="log", xlim=(t[0], t[-1]), ylim=(np.nanmin(lower) / 10, min(4 * np.nanmax(upper), 130)))
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter(FormatStrFormatter("%g"))
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.set_xlabel(f"Temperature of the liquid, {scale.symbol}, under {marked.pressure_Pa / 1000:.4g} kPa")
    axes.set_ylabel("Flammable vapour in the headspace, % by volume")
    _add_legend(figure, 2)
    return figure
