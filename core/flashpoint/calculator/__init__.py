"""Internal: composes, solves and assesses."""
