"""Contests and their publications."""

from typing import Any

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema_field
from rest_framework import generics, serializers

from contests.api.base import BandFilter, Listing, Plain, PublicView, TextFilter, url_of
from contests.api.notes import NotesSerializer
from contests.api.paging import NewestFirst
from contests.common.guards import any_contest_at
from contests.models import Contest, Phase, Publication
from contests.results.downloads.files import FILES, files_of
from contests.results.notes import notes_of_contest

_PARTS = ("results", "tables", "entries", "changes", "rulings", "yellow_cards")
_SOURCE = "Where imported results come from. Empty for results that this site worked out."


class FileSerializer(Plain):
    name = serializers.ChoiceField(list(FILES))
    download_url = serializers.URLField(help_text="Answers 503 with Retry-After until the file is ready.")


class PublicationSerializer(serializers.ModelSerializer[Publication]):
    source = serializers.CharField(help_text=_SOURCE)  # type: ignore[assignment]
    page_url = serializers.URLField()
    results_url = serializers.URLField()
    tables_url = serializers.URLField()
    entries_url = serializers.URLField()
    changes_url = serializers.URLField()
    rulings_url = serializers.URLField()
    yellow_cards_url = serializers.URLField()
    downloads = FileSerializer(many=True)

    class Meta:
        model = Publication
        fields = [
            *("number", "kind", "published_at", "note", "source", "page_url"),
            *(f"{part}_url" for part in _PARTS),
            "downloads",
        ]


class BriefPublicationSerializer(serializers.ModelSerializer[Publication]):
    source = serializers.CharField(help_text=_SOURCE)  # type: ignore[assignment]

    class Meta:
        model = Publication
        fields = ["number", "kind", "published_at", "note", "source"]


class ContestSerializer(serializers.ModelSerializer[Contest]):
    rulebook = serializers.CharField(
        source="rulebook_name", help_text="The built-in rulebook that it started from, or empty."
    )
    bands = serializers.ListField(child=serializers.CharField(), source="rulebook.bands")
    sections = serializers.SerializerMethodField(help_text="Titles by code.")
    questions = serializers.ListField(
        child=serializers.CharField(), source="rulebook.questions", help_text="What an upload is asked."
    )
    declaration = serializers.ListField(
        child=serializers.CharField(), source="rulebook.declaration", help_text="What an upload accepts."
    )
    start = serializers.DateTimeField(source="starts_at")
    end = serializers.DateTimeField(source="ends_at")
    phase = serializers.ChoiceField(Phase.choices)
    imported = serializers.SerializerMethodField(help_text="It has tables, but no logs, rules or deadlines.")
    series: Any = serializers.SlugRelatedField(slug_field="slug", many=True, read_only=True)
    publication = BriefPublicationSerializer(allow_null=True, help_text="The newest.")
    notes = serializers.SerializerMethodField(help_text="With what a round takes from its series.")
    page_url = serializers.SerializerMethodField()
    logs_url = serializers.SerializerMethodField()
    publications_url = serializers.SerializerMethodField()
    results_url = serializers.SerializerMethodField(help_text="Null until results are published.")

    class Meta:
        model = Contest
        fields = [
            *("slug", "title", "rulebook", "bands", "sections", "questions", "declaration", "start", "end"),
            *(
                "logs_due",
                "preliminary_due",
                "final_due",
                "phase",
                "simulated",
                "imported",
                "series",
                "publication",
            ),
            *("notes", "page_url", "logs_url", "publications_url", "results_url"),
        ]

    @extend_schema_field(serializers.DictField(child=serializers.CharField()))
    def get_sections(self, contest: Contest) -> dict[str, str]:
        return {code: section.title for code, section in contest.rulebook.offered.items()}

    def get_imported(self, contest: Contest) -> bool:
        return bool(contest.publication and contest.publication.source)

    @extend_schema_field(NotesSerializer)
    def get_notes(self, contest: Contest) -> dict[str, str]:
        return NotesSerializer(notes_of_contest(contest)).data

    def get_page_url(self, contest: Contest) -> str:
        return url_of("contest", contest.slug)

    def get_logs_url(self, contest: Contest) -> str:
        return url_of("api:logs", contest.slug)

    def get_publications_url(self, contest: Contest) -> str:
        return url_of("api:publications", contest.slug)

    def get_results_url(self, contest: Contest) -> str | None:
        return url_of("api:results", contest.slug) if contest.publication else None


class ContestQuery(Plain):
    phase = serializers.ChoiceField(Phase.choices, required=False)
    year = serializers.IntegerField(required=False, min_value=1970, max_value=2069, help_text="Of its start.")
    band = BandFilter()
    series = TextFilter("A series' slug.")


class _Contests(PublicView):
    tag = "contests"
    queryset = Contest.objects.select_related("publication").prefetch_related("series")
    serializer_class = ContestSerializer


class ContestList(_Contests, Listing):
    """All contests, the most recently created first."""

    query_class = ContestQuery
    pagination_class = NewestFirst

    def items(self) -> QuerySet[Contest]:
        contests, wanted = self.get_queryset(), self.wanted()
        if phase := wanted.get("phase"):
            contests = contests.filter(_in_phase(phase))
        if year := wanted.get("year"):
            contests = contests.filter(starts_at__year=year)
        if series := wanted.get("series"):
            contests = contests.filter(series__slug=series)
        if band := wanted.get("band"):
            rules = contests.select_related(None).prefetch_related(None).only("rulebook_settings")
            contests = contests.filter(pk__in=[each.pk for each in rules if band in each.rulebook.bands])
        return contests


def _in_phase(phase: str) -> Q:
    now = timezone.now()
    by_clock: dict[str, Q] = {
        Phase.UPCOMING: Q(starts_at__gt=now),
        Phase.OPEN: Q(starts_at__lte=now, logs_due__gte=now),
        Phase.CHECKING: Q(starts_at__lte=now, logs_due__lt=now),
    }
    if phase == Phase.CLOSED:
        return Q(publication=None, closed_at__isnull=False)
    return (
        by_clock[phase] & Q(publication=None, closed_at=None)
        if phase in by_clock
        else Q(publication__kind=phase)
    )


class ContestDetail(_Contests, generics.RetrieveAPIView[Any]):
    """One contest."""

    lookup_field = "slug"


class _Publications(PublicView):
    tag = "publications"
    serializer_class = PublicationSerializer

    def shown(self, publication: Publication) -> dict[str, Any]:
        slug, number = self.kwargs["slug"], publication.number
        return {
            **BriefPublicationSerializer(publication).data,
            "page_url": url_of("publication", slug, number),
            **{
                f"{part}_url": url_of(f"api:{part.replace('_', '-')}", slug, publication=number)
                for part in _PARTS
            },
            "downloads": [
                {"name": name, "download_url": url_of("download", slug, number, name)}
                for name in files_of(publication)
            ],
        }


class PublicationList(_Publications, Listing):
    """A contest's publications, the newest first. None of them ever changes."""

    pagination_class = NewestFirst

    def items(self) -> QuerySet[Publication]:
        return any_contest_at(self.kwargs["slug"]).publications.all()


class PublicationDetail(_Publications, generics.RetrieveAPIView[Any]):
    """One publication, with the addresses of its parts and downloads."""

    def get_object(self) -> dict[str, Any]:
        found = Publication.objects.filter(contest__slug=self.kwargs["slug"])
        return self.shown(get_object_or_404(found, number=self.kwargs["number"]))
