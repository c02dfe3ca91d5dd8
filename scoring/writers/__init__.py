"""Logs as files that the readers read back. Personal data is written only when it is passed in."""
