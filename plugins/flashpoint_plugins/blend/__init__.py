"""Properties of a whole blend, which `reformulate` keeps or minimises."""
