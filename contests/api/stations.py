"""Stations across contests, from each contest's newest publication."""
