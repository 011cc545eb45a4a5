"""Tables in and out: CSV and xlsx."""
