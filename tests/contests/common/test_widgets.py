import pytest
from django import forms
from django.forms.renderers import DjangoTemplates
from django.utils.translation import gettext_lazy

from contests.common.widgets import Renderer

MARKUP = "\"'><b>&amp;č"


class Boxes(forms.Form):
    text = forms.CharField(widget=forms.TextInput({"placeholder": gettext_lazy("Call"), "title": MARKUP}))
    absent = forms.CharField(required=False, widget=forms.TextInput({"readonly": False, "size": 0}))
    number = forms.FloatField(min_value=0, initial=0.5)
    email = forms.EmailField(help_text="Help")
    tick = forms.BooleanField(initial=True)
    hidden = forms.CharField(widget=forms.HiddenInput, initial=MARKUP)
    choice = forms.ChoiceField(choices=[("", gettext_lazy("Choose…")), (MARKUP, MARKUP), (2, 2.5)], initial=2)
    several = forms.MultipleChoiceField(choices=[("a", "A"), (None, "None")])
    grouped = forms.ChoiceField(choices=[(MARKUP, [("a", "A")])])
    empty = forms.ChoiceField()
    area = forms.CharField(widget=forms.Textarea)
    file = forms.FileField(widget=forms.FileInput({"accept": MARKUP}))


@pytest.mark.parametrize("data", [None, {}, dict.fromkeys(Boxes.base_fields, MARKUP)])
def test_boxes_are_drawn_exactly_as_django_draws_them(data):
    ours, theirs = (Boxes(data, renderer=renderer()) for renderer in (Renderer, DjangoTemplates))

    assert [str(box) for box in ours] == [str(box) for box in theirs]
