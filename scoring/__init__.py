"""The engine: logs, a rulebook and rulings go in; verdicts and tables come out. No database, no clock."""
