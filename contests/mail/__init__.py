"""Mail that goes out: the outbox, and the mailings of results."""
