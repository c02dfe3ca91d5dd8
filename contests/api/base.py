"""What the public views share. Each answer passes through a serializer, which is its allow-list."""

from typing import Any, ClassVar

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import reverse
from django.utils.cache import get_conditional_response, set_response_etag
from rest_framework import generics, serializers
from rest_framework.exceptions import NotFound
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from contests.common.caching import cached_answer
from contests.models import Contest, Publication
from scoring.bands import band_named


def url_of(route: str, *arguments: object, **query: Any) -> str:
    return f"{settings.SITE_URL}{reverse(route, args=arguments, query=query)}"


class Plain(serializers.Serializer[Any]):
    pass


class TextFilter(serializers.CharField):
    """Left empty, as a form leaves it, it filters nothing."""

    def __init__(self, help_text: str) -> None:
        super().__init__(required=False, allow_blank=True, max_length=200, help_text=help_text)


class UpperFilter(TextFilter):
    def to_internal_value(self, data: Any) -> str:
        return super().to_internal_value(data).upper()


class BandFilter(TextFilter):
    def __init__(self) -> None:
        super().__init__("Such as 145 MHz, 144 or 2m.")

    def to_internal_value(self, data: Any) -> str:
        text = super().to_internal_value(data)
        return band_named(text[:80]) or text


class PublicView(generics.GenericAPIView[Any]):
    """The same for everybody, so it reads no cookie. Parameters are checked by `query_class`."""

    authentication_classes: Any = ()
    metadata_class = None
    query_class: ClassVar[type[Plain]] = Plain

    def wanted(self) -> dict[str, Any]:
        query = self.query_class(data=self.request.query_params)
        query.is_valid(raise_exception=True)
        return {name: value for name, value in query.validated_data.items() if value != ""}

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        response: Any = super().dispatch(request, *args, **kwargs)
        if request.method not in ("GET", "HEAD") or response.status_code != 200:
            return response  # type: ignore[no-any-return]
        if not response.has_header("ETag"):
            set_response_etag(response.render())
        response.setdefault("Cache-Control", "public, no-cache")
        return get_conditional_response(request, response["ETag"], response=response) or response


class PublicationQuery(Plain):
    publication = serializers.IntegerField(
        required=False, min_value=1, max_value=2**31 - 1, help_text="Its number. By default the newest."
    )


class PublishedView(PublicView):
    """Reads a contest through a publication and in no other way: that is the embargo."""

    query_class: ClassVar[type[Plain]] = PublicationQuery
    publication: Publication

    def get(self, request: Request, *args: Any, **kwargs: Any) -> Any:
        return cached_answer(request, request.get_full_path(), lambda: self._draw(request, *args, **kwargs))

    def _draw(self, request: Request, *args: Any, **kwargs: Any) -> HttpResponse:
        found = Publication.objects.filter(contest__slug=kwargs["slug"]).select_related("contest")
        if request.query_params.get("publication"):
            query = PublicationQuery(data=request.query_params)
            query.is_valid(raise_exception=True)
            found = found.filter(number=query.validated_data["publication"])
        if (publication := found.first()) is None:
            if not Contest.objects.filter(slug=kwargs["slug"]).exists():
                raise NotFound("There is no such contest.")
            raise NotFound("There are no such published results.", "not_published")
        self.publication = publication
        data = super().get(request, *args, **kwargs).data  # type: ignore[misc]
        if data.get("next"):  # A client that is paging stays with this publication.
            data["next"] = replace_query_param(data["next"], "publication", publication.number)
        return HttpResponse(JSONRenderer().render(data), content_type="application/json")

    def link(self, route: str, *arguments: object, **query: Any) -> str:
        """To another part of the same publication."""
        publication = self.publication
        return url_of(route, publication.contest.slug, *arguments, publication=publication.number, **query)


class Listing(generics.ListAPIView[Any]):
    """`items` gives a query set or a list, and `shown` what the serializer reads for one of them."""

    def items(self) -> Any:
        raise NotImplementedError

    def shown(self, item: Any) -> Any:
        return item

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        page = self.paginate_queryset(self.items()) or []
        return self.get_paginated_response(self.get_serializer(map(self.shown, page), many=True).data)
