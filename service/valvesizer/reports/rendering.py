"""Templates. Every value is escaped, so a caller's text stays text."""

import re
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

# XML cannot hold these at all, even escaped.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@cache
def _environment() -> Environment:
    return Environment(
        loader=PackageLoader("valvesizer.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def render(template: str, **values: object) -> Markup:
    return Markup(_UNPRINTABLE.sub(" ", _environment().get_template(template).render(values)))
