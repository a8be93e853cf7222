"""Gets the long commands under way before their arguments are parsed, which itself takes a tenth of a second.

It goes by a glance at the arguments. A wrong guess costs time, and changes nothing else.
"""

import gc
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module

from jcm_report.findings import Findings
from jcm_report.system.failures import reporting_failures

_WORK_OF_COMMANDS = {
    "build": "jcm_report.publish.site",
    "deploy": "jcm_report.publish.site",
    "seal": "jcm_report.publish.seal",
    "share": "jcm_report.publish.share",
}
_ASKING_FOR_HELP = ("--help", "-h")
_CHOOSING_PRINTERS = ("--printer", "--jobs", "-j")  # the command then starts them itself


@contextmanager
def quick_start(arguments: list[str]) -> Iterator[None]:
    with ExitStack() as stack:
        if arguments and arguments[0] in _WORK_OF_COMMANDS and not _has_any(arguments, _ASKING_FOR_HELP):
            with reporting_failures(Findings()):  # the command will meet the same failure, and tell of it
                _get_ready(arguments, stack)
        yield


def _has_any(arguments: list[str], options: tuple[str, ...]) -> bool:
    return any(argument.startswith(options) for argument in arguments)


def _get_ready(arguments: list[str], stack: ExitStack) -> None:
    prints = "--no-pdf" not in arguments
    starts_printers_later = prints and _has_any(arguments, _CHOOSING_PRINTERS)
    if prints and not starts_printers_later:
        from jcm_report.publish.early_printers import printers_in_waiting

        stack.enter_context(printers_in_waiting())
    if "--no-cache" not in arguments:
        from jcm_report.system.cache import open_common_cache
        from jcm_report.system.generated_code import reuse_generated_code

        reuse_generated_code(open_common_cache())
    if not starts_printers_later:  # which should load beside these imports
        _import_for_good("jcm_report.cli.app", _WORK_OF_COMMANDS[arguments[0]])


def _import_for_good(*modules: str) -> None:
    """What they make lives as long as the process, so the garbage collector need never look at it."""
    gc.disable()
    try:
        for module in modules:
            import_module(module)
    finally:
        gc.freeze()
        gc.enable()
