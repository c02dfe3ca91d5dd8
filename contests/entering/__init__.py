"""Every way that an entrant's log comes in. All of them end at `door.enter_logs`."""
