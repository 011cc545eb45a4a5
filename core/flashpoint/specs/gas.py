"""What counts as a gas."""

from flashpoint.base.units import ZERO_CELSIUS

# A substance that is wholly gas at 20 °C and one atmosphere is a gas: CLP Annex I, 1.0.
GAS_BOILS_BELOW_K = ZERO_CELSIUS + 20.0
# An inert gas is left out, as it escapes and protects nothing. One that boils only just below the legal limit is
# handled as a chilled liquid, and counts as one. The margin was chosen by judgement, and exported configs rely on it.
INERT_ESCAPES_BELOW_K = GAS_BOILS_BELOW_K - 20.0
