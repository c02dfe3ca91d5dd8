"""What waits for the token's owner."""

from typing import Any

from django.conf import settings
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from contests.api.desk.base import SignedView
from contests.desk.inbox.items import KINDS, Item, inbox_of


class DeskInboxItemSerializer(serializers.Serializer[Any]):
    contest = serializers.CharField(source="contest.slug")
    task = serializers.ChoiceField(KINDS, source="kind")
    count = serializers.IntegerField()
    message = serializers.CharField(source="*")
    due = serializers.DateTimeField(allow_null=True)
    page = serializers.SerializerMethodField(help_text="Where it is done in a browser.")

    def get_page(self, item: Item) -> str:
        return f"{settings.SITE_URL}{item.path}"


@extend_schema(tags=["desk"])
class Inbox(SignedView):
    @extend_schema(responses=DeskInboxItemSerializer(many=True))
    def get(self, request: Request) -> Response:
        """What waits for you in all contests, by deadline."""
        items: Any = inbox_of(self.user)
        return self.get_paginated_response(
            DeskInboxItemSerializer(self.paginate_queryset(items), many=True).data
        )
