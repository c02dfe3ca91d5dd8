"""Logs that pass to another robot, come from one, or are borrowed from a concurrent contest."""
