"""Sets aside the values that cannot be right."""
