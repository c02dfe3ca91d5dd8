"""What the public reads. Results come from publications only."""
