"""What managers and organisers look at. What they do is in `actions`."""
