"""Who sent a log, what that lets them do, and which logs count as one entrant's."""
