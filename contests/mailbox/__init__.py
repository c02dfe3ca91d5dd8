"""Logs by e-mail: `polling` fetches, `parsing` takes a message apart, `entering` and `answering` act."""
