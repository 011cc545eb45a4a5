"""What is asked of a calculator: comparisons, fits, dilutions, extremes and audits."""
