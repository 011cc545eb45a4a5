"""Internal: finds plugins, and guards calls into them."""
