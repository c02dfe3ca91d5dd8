"""The files that were sent. Personal data can be anywhere in one, and in its name."""

from collections.abc import Collection
from dataclasses import replace

from contests.desk.erasure.rewriting import replaced, rewrite_header, with_lent_copies
from contests.entering.originals import as_sent
from contests.models import Contest, Upload, UploadedFile, Version
from contests.models.upload import ENTRANTS_CHANNELS
from scoring.calls import base_call
from scoring.readers import Reading
from scoring.section_names import sections_in_file_name
from scoring.writers.edi import write_edi


def as_edi(version: Version, *, personal: bool) -> bytes:
    """This one log, whatever else lay in its file."""
    log = version.log
    kept = (as_sent(version) if personal else None) or Reading(log)
    return write_edi(log, personal=kept.private, remarks=kept.remarks)


def replace_files(erased: Collection[int]) -> None:
    """Each log gets an EDI file written from its public facts. Another in the same file keeps its details."""
    for upload in Upload.objects.filter(versions__in=erased).distinct():
        versions = list(upload.versions.filter(pk__in=erased))
        names = {name for version in versions for name in version.file_names}
        if upload.channel in ENTRANTS_CHANNELS and not upload.versions.exclude(pk__in=erased).exists():
            names.update(upload.files.values_list("name", flat=True))  # Those that could not be used, too.
        listed = upload.versions.values_list("pk", "file_names")
        sharing = upload.versions.filter(pk__in=[pk for pk, own in listed if names.intersection(own)])
        made = [(version, as_edi(version, personal=version.pk not in erased)) for version in sharing]
        upload.files.filter(name__in=names).delete()
        for version, data in made:
            name = f"{version.entry.station}_{version.pk}.edi"
            Version.objects.filter(pk=version.pk).update(file_names=[name])
            UploadedFile.objects.create(upload=upload, name=name, data=data)


def rename_files(contest: Contest, erased: Collection[int]) -> None:
    """A rover's places are ordered by their files' names, so the new names keep the old order."""
    versions = Version.objects.filter(entry__contest=contest).select_related("entry")
    bands = set(versions.filter(pk__in=erased).values_list("entry__station", "entry__band"))
    for station, band in bands:
        own = list(versions.filter(entry__station=station, entry__band=band))
        if len({version.entry_id for version in own}) == 1:
            own = [version for version in own if version.pk in erased]
        order = sorted({version.header["file"] for version in own})
        words = {}
        for version in with_lent_copies(contest, own):
            old = version.header["file"]
            words[old] = _neutral_name(contest, version, order.index(old) + 1)
            rewrite_header(version, {"file": words[old]})
            if version.entry.contest_id != contest.pk:
                Version.objects.filter(pk=version.pk).update(file_names=[words[old]])
        _rename_in_notes(contest, {version.entry_id for version in own}, words)


def _neutral_name(contest: Contest, version: Version, number: int) -> str:
    """Some rules read the section from the name, and must read the same from the new one."""
    log = version.log
    stem, meant = f"{number:03}_{base_call(log.call)}", sections_in_file_name(contest.rulebook, log)
    names = [f"{stem}.edi", *(f"{stem}1{code}.edi" for code in meant)]
    fitting = (
        name for name in names if sections_in_file_name(contest.rulebook, replace(log, file=name)) == meant
    )
    return next(fitting, log.file)


def _rename_in_notes(contest: Contest, entries: set[int], words: dict[str, str]) -> None:
    for run in contest.runs.only("set_aside", "contest"):
        renamed = [replaced(log, words) if log["entry"] in entries else log for log in run.set_aside]
        if renamed != run.set_aside:
            contest.runs.filter(pk=run.pk).update(set_aside=renamed)
    for job in contest.imports.only("name", "problems", "contest"):
        name, problems = replaced([job.name, job.problems], words)
        if (name, problems) != (job.name, job.problems):
            contest.imports.filter(pk=job.pk).update(name=name, problems=problems)
