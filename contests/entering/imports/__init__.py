"""Many logs at once, from an organiser or a national manager."""
