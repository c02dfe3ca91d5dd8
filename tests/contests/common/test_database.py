from unittest import mock

import pytest
from django.db import close_old_connections, connection
from django.db.backends.postgresql.base import DatabaseWrapper

from contests.common.database import base
from contests.common.lookups import fetch

pytestmark = pytest.mark.django_db(transaction=True)


def request():
    """Gives the server's process that answered."""
    connection.close_at = None  # As in production, it outlasts a request.
    close_old_connections()
    return fetch("SELECT pg_backend_pid()")[0][0]


def test_a_connection_is_asked_only_now_and_then_whether_it_is_there():
    request()
    with (
        mock.patch.object(base, "monotonic", return_value=0) as clock,
        mock.patch.object(DatabaseWrapper, "is_usable", return_value=True) as asked,
        mock.patch.object(connection, "_asked_at", 0),
    ):
        assert len({request() for _time in range(5)}) == 1
        assert asked.call_count == 0
        clock.return_value = 60
        request()
        request()
        assert asked.call_count == 1


def test_the_request_just_after_the_server_hung_up_gets_a_new_connection():
    with mock.patch.object(base, "_TRUSTED_SECONDS", 3600):
        request()
        old, other = request(), connection.copy()
        with other.cursor() as cursor:
            cursor.execute("SELECT pg_terminate_backend(%s, 5000)", [old])
        other.close()

        assert request() != old
