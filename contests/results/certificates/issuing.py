"""Issues certificates once, and says whether one still stands. A PDF is drawn whenever it is asked for."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from django.db import transaction
from django.db.models import QuerySet

from contests.common.colours import light_shades
from contests.common.site import stored_site
from contests.models import Publication, PublicationKind, Series
from contests.models.certificate import Certificate, CertificateSet
from contests.results.certificates.drafting import contest_certificates, year_certificates
from contests.results.series.standings import standings_of


def publications_to_issue() -> QuerySet[Publication]:
    issued = CertificateSet.objects.exclude(publication=None).values("publication")
    return Publication.objects.filter(kind=PublicationKind.FINAL).exclude(pk__in=issued)


def issue_missing() -> None:
    for publication in publications_to_issue().order_by("pk"):
        certificates_of(publication)
        for series in publication.contest.series.all():
            year_certificates_of(series)


def certificates_of(publication: Publication) -> QuerySet[Certificate]:
    """Issues them, if a worker has not yet. Preliminary results have none."""
    if publication.kind != PublicationKind.FINAL:
        return Certificate.objects.none()
    return _issued(contest_certificates(publication), publication=publication)


def year_certificates_of(series: Series) -> QuerySet[Certificate]:
    """None until every round is final."""
    standings = standings_of(series)
    if not standings.is_final:
        return Certificate.objects.none()
    return _issued(year_certificates(standings), series=series, series_version=standings.version)


def _issued(drafts: Iterable[Certificate], **source: object) -> QuerySet[Certificate]:
    """`drafts` is read only if the set is new. Of two who come at once, the second waits for the first."""
    with transaction.atomic():
        issued, is_new = CertificateSet.objects.get_or_create(defaults=None, **source)
        if is_new:
            _sign(issued)
            certificates = list(drafts)
            for certificate in certificates:
                certificate.issued_in = issued
            Certificate.objects.bulk_create(certificates, batch_size=500)
    return issued.certificates.all()


def _sign(issued: CertificateSet) -> None:
    """With a copy of the site's settings, which may change later."""
    site = stored_site()
    issued.issuer, issued.logo_id = site.name, site.logo_id
    issued.colour = light_shades(site.colour).accent
    issued.signer_name, issued.signer_role = site.signer_name, site.signer_role
    issued.save()


class State(StrEnum):
    CURRENT = "current"
    CONFIRMED = "confirmed"  # Later results say the same.
    CHANGED = "changed"
    UNSETTLED = "unsettled"  # Its series has no final tables at present.


@dataclass(frozen=True, slots=True)
class Validity:
    state: State
    later: Publication | None = None
    successors: tuple[Certificate, ...] = ()  # What the station has in its place.


def validity_of(certificate: Certificate) -> Validity:
    """Against the newest final results: the name, place and score must be the same."""
    issued, later = certificate.issued_in, None
    if issued.publication:
        later = issued.publication.contest.publications.filter(kind=PublicationKind.FINAL).latest("number")
        newest = certificates_of(later)
    elif issued.series and standings_of(issued.series).is_final:
        newest = year_certificates_of(issued.series)
    else:
        return Validity(State.UNSETTLED)
    own = newest.filter(station=certificate.station)
    if certificate.entries:
        own |= newest.filter(entries__overlap=certificate.entries)
    if certificate in own:
        return Validity(State.CURRENT)
    alike = tuple(other for other in own if other.table == certificate.table)
    if any(_bears_out(other, certificate) for other in alike):
        return Validity(State.CONFIRMED, later)
    return Validity(State.CHANGED, later, alike or tuple(own))


def _bears_out(later: Certificate, earlier: Certificate) -> bool:
    """One that gives no national place is not changed by another that does."""
    same_nationally = earlier.wording.national in ("", later.wording.national)
    return same_nationally and (later.award, later.result) == (earlier.award, earlier.result)
