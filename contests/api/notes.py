"""What an organiser tells the readers of a contest or series."""

from rest_framework import serializers

from contests.api.base import Plain


class NotesSerializer(Plain):
    announcement = serializers.CharField(help_text="Markdown, as typed: sanitise what you make of it.")
    rules_url = serializers.CharField(help_text="The official rules, or empty.")
    contact_name = serializers.CharField()
    contact_email = serializers.CharField(help_text="The organiser's public address, or empty.")
    write_up = serializers.CharField(help_text="Markdown. Empty until there are results.")
