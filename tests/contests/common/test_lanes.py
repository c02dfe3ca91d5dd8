from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest
from celery.exceptions import Retry
from django.db import connection

from contests import tasks
from contests.models import Mail
from contests.models.failure import TaskFailure


@pytest.mark.django_db(transaction=True)
def test_a_second_import_gives_its_process_back_and_receipts_go_on(monkeypatch, mailoutbox):
    started, inside, go_on = [], Event(), Event()

    def slowly(import_id):
        started.append(import_id)
        inside.set()
        assert go_on.wait(60)

    def first():
        tasks.run_import.delay(1)
        connection.close()

    monkeypatch.setattr(tasks, "continue_import", slowly)
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(first)
        try:
            assert inside.wait(60)
            with pytest.raises(Retry):
                tasks.run_import.delay(2)
            tasks.run_import.apply((2,), retries=9)
            Mail.objects.create(to="a@example.org", subject="Receipt", body="Text")
            tasks.send_mail.delay()
            assert (started, len(mailoutbox), TaskFailure.objects.count()) == ([1], 1, 0)
        finally:
            go_on.set()
        slow.result(60)
    tasks.run_import.delay(2)
    assert started == [1, 2]
