"""What the commands that need no database share: running a contest from files, and printing it."""
