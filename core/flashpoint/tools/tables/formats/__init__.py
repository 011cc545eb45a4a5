"""Between the bytes of a file and its cells."""
