"""Sunday night: a log as its sender sees it before any check, and what they choose to show of it."""
