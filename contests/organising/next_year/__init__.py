"""Next year, the same."""
