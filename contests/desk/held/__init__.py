"""Logs that wait for a manager's decision."""
