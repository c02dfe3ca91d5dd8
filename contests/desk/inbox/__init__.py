"""What waits for one person, in all their contests."""
