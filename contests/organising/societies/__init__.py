"""The national societies in a contest."""
