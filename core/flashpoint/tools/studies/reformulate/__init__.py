"""The cheapest blend, or the nearest to the original, that is safe and still does the job."""
