"""Sources that estimate what no table lists."""
