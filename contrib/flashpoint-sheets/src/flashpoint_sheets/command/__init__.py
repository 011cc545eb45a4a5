"""`flashpoint sheet`. This is internal."""
