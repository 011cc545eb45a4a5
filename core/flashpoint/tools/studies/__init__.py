"""Internal: questions put to a calculator."""
