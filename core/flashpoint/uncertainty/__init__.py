"""Internal: how far off the number may be, and what test results teach."""
