"""Sources that list values."""
