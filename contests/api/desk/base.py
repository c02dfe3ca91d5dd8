"""What the desk's API views share."""

from typing import Any

from django.utils.cache import add_never_cache_headers
from rest_framework import generics, serializers
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request

from contests.api.desk.authentication import TokenAuthentication
from contests.common.guards import contest_at, require, signed_in
from contests.common.permissions import may_manage, may_organise
from contests.models import Contest, User


def id_field(help_text: str = "", *, required: bool = True) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=2**62, help_text=help_text, required=required)


class SignedView(generics.GenericAPIView[Any]):
    """For anybody with a token."""

    authentication_classes = (TokenAuthentication,)
    permission_classes = (IsAuthenticated,)
    metadata_class = None
    user: User

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.user = signed_in(request)

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        add_never_cache_headers(response)
        return super().finalize_response(request, response, *args, **kwargs)

    def given(self, serializer: type[serializers.Serializer[Any]]) -> dict[str, Any]:
        body = serializer(data=self.request.data)
        body.is_valid(raise_exception=True)
        return dict(body.validated_data)


class DeskView(SignedView):
    """For the contest's organisers and for national managers. No answer holds an entrant's personal data."""

    organisers_only = False
    contest: Contest

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.contest = contest_at(kwargs["slug"])
        require((may_organise if self.organisers_only else may_manage)(self.user, self.contest))
