"""The Celery app: `celery -A robot worker` and `celery -A robot beat`."""

import os

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "robot.settings")

app = Celery("robot")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks(["contests", "robot"])
# The current app is per thread; gunicorn's other threads fall back on the default one.
app.set_default()


@signals.setup_logging.connect
def _keep_django_logging(**_: object) -> None:
    """Celery leaves logging alone once this signal has a receiver."""


@signals.worker_init.connect
def _prepare_worker(**_: object) -> None:
    from django.db import close_old_connections

    from robot.health import note_worker
    from scoring.warm_up import warm_up

    signals.task_prerun.connect(close_old_connections)
    signals.task_postrun.connect(note_worker)
    # The pool has not forked yet: no child's start-up timeout is ticking, and all inherit the kernels.
    warm_up()


@signals.worker_ready.connect
def _sweep_at_once(**_: object) -> None:
    """Work that a restart interrupted need not wait for the scheduler."""
    app.send_task(app.conf.beat_schedule["sweep"]["task"])
