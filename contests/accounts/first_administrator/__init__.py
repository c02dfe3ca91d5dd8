"""A new site's first account."""
