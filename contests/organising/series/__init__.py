"""Setting a series up."""
