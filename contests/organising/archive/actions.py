"""Storing imported results as a contest with one final publication, and taking them away again."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.refusal import RefusedError
from contests.models import CertificateSet, Contest, Publication, PublicationKind, User
from contests.results.digests import digest_of
from contests.runs.imported import ImportedLog, outline_of, store_imported_run


@dataclass(frozen=True, kw_only=True)
class Details:
    slug: str
    title: str
    start: date
    end: date | None = None  # The last day.
    source: str


@transaction.atomic
def import_results(
    details: Details,
    logs: Sequence[ImportedLog],
    by: User | None = None,
    *,
    replacing: Contest | None = None,
    simulated: bool = False,
) -> Contest:
    """All or nothing. What replaces an import gets a new run and number, so nothing cached can hide it."""
    starts_at = datetime.combine(details.start, time(), UTC)
    ends_at = datetime.combine(details.end or details.start, time(), UTC) + timedelta(days=1)
    contest = _locked(replacing) if replacing else Contest(slug=details.slug, simulated=simulated)
    number = contest.publication.number + 1 if contest.publication else 1
    contest.title, contest.rulebook_settings = details.title, outline_of(logs)
    contest.starts_at, contest.ends_at, contest.logs_due = starts_at, ends_at, ends_at
    contest.revision = contest.scored_revision = number  # Never stale, so no worker adjudicates it.
    if replacing:
        _drop_results(contest)
    try:
        contest.save()
    except IntegrityError:
        raise RefusedError(_("There is already a contest at the address “%s”.") % details.slug) from None
    if by and not replacing:
        contest.organisers.add(by)
    contest.publication = Publication.objects.create(
        contest=contest,
        number=number,
        kind=PublicationKind.FINAL,
        run=store_imported_run(contest, logs),
        source=details.source,
        published_by=by,
    )
    contest.save(update_fields=["publication"])
    CertificateSet.objects.create(publication=contest.publication)  # Empty, so that none is ever issued.
    digest_of(contest.publication.run_id)
    return contest


@transaction.atomic
def remove_import(contest: Contest) -> None:
    contest = _locked(contest)
    _drop_results(contest)
    contest.delete()


def _locked(contest: Contest) -> Contest:
    try:
        contest = lock_contest(contest.pk)
    except Contest.DoesNotExist:
        raise RefusedError(_("These results have been removed.")) from None
    if not (contest.publication and contest.publication.source):
        words = _("“%(slug)s” is a contest that this site runs. An import cannot replace or remove it.")
        raise RefusedError(words % {"slug": contest.slug})
    return contest


def _drop_results(contest: Contest) -> None:
    list(contest.publications.select_for_update())  # A worker may be adding a download.
    contest.publication = None
    contest.save(update_fields=["publication"])
    contest.publications.all().delete()
    contest.runs.all().delete()
