"""The administrator makes the site the society's own: its name and look, its pages and its news."""
