"""Pages that are one file each, and may load nothing else."""

import base64
import hashlib

from jinja2 import Environment, PackageLoader

_TEMPLATES = Environment(
    loader=PackageLoader("burstfront.viewer"), autoescape=True, trim_blocks=True, lstrip_blocks=True
)


def render(template: str, *, style: str, script: str = "", **context: object) -> str:
    page = _TEMPLATES.get_template(template)
    return page.render(context, policy=policy(style, script), style=style, script=script)


def policy(style: str, script: str = "") -> str:
    """A content security policy that allows only this style and script."""
    scripts = hash_source(script) if script else "'none'"
    return (
        f"default-src 'none'; script-src {scripts}; style-src {hash_source(style)}; "
        "img-src data:; base-uri 'none'; form-action 'none'"
    )


def hash_source(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
