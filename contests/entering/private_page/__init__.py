"""What an entrant can see and do through an entry's private link."""
