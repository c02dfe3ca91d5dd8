"""A run's tables for the site: read once into memory, then filtered, sorted and written as HTML."""
