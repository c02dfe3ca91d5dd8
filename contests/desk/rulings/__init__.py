"""Managers' decisions on logs and QSOs."""
