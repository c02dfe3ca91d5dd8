"""Logs that come from no logging program."""
