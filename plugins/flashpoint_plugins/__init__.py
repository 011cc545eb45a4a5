"""The built-in methods. Each registers by entry point, exactly as a third party's does."""
