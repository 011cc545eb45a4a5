"""Internal: what a product is made of, and how much of each."""
