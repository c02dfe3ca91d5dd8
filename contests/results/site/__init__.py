"""The site as its society presents it: its look, its own pages and its news."""
