"""From the bytes of a file to lines of words with their positions, and from those to sections."""
