"""What other people's programs can rely on, as one fact to a line.

To record a release, run `python -m tests.released.surface > tests/released/COMMIT.txt` at its commit.
"""

import dataclasses
import enum
import importlib
import inspect
import os
import pkgutil
import re
import tempfile
from pathlib import Path

from typer.main import get_command

REQUIRES = " requires "
"""Marks the facts that say what a caller must give. These may only shrink."""


def surface():
    parts = (_commands, _routes, _api, _rulebook_settings, _python_names, _operations)
    return {fact for part in parts for fact in part()}


def _commands():
    from django.core.management import get_commands, load_command_class

    from robot import cli

    yield from _command("command", get_command(cli.build_app()))
    for name, app in get_commands().items():
        if app in ("contests", "robot"):
            yield f"manage {name}"
            for action in load_command_class(app, name).create_parser("", name)._actions:
                yield from (f"manage {name} {flag}" for flag in action.option_strings or [action.dest])


def _command(path, command):
    yield path
    arguments = [param for param in command.params if param.param_type_name == "argument"]
    for param in command.params:
        names = [f"#{arguments.index(param)}"] if param in arguments else param.opts + param.secondary_opts
        for name in names:
            yield f"{path} {name}"
            if isinstance(param.default, enum.Enum):
                yield from (f"{path} {name}={choice.value}" for choice in type(param.default))
        if param.required:
            yield path + REQUIRES + names[0]
    for name, inner in getattr(command, "commands", {}).items():
        yield from _command(f"{path} {name}", inner)


def _routes(patterns=None, prefix="/"):
    from django.urls import get_resolver

    for each in get_resolver().url_patterns if patterns is None else patterns:
        path = prefix + re.sub(r"<(\w+):\w+>", r"<\1>", str(each.pattern))
        if not hasattr(each, "url_patterns"):
            yield f"route {path}"
        elif each.namespace != "admin":
            yield from _routes(each.url_patterns, path)


def _api():
    from drf_spectacular.generators import SchemaGenerator

    schema = SchemaGenerator().get_schema(public=True)
    models = schema["components"]["schemas"]
    for path, methods in schema["paths"].items():
        for method, operation in methods.items():
            route = f"api {method.upper()} {path.removeprefix('/api/v1')}"
            yield route
            yield from (f"{route} ?{each['name']}" for each in operation.get("parameters", ()))
            for body in operation.get("requestBody", {}).get("content", {}).values():
                yield from _fields(f"{route} takes ", body["schema"], models, given=True)
            for status, answer in operation["responses"].items():
                for body in answer.get("content", {}).values() if status.startswith("2") else ():
                    yield from _fields(f"{route} gives ", body["schema"], models, given=False)


def _rulebook_settings():
    from scoring.rulebook import Rulebook, builtin_names

    schema = Rulebook.model_json_schema()
    yield from _fields("setting ", schema, schema["$defs"], given=True)
    yield from (f"rulebook {name}" for name in builtin_names())


def _fields(path, schema, models, given):
    """The fields of a JSON schema, with their choices."""
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        others = {key: model for key, model in models.items() if key != name}
        yield from _fields(path, models.get(name, {}), others, given)
    within = [schema.get("items"), schema.get("additionalProperties")]
    for part in within + [part for key in ("allOf", "anyOf", "oneOf") for part in schema.get(key, ())]:
        if isinstance(part, dict):
            yield from _fields(path, part, models, given)
    yield from (f"{path}={choice}" for choice in schema.get("enum", ()))
    for name, field in schema.get("properties", {}).items():
        yield f"{path}.{name}"
        yield from _fields(f"{path}.{name}", field, models, given)
    if given:
        yield from (path.strip() + REQUIRES + name for name in schema.get("required", ()))


def _python_names():
    import scoring

    yield from (f"module {module.name}" for module in pkgutil.walk_packages(scoring.__path__, "scoring."))
    manual = (Path(scoring.__file__).parent.parent / "docs" / "architecture.md").read_text()
    for module, names in re.findall(r"^\| `(scoring\.[\w.]+)` \| (.*) \|$", manual, re.MULTILINE):
        for name in re.findall(r"`(\w+)`", names):
            yield from _python(f"python {module}.{name}", getattr(importlib.import_module(module), name))


def _python(path, value):
    yield path
    if inspect.isclass(value) and issubclass(value, enum.Enum):
        yield from (f"{path}.{member.name}={member.value}" for member in value)
    elif inspect.isfunction(inspect.unwrap(value)) or dataclasses.is_dataclass(value):
        for at, param in enumerate(inspect.signature(value).parameters.values()):
            yield f"{path}({param.name})"
            if param.kind != param.KEYWORD_ONLY:
                yield f"{path}({param.name}) is #{at}"
            if param.default is param.empty:
                yield path + REQUIRES + param.name
    if inspect.isclass(value):
        ours = [kind for kind in value.__mro__ if kind.__module__.startswith("scoring.")]
        names = [*(name for kind in ours for name in vars(kind)), *getattr(value, "model_fields", ())]
        yield from (f"{path}.{name}" for name in names if not name.startswith("_"))


def _operations():
    from django.apps import apps

    from robot.celery import app

    importlib.import_module("contests.tasks")
    yield from (f"task {name}" for name in app.tasks if name.startswith("contests."))
    yield from (f"table {model._meta.db_table}" for model in apps.get_app_config("contests").get_models())


if __name__ == "__main__":
    import django

    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="robot.settings", DATA_DIR=folder)
        django.setup()
        print("\n".join(sorted(surface())))
