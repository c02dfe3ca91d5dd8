"""What national managers and organisers do with entries."""
