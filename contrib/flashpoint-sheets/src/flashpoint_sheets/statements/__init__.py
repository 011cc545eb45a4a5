"""What sections 1, 2, 9 and 14 state."""
