"""Draws a headspace against temperature."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from flashpoint.base.scale import Scale
from flashpoint.tools.present.figures import COLOURS, hatch_where, new_axes, on_scale
from flashpoint.tools.studies.vapour.result import Vapour


def draw_vapour(curve: Vapour, marked: Vapour, scale: Scale) -> Figure:
    """`curve` holds a row of temperatures, and `marked` one."""
    figure, axes = new_axes(6.0, 5.0)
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
    hatch_where(axes, t, np.asarray(curve.in_doubt), label="in doubt", hatch="//")
    hatch_where(axes, t, np.isnan(fuel), label="boils", hatch="xx")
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
    figure.legend(loc="outside lower center", ncols=2, frameon=False, fontsize=8.5)
    return figure
