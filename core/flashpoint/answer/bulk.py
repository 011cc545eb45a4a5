"""What the non-volatile and undisclosed parts of a product add to its interval."""

import numpy as np

from flashpoint.answer.spread import UNDISCLOSED_PART, Contributions, Source
from flashpoint.base.arrays import Array, Mask
from flashpoint.base.units import USUAL_LN_P_PER_K
from flashpoint.config.calibration import DISSOLVED
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.dilution import Diluents
from flashpoint.engine.engines import HOTTEST_DILUTED_K
from flashpoint.engine.fractions import Mixtures
from flashpoint.specs.traits import can_dissolve

# How far Flory's χ may lie above and below the model's. Chosen by judgement: good solvents have 0 to 0.5, and a
# solvent that a resin only just takes up has about 1.5.
_CHI_ABOVE, _CHI_BELOW = 1.0, 0.6


def bulk_contributions(
    dilution: Diluents, z: Array, bulk: Array, *, T: Array, shares: Array, ln_p_per_K: Array | float, is_applied: bool
) -> Contributions:
    """Return the half-widths that come from what is dissolved, may dissolve or is undisclosed.

    `shares` are those of the components in the flammability. `is_applied` tells whether T holds the dilution.
    """
    if not bulk.any():
        return {}
    shares, none = shares / shares.sum(axis=0), np.zeros(len(T))

    def rise(ln_ratio: Array) -> Array:
        """Return the rise in kelvin if the activities change by this ratio. ln p is linear in 1/T."""
        linear = -np.log(np.maximum((shares * np.exp(ln_ratio)).sum(axis=0), 1e-300)) / ln_p_per_K
        result: Array = np.minimum(linear / np.maximum(1 - linear / T, 1e-3), np.maximum(HOTTEST_DILUTED_K - T, 0))
        return result

    ln_factor, if_all = dilution.ln_factor(z, bulk), dilution.ln_ratio_if_all_dissolves(z, bulk)
    contributions = {
        Source("part that may dissolve", key=DISSOLVED): np.array(
            [none, rise(if_all if is_applied else if_all + np.minimum(ln_factor, 0))]
        ),
        UNDISCLOSED_PART: np.array([none, rise(dilution.ln_ratio_if_unknown_dissolves(z, bulk))]),
    }
    if is_applied:
        squared = dilution.dissolved_share(z, bulk) ** 2
        # A resin never raises an activity.
        lower = -rise(np.minimum(_CHI_ABOVE * squared, np.maximum(-ln_factor, 0)))
        contributions[Source("effect of what is dissolved", key=DISSOLVED)] = np.array(
            [lower, rise(-_CHI_BELOW * squared)]
        )
        acting = [binding for binding, is_own in dilution.further if bulk[is_own].any()]
        for binding in (*acting, *([None] if (ln_factor > 0).any() else [])):
            label = f"effect of {binding.entry.name if binding else 'a rise by what is dissolved'}"
            contributions[Source(label, key=label)] = np.abs(
                [rise(ln_ratio) for ln_ratio in dilution.ln_ratios_at_ends(z, bulk, binding)]
            )
    return contributions


def unsized_contributions(assembly: Assembly, mixtures: Mixtures, T: Array) -> Contributions:
    """Return, by Raoult's law, how far a polymer may raise T. By mole it has no volume, so T leaves it out."""
    if not (is_unsized := unsized_diluents(assembly, mixtures)).any():
        return {}
    unsized, solvents = is_unsized @ mixtures.amounts, mixtures.amounts[assembly.volatile].sum(axis=0)
    rise = np.where(np.isfinite(T), np.log1p(unsized / solvents) / USUAL_LN_P_PER_K, 0.0)
    return {Source("size of what is dissolved", key=DISSOLVED): np.array([np.zeros(len(rise)), rise])}


def unsized_diluents(assembly: Assembly, mixtures: Mixtures) -> Mask:
    """Tell for each substance whether it would dilute the solvents, were the amounts not by mole."""
    if mixtures.basis != "mole" or assembly.diluent is None:
        return np.full(len(assembly.components), False)
    return np.array([can_dissolve(each) and "molar_mass" not in each.data for each in assembly.components])
