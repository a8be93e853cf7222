"""Shorter ways through Jinja for what a trace does tens of thousands of times: writing a value, and calling."""

import re
from collections.abc import Callable
from functools import partial
from types import BuiltinFunctionType, FunctionType, MethodType
from typing import Any

import jinja2
from jinja2 import nodes
from jinja2.compiler import CodeGenerator, Frame
from jinja2.runtime import Context, Macro
from markupsafe import Markup, escape

_NEEDS_ESCAPING = re.compile("""[&<>"']""").search
_FUNCTIONS = frozenset({MethodType, FunctionType, BuiltinFunctionType})
_EVAL_CONTEXT = vars(jinja2.pass_eval_context(lambda: None))["jinja_pass_arg"]  # how Jinja marks those that want it

# As `Markup`, for a plain string alone.
safe_html: Callable[[str], Markup] = partial(str.__new__, Markup)


def as_html(value: object) -> str:
    """What `escape` would write, but nothing for None. It spares making a `Markup` of text that is harmless."""
    kind = type(value)
    if kind is Markup or (kind is str and not _NEEDS_ESCAPING(value)):  # type: ignore[call-overload]
        return value  # type: ignore[return-value]
    if kind is int:
        return str(value)
    return "" if value is None else escape(value)


def _always_escapes(frame: Frame) -> bool:
    return frame.eval_ctx.autoescape and not frame.eval_ctx.volatile


class _QuickOutput(CodeGenerator):
    """These two hooks are the ones that Jinja's own `NativeCodeGenerator` uses."""

    def _output_child_pre(self, node: nodes.Expr, frame: Frame, finalize: Any) -> None:
        if _always_escapes(frame):
            self.write("environment.as_html(")
        else:
            super()._output_child_pre(node, frame, finalize)

    def _output_child_post(self, node: nodes.Expr, frame: Frame, finalize: Any) -> None:
        if _always_escapes(frame):
            self.write(")")
        else:
            super()._output_child_post(node, frame, finalize)


def _takes_just(macro: Macro, arguments: tuple[object, ...]) -> bool:
    """Whether nothing is left for Jinja to fill in."""
    return len(arguments) == len(macro.arguments) and not (macro.caller or macro.catch_kwargs or macro.catch_varargs)


class _QuickCalls(Context):
    def call(self, function: Any, /, *arguments: Any, **named: Any) -> Any:
        """Jinja takes a long way to learn what context a macro, a function or a view's method wants."""
        kind = type(function)
        wanted = getattr(function, "jinja_pass_arg", None) if kind in _FUNCTIONS else None
        if (kind is not Macro and kind not in _FUNCTIONS) or wanted not in (None, _EVAL_CONTEXT):
            return super().call(function, *arguments, **named)
        if named:
            named.pop("_block_vars", None)
            named.pop("_loop_vars", None)
        if wanted:
            return function(self.eval_ctx, *arguments, **named)
        if kind is not Macro:
            return function(*arguments, **named)
        if named or not _takes_just(function, arguments) or not self.eval_ctx.autoescape:
            return function(self.eval_ctx, *arguments, **named)
        return safe_html(function._func(*arguments))


class QuickEnvironment(jinja2.Environment):
    code_generator_class = _QuickOutput
    context_class = _QuickCalls
    as_html = staticmethod(as_html)
