"""Sending files: they are stored and read, the sender answers for them, and they are entered."""
