"""What corrections.csv took out, and what it put into a register, as steps to stand beside the values that count."""

from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.origins import CorrectionOrigin
from jcm_report.engine.steps.step import Step
from jcm_report.engine.steps.subject import Subject, subscript
from jcm_report.findings import Place
from jcm_report.inputs.readings.corrections import EXCLUDE, LEAVE_OUT, NEW_REGISTER, REPLACE, Corrected, Correction

_KINDS = {
    LEAVE_OUT: StepKind.LEFT_OUT,
    EXCLUDE: StepKind.EXCLUDED,
    REPLACE: StepKind.REPLACED,
    NEW_REGISTER: StepKind.NEW_REGISTER,
}


def correction_steps(correction: Correction, corrected: Corrected, subject: Subject) -> list[Step]:
    source = corrected.source
    first_line, last_line = corrected.lines
    as_read = subject.interim(symbol=subscript(subject.symbol, "read", instead_of="p"), unit=source.unit)
    origin = CorrectionOrigin(
        last_line=last_line,
        count=corrected.count,
        column=source.column,
        kind=source.kind,
        sheet=source.sheet,
        reason=correction.reason,
    )
    original = as_read.step(
        _KINDS[correction.action],
        value=corrected.was,
        span=corrected.span,
        tag=f"as-read.{first_line}",
        place=Place(source.file, first_line),
        origin=origin,
    )
    # A replaced amount is a reading of its own. A register's reading would show only in a difference.
    if correction.action != REPLACE or source.kind != "register" or corrected.now is None:
        return [original]
    replacement = as_read.step(
        StepKind.REPLACEMENT,
        value=corrected.now,
        span=corrected.span,
        tag=f"corrected.{first_line}",
        place=correction.place,
    )
    return [original, replacement]
