from importlib import import_module

from django.apps import AppConfig


class RobotConfig(AppConfig):
    name = "robot"

    def ready(self) -> None:
        # Not imported by the package itself, which the offline commands load too.
        import_module("robot.celery")
        import_module("robot.checks")
        import_module("robot.catalogues.loading").install()
