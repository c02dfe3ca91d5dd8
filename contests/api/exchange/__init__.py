"""Where other robots send their entrants' logs."""
