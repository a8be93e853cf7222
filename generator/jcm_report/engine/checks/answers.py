"""A participant's answers to warnings. An answer never changes a figure."""

from collections.abc import Iterable
from dataclasses import replace

from jcm_report.engine.checks.repeats import SAME_READINGS
from jcm_report.findings import Finding, Findings
from jcm_report.inputs.attachments import Answered
from jcm_report.inputs.settings import Answer
from jcm_report.parsing.dates import meanings
from jcm_report.parsing.text import fold, fold_key, nearest, quote

_NARROWING_KEYS = {"id", "parameter", "month"}  # each limits an answer to some of the warnings of its code
_UNMATCHED = "answer-unmatched"


def apply_answers(found: Findings, answers: list[Answered], *, must_match: bool) -> Findings:
    """The findings with their answers. Where several answers fit, the most specific one holds."""
    findings = list(found)
    unmatched = []
    for answer, attachments in sorted(answers, key=_specificity, reverse=True):
        evidence = tuple(attachment.file for attachment in attachments if attachment.file)
        matching = [index for index, finding in enumerate(findings) if _matches(answer, finding)]
        for index in matching:
            findings[index] = replace(findings[index], answer=answer.answer, evidence=evidence)
        if not matching and must_fit_here(answer):
            unmatched.append(answer)
    answered = Findings(findings)
    if must_match:
        for answer in unmatched:
            tell_unmatched(answer, findings, answered)
    return answered


def must_fit_here(answer: Answer) -> bool:
    """A warning of `same-readings` may show only beside other folders, which need not be at hand."""
    return fold_key(answer.code) != fold_key(SAME_READINGS)


def tell_unmatched(answer: Answer, among: Iterable[Finding], findings: Findings) -> None:
    close = nearest(answer.code, (finding.code for finding in among if finding.is_open))
    findings.tell(_UNMATCHED, answer.at("code"), code=quote(answer.code), nearest=close or "–")


def _specificity(answered: Answered) -> int:
    answer, _ = answered
    return len(answer.model_fields_set & _NARROWING_KEYS)


def _matches(answer: Answer, finding: Finding) -> bool:
    if not finding.is_open or finding.code == _UNMATCHED:
        return False
    if fold_key(answer.code) != fold_key(finding.code):
        return False
    if answer.id and fold(answer.id) != fold(finding.facts.get("id", "")):
        return False
    if answer.parameter and fold(answer.parameter) != fold(finding.facts.get("parameter", "")):
        return False
    if answer.month:
        months = {f"{stamp.day:%Y-%m}" for stamp in meanings(answer.month).values()}
        return finding.facts.get("month") in months
    return True
