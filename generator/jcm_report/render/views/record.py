"""A period's record beside the figures that its folder comes to."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from jcm_report.history.headline import Headline
from jcm_report.history.report import Report
from jcm_report.history.revisions import SealedRevision
from jcm_report.parsing.numbers import EXACT


class ComparedFigure(NamedTuple):
    name: str  # its key under `results` in words.yaml
    in_record: Decimal | None
    now: Decimal | None
    places: int

    @property
    def difference(self) -> Decimal | None:
        if self.in_record is None or self.now is None:
            return None
        return EXACT.subtract(self.now, self.in_record)


@dataclass(frozen=True, kw_only=True)
class RecordView:
    record: SealedRevision
    now: Headline

    @property
    def figures(self) -> list[ComparedFigure]:
        then = self.record.headline
        return [
            ComparedFigure("RE", then.RE, self.now.RE, places=2),
            ComparedFigure("PE", then.PE, self.now.PE, places=2),
            ComparedFigure("ER", then.ER, self.now.ER, places=2),
            ComparedFigure("claimable", Decimal(then.claimable), Decimal(self.now.claimable), places=0),
        ]


def record_view(report: Report) -> RecordView | None:
    """None where there is no record, or where the report is the record."""
    if report.record is None or report.is_the_record:
        return None
    return RecordView(record=report.record, now=report.headline)
