"""Keeps users' templates working where the objects that they get have since been renamed or reshaped."""

from collections.abc import Callable
from typing import Any

import jinja2

from jcm_report.engine.calculation import Calculation
from jcm_report.engine.metering.points import Meter, MonitoringPoint
from jcm_report.engine.steps.step import Step
from jcm_report.history.summaries import PeriodSummary
from jcm_report.render.quick_templates import QuickEnvironment

_ABSENT = object()

# By class and former attribute: how to get that value today.
FORMER: dict[tuple[type, str], Callable[[Any], object]] = {
    (Step, "facts"): lambda step: step.placeholders,
    (Calculation, "shares"): lambda calculation: calculation.contributions,
    (MonitoringPoint, "amounts"): lambda point: point.values,
    (Meter, "placed"): lambda meter: meter.readings,
    (Meter, "pieces"): lambda meter: meter.subtotals,
    (PeriodSummary, "years"): lambda period: period.tonnes.claimable,
    (PeriodSummary, "verified"): lambda period: period.tonnes.verified,
}


class TemplateEnvironment(QuickEnvironment):
    """An attribute that an object lacks is looked up among its former ones."""

    def getattr(self, obj: Any, attribute: str) -> Any:
        found = getattr(obj, attribute, _ABSENT)
        if found is not _ABSENT:
            return found
        return obj[attribute] if isinstance(obj, dict) and attribute in obj else self.getitem(obj, attribute)

    def getitem(self, obj: Any, argument: Any) -> Any:
        found = super().getitem(obj, argument)
        if isinstance(found, jinja2.Undefined) and (type(obj), argument) in FORMER:
            return FORMER[type(obj), argument](obj)
        return found
