"""Whether the database and the broker answer. Each function gives the reason if not."""

from django.db import Error, connection
from kombu.exceptions import OperationalError

from robot.celery import app


def database_problem() -> str | None:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error as error:
        return str(error)
    return None


def broker_problem() -> str | None:
    try:
        with app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
    except OperationalError as error:
        return str(error)
    return None
