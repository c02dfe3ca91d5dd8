"""Striking personal text from a log's club, antenna or exchange, in publications too. They still verify."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import count

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from contests.common.locks import Job, lock_contest, sole_worker
from contests.common.memory import forget_everything
from contests.common.refusal import RefusedError
from contests.common.waking import wake
from contests.desk.erasure.rewriting import replaced, rewrite_header, with_lent_copies
from contests.models import (
    Certificate,
    Contest,
    Digest,
    Download,
    Entry,
    ResultRow,
    ResultTable,
    User,
    Version,
)
from contests.models.redaction import PublicText, Redaction
from contests.runs.working import note_change
from scoring.exchanges import extras_sent
from scoring.results import TableKind
from scoring.tables.clubs import club_key

Texts = Mapping[tuple[str, str], str]  # What a field's text becomes.


def public_texts(entry: Entry) -> list[tuple[str, str]]:
    """Each field and text of the station's logs, in all their versions."""
    headers = _of_station(entry).values_list("header", flat=True)
    found = ((name, header[name]) for header in headers for name in PublicText.values if header[name])
    return list(dict.fromkeys(found))


def redact(entry: Entry, texts: Texts, by: User) -> None:
    with rewriting(entry.contest_id) as contest:
        for (name, old), new in texts.items():
            if name == PublicText.EXCHANGE and not means_the_same(contest, old, new):
                message = _("Partners were checked against “%s”, so that part of the exchange must stay.")
                raise RefusedError(message % ", ".join(extras_sent(contest.rulebook.extra, old)))
        strike(contest, _of_station(entry).select_related("entry"), texts, by)


@contextmanager
def rewriting(contest_id: int) -> Iterator[Contest]:
    """A worker that is building downloads has read the old text, and would store it after it is struck."""
    with sole_worker(Job.DOWNLOADS) as ours:
        if not ours:
            raise RefusedError(_("Files of results are being built just now. Try again in a minute."))
        with transaction.atomic():
            yield lock_contest(contest_id)


def means_the_same(contest: Contest, old: str, new: str) -> bool:
    return extras_sent(contest.rulebook.extra, old) == extras_sent(contest.rulebook.extra, new)


def clubs_count(contest: Contest) -> bool:
    rules = [contest.rulebook.clubs, *(run.rulebook.clubs for run in contest.runs.defer("versions"))]
    return any(clubs.table or clubs.team_size for clubs in rules)


def strike(contest: Contest, versions: Iterable[Version], texts: Texts, by: User | None) -> None:
    """Within `rewriting`."""
    changes = {version: _changes(version, texts) for version in with_lent_copies(contest, versions)}
    if clubs_count(contest):
        for (name, old), new in texts.items():
            if name == PublicText.CLUB and new != old and club_key(old):
                _rename_club(contest, club_key(old), new, changes)
    touched = set()
    for version, values in changes.items():
        if values:
            clubs = {version.header["club"]: values["club"]} if "club" in values else {}
            _rewrite_certificates(Q(entries__contains=[version.entry_id]), clubs)
            rewrite_header(version, values)
            touched |= {(version.entry, name) for name in values}
    Redaction.objects.bulk_create(Redaction(entry=entry, field=name, made_by=by) for entry, name in touched)
    for other in Contest.objects.filter(pk__in={entry.contest_id for entry, _name in touched}):
        _derive_again(other)


def _of_station(entry: Entry) -> QuerySet[Version]:
    return Version.objects.filter(entry__contest=entry.contest_id, entry__station=entry.station)


def _changes(version: Version, texts: Texts) -> dict[str, str]:
    return {name: new for (name, old), new in texts.items() if version.header[name] == old != new}


def _rename_club(contest: Contest, key: str, wanted: str, changes: dict[Version, dict[str, str]]) -> None:
    """All its members get the new name, and no other club has it: so every club keeps its score."""
    versions = list(Version.objects.filter(entry__contest=contest).select_related("entry").defer("records"))
    taken = {club_key(version.header["club"]) for version in versions} - {key}
    taken |= {club_key(values["club"]) for values in changes.values() if values.get("club", wanted) != wanted}
    stem = wanted if club_key(wanted) else "Club"
    names = (f"{stem} ({number})" if number > 1 else stem for number in count(1))
    name = next(name for name in names if club_key(name) not in taken)
    members = [version for version in versions if club_key(version.header["club"]) == key]
    spellings = {version.header["club"]: name for version in members}
    for version in with_lent_copies(contest, members):
        changes.setdefault(version, {})["club"] = name
    for table in ResultTable.objects.filter(run__contest=contest, kind=TableKind.CLUB.value):
        _rename_rows(list(table.rows.all()), key, name)
    of_year = Q(issued_in__series__contests=contest, station=key)
    _rewrite_certificates(Q(issued_in__publication__contest=contest, station=key) | of_year, spellings)
    Certificate.objects.filter(Q(issued_in__publication__contest=contest) | of_year, station=key).update(
        station=club_key(name)
    )


def _rename_rows(rows: list[ResultRow], key: str, name: str) -> None:
    places = [(row.pk, row.position) for row in rows]
    for row in rows:
        club, space, team = row.station.partition(" ")
        if club == key:
            row.call, row.station = f"{name}{space}{team}", f"{club_key(name)}{space}{team}"
    # Equal scores are listed by name.
    rows.sort(key=lambda row: (-row.score, row.call))
    for row, place in zip(rows, places, strict=True):
        row.pk, row.position = place
        row.save()


def _rewrite_certificates(which: Q, clubs: Mapping[str, str]) -> None:
    for certificate in Certificate.objects.filter(which).distinct() if clubs else ():
        wording = certificate.packed_wording
        credits = replaced(wording["credits"], clubs)
        wording |= {
            "name": replaced(wording["name"], clubs),
            "credits": [one for one in credits if one["value"]],
        }
        certificate.save(update_fields=["packed_wording"])


def _derive_again(contest: Contest) -> None:
    Download.objects.filter(publication__contest=contest).delete()
    Digest.objects.filter(run__contest=contest).delete()
    if contest.is_stale:  # The run that is under way has read the old text.
        note_change(contest)
    wake("build_downloads")
    wake("prepare_digests")
    forget_everything()  # Other processes do so in `contests.middleware.ForgetStruckText`.
