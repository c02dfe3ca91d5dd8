"""Keep private links and e-mail addresses out of the log, whichever library writes to it."""

import logging
import re
import time

_PRIVATE = (
    (re.compile(r"(/|%2F)(entry|accounts)(/|%2F)(?!<)[^\s\"']+", re.IGNORECASE), r"/\2/[private]"),
    # PostgreSQL quotes the offending row.
    (re.compile(r"^(DETAIL|CONTEXT): .*", re.MULTILINE), r"\1: [private]"),
    (re.compile(r"://[^\s/@]*:[^\s/@]*@"), "://[private]@"),
    (re.compile(r"[\w.+%-]{1,64}@[\w-]{1,63}(\.[\w-]{1,63})+"), "[e-mail]"),
)


class PrivateFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s", "%Y-%m-%dT%H:%M:%SZ")
        self.converter = time.gmtime

    def format(self, record: logging.LogRecord) -> str:
        line = super().format(record)
        for pattern, replacement in _PRIVATE:
            line = pattern.sub(replacement, line)
        return line
