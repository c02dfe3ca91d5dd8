"""For django-allauth's pages."""

from django import template
from django.forms import BaseForm
from django.utils.translation import gettext as _

register = template.Library()


@register.filter
def plain(form: BaseForm) -> BaseForm:
    """One of django-allauth's forms in the site's manner: no placeholders, and no HTML in hints."""
    for name, field in form.fields.items():
        field.widget.attrs.pop("placeholder", None)
        field.help_text = _("At least 8 characters.") if name == "password1" else ""
        if name in ("login", "email"):
            field.label = _("E-mail")
    return form
