"""What each column is, and which rows make one mixture."""
