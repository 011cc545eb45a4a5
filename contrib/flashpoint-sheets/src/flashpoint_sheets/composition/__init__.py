"""From the lines of section 3 to its ingredients."""
