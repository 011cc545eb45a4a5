"""Sources that recognise a kind of ingredient."""
