import os
from importlib import import_module

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "robot.settings")

application = get_wsgi_application()
# Loaded before gunicorn forks, the views are shared, and no visitor waits for them.
import_module("robot.urls")
