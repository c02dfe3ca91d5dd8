"""Mails a series' awards to their winners, once its standings are final."""

from collections import defaultdict
from collections.abc import Iterator

from django.db import transaction
from django.utils.translation import gettext as _

from contests.common.waking import wake
from contests.models import Certificate, Contest, Entry, Mail, Mailing, Series, User
from contests.results.certificates.issuing import year_certificates_of
from contests.results.series.standings import standings_of
from scoring.results import TableKind


def mail_year_awards_after(contest: Contest, by: User | None) -> None:
    """Whichever round is the last to finish sets them off."""
    for series in contest.series.order_by("pk"):
        mail_year_awards(series, by)


@transaction.atomic
def mail_year_awards(series: Series, by: User | None) -> int:
    """Gives the number of mails. After a correction, only those whose award has changed get one."""
    # Of two rounds that finish at once, the second waits here and then sees the first.
    series = Series.objects.select_for_update(no_key=True).get(pk=series.pk)
    owed = awards_to_mail(series)
    for entry, certificates in owed:
        mailing, _is_new = Mailing.objects.get_or_create(
            year_awards_id=certificates[0].issued_in_id, defaults={"started_by": by}
        )
        mailing.mails.create(
            contest_id=entry.contest_id,
            to=entry.email,
            subject=_("Your award in %(title)s") % {"title": series.title},
            entries=[entry.pk],
            certificates=[certificate.pk for certificate in certificates],
        )
    if owed:
        wake("send_mailings")
    return len(owed)


def awards_to_mail(series: Series) -> list[tuple[Entry, list[Certificate]]]:
    """For each address, an entry that gave it and the certificates that it has not had."""
    certificates = list(year_certificates_of(series))
    if not certificates:
        return []
    sent = set(_sent(series))
    entries: dict[str, Entry] = {}
    owed: dict[str, list[Certificate]] = defaultdict(list)
    for certificate, entry in _winners(series, certificates):
        address = entry.email.lower()
        if (address, _gist(certificate)) not in sent and certificate not in owed[address]:
            entries[address] = entry
            owed[address].append(certificate)
    return [(entry, owed[address]) for address, entry in entries.items()]


def _gist(certificate: Certificate) -> tuple[object, ...]:
    return certificate.station, certificate.table, certificate.award, *certificate.result


def _sent(series: Series) -> Iterator[tuple[str, tuple[object, ...]]]:
    issued = Certificate.objects.filter(issued_in__series=series).in_bulk()
    for to, own in Mail.objects.filter(mailing__year_awards__series=series).values_list("to", "certificates"):
        yield from ((to.lower(), _gist(issued[pk])) for pk in own)


def _winners(series: Series, certificates: list[Certificate]) -> Iterator[tuple[Certificate, Entry]]:
    """A station is written to at the latest address that it gave. A club's award goes to each member."""
    earned_by: dict[tuple[str, str], list[int]] = defaultdict(list)
    for table in standings_of(series).tables:
        for row in table.rows:
            own = [entry for cell in row.cells if cell for entry in cell.entries]
            earned_by[table.name, row.station] += own
            if table.kind != TableKind.CLUB:
                earned_by["", row.station] += own  # For an award that goes by no table.
    addressed = Entry.objects.filter(contest__series=series).exclude(email="").order_by("contest__starts_at")
    for certificate in certificates:
        own_entries = addressed.filter(pk__in=earned_by[certificate.table, certificate.station])
        for entry in {entry.station: entry for entry in own_entries}.values():
            yield certificate, entry
