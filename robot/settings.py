"""Django's settings. What an operator can set is listed in docs/operator.md."""

from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
from csp.constants import NONE, SELF

from robot import capacity, outside
from robot import configuration as env
from robot.broker import broker
from robot.folders import PROJECT, DataFolder

# Lets annotations such as `ModelAdmin[Contest]` run.
django_stubs_ext.monkeypatch()

_data = DataFolder.choose()
_data.read_settings()

DATA_DIR = _data.path
DEBUG = env.flag("DEBUG")
DEMO = env.flag("DEMO")
SECRET_KEY = env.text("SECRET_KEY") or _data.secret_key()
SITE_URL = env.site_url(_data)
_host = urlsplit(SITE_URL).hostname or ""
_https = SITE_URL.startswith("https:")

INSTALLED_APPS = [
    "contests",
    "robot",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "corsheaders",
    "csp",
    "drf_spectacular",
    "rest_framework",
]
MIDDLEWARE = [
    "robot.middleware.health",
    "robot.middleware.trust_proxies",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "robot.middleware.log_requests",
    "corsheaders.middleware.CorsMiddleware",
    "robot.compressing.Compress",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "contests.common.language.choose_language",
    "django.middleware.common.CommonMiddleware",
    "contests.middleware.LimitRequests",
    "robot.middleware.AskForBody",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "contests.middleware.ForgetStruckText",
]
ROOT_URLCONF = "robot.urls"
WSGI_APPLICATION = "robot.wsgi.application"
WEB_THREADS = capacity.web_threads()

DATABASES = {"default": env.database(_data)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Pages

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [PROJECT / "templates"],
        "OPTIONS": {
            "loaders": [
                (
                    "contests.common.templating.Loader",
                    [f"django.template.loaders.{kind}.Loader" for kind in ("filesystem", "app_directories")],
                )
            ],
            "builtins": ["contests.templatetags.dates"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]
FORM_RENDERER = "contests.common.widgets.Renderer"
STATIC_URL = "/static/"
STATICFILES_DIRS = [PROJECT / "static"]
# The files are few, so they are served from where they lie and no install needs `collectstatic`.
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "en-gb"
LANGUAGES = [
    ("en-gb", "English"),
    ("cs", "Čeština"),
    ("de", "Deutsch"),
    ("fr", "Français"),
    ("it", "Italiano"),
    ("pl", "Polski"),
    ("ro", "Română"),
    ("sl", "Slovenščina"),
]
LANGUAGE_COOKIE_NAME = "language"
LOCALE_PATHS = [PROJECT / "locale"]
TIME_ZONE = "UTC"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["rest_framework.authentication.SessionAuthentication"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "contests.api.schema.AutoSchema",
    "DEFAULT_PAGINATION_CLASS": "contests.api.paging.Paging",
    "DEFAULT_THROTTLE_CLASSES": ["contests.api.throttling.PerAddress"],
    "EXCEPTION_HANDLER": "contests.api.errors.handle",
    # `trust_proxies` has already put the client's address into REMOTE_ADDR.
    "NUM_PROXIES": 0,
}
UPLOADS_PER_HOUR = env.count("UPLOADS_PER_HOUR", 10_000)
UNPROVED_ADDRESSES_PER_HOUR = env.count("UNPROVED_ADDRESSES_PER_HOUR", 30)
KEEP_PERSONAL_DATA_DAYS = env.count("KEEP_PERSONAL_DATA_DAYS", 0, least=0) or None
API_READS_PER_MINUTE = env.count("API_READS_PER_MINUTE", 1200)
API_WRITES_PER_MINUTE = env.count("API_WRITES_PER_MINUTE", 120)
# Any site's scripts may read the API. They get no cookies, and so only what is public.
CORS_URLS_REGEX = r"^/api/v1/"
CORS_ALLOW_ALL_ORIGINS = True
CORS_ALLOW_METHODS = ["GET", "HEAD", "OPTIONS"]
CORS_ALLOW_HEADERS = ["accept", "if-none-match"]
CORS_EXPOSE_HEADERS = ["etag", "retry-after"]
SPECTACULAR_SETTINGS = {
    "TITLE": "Contest robot",
    "DESCRIPTION": "VHF, UHF and microwave contests and their published results.",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "POSTPROCESSING_HOOKS": [],  # Enums stay in place: shared ones would need names, and those collide.
}

# Accounts and security

AUTH_USER_MODEL = "contests.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
ACCOUNT_ADAPTER = "contests.accounts.signing_in.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"  # Accounts come from invitations, which prove the address.
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_SESSION_REMEMBER = True
MFA_ADAPTER = "contests.accounts.second_factor.MfaAdapter"
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_TOTP_TOLERANCE = 1
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "contests_sharedvalue",
        "KEY_FUNCTION": "contests.accounts.caching.stored_key",
        "OPTIONS": {"MAX_ENTRIES": 10**9},  # Culling would let a flood of attempts lift the limits.
    },
    "local": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"},
}
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "desk"
LOGOUT_REDIRECT_URL = "/"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]

