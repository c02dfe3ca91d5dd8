"""The organiser reads what entrants wrote, and lets it through or removes it."""
