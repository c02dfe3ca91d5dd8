"""A publication as a zip that anyone can recompute. docs/verifying.md describes the format.

Zips stay in circulation for years. A change to the format needs a new version, and code that still reads
the old ones.
"""

from scoring.verification.archive import DamagedError, Published, write_zip
from scoring.verification.comparing import Verification, verify_zip

__all__ = ["DamagedError", "Published", "Verification", "verify_zip", "write_zip"]
