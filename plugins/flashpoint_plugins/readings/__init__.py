"""Reading models: the ways that a product may truly be, each with its chance."""
