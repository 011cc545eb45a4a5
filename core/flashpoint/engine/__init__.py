"""Internal: bound models. Fractions in, kelvin out."""
