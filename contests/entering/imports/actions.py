"""A zip of logs from an organiser or a national manager. Their entrants get no mail.

An organiser's logs are never late. A manager's must be their own society's, and meet the managers' deadline.
"""

import re
from collections.abc import Mapping, Sequence

from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.locks import Job, sole_worker
from contests.common.permissions import may_organise, may_upload_for
from contests.common.refusal import RefusedError
from contests.common.waking import wake
from contests.entering.door import Fate, WayIn, enter_logs, own_log_of, usual_fate
from contests.entering.originals import same_log
from contests.entering.private_page.actions import may_withdraw
from contests.entering.submission import Submission, claim_together, draft_version
from contests.entering.uploads.actions import unpacked
from contests.entering.uploads.logbooks import for_contest
from contests.models import Channel, Contest, Entry, Hold, Upload, UploadedFile, User, Version, ZipImport
from scoring.readers import Reading, read_files

_BATCH = 100  # Logs in one transaction; entrants' uploads wait for it.
_MAX_FAILURES = 5
_CHECK_LOG_FOLDER = re.compile(r"(^|[/\\])check[ _-]?logs?[/\\]", re.IGNORECASE)


@transaction.atomic
def start_import(
    contest: Contest, by: User, name: str, archive: bytes, *, borrowed: bool = False
) -> ZipImport:
    """With `borrowed`, all the logs are check logs; otherwise only those in a folder named checklogs."""
    upload = Upload.objects.create(
        contest=contest, channel=Channel.IMPORT, sent_by=by, confirmed_at=timezone.now()
    )
    job = ZipImport.objects.create(
        contest=contest, upload=upload, name=name, archive=archive, borrowed=borrowed
    )
    wake("run_import", job.pk)
    return job


def continue_import(import_id: int) -> None:
    """Carry on from the last batch that was committed."""
    with sole_worker(Job.IMPORT, import_id) as ours:
        unfinished = ZipImport.objects.filter(pk=import_id, finished_at=None)
        job = unfinished.select_related("contest", "upload").first() if ours else None
        if job is None:
            return
        if job.failures < _MAX_FAILURES:
            # Counted beforehand: a worker that runs out of memory cannot report it.
            unfinished.update(failures=F("failures") + 1)
            _import_rest(job)
        else:
            job.problems.append([job.name, _("The import kept failing, and stopped here. Try smaller zips.")])
        unfinished.update(finished_at=timezone.now(), archive=b"", problems=job.problems)


def _import_rest(job: ZipImport) -> None:
    files = dict(unpacked([(job.name, bytes(job.archive))]))
    # Entered logs first: a borrowed copy of one is then seen to be needless.
    readings = sorted(
        for_contest(read_files(files.items()), job.contest), key=lambda reading: _is_borrowed(job, reading)
    )
    job.total = len(readings)
    job.save(update_fields=["total"])
    while job.done < job.total:
        _import_batch(job, readings[job.done : job.done + _BATCH], files)


def _is_borrowed(job: ZipImport, reading: Reading) -> bool:
    return job.borrowed or any(_CHECK_LOG_FOLDER.search(name) for name in reading.files[:1])


def _submission(job: ZipImport, reading: Reading) -> Submission:
    borrowed = _is_borrowed(job, reading)
    return Submission(reading, reading.email, check_log=borrowed, borrowed=borrowed)


def _import_batch(job: ZipImport, readings: Sequence[Reading], files: Mapping[str, bytes]) -> None:
    submissions = [_submission(job, reading) for reading in readings]
    claim_together(job.contest, submissions)
    drafts = []
    for submission in submissions:
        try:
            drafts.append(draft_version(job.contest, job.upload, submission))
        except RefusedError as refusal:
            job.problems.append([submission.reading.files[0], str(refusal)])
    enter_logs(job.contest, drafts, _FromImport(job, files, len(readings)))


class _FromImport(WayIn):
    def __init__(self, job: ZipImport, files: Mapping[str, bytes], batch_size: int) -> None:
        self.job, self.files, self.batch_size = job, files, batch_size
        sender = job.upload.sent_by
        self.manager = None if sender is None or may_organise(sender, job.contest) else sender

    def decide(self, contest: Contest, entry: Entry, version: Version) -> Fate | None:
        fate, problem = self._judge(contest, entry, version)
        if problem:
            self.job.problems.append([version.file_names[0], problem])
        else:
            self.job.taken += 1
        return fate

    def _judge(self, contest: Contest, entry: Entry, version: Version) -> tuple[Fate | None, str]:
        """With why the log does not stand, if it does not."""
        call, own = str(version.header["call"]), own_log_of(entry)
        if self.manager and not may_upload_for(self.manager, contest, call, entry):
            return None, _("%s is not an entrant of your society.") % call
        if own and version.borrowed:
            # It must be there if the other is withdrawn: that may be an impostor's.
            spare = may_withdraw(contest, entry) and not entry.versions.filter(borrowed=True).exists()
            needless = _("This station has sent its own log for this band, so the check log is not needed.")
            return Fate(spare=True) if spare else None, needless
        overdue = version.received_at > (contest.manager_uploads_due or contest.logs_due)
        late = overdue and self.manager is not None and not version.borrowed
        rival = entry.current if version.borrowed else own
        fate = usual_fate(contest, entry, late=late, disputed=Hold.IMPORTED if rival else None)
        if not fate.hold:
            return fate, ""
        if entry.pk and any(same_log(version, earlier) for earlier in entry.versions.all()):
            return None, _("The contest already has this log.")
        if rival:
            return fate, _(
                "There is already a different log for this call and band. This one waits for your decision."
            )
        return fate, _("Results have already been published, so this log waits under Held uploads.")

    def finish(self, contest: Contest, entered: list[Version]) -> None:
        job = self.job
        names = {name for version in entered for name in version.file_names}
        names -= set(job.upload.files.filter(name__in=names).values_list("name", flat=True))
        UploadedFile.objects.bulk_create(
            UploadedFile(upload=job.upload, name=name, data=self.files[name]) for name in sorted(names)
        )
        job.done, job.failures = job.done + self.batch_size, 0
        job.save(update_fields=["done", "taken", "problems", "failures"])
