"""The templates' two dialects: HTML, which escapes by itself, and LaTeX, which owns the braces."""

from jinja2 import Environment, PackageLoader, StrictUndefined

_HTML = Environment(
    loader=PackageLoader("certify.export"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)
_LATEX = _HTML.overlay(
    autoescape=False,
    block_start_string="<%",
    block_end_string="%>",
    variable_start_string="<<",
    variable_end_string=">>",
)


def render(template: str, /, **values: object) -> str:
    return (_LATEX if template.endswith(".tex") else _HTML).get_template(template).render(values)
