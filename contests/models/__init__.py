from contests.models.access import ApiToken, Invitation, SharedValue
from contests.models.certificate import Certificate, CertificateSet
from contests.models.change import Change
from contests.models.complaint import Complaint
from contests.models.contest import Contest, Phase
from contests.models.desk import Dismissal, InboxNotice
from contests.models.digest import Digest, LogTrace, StationTrace, YearDigest
from contests.models.download import Download
from contests.models.entry import Entry, Hold, Status, Version
from contests.models.exchange import Arrival, Delivery, DeliveryOutcome, Forwarding, Loan, LoanTerms
from contests.models.failure import TaskFailure
from contests.models.mail import Mail, Mailing
from contests.models.mailbox import Letter, LetterOutcome, Mailbox
from contests.models.redaction import Redaction
from contests.models.ruling import Preview, Proposal, ProposalStatus, Ruling
from contests.models.run import (
    LogResult,
    PackedOutcomes,
    Publication,
    PublicationKind,
    ResultRow,
    ResultTable,
    Run,
)
from contests.models.sender import Device, KnownAddress, Sender, StationLink
from contests.models.series import LibraryRulebook, Series
from contests.models.site import Logo, News, Site
from contests.models.soapbox import ShownClaim, Soapbox
from contests.models.society import Reminder, Society, SocietyCountry
from contests.models.upload import Channel, Upload, UploadedFile, ZipImport
from contests.models.user import User

__all__ = [
    "ApiToken",
    "Arrival",
    "Certificate",
    "CertificateSet",
    "Change",
    "Channel",
    "Complaint",
    "Contest",
    "Delivery",
    "DeliveryOutcome",
    "Device",
    "Digest",
    "Dismissal",
    "Download",
    "Entry",
    "Forwarding",
    "Hold",
    "InboxNotice",
    "Invitation",
    "KnownAddress",
    "Letter",
    "LetterOutcome",
    "LibraryRulebook",
    "Loan",
    "LoanTerms",
    "LogResult",
    "LogTrace",
    "Logo",
    "Mail",
    "Mailbox",
    "Mailing",
    "News",
    "PackedOutcomes",
    "Phase",
    "Preview",
    "Proposal",
    "ProposalStatus",
    "Publication",
    "PublicationKind",
    "Redaction",
    "Reminder",
    "ResultRow",
    "ResultTable",
    "Ruling",
    "Run",
    "Sender",
    "Series",
    "SharedValue",
    "ShownClaim",
    "Site",
    "Soapbox",
    "Society",
    "SocietyCountry",
    "StationLink",
    "StationTrace",
    "Status",
    "TaskFailure",
    "Upload",
    "UploadedFile",
    "User",
    "Version",
    "YearDigest",
    "ZipImport",
]
