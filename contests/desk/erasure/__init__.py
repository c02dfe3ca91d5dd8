"""Erasing an entrant's personal data."""
