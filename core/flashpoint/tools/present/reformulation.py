"""The blends of `reformulate`, as text and as a plot."""

from collections.abc import Callable, Iterator

from flashpoint.toolkit import DEFAULT_SCHEME, DISCLAIMER, PathLike, Scale, by_urgency
from flashpoint.tools.present.plot import Plot, saved
from flashpoint.tools.present.text import information_text, paragraphs, table, warnings_text, wrapped
from flashpoint.tools.studies.reformulate.result import Proposal, Reformulation

# About the limits of every scheme, which the table of classes already shows.
_SHOWN_BY_THE_CLASS = "near-class-limit"


def reformulation_text(result: Reformulation, scale: Scale) -> str:
    count, shown = len(result.blends), result.shown
    reasons = [notice.text for notice in result.notices if notice.code == "no-blend-will-do"]
    if not count:
        headline = " ".join([*reasons, "The nearest blend, which does not do:" if result.nearest else ""])
    elif not result.blends[0].change:
        headline = f"As it is, the product is {result.goal}, by the low end of its 95 % interval."
    else:
        headline = (
            f"{'This blend is' if count == 1 else f'These {count} blends are'} {result.goal}, by the low end of the "
            "95 % interval." + f" The first has the lowest {result.minimise}." * (count > 1)
        )
    notices = [notice for notice in result.notices if notice.code != "no-blend-will-do"]
    # What the estimates warn of, each once, with the blends that it holds for.
    holders: dict[str, list[str]] = {}
    for label, blend in list(shown.items())[1:]:
        for notice in by_urgency(blend.estimate.notices):
            if notice.severity != "info" and notice.code != _SHOWN_BY_THE_CLASS:
                holders.setdefault(notice.text, []).append(label)
    of_blends = [wrapped(f"{', '.join(labels)}: {text}", "- ") for text, labels in holders.items()]
    rows = list(_rows(result, scale))
    has_partial = any(cell.endswith("*") for row in rows for cell in row[1:])
    return paragraphs(
        wrapped(headline),
        table((f"% by {result.basis}", *shown), rows) + ("\n* of the ingredients that have a value" * has_partial),
        warnings_text(notices),
        "\n".join(["Of the blends:", *of_blends]) if of_blends else "",
        information_text(notices),
        wrapped(DISCLAIMER),
    )


def _rows(result: Reformulation, scale: Scale) -> Iterator[list[str]]:
    blends = list(result.shown.values())

    def row(title: str, cell: Callable[[Proposal], str]) -> list[str]:
        return [title, *map(cell, blends)]

    for name in dict.fromkeys(name for blend in blends for name in blend.amounts):
        yield [name, *(f"{blend.amounts[name]:g}" if name in blend.amounts else "-" for blend in blends)]
    yield row("", lambda blend: "")
    yield row("flash point", lambda blend: scale.show(blend.estimate.flash_point_K))
    yield row("low end", lambda blend: scale.show(blend.estimate.interval_K and blend.estimate.interval_K[0]))
    for scheme in result.original.estimate.classification.verdicts:
        if scheme == DEFAULT_SCHEME or scheme in result.goal.split():
            yield [f"{scheme} class", *(blend.estimate.classification.label_text(scheme) for blend in blends)]
    if any(blend.estimate.liquid_phases > 1 for blend in blends):
        yield row("liquids", lambda blend: str(blend.estimate.liquid_phases))
    yield row("change, %", lambda blend: f"{blend.change:.1f}")
    for name, unit in result.units.items():
        cells = [_value_text(blend, name) for blend in blends]
        if set(cells) != {"?"}:
            yield [f"{name}, {unit}" if unit else name, *cells]


def _value_text(blend: Proposal, name: str) -> str:
    value = blend.value(name)
    if value is None:
        return "?"
    return (f"{value:.0f}" if abs(value) >= 100 else f"{value:#.3g}" if value else "0") + "*" * (name in blend.partial)


def reformulation_plot(result: Reformulation, output: PathLike | None = None, *, unit: str = "C") -> Plot:
    """Draw each blend's price against its flash point and interval. Without prices, what was minimised stands in.

    Parameters
    ----------
    result : Reformulation
        The result of `reformulate`.
    output : path, optional
        A .png, .svg or .pdf file to write.
    unit : {"C", "F", "K"}, default "C"

    Returns
    -------
    Plot

    Examples
    --------
    >>> import flashpoint
    >>> stock = [{"name": "heptane", "price": 1.0}, {"name": "decane", "price": 2.0}]
    >>> found = flashpoint.reformulate({"heptane": 100}, basis="mass", above="23 C", stock=stock)
    >>> flashpoint.reformulation_plot(found).figure.axes[0].get_ylabel()
    'Price, per kg'
    """
    from flashpoint.tools.present import figures

    return saved(Plot(figure=figures.draw_blends(result, Scale(unit)), notices=result.notices), output)
