"""What marks personal data, in the real logs and in the invented ones."""

import re

MARKERS = re.compile(r"Private|PRIVATE|@example\.org")
