"""What the public views share. Each answer passes through a serializer, which is its allow-list."""

import gzip
from hashlib import sha256
from typing import Any, ClassVar

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import reverse
from django.utils.cache import get_conditional_response, patch_vary_headers, set_response_etag
from rest_framework import generics, serializers
from rest_framework.exceptions import NotFound
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from contests.common.memory import local_cache
from contests.models import Contest, Publication
from contests.results.downloads.views import accepts_gzip
from scoring.bands import band_named

_CACHE_SECONDS = 3600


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
    """Reads a contest through a publication and in no other way: that is the embargo.

    A publication never changes, so an answer is kept ready to send, and costs one query.
    """

    query_class: ClassVar[type[Plain]] = PublicationQuery
    publication: Publication

    def get(self, request: Request, *args: Any, **kwargs: Any) -> Any:
        found = Publication.objects.filter(contest__slug=kwargs["slug"])
        if request.query_params.get("publication"):
            query = PublicationQuery(data=request.query_params)
            query.is_valid(raise_exception=True)
            found = found.filter(number=query.validated_data["publication"])
        publication_id = found.values_list("pk", flat=True).first()
        if publication_id is None:
            if not Contest.objects.filter(slug=kwargs["slug"]).exists():
                raise NotFound("There is no such contest.")
            raise NotFound("There are no such published results.", "not_published")
        key = f"api:{publication_id}:{sha256(request.get_full_path().encode()).hexdigest()}"
        if (ready := local_cache.get(key)) is None:
            self.publication = Publication.objects.select_related("contest").get(pk=publication_id)
            ready = self._packed(super().get(request, *args, **kwargs).data)  # type: ignore[misc]
            local_cache.set(key, ready, _CACHE_SECONDS)
        return self._response(*ready)

    def _packed(self, data: Any) -> tuple[str, bytes]:
        if data.get("next"):  # A client that is paging stays with this publication.
            data["next"] = replace_query_param(data["next"], "publication", self.publication.number)
        body = JSONRenderer().render(data)
        return f'W/"{sha256(body).hexdigest()[:32]}"', gzip.compress(body, 6)

    def _response(self, etag: str, packed: bytes) -> HttpResponse:
        headers = {"ETag": etag, "Content-Type": "application/json"}
        if self.request.query_params.get("publication"):
            headers["Cache-Control"] = f"public, max-age={_CACHE_SECONDS}"
        if accepts_gzip(self.request):
            response = HttpResponse(packed, headers=headers | {"Content-Encoding": "gzip"})
        else:
            response = HttpResponse(gzip.decompress(packed), headers=headers)
        patch_vary_headers(response, ["Accept-Encoding"])
        return response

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
