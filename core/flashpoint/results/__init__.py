"""Internal: what goes with the number: its interval, classes and notices."""
