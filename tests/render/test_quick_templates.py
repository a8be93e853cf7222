"""The short cuts must write just what Jinja itself would."""

from decimal import Decimal

import jinja2
import pytest
from markupsafe import Markup

from jcm_report.render.quick_templates import QuickEnvironment

TEMPLATE = """\
{% macro twice(text, between="&") %}{{ text }}{{ between }}{{ text }}{% endmacro %}
{{ value }} {% for _ in "a" %}{{ twice(value, between="<") }} {{ view.echo(value) }} {{ view.name() }}{% endfor %}
{% macro rest(first) %}{{ first }}{{ varargs }}{{ kwargs }}{{ caller() if caller }}{% endmacro %}
{{ twice(value) }} {{ twice(value, "<") }} {{ rest(value) }} {% call rest(value, 1, more=2) %}<{% endcall %}
{% autoescape false %}{{ value }}{{ twice(value, "<")|e }}{% endautoescape %}
{% for _ in "a" %}{{ escaping(value, end="<") }} {{ plain(value) }} {{ "a&b".split("&") }}{% endfor %}
{% autoescape flag %}{{ value }}{% endautoescape %}"""


class View:
    def echo(self, value):
        return value

    @jinja2.pass_context
    def name(self, context):
        return context["flag"]


@jinja2.pass_eval_context
def escaping(context, value, end):
    return f"{context.autoescape} {value}{end}"


@pytest.mark.parametrize("value", ["plain", *"<>&\"'", Markup("<b>"), 5, True, Decimal("1.50"), None, ["<"]])
def test_equal_output(value):
    options = {"autoescape": True, "finalize": lambda value: "" if value is None else value}
    context = {"value": value, "view": View(), "flag": True, "escaping": escaping, "plain": lambda value: [value]}
    expected = jinja2.Environment(**options).from_string(TEMPLATE).render(context)
    assert QuickEnvironment(**options).from_string(TEMPLATE).render(context) == expected
