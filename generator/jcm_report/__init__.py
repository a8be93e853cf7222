"""Monitoring reports for Joint Crediting Mechanism projects. The names here are the whole public API."""

from jcm_report.api import (
    add,
    build,
    calc,
    check,
    deploy,
    diff,
    new,
    new_period,
    readings,
    seal,
    serve,
    share,
    steps,
    verify,
)
from jcm_report.findings import Finding
from jcm_report.product import VERSION as __version__

__all__ = [
    "Finding",
    "__version__",
    "add",
    "build",
    "calc",
    "check",
    "deploy",
    "diff",
    "new",
    "new_period",
    "readings",
    "seal",
    "serve",
    "share",
    "steps",
    "verify",
]
