"""What only organisers do."""
