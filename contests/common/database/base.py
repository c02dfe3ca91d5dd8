"""Django's PostgreSQL backend, with what `lookups` needs, and fewer queries that ask if it is connected."""

import select
from math import inf
from time import monotonic
from typing import Any

import psycopg
from django.db.backends.postgresql import base, operations

_TRUSTED_SECONDS = 2


class DatabaseOperations(operations.DatabaseOperations):
    def last_executed_query(self, cursor: Any, sql: Any, params: Any) -> Any:
        """psycopg keeps no text of a prepared statement."""
        return super().last_executed_query(cursor, sql, params) or sql


class DatabaseWrapper(base.DatabaseWrapper):
    ops_class = DatabaseOperations
    _asked_at = -inf

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        # This concerns `run_prepared` alone: psycopg cannot prepare what Django's own cursors run.
        return super().get_new_connection(conn_params | {"prepare_threshold": 0})

    def run_prepared(self, sql: str, values: Any) -> list[tuple[Any, ...]]:
        """Django's own cursor would put the values into the text."""
        self.close_if_health_check_failed()
        self.ensure_connection()
        with self.wrap_database_errors:
            cursor = psycopg.Cursor(self.connection)
            cursor.format = psycopg.pq.Format.BINARY
            self._prepare_cursor(cursor).execute(sql, values)  # type: ignore[attr-defined]
            return [] if cursor.rownumber is None else cursor.fetchall()

    def is_usable(self) -> bool:
        """A server that hangs up is heard at once. Only a query shows that a network has gone."""
        if not self.errors_occurred and monotonic() - self._asked_at < _TRUSTED_SECONDS and self._is_quiet():
            return True
        self._asked_at = monotonic()
        return super().is_usable()

    def _is_quiet(self) -> bool:
        if self.connection is None or self.connection.closed:
            return False
        listener = select.poll()
        listener.register(self.connection.fileno(), select.POLLIN)
        return not listener.poll(0)
