"""Contests. Serializers name each field that is published."""

from typing import Any

from django.conf import settings
from django.urls import reverse
from rest_framework import generics, serializers

from contests.api.paging import NewestFirst
from contests.models import Contest, Phase, Publication


class PublicationSerializer(serializers.ModelSerializer[Publication]):
    class Meta:
        model = Publication
        fields = ["number", "kind", "published_at", "note"]


class ContestSerializer(serializers.ModelSerializer[Contest]):
    rulebook = serializers.CharField(
        source="rulebook_name", help_text="The built-in rulebook that it started from."
    )
    bands = serializers.SerializerMethodField()
    start = serializers.DateTimeField(source="starts_at")
    end = serializers.DateTimeField(source="ends_at")
    phase = serializers.ChoiceField(Phase.choices)
    publication = PublicationSerializer(allow_null=True, help_text="The newest.")
    page_url = serializers.SerializerMethodField()
    results_url = serializers.SerializerMethodField()

    class Meta:
        model = Contest
        fields = [
            *("slug", "title", "rulebook", "bands", "start", "end", "logs_due"),
            *("phase", "simulated", "publication", "page_url", "results_url"),
        ]

    def get_bands(self, contest: Contest) -> list[str]:
        return list(contest.rulebook.bands)

    def get_page_url(self, contest: Contest) -> str:
        return f"{settings.SITE_URL}{contest.get_absolute_url()}"

    def get_results_url(self, contest: Contest) -> str | None:
        return (
            f"{settings.SITE_URL}{reverse('api:results', args=[contest.slug])}"
            if contest.publication
            else None
        )


class _Contests(generics.GenericAPIView[Contest]):
    authentication_classes: Any = ()
    queryset = Contest.objects.select_related("publication")
    serializer_class = ContestSerializer


class ContestList(_Contests, generics.ListAPIView[Contest]):
    """All contests, the most recently created first."""

    pagination_class = NewestFirst


class ContestDetail(_Contests, generics.RetrieveAPIView[Contest]):
    """One contest."""

    lookup_field = "slug"
