"""The logs that a contest has received."""
