"""Internal: the public Calculator, and composing it."""
