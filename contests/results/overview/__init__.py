"""A contest as a whole."""
