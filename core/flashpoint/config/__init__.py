"""Internal: what the user asked for."""
