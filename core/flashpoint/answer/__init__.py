"""Internal: from solved liquids to one distribution, and from that to the number, interval, classes and notices."""
