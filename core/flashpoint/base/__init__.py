"""Internal: units, errors, files and arrays."""
