"""Takes a log that a national robot forwards. Its entrant has a receipt from there, and gets no mail."""

from dataclasses import dataclass, field, replace

from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.permissions import may_upload_for
from contests.common.refusal import RefusedError
from contests.entering.door import Fate, WayIn, enter_logs, own_log_of, usual_fate
from contests.entering.originals import reading_of, same_log
from contests.entering.submission import Submission, draft_version, errors_in
from contests.entering.uploads.logbooks import for_contest
from contests.models import (
    Arrival,
    Channel,
    Contest,
    Entry,
    Hold,
    Status,
    Upload,
    UploadedFile,
    User,
    Version,
)
from scoring.entries import Declarations
from scoring.readers import Reading, read_files
from scoring.readers.privacy import Screen
from scoring.rulebook import Rulebook
from scoring.sections import place


@dataclass(frozen=True, kw_only=True)
class Parcel:
    """A log's files, and what the sending robot knows besides."""

    files: list[tuple[str, bytes]]
    source: str
    revision: int
    call: str
    locator: str
    band: str
    qsos: int | None = None
    email: str = ""
    power: float | None = None
    antenna: str = ""
    exchange: str = ""
    sections: list[str] = field(default_factory=list)
    section_titles: list[str] = field(default_factory=list)
    declared: Declarations = field(default_factory=Declarations)
    check_log: bool = False
    late: bool = False


def take_parcel(contest: Contest, by: User, parcel: Parcel) -> tuple[Version, bool]:
    """The version that the log is here, and whether that is new."""
    readings = for_contest(read_files(parcel.files), contest)
    reading = reading_of(readings, parcel.call, parcel.locator, parcel.band, parcel.qsos)
    if reading is None:
        errors = [error for other in readings for error in errors_in(list(other.findings))]
        raise RefusedError(" ".join(errors[:3]) or _("The files hold no log of this call and band."))
    upload = Upload(contest=contest, channel=Channel.IMPORT, sent_by=by, confirmed_at=timezone.now())
    version = draft_version(contest, upload, _submission(contest.rulebook, reading, parcel))
    version.late = parcel.late
    way = _FromRobot(by, parcel)
    enter_logs(contest, [version], way)
    return way.known or version, way.known is None


@dataclass
class _FromRobot(WayIn):
    by: User
    parcel: Parcel
    known: Version | None = None

    def decide(self, contest: Contest, entry: Entry, version: Version) -> Fate | None:
        call = version.header["call"]
        if not may_upload_for(self.by, contest, call, entry):
            raise RefusedError(_("%s is not an entrant of your society.") % call)
        self.known = known = _known(entry, version, self.parcel) if entry.pk else None
        if known and known.status == Status.REFUSED:
            raise RefusedError(f"{_('A manager has refused this log.')} {known.decision_note}".strip())
        if known:
            return None
        version.upload.save()
        UploadedFile.objects.bulk_create(
            UploadedFile(upload=version.upload, name=name, data=data)
            for name, data in self.parcel.files
            if name in version.file_names
        )
        own = None if contest.publication_id else own_log_of(entry)
        # If it came another way, nothing says which of the two is the later.
        rival = own and not own.arrivals.filter(source=self.parcel.source).exists()
        late = version.received_at > (contest.manager_uploads_due or contest.logs_due)
        return usual_fate(contest, entry, late=late, disputed=Hold.IMPORTED if rival else None)

    def finish(self, contest: Contest, entered: list[Version]) -> None:
        Arrival.objects.get_or_create(
            version=self.known or entered[0], source=self.parcel.source, revision=self.parcel.revision
        )


def _submission(rulebook: Rulebook, reading: Reading, parcel: Parcel) -> Submission:
    given = {name: getattr(parcel, name) for name in ("locator", "power")}
    given |= {name: Screen(reading.private)(getattr(parcel, name)) for name in ("antenna", "exchange")}
    log = reading.log
    return Submission(
        reading,
        email=parcel.email or reading.email,
        sections=_sections(rulebook, reading, parcel),
        check_log=parcel.check_log,
        declared=parcel.declared,
        answers={name: value for name, value in given.items() if value not in (None, "", getattr(log, name))},
    )


def _sections(rulebook: Rulebook, reading: Reading, parcel: Parcel) -> tuple[str, ...] | None:
    """The entrant's choice, or what it means under these rules. None leaves it to the log's own text."""
    if kept := tuple(code for code in parcel.sections if code in rulebook.sections_on(reading.log.band)):
        return kept
    for words in (*parcel.section_titles, *parcel.sections):
        if meant := place(rulebook, replace(reading.log, section=words), parcel.declared).sections:
            return tuple(meant)
    return None


def _known(entry: Entry, version: Version, parcel: Parcel) -> Version | None:
    """The version that makes this one needless: the same log, or a later one that overtook it."""
    last = Arrival.objects.filter(version__entry=entry, source=parcel.source).order_by("revision").last()
    if last and last.revision >= parcel.revision:
        return last.version
    for other in (last.version if last else None, entry.current):
        if other and not other.borrowed and _same_entry(other, version):
            return other
    return None


def _same_entry(here: Version, sent: Version) -> bool:
    # Being late here made it a check log, which the sender cannot know.
    same_standing = here.check_log == sent.check_log or (here.late and not sent.late and not sent.check_log)
    # What the sending robot never asked contradicts nothing.
    same_sections = sent.sections is None or here.sections == list(sent.sections)
    same_answers = all(answer in (None, here.declared.get(name)) for name, answer in sent.declared.items())
    return same_standing and same_sections and same_answers and same_log(here, sent)


def remarks_on(version: Version) -> str:
    """What the sending manager should know. Nothing here comes from another log."""
    remarks = []
    if version.status == Status.HELD:
        remarks.append(version.get_hold_display())
    elif version.late and version.check_log:
        remarks.append(_("This log arrived after the deadline, so it is a check log."))
    about_section = ("unclear_section", "section_closed")
    remarks += [finding["message"] for finding in version.findings if finding["code"] in about_section]
    return " ".join(remarks)
