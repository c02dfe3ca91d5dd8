from contests.models.contest import Contest, Phase
from contests.models.entry import Entry, Hold, Status, Version
from contests.models.mail import Mail
from contests.models.run import (
    LogResult,
    PackedOutcomes,
    Publication,
    PublicationKind,
    ResultRow,
    ResultTable,
    Run,
)
from contests.models.upload import Channel, Upload, UploadedFile, ZipImport
from contests.models.user import User

__all__ = [
    "Channel",
    "Contest",
    "Entry",
    "Hold",
    "LogResult",
    "Mail",
    "PackedOutcomes",
    "Phase",
    "Publication",
    "PublicationKind",
    "ResultRow",
    "ResultTable",
    "Run",
    "Status",
    "Upload",
    "UploadedFile",
    "User",
    "Version",
    "ZipImport",
]
