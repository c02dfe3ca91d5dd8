"""Results are read through a publication, which is frozen, and in no other way: that is the embargo."""

from django.shortcuts import get_object_or_404

from contests.models import Contest, Publication


def publication_of(contest: Contest, number: int) -> Publication:
    publication = contest.publication
    if publication is None or publication.number != number:
        publication = get_object_or_404(contest.publications, number=number)
    publication.contest = contest
    return publication
