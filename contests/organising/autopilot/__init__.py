"""Publishes and mails a contest's results at its dates, unless something waits for a person."""
