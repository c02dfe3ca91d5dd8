"""Results by mail."""
