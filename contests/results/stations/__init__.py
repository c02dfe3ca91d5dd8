"""A station across contests."""
