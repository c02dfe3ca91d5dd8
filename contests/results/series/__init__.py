"""Year tables."""
