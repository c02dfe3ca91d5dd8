"""What entrants say about a contest, and their photos."""
