"""A certificate in the reader's language."""

from django import template
from django.urls import reverse

from contests.common.language import ENGLISH
from contests.models import Certificate
from contests.results.certificates.words import language_for, wording_for

register = template.Library()
register.filter("worded", wording_for)


@register.filter
def pdf_path(certificate: Certificate) -> str:
    language = language_for(certificate)
    query = {} if language == ENGLISH else {"language": language}
    return reverse("certificate-pdf", args=[certificate.code], query=query)
