"""What counts as a gas."""

from flashpoint.base.units import ZERO_CELSIUS

# A substance that is wholly gas at 20 °C and one atmosphere is a gas: CLP Annex I, 1.0.
GAS_BOILS_BELOW_K = ZERO_CELSIUS + 20.0
