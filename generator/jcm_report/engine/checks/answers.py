"""A participant's answers to warnings. An answer never changes a figure."""

from collections.abc import Iterable
from dataclasses import replace

from jcm_report.findings import Finding, Findings
from jcm_report.inputs.attachments import Answered
from jcm_report.inputs.settings import Answer
from jcm_report.parsing.dates import meanings
from jcm_report.parsing.text import fold, fold_key, nearest, quote

_NARROWING = {"id", "parameter", "month"}


def _matches(answer: Answer, finding: Finding) -> bool:
    if not finding.is_open or fold_key(answer.code) != fold_key(finding.code) or finding.code == "answer-unmatched":
        return False
    months = {f"{stamp.day:%Y-%m}" for stamp in meanings(answer.month or "").values()}
    narrowing = (("id", answer.id), ("parameter", answer.parameter))
    named = all(fold(text) == fold(finding.facts.get(key, "")) for key, text in narrowing if text)
    return named and (not answer.month or finding.facts.get("month") in months)


def tell_unmatched(answer: Answer, among: Iterable[Finding], findings: Findings) -> None:
    close = nearest(answer.code, (finding.code for finding in among if finding.is_open))
    findings.tell("answer-unmatched", answer.at("code"), code=quote(answer.code), nearest=close or "–")


def apply_answers(found: Findings, answers: list[Answered], must_match: bool) -> Findings:
    """The findings with their answers. Where several answers fit, the most specific one holds."""
    findings, unmatched = list(found), []
    ranked = sorted(answers, key=lambda pair: -len(pair[0].model_fields_set & _NARROWING))
    for answer, files in ranked:
        matching = [at for at, finding in enumerate(findings) if _matches(answer, finding)]
        for at in matching:
            cited = tuple(each.file for each in files if each.file)
            findings[at] = replace(findings[at], answer=answer.answer, evidence=cited)
        unmatched += [answer] if must_match and not matching else []
    answered = Findings(findings)
    for answer in unmatched:
        tell_unmatched(answer, findings, answered)
    return answered
