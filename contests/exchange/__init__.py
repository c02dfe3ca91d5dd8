"""Logs that pass between contests. The name is not the exchange of a QSO, which is the engine's word."""
