"""Internal: from a name to a component that is ready for the models."""
