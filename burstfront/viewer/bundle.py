"""Join the viewer's modules into one script for each page.

This relies on the only two forms that the modules use: `import { names } from "path";`, and
`export` before a declaration.
"""

import json
import posixpath
import re
from importlib.resources import files

STYLES = tuple(f"styles/{name}.css" for name in ("base", "controls", "drawings", "results"))

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async function|function|class|const) (\w+))", re.MULTILINE)


def read_static(name: str) -> str:
    return (files("burstfront.viewer") / "static" / name).read_text(encoding="utf-8")


def bundle(entry: str) -> str:
    modules: dict[str, str] = {}
    _add_module(entry, modules)
    return "const modules = {};\n" + "".join(modules.values())


def _add_module(name: str, modules: dict[str, str]) -> None:
    """Add a module after those that it imports, in a scope of its own."""

    def link(statement: re.Match[str]) -> str:
        imported = posixpath.normpath(posixpath.join(posixpath.dirname(name), statement[2]))
        if imported not in modules:
            _add_module(imported, modules)
        return f"const {statement[1]} = modules[{json.dumps(imported)}];"

    source = _IMPORT.sub(link, read_static(name))
    exported = ", ".join(declared for _, declared in _EXPORT.findall(source))
    body = _EXPORT.sub(r"\1", source)
    modules[name] = f"{{\n{body}modules[{json.dumps(name)}] = {{ {exported} }};\n}}\n"
