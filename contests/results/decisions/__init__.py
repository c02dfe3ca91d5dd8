"""Rulings, changes and yellow cards, as they are published."""
