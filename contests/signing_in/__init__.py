"""What django-allauth needs from this site."""
