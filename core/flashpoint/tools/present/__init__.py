"""Internal: results as text, plots and reports."""
