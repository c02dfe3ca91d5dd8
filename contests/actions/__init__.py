"""One function for each thing that a person does. Views, the API and tasks call these, and hold no rules.

Callers ask `contests.permissions` first.
"""


class RefusedError(Exception):
    """The action cannot be done, and nothing has changed. The message is for the person who tried."""
