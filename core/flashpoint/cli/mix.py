from flashpoint._composer import compose
from flashpoint.cli import mixture, options
from flashpoint.present.text import estimate_text


def mix(
    parts: mixture.Parts = None,
    basis: options.Basis = None,
    mixing: options.Mixing = None,
    activity: options.Activity = None,
    vapour_pressure: options.VapourPressure = None,
    pure: options.Pure = None,
    config: options.ConfigFile = None,
    library: options.Library = None,
    unit: options.Unit = options.CELSIUS,
    as_json: options.Json = False,
) -> None:
    """The flash point of a mixture, from names alone.

    \b
    Example:
      flashpoint mix ethanol=40 water=60 --basis volume
    """
    names, texts = mixture.split_parts(parts)
    amounts, stated = mixture.parse_amounts(names, texts), mixture.required_basis(basis)
    chosen = mixture.config_for(
        names, config, library, mixing=mixing, activity=activity, vapour_pressure=vapour_pressure, pure=pure
    )
    estimate = compose(chosen).estimate(amounts, stated)
    options.emit(as_json, estimate.to_dict(), lambda: estimate_text(estimate, unit))
