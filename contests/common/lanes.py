"""Slow work goes in lanes. Each holds one task at a time, so it can take only one of a worker's processes."""

from enum import IntEnum


class Lane(IntEnum):
    RECEIPTS = 1  # All mail but the mailings.
    OTHER_SERVERS = 2  # Mailings, the mailbox and forwarding.
    IMPORTS = 3
    FILES = 4  # Downloads, certificates, digests and backups.
