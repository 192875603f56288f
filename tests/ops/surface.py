"""All that a program may rely on, one fact to a line. It runs on any release:

python tests/ops/surface.py | gzip > tests/ops/surfaces/VERSION.txt.gz
"""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import click
import yaml

import burstfront
from burstfront.cli.main import main
from burstfront.settings import Settings

MODULES = ("burstfront", "burstfront.service", "burstfront.worker")


def surface(contract):
    settings = [f"setting {name.upper()}" for name in Settings.model_fields]
    routes = _routes(yaml.safe_load(contract.read_text()))
    return {*routes, *_commands(main, "burstfront"), *_modules(), *_python(), *settings}


def _routes(contract):
    named = contract["components"]
    for name, schema in named["schemas"].items():
        # Generated clients name their classes after these.
        yield f"schema {name}"
        yield from (f"schema {name}.{field}" for field in schema.get("properties", ()))
    for path, methods in contract["paths"].items():
        for method, operation in methods.items():
            route = f"{method.upper()} {path}"
            for parameter in operation.get("parameters", ()):
                parameter = named.get("parameters", {}).get(_name(parameter), parameter)
                yield f"{route} {parameter['in']} {parameter['name']}"
            bodies = {code: each for code, each in operation["responses"].items() if code < "4"}
            for role, body in (bodies | {"takes": operation.get("requestBody", {})}).items():
                if body:
                    yield f"{route} {role}"
                for media_type, content in body.get("content", {}).items():
                    yield f"{route} {role} {media_type}"
                    yield from _fields(content.get("schema"), f"{route} {role} ", named["schemas"])


def _name(schema):
    return schema.get("$ref", "").rpartition("/")[2]


def _fields(schema, place, named):
    if not isinstance(schema, dict):
        return
    schema = named.get(_name(schema), schema)
    fields = schema.get("properties", {})
    if criterion := fields.get("criterion", {}).get("const"):
        place += f"({criterion})"
    yield from (f"{place}.{name}" for name in fields)
    yield from (f"{place} = {value}" for value in schema.get("enum", ()))
    for name, field in fields.items():
        yield from _fields(field, f"{place}.{name}", named)
    choices = [each for kind in ("anyOf", "oneOf", "allOf") for each in schema.get(kind, ())]
    for part in (*choices, schema.get("items"), schema.get("additionalProperties")):
        yield from _fields(part, place, named)


def _commands(command, line):
    yield line
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    yield from (f"{line} argument {position}" for position in range(len(arguments)))
    for option in set(command.params) - set(arguments):
        yield from (f"{line} {flag}" for flag in (*option.opts, *option.secondary_opts))
    for name, below in getattr(command, "commands", {}).items():
        yield from _commands(below, f"{line} {name}")


def _modules():
    for module in MODULES:
        usage = subprocess.check_output([sys.executable, "-P", "-m", module, "--help"], text=True)
        roles = ",".join(re.findall(r"\{(.*?)\}", usage)).split(",")
        for word in filter(None, (*re.findall(r"--[a-z-]+", usage), *roles)):
            yield f"python -m {module} {word}"


def _python():
    for name in burstfront.__all__:
        thing = getattr(burstfront, name)
        yield f"python {name}"
        yield from _parameters(thing, f"python {name}")
        if inspect.isclass(thing):
            yield from (f"python {name} is a {base.__name__}" for base in thing.__mro__[1:-1])
            for method, function in inspect.getmembers(thing, inspect.isfunction):
                if method == "__init__" or not method.startswith("_"):
                    yield from _parameters(function, f"python {name}.{method}")


def _parameters(function, place):
    if inspect.isfunction(function):
        for position, each in enumerate(inspect.signature(function).parameters.values()):
            yield f"{place}({each.name})"
            if each.kind == each.POSITIONAL_OR_KEYWORD:
                yield f"{place}({each.name}) at {position}"
            if each.default is not each.empty:
                yield f"{place}({each.name}) may be left out"


if __name__ == "__main__":
    print("\n".join(sorted(surface(Path("openapi.yaml")))))
