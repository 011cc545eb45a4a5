"""Internal: roots, liquid-liquid splits and bubble points; numerics only, on arrays of shape (n, m)."""
