"""The society's own name and words, for any page or mail. Tags, since kept pages have no request."""

from django import template

from contests.common.markdown import markdown
from contests.common.site import current_site

register = template.Library()
register.filter(markdown)
register.simple_tag(current_site)
