import os

from django.core.validators import validate_email
from django.core.wsgi import get_wsgi_application
from django.template.loader import get_template
from django.urls import reverse

from scoring.rulebook import builtin_names, load_rulebook

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "robot.settings")

application = get_wsgi_application()
# Done before gunicorn forks, this is shared. Otherwise each thread's first visitor would wait for it.
reverse("home")  # Loads the views and compiles the routes.
get_template("base.html")  # Imports every library of tags.
validate_email("first@example.org")
load_rulebook(builtin_names()[0])
