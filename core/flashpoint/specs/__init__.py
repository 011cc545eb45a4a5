"""Internal: what a plugin must provide, and what it is given."""
