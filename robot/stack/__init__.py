"""The processes of a site on one machine: PostgreSQL, Valkey, Celery and gunicorn under one supervisor."""


class StartError(Exception):
    """The site cannot start or go on. The message is for the operator, and says what to do."""
