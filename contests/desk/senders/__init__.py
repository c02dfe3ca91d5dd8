"""Whose a call is, and which senders' logs count as one entrant's."""
