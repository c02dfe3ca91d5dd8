"""How an action says no."""


class RefusedError(Exception):
    """The action cannot be done, and nothing has changed. The message is for the person who tried."""
