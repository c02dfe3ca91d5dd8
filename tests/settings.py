"""The site's settings, with tasks run in place and a quick password hash."""

from robot.settings import *  # noqa: F403

CELERY_TASK_ALWAYS_EAGER = True
CELERY_TASK_EAGER_PROPAGATES = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise each test client would list all static files anew.
WHITENOISE_AUTOREFRESH = True
API_READS_PER_MINUTE = API_WRITES_PER_MINUTE = 1_000_000
# It asks the database by the clock, which would make counts of queries vary.
MIDDLEWARE.remove("contests.middleware.ForgetStruckText")  # noqa: F405
