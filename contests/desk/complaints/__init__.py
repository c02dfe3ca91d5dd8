"""An entrant complains, and a manager answers."""
