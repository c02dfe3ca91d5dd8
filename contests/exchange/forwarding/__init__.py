"""Logs to another robot (`actions`) and from one (`arrivals`)."""
