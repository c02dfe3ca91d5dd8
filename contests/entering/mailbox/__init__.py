"""Logs by e-mail: `polling` fetches, `parsing` opens, `actions` enters, and `answering` replies."""