ALLOWED_HOSTS = [f"[{_host}]" if ":" in _host else _host, "localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS += env.words("ALLOWED_HOSTS")
CSRF_TRUSTED_ORIGINS = [SITE_URL]
TRUSTED_PROXIES = env.trusted_proxies()
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = _https
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if _https else 0
# HSTS for subdomains, and preloading, would bind the society's other sites too.
SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    },
}

# Mail

_smtp = env.smtp()
EMAIL_BACKEND = _smtp.get("EMAIL_BACKEND", "robot.mail.FolderBackend")
EMAIL_FILE_PATH = _data.mail
EMAIL_HOST = _smtp.get("EMAIL_HOST", "")
EMAIL_PORT = _smtp.get("EMAIL_PORT", 25)
EMAIL_HOST_USER = _smtp.get("EMAIL_HOST_USER") or ""
EMAIL_HOST_PASSWORD = _smtp.get("EMAIL_HOST_PASSWORD") or ""
EMAIL_USE_TLS = _smtp.get("EMAIL_USE_TLS", False)
EMAIL_USE_SSL = _smtp.get("EMAIL_USE_SSL", False)
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = SERVER_EMAIL = env.text("DEFAULT_FROM_EMAIL", "Contest robot <robot@localhost>")
MAILS_PER_DAY = env.count("MAILS_PER_DAY", 0, least=0)
MAILBOX = outside.mailbox()

EXCHANGE_ALLOWED_NETWORKS = outside.allowed_networks()
EXCHANGE_CA_FILE = outside.ca_file("EXCHANGE_CA_FILE")

# Background work. PostgreSQL holds what is to be done; a message only wakes a worker sooner than the sweep.

_SWEEP_SECONDS = 10
CELERY_BROKER_URL, CELERY_BROKER_USE_SSL = broker(_data)
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 1, "socket_timeout": 5, "max_retries": 0}
CELERY_TASK_PUBLISH_RETRY = False
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_CONCURRENCY = capacity.worker_processes()
CELERY_DB_REUSE_MAX = 1000  # Celery would connect anew for each task; `robot.celery` drops broken ones.
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # in memory: nothing is worth keeping between starts
CELERY_BEAT_SCHEDULE = {
    "sweep": {
        "task": "contests.tasks.sweep",
        "schedule": _SWEEP_SECONDS,
        "options": {"expires": 3 * _SWEEP_SECONDS},
    },
}
BACKUPS_KEPT = env.count("BACKUPS_KEPT", 0, least=0)
BACKUP_DIR = _data.path / Path(env.text("BACKUP_DIR", "backups")).expanduser()
if BACKUPS_KEPT:
    CELERY_BEAT_SCHEDULE["backup"] = {
        "task": "robot.tasks.back_up",
        "schedule": 300,
        "options": {"expires": 300},
    }
if MAILBOX:
    CELERY_BEAT_SCHEDULE["mailbox"] = {
        "task": "contests.tasks.read_mailbox",
        "schedule": 60,
        "options": {"expires": 60},
    }

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"private": {"()": "robot.logs.PrivateFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "private"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "contests": {"level": "INFO"},
        "robot": {"level": "INFO"},
        "django": {"handlers": [], "level": "WARNING"},
        # `log_requests` reports refusals already.
        "django.request": {"level": "ERROR"},
        # It would warn of every HEAD request.
        "gunicorn.http.wsgi": {"level": "ERROR"},
    },
}
